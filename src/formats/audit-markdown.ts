import type { AuditReport } from "../model/audit.js";
import { rankingGrids, slowGrids } from "./audit-grids.js";
import { allClear, auditHeading, auditSummary, changeSentences, withoutFarLines } from "./audit-summary.js";
import { literal, table } from "./markdown.js";
import type { View } from "./view.js";

export function render(whole: AuditReport, { showsAll }: View = {}): string {
  const report = showsAll ? whole : withoutFarLines(whole);
  const clear = allClear(report);
  const isShort = clear !== undefined && !showsAll;
  const ranking = isShort ? [] : rankingGrids(report).map(table);
  const slow = slowGrids(report).map(table);
  const blocks = [
    "### recurse-bench audit",
    literal(auditHeading(report).join(" ")),
    ...changeSentences(report).map(literal),
    ...(clear ? [literal(clear), ...slow, ...ranking] : [...ranking, ...slow]),
    ...[...auditSummary(report, isShort), ...report.warnings].map(literal),
  ];
  return `${blocks.join("\n\n")}\n`;
}
