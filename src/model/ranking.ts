// What a scan's table shows of its results, and in which order.
import { groupBy } from "../support/collections.js";
import { compareText } from "../support/text.js";
import { usefulDepth } from "./outcomes.js";
import type { Result } from "./report.js";
import { isIdleWide, isSelfReferring } from "./results.js";

export interface Ranking {
  /** Each is one expression, with a result for each compiler. The shallowest come first. */
  rows: Result[][];
  /** The types that reach the ceiling with every input. */
  atCeiling: string[];
}

function stopsAt(row: Result[]): number {
  const stopping = row.filter(({ failure, levelsOff, variant }) =>
    // A type that levels off on a cycle, or refuses a path round it, has a guard.
    isSelfReferring(variant)
      ? failure && !["error", "unsupported"].includes(failure.outcome)
      : levelsOff || (failure && failure.outcome !== "unsupported"),
  );
  return Math.min(...stopping.map(usefulDepth));
}

/** Of each type, the input that gives out first, and then the one that refers to itself if that gives out sooner. */
export function rankScan(results: Result[]): Ranking {
  const types = [
    ...groupBy(
      results.filter((result) => !isIdleWide(result)),
      ({ pattern }) => pattern,
    ),
  ].map(([name, ofType]) => {
    const stopping = [...groupBy(ofType, ({ variant }) => variant).values()]
      .filter((row) => Number.isFinite(stopsAt(row)))
      .sort((a, b) => stopsAt(a) - stopsAt(b));
    const firstWhere = (refersToItself: boolean): Result[][] =>
      stopping.filter(([first]) => isSelfReferring(first?.variant ?? "") === refersToItself).slice(0, 1);
    const plain = firstWhere(false);
    const rows = [...plain, ...firstWhere(true).filter((row) => plain.every((other) => stopsAt(row) < stopsAt(other)))];
    return { name, rows };
  });
  const nameOf = (row: Result[]): string => row[0]?.pattern ?? "";
  return {
    rows: types
      .flatMap(({ rows }) => rows)
      .sort((a, b) => stopsAt(a) - stopsAt(b) || compareText(nameOf(a), nameOf(b))),
    atCeiling: types.filter(({ rows }) => rows.length === 0).map(({ name }) => name),
  };
}
