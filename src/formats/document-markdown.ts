import { printable, singleLine } from "../support/text.js";
import { type Block, type BlockPart, partsOfPage, type Table, titleOf } from "./document.js";
import { linesOfListing, PAGE_WIDTH } from "./document-listing.js";
import { escapeMarkup } from "./escape.js";

const LANGUAGES = { command: "sh", diff: "diff", code: "text" };

function literal(text: string): string {
  const escaped = singleLine(text.trim()).replace(/[\\`*_[\]|~$]|^[#+=-]|(?<=^\d+)[.)](?=\s)/g, "\\$&");
  // GitHub would make a link of an address, and notify whoever has the name after an at sign.
  return escapeMarkup(escaped).replace(/@(?=[a-z])|:(?=\/\/)/gi, "$&&#8203;");
}

export function fenced(code: string, language = "sh"): string {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/** Markdown has no headings inside a table, so each group is a table of its own. */
function tablesOf({ columns, groups }: Table): string {
  const tables = groups.map(({ heading, rows }) => {
    const lines = [
      columns.map((column) => literal(titleOf(column))),
      columns.map(({ numeric }) => (numeric ? "---:" : "---")),
      ...rows.map((row) => row.map(({ text }) => literal(text))),
    ];
    return (heading ? `**${literal(heading)}**\n\n` : "") + lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  });
  return tables.join("\n\n");
}

function layOut(part: BlockPart): string {
  switch (part.kind) {
    case "heading":
    case "verdict":
      return `**${literal(part.text)}**`;
    case "sentence":
      return literal(part.text);
    case "list":
    case "points":
      return part.lines.map((line) => `- ${literal(line)}`).join("\n");
    case "command":
    case "diff":
    case "code":
      return fenced(part.lines.map(printable).join("\n"), LANGUAGES[part.kind]);
    case "listing":
      return fenced(linesOfListing(part.rows, PAGE_WIDTH).join("\n"), "text");
    case "legend":
      return part.entries.map(([term, meaning]) => `- **${literal(term)}**: ${literal(meaning)}`).join("\n");
    case "table":
      return tablesOf(part);
  }
}

export function toMarkdown(title: string, blocks: Block[]): string {
  return `${[`### ${literal(title)}`, ...partsOfPage(blocks).map(layOut)].join("\n\n")}\n`;
}
