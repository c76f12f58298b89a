// Turns what was found into the plain data of an explanation.

import path from "node:path";
import type { Fix, ShownMark } from "../model/explanation.js";
import { readTextIfAny } from "../support/files.js";
import { isLibraryFile, portablePath } from "../support/paths.js";
import { columnAt, linesOf, plural, singleLine, truncate } from "../support/text.js";
import type { Mark } from "./causes/cause.js";
import type { Recursion } from "./causes/recursion.js";
import type { EdgeReport } from "./fixes/rewrites/edges.js";
import type { RepairOutcome } from "./fixes/rewrites/repair.js";

const MOST_DIFFERENCES = 8;

export const shownFile = (file: string): string =>
  isLibraryFile(file) ? path.basename(file) : portablePath(file, process.cwd());

export function shownMark({ file, line, span, label }: Mark): ShownMark {
  const text = span && readTextIfAny(file);
  const source =
    span && text
      ? {
          text: (linesOf(text)[line - 1] ?? "").trimEnd(),
          column: columnAt(text, span.start),
          length: span.end - span.start,
        }
      : undefined;
  return { file: shownFile(file), line, label, source };
}

export function refusalText({ refusal }: RepairOutcome, recursion: Recursion): string[] {
  if (!refusal) return [];
  if ("fault" in refusal)
    return [`There is no patch to offer. The one that was tried failed its proof: ${refusal.fault}.`];
  const { from, node } = refusal.call;
  const call = truncate(singleLine(recursion.text(from, node)), 60);
  return [`There is no patch to offer. The call \`${call}\` in ${from.name} is in the way: ${refusal.reason}.`];
}

/** What a rewritten type was compared on, and where it differs. */
export function describeEdges({ compared, differences }: EdgeReport): Pick<Fix, "differences"> & { note: string } {
  const listed = differences
    .slice(0, MOST_DIFFERENCES)
    .map(({ expression, before, after }) => `${expression}: was ${before}, is ${after}`);
  const rest = differences.slice(MOST_DIFFERENCES).map(({ expression }) => expression);
  return {
    note:
      compared === 0
        ? "No other input could be given to the changed types, so none was compared."
        : `Of ${plural(compared, "other input")} (empty, readonly, optional, rest, unions, never, any and the like), ${differences.length === 0 ? "none gives another result." : "these give another result:"}`,
    differences: [...listed, ...(rest.length > 0 ? [`and ${rest.join(", ")}`] : [])],
  };
}
