// Walks a result through the compiler's API: to find where the input shows in it, and what it costs.

import { type ReadingPlan, type ResultSample, SAMPLE_NAMES, type SampleRequest } from "../../../check/protocol.js";
import type { CompilerType, HeldType, Node, OpenProgram, Sealed, TypeReader } from "../../../source/open-program.js";
import { HOLDER_KEYS } from "../../../source/open-program.js";
import { groupBy } from "../../../support/collections.js";
import { digest } from "./describe.js";

const ANY_FLAG = 1;
const MOST_PLANNED_LEVELS = 40;
const MOST_PLANNED_OBJECTS = 2000;
const MOST_SAMPLED_OBJECTS = 10_000;

interface Evaluated {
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

function objectsIn(types: TypeReader, given: CompilerType[], inputs: Set<CompilerType>): CompilerType[] {
  const members = new Set(given.flatMap((type) => types.membersOf(type)));
  return [...members].filter((type) => !inputs.has(type) && types.isObject(type));
}

/** Goes down both results in step. What is the very same type in both did not come from the input. */
function compareResults(
  types: TypeReader,
  sides: Evaluated[],
  entersFunctions: boolean,
  keepsSealed: boolean,
): ReadingPlan {
  const sealed = new Set<Sealed>();
  let [hasUnread, hasAny] = [false, false];
  /** What a signature gives is a level to read, even where it is no object. */
  const signed: [number, number] = [0, 0];
  const [idle, live] = [new Set<string>(), new Set<string>()];
  const seen = new Set<CompilerType>();
  const levels: [number, number] = [0, 0];
  let level = sides.map(({ result, inputs }) => objectsIn(types, [result], inputs));
  for (
    let depth = 1;
    level.flat().length > 0 && depth <= MOST_PLANNED_LEVELS && seen.size < MOST_PLANNED_OBJECTS;
    depth += 1
  ) {
    const parts = level.map((objects, side) => {
      if (objects.length > 0) levels[side] = depth;
      for (const object of objects) seen.add(object);
      return groupBy(
        objects.slice(0, MOST_PLANNED_OBJECTS).flatMap((object) => types.partsOf(object, !keepsSealed)),
        ({ key }) => key,
      );
    });
    const next: CompilerType[][] = [[], []];
    for (const key of new Set(parts.flatMap((byKey) => [...byKey.keys()]))) {
      if ((key === HOLDER_KEYS.function || key === HOLDER_KEYS.sealed) && !entersFunctions) {
        hasUnread = true;
        continue;
      }
      const [before = [], after = []] = parts.map((byKey) => byKey.get(key) ?? []);
      const changed = after.filter(({ type }) => !before.some((other) => other.type === type));
      hasUnread ||= key === HOLDER_KEYS.unread && changed.length > 0;
      if (key === HOLDER_KEYS.unread) continue;
      for (const { type, sealedIn } of changed) {
        // A container's type arguments are evaluated with it, so only an object among them has more to read.
        const isLazy = key === HOLDER_KEYS.sealed || objectsIn(types, [type], sides[1]?.inputs ?? new Set()).length > 0;
        if (sealedIn && isLazy) sealed.add(sealedIn);
      }
      hasAny ||= after.some(({ type }) => type.flags & ANY_FLAG);
      if (!keepsSealed && changed.length > 0 && (key === HOLDER_KEYS.function || key === HOLDER_KEYS.sealed)) {
        if (before.length > 0) signed[0] = depth + 1;
        signed[1] = depth + 1;
      }
      const [shallow = [], deep = []] = sides.map(({ inputs }, side) =>
        objectsIn(types, parts[side]?.get(key)?.map(({ type }) => type) ?? [], inputs),
      );
      const isNew = (type: CompilerType): boolean => !seen.has(type);
      const isSame = deep.length > 0 && deep.length === shallow.length && deep.every((type) => shallow.includes(type));
      // Below the end of the shallow result there is nothing to compare with, so what was idle above stays so.
      if (isSame || (idle.has(key) && !live.has(key) && shallow.length === 0)) {
        idle.add(key);
        continue;
      }
      if (deep.length > 0 || key.startsWith("\0")) live.add(key);
      next[0]?.push(...shallow.filter(isNew));
      next[1]?.push(...deep.filter(isNew));
    }
    level = next;
  }
  for (const side of [0, 1] as const) levels[side] = Math.max(levels[side], signed[side]);
  const holders = (["array", "promise", "function"] as const).filter((holder) => live.has(HOLDER_KEYS[holder]));
  const idleKeys = [...idle].filter((key) => !live.has(key) && !key.startsWith("\0"));
  return {
    levels: level.flat().length === 0 ? levels : undefined,
    idleKeys,
    holders,
    ...(keepsSealed ? { keepsSealed } : { sealed: [...sealed], hasUnread, hasAny }),
  };
}

export function planReading(program: OpenProgram, probeFile: string, keepsSealed: boolean): ReadingPlan {
  const types = program.types();
  const namespaces = [...(program.sourceFile(probeFile)?.statements ?? [])].slice(-2);
  const sides = namespaces.map(({ body }) => evaluate(program, types, body?.statements ?? []));
  const plan = compareResults(types, sides, true, keepsSealed);
  // The methods of a builder return new types for ever, whatever the input.
  return plan.levels ? plan : compareResults(types, sides, false, keepsSealed);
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
