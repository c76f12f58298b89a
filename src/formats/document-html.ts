import { type Block, type BlockPart, partsOfPage, type Table, titleOf } from "./document.js";
import { linesOfListing, PAGE_WIDTH } from "./document-listing.js";
import { escapeMarkup } from "./escape.js";

export function tag(name: string, text: string, ...classes: (string | false | undefined)[]): string {
  const list = classes.filter(Boolean).join(" ");
  return `<${name}${list && ` class="${list}"`}>${escapeMarkup(text)}</${name}>`;
}

function tableOf({ columns, groups }: Table): string {
  const head = columns.map((column) => tag("th", titleOf(column), column.numeric && "numeric"));
  const bodies = groups.map(({ heading, rows }) => {
    const lines = rows.map((row) => {
      const cells = row.map(({ text, tone }, at) => tag("td", text.trim(), tone, columns[at]?.numeric && "numeric"));
      return `<tr>${cells.join("")}</tr>`;
    });
    if (heading)
      lines.unshift(`<tr><th scope="rowgroup" colspan="${columns.length}">${escapeMarkup(heading)}</th></tr>`);
    return `<tbody>\n${lines.join("\n")}\n</tbody>`;
  });
  const content = `<thead><tr>${head.join("")}</tr></thead>${bodies.join("")}`;
  return `<div class="scroll" tabindex="0"><table>${content}</table></div>`;
}

function layOut(part: BlockPart): string {
  switch (part.kind) {
    case "heading":
      return tag("h2", part.text);
    case "verdict":
      return tag("h2", part.text, part.passed ? "good" : "bad");
    case "sentence":
      return tag("p", part.text, part.tone);
    case "list":
    case "points":
      return `<ul>${part.lines.map((line) => tag("li", line)).join("")}</ul>`;
    case "command":
    case "diff":
    case "code":
      return tag("pre", part.lines.join("\n"));
    case "listing":
      return tag("pre", linesOfListing(part.rows, PAGE_WIDTH).join("\n"));
    case "legend":
      return `<dl>${part.entries.map(([term, meaning]) => tag("dt", term) + tag("dd", meaning)).join("")}</dl>`;
    case "table":
      return tableOf(part);
  }
}

/** Elements for the body of a page. */
export function toHtml(blocks: Block[]): string {
  return partsOfPage(blocks).map(layOut).join("\n");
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
