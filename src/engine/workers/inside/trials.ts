// Tries many arguments for one type in a single checker. That is rough, as they share its caches, but quick.

import {
  type DescribedTrial,
  type DescribeRequest,
  type Description,
  SAMPLE_NAMES,
  type Trial,
} from "../../../check/protocol.js";
import type { Span } from "../../../model/program.js";
import { nodeAt } from "../../../source/nodes.js";
import type { CompilerType, Node, OpenProgram, TypeReader } from "../../../source/open-program.js";
import type { Whereabouts } from "../../../support/whereabouts.js";
import { Describer } from "./describe.js";
import { evaluate, isEmptyResult } from "./result-walk.js";

const MOST_OBJECTS = 60;
const UNREAD: Description = { text: "", digest: "error", holdsError: true, holdsIntersection: false };

function splitAtMark(program: OpenProgram, probeFile: string): [inputs: Node[], names: Node[]] {
  const statements = [...(program.sourceFile(probeFile)?.statements ?? [])];
  const after = statements.findIndex(({ name }) => name?.text === SAMPLE_NAMES.setupStart) + 1;
  return [statements.slice(0, after), statements.slice(after).flatMap(({ name }) => name ?? [])];
}

export function fitting(
  program: OpenProgram,
  probeFile: string,
  constraints: (Span & { file: string })[],
): boolean[][] {
  const types = program.types();
  const candidates = splitAtMark(program, probeFile)[1].map(types.typeAt);
  return constraints.map((span) => {
    const constraint = types.typeAt(nodeAt(program.sourceFile(span.file) as Node, span));
    return candidates.map(
      (candidate) =>
        (!isEmptyResult(types, candidate) && types.isAssignable(candidate, constraint)) ||
        types.textOf(constraint) === "unknown",
    );
  });
}

/** Makes a lazy result do its work, as far as a trial needs. */
function readSome(types: TypeReader, result: CompilerType, read: Set<CompilerType>): void {
  const pending = [result];
  let objects = 0;
  for (const type of pending) {
    for (const member of types.membersOf(type)) {
      if (objects >= MOST_OBJECTS || read.has(member) || !types.isObject(member)) continue;
      read.add(member);
      objects += 1;
      pending.push(...types.partsOf(member).map((part) => part.type));
    }
  }
}

export function runTrials(program: OpenProgram, probeFile: string, whereabouts: Whereabouts): Trial[] {
  const types = program.types();
  const [before, names] = splitAtMark(program, probeFile);
  const read = new Set<CompilerType>(evaluate(program, types, before).inputs);
  let workSoFar = types.work() ?? 0;
  return names.map((name) => {
    whereabouts.set(probeFile, name.pos);
    const result = types.typeAt(name);
    readSome(types, result, read);
    const workBefore = workSoFar;
    workSoFar = types.work() ?? 0;
    return {
      work: workSoFar - workBefore,
      isEmpty: isEmptyResult(types, result),
      members: types.membersOf(result).length,
    };
  });
}

export function describeTrials(program: OpenProgram, probeFile: string, request: DescribeRequest): DescribedTrial[] {
  const types = program.types();
  const [, names] = splitAtMark(program, probeFile);
  const diagnostics = program.semanticDiagnostics(probeFile);
  const trials = names.map((name, index) => {
    const end = names[index + 1]?.pos ?? Number.POSITIVE_INFINITY;
    return { name, diagnostics: diagnostics.filter(({ start }) => name.pos <= start && start < end) };
  });
  const wanted = trials.filter((trial) => !request.skipsErrors || trial.diagnostics.length === 0);
  const results = wanted.length > 0 ? types.typesAt(wanted.map(({ name }) => name)) : [];
  const describer = new Describer(types, request);
  describer.readAhead(results);
  return trials.map((trial) => {
    const result = results[wanted.indexOf(trial)];
    return { description: result ? describer.describe(result) : UNREAD, diagnostics: trial.diagnostics };
  });
}
