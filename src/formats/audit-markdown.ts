import type { AuditReport } from "../model/audit.js";
import {
  allClear,
  auditHeading,
  auditSummary,
  findingsOf,
  limitName,
  notesOn,
  placeText,
  readingText,
  SLOW_COLUMNS,
  slowHeading,
  slowRows,
  stackText,
} from "./audit-text.js";
import { literal, table } from "./markdown.js";

export function render(report: AuditReport): string {
  const rows = findingsOf(report).map((finding) => {
    const { line } = finding;
    return [
      placeText(line),
      `${Math.round(line.share * 100)}%`,
      readingText(line, report),
      limitName(line),
      stackText(line),
      notesOn(finding).join("; "),
    ].map((text) => ({ text }));
  });
  const columns = ["Line", "Share", "Reading", "Limit", "Stack", "Notes"].map((title) => ({
    title,
    numeric: /Share|Reading/.test(title),
  }));
  const ranking = rows.length > 0 ? [table({ columns, groups: [{ rows }] })] : [];
  const slowGrid = {
    caption: slowHeading(report),
    columns: SLOW_COLUMNS.map((title) => ({ title, numeric: /Time|Instantiations/.test(title) })),
    groups: [{ rows: slowRows(report).map((row) => row.map((text) => ({ text }))) }],
  };
  const slow = slowRows(report).length > 0 ? [table(slowGrid)] : [];
  const clear = allClear(report);
  const blocks = [
    "### recurse-bench audit",
    literal(auditHeading(report)),
    ...(clear ? [literal(clear), ...slow, ...ranking] : [...ranking, ...slow]),
    ...[...auditSummary(report), ...report.warnings].map(literal),
  ];
  return `${blocks.join("\n\n")}\n`;
}
