import { groupBy, unique } from "../support/collections.js";
import { compareText } from "../support/text.js";
import { type Agreement, CHANGE_KINDS, type Change, type Report, type Result } from "./report.js";

type Placed = Pick<Result, "pattern" | "variant" | "compiler" | "order">;

/** By pattern, then as the pattern lists its variants, then as the compilers are given. */
export function sortResults<Item extends Placed>(results: Item[], compilers: string[]): Item[] {
  return results.toSorted(
    (a, b) =>
      compareText(a.pattern, b.pattern) ||
      a.order - b.order ||
      compareText(a.variant, b.variant) ||
      compilers.indexOf(a.compiler) - compilers.indexOf(b.compiler),
  );
}

export function resultId({ pattern, variant }: { pattern: string; variant: string }): string {
  return `${pattern}/${variant}`;
}

export function resultKey(result: Omit<Placed, "order">): string {
  return JSON.stringify([result.pattern, result.variant, result.compiler]);
}

/** In the order of their columns. */
export function compilersOf({ results, unfinished = [] }: Report): string[] {
  const rows = [...groupBy(results, resultId).values()].sort((a, b) => b.length - a.length);
  return unique([...rows.flat(), ...unfinished].map(({ compiler }) => compiler));
}

/** The old and the new count of a change in cost. A report of an earlier release has them only in its limits. */
export function countsIn({ kind, counts, before, after, depth }: Change): [number, number] | undefined {
  if (kind !== "dearer" && kind !== "cheaper") return undefined;
  return counts ?? [before?.instantiations[depth ?? 0] ?? 0, after?.instantiations[depth ?? 0] ?? 0];
}

/** How many times better or worse it has become. */
function magnitude(change: Change): number {
  const { kind, before, after, depth } = change;
  const depthBefore = kind === "under-min-depth" ? depth : before?.deepest;
  const [was, now] = countsIn(change) ?? [depthBefore ?? 0, after?.deepest ?? 0];
  return Math.abs(Math.log((now + 1) / (was + 1)));
}

export function sortChanges(changes: Change[]): Change[] {
  return changes.toSorted(
    (a, b) =>
      CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind) ||
      magnitude(b) - magnitude(a) ||
      compareText(resultKey(a), resultKey(b)),
  );
}

/** Whether an expression's input refers to itself, so that its limit says "guarded or not" and is no depth. */
export function isSelfReferring(expression: string): boolean {
  return /\bInput\.(?:Cycle|Json)\b/.test(expression);
}

/** A wide input on which a type does no more work. A saved scan keeps it, so that `check` sees if that changes. */
export const isIdleWide = ({ variant, levelsOff }: Result): boolean =>
  levelsOff === 1 && /\bInput\.Fields\b/.test(variant);

/** Fewer generated inputs than this are no ground to call two types the same. */
export const ENOUGH_INPUTS = 20;

/** Whether it is about expressions given to `try`. An agreement from an earlier release names no pattern, and is. */
export const isTry = ({ pattern = "try" }: { pattern?: string }): boolean => pattern === "try";

/** `try` and `--save` name a variant by its expression. Two of those need not do one job. */
export const isExpression = (variant: string): boolean => /\bInput\./.test(variant);

/** Unrelated types often agree at depth 1, where most do nothing. */
export function isOneJob({ sameAt, differsAt, inputsCompared = 0, counterexample }: Agreement): boolean {
  return sameAt.length > (differsAt === null ? 0 : 1) || (inputsCompared >= ENOUGH_INPUTS && !counterexample);
}

export const isScan = ({ unmeasured, place }: Report): boolean => unmeasured !== undefined && place === undefined;
