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

function wrap(text: string, width: number | undefined): string[] {
  return (width && text.match(new RegExp(`.{1,${width}}`, "gu"))) || [text];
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

  for (const { name = "", rows } of groups) {
    const heading = indent ? wrap(singleLine(name), wrapFirstAt).map((part) => [paint.bold(part)]) : [];
    const lines = rows.flatMap(([first, ...cells]) =>
      wrap(singleLine(first?.text ?? ""), wrapFirstAt && wrapFirstAt - indent.length).map((part, index) => [
        indent + part,
        ...(index === 0 ? cells.map(show) : []),
      ]),
    );
    // One table row a group, so that rules fall between groups only.
    const cells = columns.map((_, column) => [...heading, ...lines].map((line) => line[column] ?? "").join("\n"));
    table.push(hasPatternColumn ? [singleLine(name), ...cells] : cells);
  }
  return table.toString();
}

function withoutEmptyColumns({ columns, groups }: Grid): Grid {
  const isUsed = columns.map((_, column) => groups.some(({ rows }) => rows.some((row) => row[column]?.text)));
  const used = <Item>(items: Item[]): Item[] => items.filter((_, column) => isUsed[column]);
  return { columns: used(columns), groups: groups.map(({ name, rows }) => ({ name, rows: rows.map(used) })) };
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
  // Where even short names could not make it fit, cramping it gains nothing.
  const squeezed = wrapFirstAt >= NARROWEST_FIRST_COLUMN && { cramped: true, wrapFirstAt };
  return draw(grid, { stacked: true, tight: true, ...squeezed }, paint);
}
