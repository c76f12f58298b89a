import { Chalk } from "chalk";
import type { AuditReport } from "../model/audit.js";
import { singleLine } from "../support/text.js";
import {
  auditHeading,
  auditSummary,
  type Finding,
  findingsOf,
  limitName,
  notesOn,
  placeText,
  readingText,
  stackText,
} from "./audit-text.js";
import type { View } from "./view.js";

const BAR_WIDTH = 10;
/** One long path must not push every row's stack off the screen. */
const WIDEST_PLACE = 40;
const MOST_GIVEN_UP = 5;

export function render(report: AuditReport, { colour }: View): string {
  const paint = new Chalk({ level: colour ? 1 : 0 });
  const all = findingsOf(report);
  const isMinor = ({ line }: Finding): boolean => line.gaveUp !== undefined && line.share < 0.5;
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
    const tone = line.error ? paint.red : line.share >= 0.5 ? paint.yellow : paint.green;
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
        `${file}:${line}  ${gaveUp?.source} with ${gaveUp?.target}, ${gaveUp?.depth} levels down${others.length > 0 ? ` (and ${others.length} more)` : ""}`,
      ),
    );
  const more = givenUp.length > MOST_GIVEN_UP ? ["The JSON report has more."] : [];
  const blocks = [
    paint.bold(singleLine(auditHeading(report))),
    rows.join("\n"),
    silent.length > 0 && [paint.bold("Comparisons that gave up and assumed success"), ...silent, ...more].join("\n"),
    auditSummary(report).join("\n"),
    report.explain && `To explain a line:\n  ${singleLine(report.explain)}`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
