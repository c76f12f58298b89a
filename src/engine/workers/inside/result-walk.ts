// Walks a result through the compiler's API: to find its structure, and what it costs.

import { type ResultSample, SAMPLE_NAMES, type SampleRequest } from "../../../check/protocol.js";
import type { CompilerType, HeldType, Node, OpenProgram, TypeReader } from "../../../source/open-program.js";
import { HOLDER_KEYS } from "../../../source/open-program.js";
import { digest } from "./describe.js";

const MOST_SAMPLED_OBJECTS = 10_000;

export interface Evaluated {
  result: CompilerType;
  /** The inputs' own levels, which a result may pass on untouched. */
  inputs: Set<CompilerType>;
  workBefore: number | null;
  instantiationsBefore: number;
}

function namesDeclaredBy(statement: Node, { kinds }: OpenProgram): Node[] {
  if (statement.body?.statements) return [...statement.body.statements].flatMap(({ name }) => name ?? []);
  if (statement.kind !== kinds.VariableStatement) return statement.name ? [statement.name] : [];
  const names: Node[] = [];
  statement.forEachChild((list) => list.forEachChild(({ name }) => void (name && names.push(name))));
  return names;
}

/** Evaluates the declarations in order, as `tsc` would. Those before the mark are the inputs. */
export function evaluate(program: OpenProgram, types: TypeReader, statements: Iterable<Node>): Evaluated {
  const inputs = new Set<CompilerType>();
  let workBefore: number | null | undefined;
  let instantiationsBefore = 0;
  let result: CompilerType | undefined;
  for (const name of [...statements].flatMap((statement) => namesDeclaredBy(statement, program))) {
    result = types.typeAt(name);
    if (name.text === SAMPLE_NAMES.setupStart) {
      workBefore = types.work();
      instantiationsBefore = types.instantiations() ?? 0;
    } else if (workBefore === undefined) for (const member of types.membersOf(result)) inputs.add(member);
  }
  return { result: result as CompilerType, inputs, workBefore: workBefore ?? null, instantiationsBefore };
}

export function isEmptyResult(types: TypeReader, type: CompilerType): boolean {
  return types.membersOf(type).length === 1 && /^(?:never|any|unknown|error|unresolved)$/.test(types.textOf(type));
}

export function objectsIn(types: TypeReader, given: CompilerType[], inputs: Set<CompilerType>): CompilerType[] {
  const members = new Set(given.flatMap((type) => types.membersOf(type)));
  return [...members].filter((type) => !inputs.has(type) && types.isObject(type));
}

function stepInto(types: TypeReader, from: CompilerType[], step: string | number): CompilerType[] {
  return objectsIn(types, from, new Set()).flatMap((object) => {
    const parts = types.partsOf(object);
    const named = parts.find(({ key }) => key === String(step));
    // The object says all that its length would.
    if (!named && step === "length") return [object];
    const elements = parts.filter(({ key }) => key === HOLDER_KEYS.array || key === HOLDER_KEYS.other);
    return (named ?? elements[Number(step)] ?? elements[0])?.type ?? [];
  });
}

/** A digest of a type's structure, whatever the order of its unions and properties. `undefined` if it is too large. */
function fingerprintOf(
  types: TypeReader,
  roots: CompilerType[],
  inputs: Set<CompilerType>,
  { plan, readsAll }: SampleRequest,
): Pick<ResultSample, "fingerprint" | "holdsError" | "size"> | undefined {
  let holdsError = false;
  let leaves = 0;
  const textOf = (type: CompilerType): string => {
    leaves += 1;
    const text = types.textOf(type);
    holdsError ||= text === "error" || text.includes("${any}");
    return text;
  };
  const skipped = new Set(
    readsAll ? [] : [...plan.idleKeys, ...(plan.holders.includes("function") ? [] : [HOLDER_KEYS.function])],
  );
  const parts = new Map<CompilerType, HeldType[]>();
  const digests = new Map<CompilerType, string>();
  // An object that is met again on the way down has no digest yet, and stands as "object".
  const describe = (type: CompilerType): string =>
    types
      .membersOf(type)
      .map((member) => digests.get(member) ?? textOf(member))
      .sort()
      .join("|");
  // Without recursion, as a result may be thousands of levels deep.
  const pending = objectsIn(types, roots, new Set()).map((object) => ({ object, isOpen: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { object, isOpen } = next;
    // An input that is passed on differs from depth to depth, and needs no reading to say so.
    const isPassedOn = !readsAll && inputs.has(object);
    if (isOpen) {
      const lines = (parts.get(object) ?? []).map(({ key, type }, index) => {
        const position = key.startsWith("\0") ? index : "";
        return `${key} ${position} ${describe(type)}`;
      });
      digests.set(object, digest(`${isPassedOn ? [...inputs].indexOf(object) : ""} ${lines.sort().join(";")}`));
    } else if (!parts.has(object)) {
      if (parts.size > MOST_SAMPLED_OBJECTS) return undefined;
      parts.set(
        object,
        types.partsOf(object, Boolean(plan.sealed?.length)).filter(({ key }) => key !== HOLDER_KEYS.unread),
      );
      const entered = isPassedOn
        ? []
        : (parts.get(object) ?? []).flatMap(({ key, type }) => (skipped.has(key) ? [] : type));
      pending.push({ object, isOpen: true });
      for (const inner of objectsIn(types, entered, new Set())) pending.push({ object: inner, isOpen: false });
    }
  }
  const fingerprint = digest(roots.map(describe).sort().join());
  return { fingerprint, holdsError, size: leaves + parts.size };
}

/**
 * The native API instantiates the template of every mapped type that it hands out, which `tsc` never does. This
 * reader has each object's parts evaluated before it fetches them, and counts only that.
 */
function countingReader(types: TypeReader): TypeReader {
  const total = (): number => types.instantiations() ?? 0;
  let counted = total();
  return {
    ...types,
    instantiations: () => counted,
    partsOf(type, withExtras) {
      const before = total();
      const afterForcing = types.force(type) ? total() : undefined;
      const parts = types.partsOf(type, withExtras);
      counted += (afterForcing ?? total()) - before;
      return parts;
    },
  };
}

export function sampleResult(program: OpenProgram, probeFile: string, request: SampleRequest): ResultSample | null {
  const plain = program.types();
  const statements = program.sourceFile(probeFile)?.statements ?? [];
  const { result, inputs, workBefore, instantiationsBefore } = evaluate(program, plain, statements);
  const types = request.counts && program.isNative ? countingReader(plain) : plain;
  const roots = request.path.reduce((from, step) => stepInto(types, from, step), [result]);
  const structure = fingerprintOf(types, roots, inputs, request);
  const work = types.work();
  if (!structure || work === null || workBefore === null) return null;
  const instantiations = request.counts ? (types.instantiations() ?? 0) - instantiationsBefore : undefined;
  return { work: work - workBefore, instantiations, ...structure };
}
