import { Chalk, type ChalkInstance } from "chalk";
import CliTable from "cli-table3";
import { paragraph, printable, singleLine } from "../support/text.js";
import {
  type Block,
  type BlockPart,
  type Cell,
  type Column,
  keepColumns,
  legendOf,
  notesIn,
  rowsOf,
  type Table,
  type Tone,
  tidied,
} from "./document.js";
import { linesOfListing } from "./document-listing.js";
import type { View } from "./view.js";

const COLOURS = { good: "green", limit: "yellow", bad: "red", quiet: "dim" } as const satisfies Record<Tone, string>;
const GAP = "  ";
const RULES = ["top", "bottom", "left", "right", "mid", "top-left", "top-mid", "top-right", "left-mid", "mid-mid"];
const MORE_RULES = ["right-mid", "bottom-left", "bottom-mid", "bottom-right"];
const NO_RULES = { ...Object.fromEntries([...RULES, ...MORE_RULES].map((name) => [name, ""])), middle: GAP };
const BLANK: Cell = { text: "" };

function widthsOf(table: Table): number[] {
  const rows = rowsOf(table);
  return table.columns.map(({ title, subtitle = "" }, column) =>
    rows.reduce(
      (widest, row) => Math.max(widest, row[column]?.text.length ?? 0),
      Math.max(title.length, subtitle.length),
    ),
  );
}

const spanOf = (widths: number[]): number => widths.reduce((sum, width) => sum + width + GAP.length, 0);

/** The table without the columns that have to go, and the width that is left for its long column. */
function fitted(table: Table, width: number): { table: Table; long: number; room: number } {
  const { columns } = table;
  const widths = widthsOf(table);
  const long = Math.max(
    0,
    columns.findIndex(({ isLong }) => isLong),
  );
  const room = Math.min(width - spanOf(widths.toSpliced(long, 1)), columns[long]?.widest ?? width);
  const needed = widths[long] ?? 0;
  const holdsTitle = room >= (columns[long]?.title.length ?? 0);
  let spare = room < needed ? columns.findIndex(({ drops }) => drops === "first") : -1;
  if (spare < 0 && !holdsTitle) spare = columns.findLastIndex(({ drops }) => drops === "last");
  if (spare >= 0)
    return fitted(
      keepColumns(table, (column) => column !== spare),
      width,
    );
  // Where even that would not make it fit, a line for each long cell gains nothing.
  return { table, long, room: holdsTitle ? room : needed };
}

/** A title of one line stands on the lower of two. */
function titleLines(columns: Column[]): string[][] {
  const upper = columns.map(({ title, subtitle }) => (subtitle ? title : ""));
  const lower = columns.map(({ title, subtitle }) => subtitle ?? title);
  return upper.some(Boolean) ? [upper, lower] : [lower];
}

class TextWriter {
  readonly #paint: ChalkInstance;
  readonly #width: number;

  constructor({ colour, width = Number.POSITIVE_INFINITY }: View) {
    this.#paint = new Chalk({ level: colour ? 1 : 0 });
    this.#width = width;
  }

  linesOf(part: BlockPart): string[] {
    const paint = this.#paint;
    switch (part.kind) {
      case "heading":
        return [paint.bold(this.#wrapped(part.text))];
      case "sentence":
        return [this.#toned(this.#wrapped(part.text), part.tone)];
      case "verdict":
        return [this.#toned(this.#wrapped(part.text), part.passed ? "good" : "bad")];
      case "list":
      case "command":
        return part.lines.map((line) => `  ${singleLine(line)}`);
      case "points":
        return part.lines.map((line) => this.#wrapped(line, "  - ", "    "));
      case "code":
        return part.lines.map((line) => `  ${printable(line)}`);
      case "diff":
        return part.lines.map((line) => `  ${this.#toned(printable(line), toneOfDiffLine(line))}`);
      case "listing":
        return linesOfListing(part.rows, this.#width);
      case "legend":
        return part.entries.map(([term, meaning]) => paint.dim(this.#wrapped(`${term}: ${meaning}`, "", GAP)));
      case "table":
        return this.#linesOfTable(part);
    }
  }

  #wrapped(text: string, first = "", rest = ""): string {
    return Number.isFinite(this.#width) ? paragraph(text, this.#width, first, rest) : first + singleLine(text);
  }

  #toned(text: string, tone: Tone | undefined): string {
    return tone && text ? this.#paint[COLOURS[tone]](text) : text;
  }

  #linesOfTable(whole: Table): string[] {
    const { table, long, room } = fitted(whole, this.#width);
    const { columns, groups } = table;
    const aligned = new CliTable({
      chars: NO_RULES,
      colAligns: columns.map(({ numeric }) => (numeric ? "right" : "left")),
      style: { head: [], border: [], "padding-left": 0, "padding-right": 0 },
    });
    const show = ({ text, tone }: Cell): string => this.#toned(singleLine(text), tone);
    // Headings, notes and long cells would widen a column, so they are put among the lines afterwards.
    const around: { above: string[]; below: string[] }[] = [];
    for (const titles of titleLines(columns)) {
      around.push({ above: [], below: [] });
      aligned.push(titles.map((title) => this.#paint.bold(singleLine(title))));
    }
    for (const [position, { heading, rows }] of groups.entries()) {
      for (const [index, row] of rows.entries()) {
        const above =
          heading && index === 0 ? [...(position > 0 ? [""] : []), this.#paint.bold(this.#wrapped(heading))] : [];
        const cells = columns.map(({ hidesRepeats }, column) =>
          hidesRepeats && row[column]?.text === rows[index - 1]?.[column]?.text ? BLANK : (row[column] ?? BLANK),
        );
        if ((cells[long]?.text.length ?? 0) > room) {
          const lead = cells.slice(0, long + 1).map(show);
          above.push(lead.join(GAP));
          cells.fill(BLANK, 0, long + 1);
        }
        around.push({ above, below: notesIn(row).map((note) => this.#paint.dim(`    ${singleLine(note)}`)) });
        aligned.push(cells.map(show));
      }
    }
    const lines = aligned.toString().split("\n");
    const legend = this.linesOf({ kind: "legend", entries: legendOf(table) });
    return [
      ...lines.flatMap((line, index) => [
        ...(around[index]?.above ?? []),
        line.trimEnd(),
        ...(around[index]?.below ?? []),
      ]),
      ...(legend.length > 0 ? ["", ...legend] : []),
    ];
  }
}

function toneOfDiffLine(line: string): Tone {
  if (line.startsWith("+")) return "good";
  return line.startsWith("-") ? "bad" : "quiet";
}

/** Where the view has no width, nothing is wrapped or left out. */
export function toText(blocks: Block[], view: View): string {
  const writer = new TextWriter(view);
  return tidied(blocks)
    .map((block) => `${block.flatMap((part) => writer.linesOf(part)).join("\n")}\n`)
    .join("\n");
}
