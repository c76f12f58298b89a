// The part of a probe that reads a lazy result, one level of objects at a time.

import type { ReadingPlan } from "../check/protocol.js";
import type { Sealed } from "../source/open-program.js";
import { range } from "../support/collections.js";

/** For a result that could not be looked at beforehand. */
export const FULL_READING: ReadingPlan = { idleKeys: [], holders: ["array", "promise"] };

/** The depths at which a result is looked at to plan its reading. */
export const PLANNING_DEPTHS: [shallow: number, deep: number] = [2, 4];

/** Enough levels for a type that puts three wrappers around each level of its input. */
export function mostLevelsAt(depth: number): number {
  return 4 * Math.max(0, depth) + 16;
}

export function levelsToRead({ levels }: ReadingPlan, depth: number): number {
  if (!levels) return mostLevelsAt(depth);
  const [[shallow, deep], [from, to]] = [levels, PLANNING_DEPTHS];
  return deep + Math.max(0, Math.ceil((deep - shallow) / (to - from))) * Math.max(0, depth - to);
}

/** A mapped type's value for the key `K` of `T`. It is boxed, so that an `unknown` cannot absorb its siblings. */
export function boxedProperty(idleKeys: string[]): string {
  return idleKeys.length > 0
    ? `K extends ${idleKeys.map((key) => JSON.stringify(key)).join(" | ")} ? never : [T[K]]`
    : "[T[K]]";
}

// `| object` settles the test at once. Otherwise a generic function is compared with its own parts, to their leaves.
const SIGNATURE_PARTS = "T extends ((...args: infer Taken) => infer Held) | object ? [Held] | [Taken[number]] : never";

const HOLDERS = {
  function: { any: "(...args: any[]) => any", open: `(...args: any[]) => any ? (${SIGNATURE_PARTS})` },
  array: { any: "readonly any[]", open: "readonly (infer Held)[] ? [Held]" },
  promise: { any: "globalThis.Promise<any>", open: "globalThis.Promise<infer Held> ? [Held]" },
};

function sealedTest(sealed: Sealed): string {
  if (sealed === "is") return "T extends (value: any, ...rest: any[]) => value is infer Held ? [Held]";
  if (sealed === "asserts") return "T extends (value: any, ...rest: any[]) => asserts value is infer Held ? [Held]";
  if (sealed === "new" || sealed === "abstract new")
    return `T extends ${sealed} (...args: any[]) => any ? (${SIGNATURE_PARTS.replace("(...args", `${sealed} $&`)})`;
  const [name, arity] = sealed.split(" ");
  const held = range(1, Number(arity)).map((position) => `Held${position}`);
  return `T extends globalThis.${name}<infer ${held.join(", infer ")}> ? [${held.join("] | [")}]`;
}

/** Only the tests that the plan calls for, since each costs instantiations. */
export function readingHelpers({ holders, idleKeys, sealed = [], hasAny }: ReadingPlan): string[] {
  const opened = holders.map((holder) => `T extends ${HOLDERS[holder].open}\n  : `).join("");
  const inner = `${opened}T extends unknown ? { [K in keyof T]-?: ${boxedProperty(idleKeys)} }[keyof T] : never`;
  // A container's own properties are its methods. A constructor or a predicate has more to read beside it.
  const isContainer = (holder: Sealed): boolean => /\d$/.test(holder);
  const containers = sealed
    .filter(isContainer)
    .map((holder) => `${sealedTest(holder)}\n  : `)
    .join("");
  const beside = sealed
    .filter((holder) => !isContainer(holder))
    .map((holder) => ` | (${sealedTest(holder)} : never)`)
    .join("");
  const keyless =
    holders
      .map((holder) => HOLDERS[holder].any)
      .map((type) => `(${type})`)
      .join(" | ") || "never";
  return [
    `type __Objects<Level> = Level extends [infer T] ? (${hasAny ? "0 extends 1 & T ? never : " : ""}T extends object ? T : never) : never;`,
    `type __Keys<T> = T extends ${keyless} ? never : keyof T;`,
    `type __Inner<T> = ${beside ? `(${containers}${inner})${beside}` : containers + inner};`,
  ];
}

/**
 * Reads a level's elements and properties outside any instantiation, as a user's code would. Were `__Inner` the
 * first to read them, its own nesting would come off the limit.
 */
export function readLevel(objects: string, { holders }: ReadingPlan, repeatsKeys: boolean): string {
  const keys = `__Keys<${objects}>`;
  // The intersection lets a union be read by a key that only some members have. An index signature misses symbols.
  const properties = repeatsKeys
    ? `(${objects} & { [K in ${keys}]: unknown })[${keys}]`
    : `(${objects} & { [key: string]: unknown })[globalThis.Exclude<${keys}, symbol>]`;
  const elements = holders.includes("array") ? `(${objects} & { [index: number]: unknown })[number] | ` : "";
  return `type ${objects}Read = ${elements}${properties};`;
}
