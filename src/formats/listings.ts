// Results that stand one above the other, under a sentence: those of cases, of variants that differ, and of a check.

import type { CaseResult, Report, Result } from "../model/report.js";
import { isTry } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { plural, truncate } from "../support/text.js";
import { type Block, listing, sentence } from "./document.js";

export interface Listing {
  heading: string;
  /** The last cell of a row may be long. */
  rows: string[][];
}

/** Two results that differ are shown for this many characters. The JSON has more. */
const CONTRAST_LENGTH = 240;
const CONTEXT_LENGTH = 60;

/** Two long results from a little before the place where they part. */
export function contrast([a, b]: [string, string]): [string, string] {
  if (a === b) return [truncate(a, CONTEXT_LENGTH), "(it differs in a part that is not printed)"];
  let shared = 0;
  while (a[shared] === b[shared]) shared += 1;
  const isLong = Math.max(a.length, b.length) > CONTRAST_LENGTH;
  const start = isLong ? Math.max(0, shared - CONTEXT_LENGTH) : 0;
  const show = (text: string): string => truncate((start > 0 ? "…" : "") + text.slice(start), CONTRAST_LENGTH);
  return [show(a), show(b)];
}

export const listingBlock = ({ heading, rows }: Listing): Block => [sentence(heading), listing(rows)];

function caseRow({ variant }: Result, { result, instantiations, message }: CaseResult): string[] {
  const cost = instantiations === null ? "" : plural(instantiations, "instantiation");
  return [variant, cost, message ? `${result}  // ${message}` : result];
}

/** One for each case, with a row for each variant. */
export function caseListings({ results }: Report): Listing[] {
  const measured = results.flatMap((result) =>
    (result.cases ?? []).filter(({ outcome }) => outcome !== "error").map((each) => ({ result, each })),
  );
  const byHeading = groupBy(measured, ({ result, each }) =>
    isTry(result)
      ? `On TypeScript ${result.compiler}:`
      : `The case "${each.name}" of ${result.pattern}, on TypeScript ${result.compiler}:`,
  );
  return [...byHeading].map(([heading, alike]) => ({
    heading,
    rows: alike.map(({ result, each }) => caseRow(result, each)),
  }));
}
