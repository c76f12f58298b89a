// An audit's two tables, for the formats that lay tables out themselves.

import type { AuditReport } from "../model/audit.js";
import { SLOW_COLUMNS, slowRows } from "./audit-costs.js";
import { findingsOf, notesOn, RANKING_COLUMNS, rankingCells } from "./audit-text.js";
import type { Grid } from "./grid.js";

/** In both tables, the second and third columns hold the numbers. */
function gridOf(titles: string[], rows: string[][]): Grid[] {
  if (rows.length === 0) return [];
  const columns = titles.map((title, at) => ({ title, numeric: at === 1 || at === 2 }));
  return [{ columns, groups: [{ rows: rows.map((row) => row.map((text) => ({ text }))) }] }];
}

/** None where there are no findings. */
export function rankingGrids(report: AuditReport): Grid[] {
  const rows = findingsOf(report).map((finding) => [
    ...rankingCells(finding.line, report),
    notesOn(finding).join("; "),
  ]);
  return gridOf([...RANKING_COLUMNS, "Notes"], rows);
}

export const slowGrids = (report: AuditReport): Grid[] => gridOf(SLOW_COLUMNS, slowRows(report));
