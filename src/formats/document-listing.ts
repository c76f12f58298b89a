import { paragraph, singleLine } from "../support/text.js";

/** For the formats that have no terminal to fit. */
export const PAGE_WIDTH = 110;
const INDENT = "  ";

/** In columns. Where one row is too long for that, each last cell goes below the others. */
export function linesOfListing(rows: string[][], width: number): string[] {
  const cells = rows.map((row) => row.map(singleLine));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const laidOut = cells.map((row) => {
    const labels = row.slice(0, -1).map((cell, column) => `${cell.padEnd(widthOf(column))}  `);
    return { lead: INDENT + labels.join(""), last: row.at(-1) ?? "" };
  });
  if (laidOut.every(({ lead, last }) => lead.length + last.length <= width))
    return laidOut.map(({ lead, last }) => lead + last);
  return laidOut.flatMap(({ lead, last }) =>
    [lead.trimEnd(), paragraph(last, width, INDENT.repeat(3))].filter(Boolean),
  );
}
