// An audit's two tables, for the formats that lay tables out themselves.

import type { AuditReport } from "../model/audit.js";
import { SLOW_COLUMNS, slowRows } from "./audit-costs.js";
import { findingsOf, limitName, notesOn, placeText, readingText, stackText } from "./audit-text.js";
import type { Grid } from "./grid.js";

function gridOf(titles: string[], numeric: RegExp, rows: string[][]): Grid[] {
  const columns = titles.map((title) => ({ title, numeric: numeric.test(title) }));
  return rows.length > 0 ? [{ columns, groups: [{ rows: rows.map((row) => row.map((text) => ({ text }))) }] }] : [];
}

/** None where there are no findings. */
export function rankingGrids(report: AuditReport): Grid[] {
  const rows = findingsOf(report).map((finding) => {
    const { line } = finding;
    const share = `${Math.round(line.share * 100)}%`;
    return [
      placeText(line),
      share,
      readingText(line, report),
      limitName(line),
      stackText(line),
      notesOn(finding).join("; "),
    ];
  });
  return gridOf(["Line", "Share", "Reading", "Limit", "Stack", "Notes"], /Share|Reading/, rows);
}

export const slowGrids = (report: AuditReport): Grid[] => gridOf(SLOW_COLUMNS, /Time|Instantiations/, slowRows(report));
