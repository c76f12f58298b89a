// Every list in it is cut short, so that it fits a pull request's comment and a job's summary.

import type { ComparisonReport } from "../model/comparison.js";
import { singleLine } from "../support/text.js";
import type { Part } from "./compare-parts.js";
import { comparisonBlocks, heading, TOTALS_COLUMNS, totalsRows, verdictSentence } from "./compare-text.js";
import { fenced, literal, table } from "./markdown.js";

const MOST_WARNINGS = 10;

function layOut(part: Part): string {
  if (part.kind === "sentence") return literal(part.text);
  if (part.kind === "list") return part.lines.map((line) => `- ${literal(line)}`).join("\n");
  return fenced(part.lines.map(singleLine).join("\n"), part.kind === "diff" ? "diff" : "sh");
}

export function render(report: ComparisonReport): string {
  const columns = TOTALS_COLUMNS.map((title, index) => ({ title, numeric: index > 0 }));
  const rows = totalsRows(report).map((row) => row.map((text) => ({ text })));
  const blocks = [
    "### recurse-bench compare",
    `**${literal(verdictSentence(report))}**`,
    literal(heading(report)),
    table({ columns, groups: [{ rows }] }),
    ...comparisonBlocks(report).flat().map(layOut),
    ...report.warnings.slice(0, MOST_WARNINGS).map(literal),
  ];
  return `${blocks.join("\n\n")}\n`;
}
