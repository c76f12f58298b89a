// Finds where the input shows in a result, by going down the results of two depths in step.

import type { ReadingPlan } from "../../../check/protocol.js";
import type { CompilerType, OpenProgram, Sealed, TypeReader } from "../../../source/open-program.js";
import { HOLDER_KEYS } from "../../../source/open-program.js";
import { groupBy } from "../../../support/collections.js";
import type { Evaluated } from "./result-walk.js";
import { evaluate, objectsIn } from "./result-walk.js";

const ANY_FLAG = 1;

const MOST_PLANNED_LEVELS = 40;

const MOST_PLANNED_OBJECTS = 2000;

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
