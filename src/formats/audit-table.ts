import { Chalk, type ChalkInstance } from "chalk";
import type { AuditLine, AuditReport } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import { singleLine } from "../support/text.js";
import { nextSteps, SLOW_COLUMNS, slowRows } from "./audit-costs.js";
import { allClear, auditHeading, auditSummary, changeSentences, withoutFarLines } from "./audit-summary.js";
import { type Finding, findingsOf, notesOn, placeText, RANKING_COLUMNS, rankingCells } from "./audit-text.js";
import type { View } from "./view.js";

/** One block for each tenth of a limit. */
const BAR_WIDTH = 10;
/** One long path must not push every row's last column off the screen. */
const WIDEST_PLACE = 40;
/** A large project has hundreds of these, which are rarely a fault. */
const MOST_GIVEN_UP = 5;

/** Pads each cell to its column's width. `numeric` are the columns that are set to the right. */
function padded(rows: string[][], numeric: number[], widestFirst = Number.POSITIVE_INFINITY): string[][] {
  const cells = rows.map((row) => row.map(singleLine));
  const widths = (cells[0] ?? []).map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  widths[0] = Math.min(widths[0] ?? 0, widestFirst);
  return cells.map((row) =>
    row.map((cell, column) => {
      const width = widths[column] ?? 0;
      return numeric.includes(column) ? cell.padStart(width) : cell.padEnd(width);
    }),
  );
}

const joined = (cells: string[] = []): string => cells.join("  ").trimEnd();

function barOf({ share, error }: AuditLine, paint: ChalkInstance): string {
  // Only a line that has reached its limit fills the bar.
  const filled = share >= 1 ? BAR_WIDTH : Math.min(BAR_WIDTH - 1, Math.round(share * BAR_WIDTH));
  let tone = share >= NEAR_SHARE ? paint.yellow : paint.green;
  if (error) tone = paint.red;
  return tone("█".repeat(filled)) + paint.dim("░".repeat(BAR_WIDTH - filled));
}

/** A comparison that gave up far from any limit has a list of its own. */
const isMinor = ({ line }: Finding): boolean => line.gaveUp !== undefined && line.share < NEAR_SHARE;

function rankingTable(report: AuditReport, paint: ChalkInstance): string[] {
  const findings = findingsOf(report).filter((finding) => !isMinor(finding));
  if (findings.length === 0) return [];
  const cells = findings.map(({ line }) => rankingCells(line, report));
  const [head = [], ...rows] = padded([RANKING_COLUMNS, ...cells], [1, 2], WIDEST_PLACE);
  return [
    paint.bold(joined(head.toSpliced(1, 0, " ".repeat(BAR_WIDTH)))),
    ...findings.flatMap((finding, at) => [
      joined(rows[at]?.toSpliced(1, 0, barOf(finding.line, paint))),
      ...notesOn(finding).map((note) => paint.dim(`    ${singleLine(note)}`)),
    ]),
  ];
}

function slowTable(report: AuditReport, paint: ChalkInstance): string[] {
  const [head, ...rows] = padded([SLOW_COLUMNS, ...slowRows(report)], [1, 2]);
  return rows.length > 0 ? [paint.bold(joined(head)), ...rows.map(joined)] : [];
}

function givenUpList(report: AuditReport, paint: ChalkInstance): string[] {
  const findings = findingsOf(report).filter(isMinor);
  if (findings.length === 0) return [];
  const rows = findings.slice(0, MOST_GIVEN_UP).map(({ line, others }) => {
    const { source, target, depth } = line.gaveUp ?? {};
    const more = others.length > 0 ? ` (and ${others.length} more)` : "";
    return singleLine(`${placeText(line)}  ${source} with ${target}, ${depth} levels down${more}`);
  });
  const rest = findings.length > MOST_GIVEN_UP ? ["The JSON report has more."] : [];
  return [paint.bold("Comparisons that gave up and assumed success"), ...rows, ...rest];
}

export function render(whole: AuditReport, { colour, showsAll }: View): string {
  const report = showsAll ? whole : withoutFarLines(whole);
  const paint = new Chalk({ level: colour ? 1 : 0 });
  const clear = allClear(report);
  const isShort = clear !== undefined && !showsAll;
  const [title = "", ...facts] = auditHeading(report).map(singleLine);
  const ranking = isShort ? [] : rankingTable(report, paint);
  const slow = slowTable(report, paint);
  const blocks = [
    [paint.bold(title), ...facts],
    changeSentences(report).map(singleLine),
    ...(clear ? [[singleLine(clear)], slow, ranking] : [ranking, slow]),
    showsAll ? givenUpList(report, paint) : [],
    auditSummary(report, isShort).map(singleLine),
    ...nextSteps(report).map(([purpose, command]) => [singleLine(purpose), `  ${singleLine(command)}`]),
  ];
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${texts.join("\n\n")}\n`;
}
