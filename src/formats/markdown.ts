import type { Report } from "../model/report.js";
import { baseBlocks } from "./base-changes.js";
import { changeGrids, comparisonLines, verdictLine } from "./changes.js";
import { fenced, literal, toMarkdown } from "./document-markdown.js";
import { flatten, type Grid, resultGrids } from "./grid.js";
import { legendOf, listingsOf, remarksOn } from "./legend.js";
import { linesOfListing, PAGE_WIDTH } from "./listings.js";

export { fenced, literal };

export function table(grid: Grid): string {
  const { columns, rows } = flatten(grid);
  const lines = [
    columns.map(({ title }) => literal(title)),
    columns.map(({ numeric }) => (numeric ? "---:" : "---")),
    ...rows.map((row) => row.map(({ text }) => literal(text))),
  ];
  const caption = grid.caption ? `**${literal(grid.caption)}**\n\n` : "";
  return caption + lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function render(report: Report): string {
  const { check } = report;
  if (check?.base) return toMarkdown("recurse-bench", baseBlocks(report, check, check.base));
  const legend = legendOf(report).map(([term, meaning]) => `- \`${term}\`: ${meaning}`);
  const listings = listingsOf(report).flatMap((listing) => [
    literal(listing.heading),
    listing.rows.length > 0 ? fenced(linesOfListing(listing, PAGE_WIDTH).join("\n"), "text") : "",
  ]);
  const body = check
    ? [
        `### recurse-bench: ${verdictLine(report, check)}`,
        ...comparisonLines(check).map(literal),
        ...changeGrids(check).map(table),
        ...listings,
        ...check.advice.map(({ purpose, command }) => `${literal(purpose)}:\n\n${fenced(command)}`),
      ]
    : [...resultGrids(report).map(table), legend.join("\n"), ...listings];
  const problems = report.problems.map(({ message }) => `- **Broken:** ${literal(message)}`);
  return `${[...body, ...remarksOn(report).map(literal), problems.join("\n")].filter(Boolean).join("\n\n")}\n`;
}
