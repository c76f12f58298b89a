// The words for an audit's most expensive lines.

import type { AuditReport } from "../model/audit.js";
import type { LineCost } from "../model/readings.js";
import { isCheap } from "../model/readings.js";
import { isInPackage } from "../support/paths.js";
import { formatNumber, plural } from "../support/text.js";
import { allClear } from "./audit-summary.js";
import { placeText } from "./audit-text.js";

/** Lines are made cheaper one at a time, so a longer list would go unread. The JSON report has more. */
const MOST_SLOW = 5;
/** Nobody would notice a saving on a line that takes less of the whole than this. */
const LEAST_SHARE = 0.01;
/** The first line to use the standard library pays about this much for it. */
const NOTABLE = { milliseconds: 200, instantiations: 2000 };

/** The rows are in the order of the second column. */
export const SLOW_COLUMNS: string[] = ["Most expensive", "Share of time", "Instantiations", "Whose cost"];

const percent = (part: number, whole: number): string => `${Math.min(100, Math.round((100 * part) / whole))}%`;

/** Those that are worth the time to read. */
function notableLines({ slowest = [], gaugedMilliseconds = 0 }: AuditReport): LineCost[] {
  return slowest
    .filter(({ milliseconds }) => milliseconds >= gaugedMilliseconds * LEAST_SHARE)
    .filter(
      ({ milliseconds, instantiations }) =>
        milliseconds >= NOTABLE.milliseconds || instantiations >= NOTABLE.instantiations,
    )
    .slice(0, MOST_SLOW);
}

/** A cost that is shared would only move to the next line, so one that is the line's own comes first, unless it is far less. */
export function lineToCheapen(report: AuditReport): LineCost | undefined {
  const lines = notableLines(report).filter((cost) => !isInPackage(`/${cost.file}`) && !isCheap(cost));
  const [slowest] = lines;
  const farLess = (slowest?.milliseconds ?? 0) / 10;
  return lines.find(({ sharedWith, milliseconds }) => !sharedWith && milliseconds >= farLess) ?? slowest;
}

function whoseCost({ sharedWith, stack: [busiest] }: LineCost): string {
  if (sharedWith) return `first use${busiest ? ` of ${busiest.name}` : ""}, shared with ${plural(sharedWith, "line")}`;
  if (sharedWith === 0) return "this line's alone";
  return busiest ? `in ${busiest.name}; other lines may share it` : "other lines may share it";
}

/** Cells under `SLOW_COLUMNS`. */
export function slowRows(report: AuditReport): string[][] {
  const { gaugedMilliseconds = 0 } = report;
  return notableLines(report).map((cost) => [
    placeText(cost),
    percent(cost.milliseconds, gaugedMilliseconds),
    formatNumber(cost.instantiations),
    whoseCost(cost),
  ]);
}

/** What to do next, each with its command. */
export function nextSteps(report: AuditReport): [purpose: string, command: string][] {
  const { explain, cheapen, gate, incomplete } = report;
  const isClear = allClear(report) !== undefined;
  if (explain && !isClear) return [["To explain a line:", explain]];
  if (cheapen) return [[`To make ${placeText(cheapen)} cheaper:`, cheapen.command]];
  if (!isClear || gate || incomplete) return [];
  return [
    [
      "No one line is worth making cheaper. To keep the limits away, run this in CI:",
      "npx recurse-bench audit --fail-at 90",
    ],
  ];
}
