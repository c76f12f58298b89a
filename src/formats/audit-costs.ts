// The words for an audit's most expensive lines.

import type { AuditReport } from "../model/audit.js";
import type { LineCost } from "../model/readings.js";
import { isCheap, totalOf } from "../model/readings.js";
import { isInPackage } from "../support/paths.js";
import { formatNumber, plural } from "../support/text.js";
import { allClear, placeText } from "./audit-text.js";

const MOST_SLOW = 5;
/** The first line to use the standard library pays about this much for it. */
const NOTABLE = { milliseconds: 200, instantiations: 2000 };

export const SLOW_COLUMNS: string[] = ["Most expensive", "Time", "Instantiations", "Whose cost"];

const percent = (part: number, whole: number): string => `${Math.min(100, Math.round((100 * part) / whole))}%`;

/** Those that are worth the time to read. */
function notableLines({ slowest = [], gaugedMilliseconds = 0 }: AuditReport): LineCost[] {
  return slowest
    .filter(({ milliseconds }) => milliseconds >= gaugedMilliseconds / 100)
    .filter(
      ({ milliseconds, instantiations }) =>
        milliseconds >= NOTABLE.milliseconds || instantiations >= NOTABLE.instantiations,
    )
    .slice(0, MOST_SLOW);
}

/** A cost that is shared would only move to the next line, so one that is the line's own comes first, unless it is far less. */
export function lineToCheapen(report: AuditReport): LineCost | undefined {
  const lines = notableLines(report).filter((cost) => !isInPackage(`/${cost.file}`) && !isCheap(cost));
  const [dearest] = lines;
  return (
    lines.find(({ sharedWith, milliseconds }) => !sharedWith && milliseconds >= (dearest?.milliseconds ?? 0) / 10) ??
    dearest
  );
}

function whoseCost({ sharedWith, stack: [busiest], instantiations }: LineCost, total: number): string {
  if (sharedWith) return `first use${busiest ? ` of ${busiest.name}` : ""}, shared with ${plural(sharedWith, "line")}`;
  const share =
    total > 0 && instantiations >= total / 100 ? `${percent(instantiations, total)} of the project's` : undefined;
  if (sharedWith === 0) return share ? `${share}, and its own` : "its own";
  return busiest ? `in ${busiest.name}; it may be shared` : "it may be shared";
}

/** Cells under `SLOW_COLUMNS`. */
export function slowRows(report: AuditReport): string[][] {
  const { costs = [], gaugedMilliseconds = 0 } = report;
  const total = totalOf(costs).instantiations;
  return notableLines(report).map((cost) => [
    placeText(cost),
    percent(cost.milliseconds, gaugedMilliseconds),
    formatNumber(cost.instantiations),
    whoseCost(cost, total),
  ]);
}

/** What to do next, each with its command. */
export function nextSteps(report: AuditReport): [purpose: string, command: string][] {
  const { explain, cheapen, gate, incomplete } = report;
  const isClear = allClear(report) !== undefined;
  const steps: [string, string][] = [];
  if (explain && !isClear) steps.push(["To explain a line:", explain]);
  if (cheapen && steps.length === 0) steps.push([`To make ${placeText(cheapen)} cheaper:`, cheapen.command]);
  if (isClear && !cheapen && !gate && !incomplete)
    steps.push([
      "No one line is worth making cheaper. To keep the limits away, run this in CI:",
      "npx recurse-bench audit --fail-at 90",
    ]);
  return steps;
}
