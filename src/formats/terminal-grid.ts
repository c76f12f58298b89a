import type { ChalkInstance } from "chalk";
import Table from "cli-table3";
import { singleLine } from "../support/text.js";
import type { Cell, Grid, Tone } from "./grid.js";

interface Layout {
  /** Patterns as headings above their variants, in place of a column of their own. */
  stacked: boolean;
  /** Without rules between the columns, and with short titles. */
  tight: boolean;
  /** One space between the columns, in place of two. */
  cramped?: boolean;
  wrapFirstAt?: number;
}

const LAYOUTS: Layout[] = [
  { stacked: false, tight: false },
  { stacked: false, tight: true },
  { stacked: true, tight: false },
  { stacked: true, tight: true },
  { stacked: true, tight: true, cramped: true },
];
const NARROWEST_FIRST_COLUMN = 12;
const NO_RULES = { middle: "", "top-mid": "", "bottom-mid": "", "mid-mid": "" };
const COLOURS = { good: "green", limit: "yellow", bad: "red", quiet: "dim" } as const satisfies Record<Tone, string>;

/** Breaks after punctuation, and inside a name only where that alone is too long. */
function wrap(text: string, width: number | undefined): string[] {
  if (!width || text.length <= width) return [text];
  const pieces = text
    .split(/(?<=[<[/ _-]|\((?!\))|,(?! ))/)
    .flatMap((piece) => piece.match(new RegExp(`.{1,${width}}`, "gu")) ?? []);
  const lines = [""];
  for (const piece of pieces) {
    if ((lines.at(-1) + piece).trimEnd().length > width) lines.push(piece.length < width ? " " : "");
    lines.push(lines.pop() + piece);
  }
  return lines.map((line) => line.trimEnd());
}

function draw(
  { columns, groups }: Grid,
  { stacked, tight, cramped, wrapFirstAt }: Layout,
  paint: ChalkInstance,
): string {
  const isNamed = groups.some(({ name }) => name !== undefined);
  const hasPatternColumn = isNamed && !stacked;
  const indent = isNamed && stacked ? "  " : "";
  const titles = columns.map(({ title, shortTitle }) => (tight && shortTitle) || title);
  if (indent) titles[0] = "Pattern/variant";
  const table = new Table({
    head: [...(hasPatternColumn ? ["Pattern"] : []), ...titles].map((title) => paint.bold(singleLine(title))),
    colAligns: [...(hasPatternColumn ? [{ numeric: false }] : []), ...columns].map(({ numeric }) =>
      numeric ? "right" : "left",
    ),
    chars: tight ? NO_RULES : {},
    style: { head: [], border: [], "padding-left": cramped ? 0 : 1 },
  });
  const show = ({ text, tone }: Cell): string => (tone ? paint[COLOURS[tone]](singleLine(text)) : singleLine(text));

  // The library's time is cubic in a cell's height, so each line is a row, and the rules inside a group are dropped.
  const startsGroup: boolean[] = [];
  for (const { name = "", rows } of groups) {
    const heading = indent ? wrap(singleLine(name), wrapFirstAt).map((part) => [paint.bold(part)]) : [];
    const lines = rows.flatMap(([first, ...cells]) =>
      wrap(singleLine(first?.text ?? ""), wrapFirstAt && wrapFirstAt - indent.length).map((part, index) => [
        indent + part,
        ...(index === 0 ? cells.map(show) : []),
      ]),
    );
    for (const [index, line] of [...heading, ...lines].entries()) {
      const cells = columns.map((_, column) => line[column] ?? "");
      table.push(hasPatternColumn ? [index === 0 ? singleLine(name) : "", ...cells] : cells);
      startsGroup.push(index === 0);
    }
  }
  let rule = 0;
  return table
    .toString()
    .split("\n")
    .filter((line) => !line.startsWith("├") || startsGroup[rule++])
    .join("\n");
}

function keepColumns({ columns, groups }: Grid, isKept: (column: number) => boolean): Grid {
  const kept = <Item>(items: Item[]): Item[] => items.filter((_, column) => isKept(column));
  return { columns: kept(columns), groups: groups.map(({ name, rows }) => ({ name, rows: rows.map(kept) })) };
}

function withoutEmptyColumns(grid: Grid): Grid {
  const isUsed = grid.columns.map((_, column) => grid.groups.some(({ rows }) => rows.some((row) => row[column]?.text)));
  return keepColumns(grid, (column) => isUsed[column] ?? false);
}

/** Draws a grid in the roomiest layout that fits. */
export function drawGrid(whole: Grid, width: number, paint: ChalkInstance): string {
  const grid = withoutEmptyColumns(whole);
  let excess = 0;
  for (const layout of LAYOUTS) {
    const drawn = draw(grid, layout, paint);
    excess = drawn.indexOf("\n") - width;
    if (excess <= 0) return drawn;
  }
  const firstWidth = grid.groups
    .flatMap(({ name, rows }) => [
      name?.length ?? 0,
      ...rows.map(([first]) => (first?.text.length ?? 0) + (name ? 2 : 0)),
    ])
    .reduce((a, b) => Math.max(a, b), 0);
  const wrapFirstAt = firstWidth - excess;
  const longestName = Math.max(
    ...grid.groups.flatMap(({ rows }) =>
      rows.flatMap(([first]) => first?.text.match(/[\w$.]+[<>,]*/g) ?? []).map(({ length }) => length + 1),
    ),
  );
  const spare = grid.columns.findIndex(({ isDispensable }) => isDispensable);
  if (spare === 0 || (spare > 0 && wrapFirstAt < longestName))
    return drawGrid(
      keepColumns(grid, (column) => column !== spare),
      width,
      paint,
    );
  // Where even short names could not make it fit, cramping it gains nothing.
  const squeezed = wrapFirstAt >= NARROWEST_FIRST_COLUMN && { cramped: true, wrapFirstAt };
  return draw(grid, { stacked: true, tight: true, ...squeezed }, paint);
}
