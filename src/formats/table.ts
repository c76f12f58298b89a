import { Chalk } from "chalk";
import type { Report } from "../model/report.js";
import { paragraph, singleLine } from "../support/text.js";
import { baseBlocks } from "./base-changes.js";
import { changeGrids, comparisonLines, verdictLine } from "./changes.js";
import { toText } from "./document-text.js";
import { type Grid, resultGrids } from "./grid.js";
import { legendOf, listingsOf, remarksOn } from "./legend.js";
import { linesOfListing } from "./listings.js";
import { drawGrid } from "./terminal-grid.js";
import type { View } from "./view.js";

export function render(report: Report, { width = 80, colour, previous }: View): string {
  if (report.check?.base) return toText(baseBlocks(report, report.check, report.check.base), { width, colour });
  const paint = new Chalk({ level: colour ? 1 : 0 });
  const draw = (grid: Grid): string =>
    (grid.caption ? `${paint.bold(singleLine(grid.caption))}\n` : "") + drawGrid(grid, width, paint);
  const remarks = remarksOn(report)
    .map((remark) => (report.unmeasured ? paragraph(remark, width, "", "  ") : singleLine(remark)))
    .join("\n");
  const listings = listingsOf(report).map((listing) =>
    [paragraph(listing.heading, width), ...linesOfListing(listing, width)].join("\n"),
  );
  const { check } = report;
  let blocks: string[];
  if (check) {
    blocks = [
      comparisonLines(check).join("\n"),
      ...changeGrids(check).map(draw),
      ...listings,
      remarks,
      (check.passed ? paint.green : paint.red)(verdictLine(report, check)),
      ...check.advice.map(({ purpose, command }) => `${singleLine(purpose)}:\n  ${singleLine(command)}`),
    ];
  } else {
    const legend = legendOf(report);
    const termWidth = Math.max(...legend.map(([term]) => term.length));
    const legendLines = legend.map(([term, meaning]) => paint.dim(`${term.padEnd(termWidth)}  ${meaning}`));
    blocks = [
      ...resultGrids(report, previous).map(draw),
      legendLines.join("\n"),
      ...listings,
      remarks,
      report.explain ? `To explain ${report.place ? "it" : "a row"}:\n  ${singleLine(report.explain)}` : "",
    ];
  }
  const text = blocks.filter(Boolean).join("\n\n");
  return text && `${text}\n`;
}
