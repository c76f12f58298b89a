// Tries many arguments for one type in a single checker. That is rough, as they share its caches, but quick.

import type { Span } from "../../../model/program.js";
import { nodeAt } from "../../../source/nodes.js";
import type { CompilerType, Node, OpenProgram } from "../../../source/open-program.js";
import type { Whereabouts } from "../../../support/whereabouts.js";
import { SAMPLE_NAMES, type Trial } from "../protocol.js";
import { evaluate, isEmptyResult } from "./result-walk.js";

const MOST_OBJECTS = 60;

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

export function runTrials(program: OpenProgram, probeFile: string, whereabouts: Whereabouts): Trial[] {
  const types = program.types();
  const [before, names] = splitAtMark(program, probeFile);
  const { inputs } = evaluate(program, types, before);
  const read = new Set<CompilerType>(inputs);
  return names.map((name) => {
    whereabouts.set(probeFile, name.pos);
    const workBefore = types.work() ?? 0;
    const result = types.typeAt(name);
    const pending = [result];
    let objects = 0;
    for (const type of pending) {
      for (const member of types.membersOf(type)) {
        if (objects >= MOST_OBJECTS || read.has(member) || !types.isObject(member)) continue;
        read.add(member);
        objects += 1;
        pending.push(...types.partsOf(member).flatMap((part) => part.type ?? []));
      }
    }
    return { work: (types.work() ?? 0) - workBefore, isEmpty: isEmptyResult(types, result) };
  });
}
