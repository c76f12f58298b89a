// Walks a result through the compiler's API: to find where the input shows in it, and what it costs.
import { createHash } from "node:crypto";
import { groupBy } from "../../support/collections.js";
import { type ReadingPlan, type ResultSample, SAMPLE_NAMES } from "../protocol.js";
import { type CompilerType, HOLDER_KEYS, type Node, type OpenProgram, type TypeReader } from "./backend.js";

const MOST_PLANNED_LEVELS = 40;
const MOST_PLANNED_OBJECTS = 2000;
const MOST_SAMPLED_OBJECTS = 20_000;

interface Evaluated {
  result: CompilerType;
  /** The inputs' own levels, which a result may pass on untouched. */
  inputs: Set<CompilerType>;
  workBefore: number | null;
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
  let result: CompilerType | undefined;
  for (const name of [...statements].flatMap((statement) => namesDeclaredBy(statement, program))) {
    result = types.typeAt(name);
    if (name.text === SAMPLE_NAMES.setupStart) workBefore = types.work();
    else if (workBefore === undefined) for (const member of types.membersOf(result)) inputs.add(member);
  }
  return { result: result as CompilerType, inputs, workBefore: workBefore ?? null };
}

export function isEmptyResult(types: TypeReader, type: CompilerType): boolean {
  return types.membersOf(type).length === 1 && /^(?:never|any|unknown|error|unresolved)$/.test(types.textOf(type));
}

function objectsIn(types: TypeReader, given: CompilerType[], inputs: Set<CompilerType>): CompilerType[] {
  const members = new Set(given.flatMap((type) => types.membersOf(type)));
  return [...members].filter((type) => !inputs.has(type) && types.isObject(type));
}

/** Goes down both results in step. What is the very same type in both did not come from the input. */
function compareResults(types: TypeReader, sides: Evaluated[], entersFunctions: boolean): ReadingPlan {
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
      return groupBy(objects.slice(0, MOST_PLANNED_OBJECTS).flatMap(types.partsOf), ([key]) => key);
    });
    const next: CompilerType[][] = [[], []];
    for (const key of new Set(parts.flatMap((byKey) => [...byKey.keys()]))) {
      if (key === HOLDER_KEYS.function && !entersFunctions) continue;
      const [shallow = [], deep = []] = sides.map(({ inputs }, side) =>
        objectsIn(types, parts[side]?.get(key)?.map(([, type]) => type) ?? [], inputs),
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
  const holders = (["array", "promise", "function"] as const).filter((holder) => live.has(HOLDER_KEYS[holder]));
  const idleKeys = [...idle].filter((key) => !live.has(key) && !key.startsWith("\0"));
  return { levels: level.flat().length === 0 ? levels : undefined, idleKeys, holders };
}

export function planReading(program: OpenProgram, probeFile: string): ReadingPlan {
  const types = program.types();
  const namespaces = [...(program.sourceFile(probeFile)?.statements ?? [])].slice(-2);
  const sides = namespaces.map(({ body }) => evaluate(program, types, body?.statements ?? []));
  const plan = compareResults(types, sides, true);
  // The methods of a builder return new types for ever, whatever the input.
  return plan.levels ? plan : compareResults(types, sides, false);
}

function stepInto(types: TypeReader, from: CompilerType[], step: string | number): CompilerType[] {
  return objectsIn(types, from, new Set()).flatMap((object) => {
    const parts = types.partsOf(object);
    const named = parts.filter(([key]) => key === String(step));
    const elements = parts.filter(([key]) => key === HOLDER_KEYS.array || key === HOLDER_KEYS.other);
    if (named.length === 0 && step === "length") return [object];
    return (
      named.length > 0 ? named : elements.slice(Number(step) < elements.length ? Number(step) : 0).slice(0, 1)
    ).map(([, type]) => type);
  });
}

export function sampleResult(
  program: OpenProgram,
  probeFile: string,
  path: (string | number)[],
  { idleKeys, holders }: ReadingPlan,
): ResultSample | null {
  const types = program.types();
  const { result, inputs, workBefore } = evaluate(program, types, program.sourceFile(probeFile)?.statements ?? []);
  const skipped = new Set([...idleKeys, ...(holders.includes("function") ? [] : [HOLDER_KEYS.function])]);
  const roots = path.reduce((from, step) => stepInto(types, from, step), [result]);
  const hash = createHash("sha256");
  const positions = new Map<CompilerType, number>();
  const describe = (type: CompilerType, enters: boolean): string => {
    const texts = types.membersOf(type).map((member) => {
      if (!enters || !types.isObject(member)) return types.textOf(member);
      if (!positions.has(member)) positions.set(member, positions.size);
      return `#${positions.get(member)}`;
    });
    return texts.sort().join("|");
  };
  hash.update(roots.map((root) => describe(root, true)).join());
  // The map grows while it is walked.
  for (const [object, position] of positions) {
    if (position > MOST_SAMPLED_OBJECTS) return null;
    // An input that is passed on differs from depth to depth, and reading it is no work of the type's.
    if (inputs.has(object)) hash.update(`input ${[...inputs].indexOf(object)}`);
    for (const [key, part] of types.partsOf(object))
      hash.update(`${position}.${key}:${describe(part, !skipped.has(key) && !inputs.has(object))};`);
  }
  const work = types.work();
  if (work === null || workBefore === null) return null;
  return {
    work: work - workBefore,
    fingerprint: hash.digest("hex"),
  };
}
