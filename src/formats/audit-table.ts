import { Chalk } from "chalk";
import type { AuditReport } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import { singleLine } from "../support/text.js";
import { nextSteps, SLOW_COLUMNS, slowRows } from "./audit-costs.js";
import {
  allClear,
  auditHeading,
  auditSummary,
  type Finding,
  findingsOf,
  limitName,
  notesOn,
  placeText,
  readingText,
  stackText,
  withoutFarLines,
} from "./audit-text.js";
import type { View } from "./view.js";

const BAR_WIDTH = 10;
/** One long path must not push every row's stack off the screen. */
const WIDEST_PLACE = 40;
const MOST_GIVEN_UP = 5;

/** The first and the last column are text, and the others numbers. */
function aligned(rows: string[][]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number, { length }: string[]): string =>
    column === 0 || column === length - 1 ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return rows.map((row) => singleLine(row.map(pad).join("  ").trimEnd()));
}

export function render(whole: AuditReport, { colour, showsAll }: View): string {
  const report = showsAll ? whole : withoutFarLines(whole);
  const paint = new Chalk({ level: colour ? 1 : 0 });
  const all = findingsOf(report);
  const isMinor = ({ line }: Finding): boolean => line.gaveUp !== undefined && line.share < NEAR_SHARE;
  const [findings, givenUp] = [all.filter((finding) => !isMinor(finding)), all.filter(isMinor)];
  const widest = (text: (finding: Finding) => string): number =>
    Math.max(0, ...findings.map((finding) => text(finding).length));
  const placeWidth = Math.min(
    WIDEST_PLACE,
    widest(({ line }) => placeText(line)),
  );
  const [readingWidth, nameWidth] = [
    widest(({ line }) => readingText(line, report)),
    widest(({ line }) => limitName(line)),
  ];

  const rows = findings.map((finding) => {
    const { line } = finding;
    const filled = line.share >= 1 ? BAR_WIDTH : Math.min(BAR_WIDTH - 1, Math.round(line.share * BAR_WIDTH));
    const tone = line.error ? paint.red : line.share >= NEAR_SHARE ? paint.yellow : paint.green;
    const cells = [
      singleLine(placeText(line)).padEnd(placeWidth),
      tone("█".repeat(filled)) + paint.dim("░".repeat(BAR_WIDTH - filled)),
      readingText(line, report).padStart(readingWidth),
      limitName(line).padEnd(nameWidth),
      singleLine(stackText(line)),
    ];
    return [cells.join("  ").trimEnd(), ...notesOn(finding).map((note) => paint.dim(`    ${singleLine(note)}`))].join(
      "\n",
    );
  });
  const silent = givenUp
    .slice(0, MOST_GIVEN_UP)
    .map(({ line: { file, line, gaveUp }, others }) =>
      singleLine(
        `${placeText({ file, line })}  ${gaveUp?.source} with ${gaveUp?.target}, ${gaveUp?.depth} levels down${others.length > 0 ? ` (and ${others.length} more)` : ""}`,
      ),
    );
  const more = givenUp.length > MOST_GIVEN_UP ? ["The JSON report has more."] : [];
  const clear = allClear(report);
  const isShort = clear !== undefined && !showsAll;
  const [slowHead = "", ...slowLines] = aligned([SLOW_COLUMNS, ...slowRows(report)]);
  const slow = slowLines.length > 0 && [paint.bold(slowHead), ...slowLines].join("\n");
  const nearest = !isShort && rows.length > 0 && [paint.bold("The nearest to a limit"), ...rows].join("\n");
  const blocks = [
    [paint.bold(singleLine(auditHeading(report))), ...(clear ? [singleLine(clear)] : [])].join("\n"),
    ...(clear ? [slow, nearest] : [rows.join("\n"), slow]),
    showsAll &&
      silent.length > 0 &&
      [paint.bold("Comparisons that gave up and assumed success"), ...silent, ...more].join("\n"),
    auditSummary(report, isShort).join("\n"),
    ...nextSteps(report).map(([purpose, command]) => `${singleLine(purpose)}\n  ${singleLine(command)}`),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
