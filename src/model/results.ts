import { groupBy, unique } from "../support/collections.js";
import { compareText } from "../support/text.js";
import { CHANGE_KINDS, type Change, type Limit, type Report, type Result } from "./report.js";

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

/** How many times better or worse it has become. */
function magnitude({ kind, before, after, depth }: Change): number {
  const measure = (limit: Limit | null): number =>
    (kind === "dearer" || kind === "cheaper" ? limit?.instantiations[depth ?? 0] : limit?.deepest) ?? 0;
  const was = kind === "under-min-depth" ? (depth ?? 0) : measure(before);
  return Math.abs(Math.log((measure(after) + 1) / (was + 1)));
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

export const isScan = ({ unmeasured, place }: Report): boolean => unmeasured !== undefined && place === undefined;
