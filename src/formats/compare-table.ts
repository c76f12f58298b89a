import { Chalk } from "chalk";
import type { ComparisonReport } from "../model/comparison.js";
import { singleLine } from "../support/text.js";
import type { Part } from "./compare-parts.js";
import { comparisonBlocks, heading, TOTALS_COLUMNS, totalsRows, verdictSentence } from "./compare-text.js";
import type { View } from "./view.js";

/** The first column is text, and the others numbers. */
function aligned(rows: string[][]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widthOf(0)) : cell.padStart(widthOf(column));
  return rows.map((row) => singleLine(row.map(pad).join("  ").trimEnd()));
}

export function render(report: ComparisonReport, { colour }: View): string {
  const paint = new Chalk({ level: colour ? 1 : 0 });
  function layOut(part: Part): string {
    if (part.kind === "sentence") return singleLine(part.text);
    const lines = part.lines.map((line) => `  ${singleLine(line)}`);
    if (part.kind !== "diff") return lines.join("\n");
    return lines.map((line) => (line.startsWith("  +") ? paint.green(line) : paint.red(line))).join("\n");
  }
  const blocks = [
    paint.bold(singleLine(heading(report))),
    aligned([TOTALS_COLUMNS, ...totalsRows(report)]).join("\n"),
    ...comparisonBlocks(report).map((block) => block.map(layOut).join("\n")),
    (report.gate.passed ? paint.green : paint.red)(singleLine(verdictSentence(report))),
  ];
  return `${blocks.join("\n\n")}\n`;
}
