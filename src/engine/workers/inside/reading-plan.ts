// Finds where the input shows in a result, by going down the results of two depths in step.

import type { ReadingPlan } from "../../../check/protocol.js";
import type { CompilerType, HeldType, OpenProgram, Sealed, TypeReader } from "../../../source/open-program.js";
import { HOLDER_KEYS } from "../../../source/open-program.js";
import { groupBy } from "../../../support/collections.js";
import type { Evaluated } from "./result-walk.js";
import { evaluate, objectsIn } from "./result-walk.js";

const ANY_FLAG = 1;

const MOST_PLANNED_LEVELS = 40;

const MOST_PLANNED_OBJECTS = 2000;

type Both<Value> = [shallow: Value, deep: Value];

const isSignature = (key: string): boolean => key === HOLDER_KEYS.function || key === HOLDER_KEYS.sealed;
const isHolder = (key: string): boolean => key.startsWith("\0");

/** What is the very same type in both results did not come from the input. A key is live if anything under it did. */
class Planner {
  readonly #types: TypeReader;
  readonly #sides: Both<Evaluated>;
  readonly #entersFunctions: boolean;
  readonly #keepsSealed: boolean;
  readonly #seen = new Set<CompilerType>();
  readonly #idleKeys = new Set<string>();
  readonly #liveKeys = new Set<string>();
  readonly #sealed = new Set<Sealed>();
  readonly #levels: Both<number> = [0, 0];
  #hasUnread = false;
  #hasAny = false;

  constructor(types: TypeReader, sides: Both<Evaluated>, entersFunctions: boolean, keepsSealed: boolean) {
    this.#types = types;
    this.#sides = sides;
    this.#entersFunctions = entersFunctions;
    this.#keepsSealed = keepsSealed;
  }

  plan(): ReadingPlan {
    let level = this.#sides.map(({ result, inputs }) => objectsIn(this.#types, [result], inputs));
    const hasEnded = (): boolean => level.flat().length === 0;
    for (let depth = 1; depth <= MOST_PLANNED_LEVELS; depth += 1) {
      if (hasEnded() || this.#seen.size >= MOST_PLANNED_OBJECTS) break;
      level = this.#levelBelow(level, depth);
    }
    const live = this.#liveKeys;
    const unseen = { sealed: [...this.#sealed], hasUnread: this.#hasUnread, hasAny: this.#hasAny };
    return {
      levels: hasEnded() ? this.#levels : undefined,
      idleKeys: [...this.#idleKeys].filter((key) => !live.has(key) && !isHolder(key)),
      holders: (["array", "promise", "function"] as const).filter((holder) => live.has(HOLDER_KEYS[holder])),
      ...(this.#keepsSealed ? { keepsSealed: true } : unseen),
    };
  }

  #reach(side: number, depth: number): void {
    this.#levels[side] = Math.max(this.#levels[side] ?? 0, depth);
  }

  #partsByKey(objects: CompilerType[]): Map<string, HeldType[]> {
    const planned = objects.slice(0, MOST_PLANNED_OBJECTS);
    const parts = planned.flatMap((object) => this.#types.partsOf(object, !this.#keepsSealed));
    return groupBy(parts, ({ key }) => key);
  }

  /** Gives, for each side, the objects that the objects of one level hold and that the input may show in. */
  #levelBelow(level: CompilerType[][], depth: number): Both<CompilerType[]> {
    for (const [side, objects] of level.entries()) {
      if (objects.length > 0) this.#reach(side, depth);
      for (const object of objects) this.#seen.add(object);
    }
    const parts = level.map((objects) => this.#partsByKey(objects));
    const below: Both<CompilerType[]> = [[], []];
    for (const key of new Set(parts.flatMap((byKey) => [...byKey.keys()]))) {
      const held = parts.map((byKey) => byKey.get(key) ?? []) as Both<HeldType[]>;
      if (!this.#noteParts(key, held, depth)) continue;
      for (const [side, objects] of this.#objectsToFollow(key, held).entries()) below[side]?.push(...objects);
    }
    return below;
  }

  /** Notes what a reader must know of the parts under one key. Gives whether they are read at all. */
  #noteParts(key: string, [shallow, deep]: Both<HeldType[]>, depth: number): boolean {
    const changed = deep.filter(({ type }) => !shallow.some((other) => other.type === type));
    const isLeftOut = isSignature(key) && !this.#entersFunctions;
    if (isLeftOut || key === HOLDER_KEYS.unread) {
      this.#hasUnread ||= isLeftOut || changed.length > 0;
      return false;
    }
    for (const { type, sealedIn } of changed) {
      // A container's type arguments are evaluated with it, so only an object among them has more to read.
      const isLazy = key === HOLDER_KEYS.sealed || objectsIn(this.#types, [type], this.#sides[1].inputs).length > 0;
      if (sealedIn && isLazy) this.#sealed.add(sealedIn);
    }
    this.#hasAny ||= deep.some(({ type }) => type.flags & ANY_FLAG);
    // What a signature gives is a level to read, even where it is no object.
    if (isSignature(key) && changed.length > 0 && !this.#keepsSealed) {
      if (shallow.length > 0) this.#reach(0, depth + 1);
      this.#reach(1, depth + 1);
    }
    return true;
  }

  /** Marks a key as idle or live. Under an idle one there is nothing to follow. */
  #objectsToFollow(key: string, held: Both<HeldType[]>): CompilerType[][] {
    const typesOn = (side: 0 | 1): CompilerType[] => held[side].map(({ type }) => type);
    const shallow = objectsIn(this.#types, typesOn(0), this.#sides[0].inputs);
    const deep = objectsIn(this.#types, typesOn(1), this.#sides[1].inputs);
    const isSame = deep.length > 0 && deep.length === shallow.length && deep.every((type) => shallow.includes(type));
    // Below the end of the shallow result there is nothing to compare with, so what was idle above stays so.
    const staysIdle = shallow.length === 0 && this.#idleKeys.has(key) && !this.#liveKeys.has(key);
    if (isSame || staysIdle) {
      this.#idleKeys.add(key);
      return [];
    }
    if (deep.length > 0 || isHolder(key)) this.#liveKeys.add(key);
    return [shallow, deep].map((objects) => objects.filter((type) => !this.#seen.has(type)));
  }
}

export function planReading(program: OpenProgram, probeFile: string, keepsSealed: boolean): ReadingPlan {
  const types = program.types();
  const namespaces = [...(program.sourceFile(probeFile)?.statements ?? [])].slice(-2);
  const sides = namespaces.map(({ body }) => evaluate(program, types, body?.statements ?? [])) as Both<Evaluated>;
  const plan = new Planner(types, sides, true, keepsSealed).plan();
  // The methods of a builder return new types for ever, whatever the input.
  return plan.levels ? plan : new Planner(types, sides, false, keepsSealed).plan();
}
