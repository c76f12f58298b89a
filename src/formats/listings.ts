// Results that stand one above the other, under a sentence: those of cases, of variants that differ, and of a check.

import type { CaseResult, Report, Result } from "../model/report.js";
import { isTry } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { paragraph, plural, singleLine, truncate } from "../support/text.js";

export interface Listing {
  heading: string;
  /** The last cell of a row may be long. */
  rows: string[][];
}

/** For the formats that have no terminal to fit. */
export const PAGE_WIDTH = 110;
const INDENT = "  ";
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

/** In columns. Where one row is too long for that, each last cell goes below the others. */
export function linesOfListing({ rows }: Listing, width: number): string[] {
  const cells = rows.map((row) => row.map(singleLine));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const laidOut = cells.map((row) => ({
    lead:
      INDENT +
      row
        .slice(0, -1)
        .map((cell, column) => `${cell.padEnd(widthOf(column))}  `)
        .join(""),
    last: row.at(-1) ?? "",
  }));
  if (laidOut.every(({ lead, last }) => lead.length + last.length <= width))
    return laidOut.map(({ lead, last }) => lead + last);
  return laidOut.flatMap(({ lead, last }) =>
    [lead.trimEnd(), paragraph(last, width, INDENT.repeat(3))].filter(Boolean),
  );
}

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
