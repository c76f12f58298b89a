// What every page is made of.

import { escapeMarkup } from "./escape.js";
import type { Grid } from "./grid.js";
import { flatten } from "./grid.js";

export function tag(name: string, text: string, ...classes: (string | false | undefined)[]): string {
  const list = classes.filter(Boolean).join(" ");
  return `<${name}${list && ` class="${list}"`}>${escapeMarkup(text)}</${name}>`;
}

export function htmlTable(grid: Grid): string {
  const { columns, rows } = flatten(grid);
  const head = columns.map(({ title, numeric }) => tag("th", title, numeric && "numeric"));
  const body = rows.map(
    (row) =>
      `<tr>${row.map(({ text, tone }, at) => tag("td", text.trim(), tone, columns[at]?.numeric && "numeric")).join("")}</tr>`,
  );
  // A table of depths has its pattern and variants in its headings, where the filter must see them too.
  const headings = [grid.caption, ...columns.map(({ title }) => title), ""].join(" ");
  const about = columns[0]?.numeric ? ` data-about="${escapeMarkup(headings)}"` : "";
  const caption = grid.caption ? tag("caption", grid.caption) : "";
  const content = `${caption}<thead><tr>${head.join("")}</tr></thead><tbody>\n${body.join("\n")}\n</tbody>`;
  return `<div class="scroll" tabindex="0"><table${about}>${content}</table></div>`;
}

/** One file that needs no other, and no network. */
export function page(title: string, style: string, body: string[], script: string): string {
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `${tag("title", title)}<link rel="icon" href="data:,"><style>${style}</style></head><body>`,
    tag("h1", title),
    ...body,
    `<script>${script}</script></body></html>\n`,
  ].join("\n");
}
