import type { AuditReport } from "../model/audit.js";
import {
  auditHeading,
  auditSummary,
  findingsOf,
  limitName,
  notesOn,
  placeText,
  readingText,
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
  const blocks = [
    "### recurse-bench audit",
    literal(auditHeading(report)),
    ...(rows.length > 0 ? [table({ columns, groups: [{ rows }] })] : []),
    ...[...auditSummary(report), ...report.warnings].map(literal),
  ];
  return `${blocks.join("\n\n")}\n`;
}
