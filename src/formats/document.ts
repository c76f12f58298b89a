// What a report says, as plain text in a few kinds of part. Each format lays the parts out and escapes them.

import { formatNumber } from "../support/text.js";

export type Tone = "good" | "limit" | "bad" | "quiet";

export interface Cell {
  text: string;
  tone?: Tone;
  /** Sentences about its row. A terminal puts them under the row, and a page in a last column. */
  notes?: string[];
}

export interface Column {
  title: string;
  /** The rest of the title, which a terminal puts on a second line. */
  subtitle?: string;
  /** Its part of the table's legend. */
  legend?: Legend;
  numeric?: boolean;
  /** A terminal that is short of room drops it: before any row takes two lines, or only if that is not enough. */
  drops?: "first" | "last";
  /** A terminal that is short of room gives its long cells a line of their own. By default that is the first. */
  isLong?: boolean;
  /** For the long column: a longer cell gets a line of its own, however much room there is. */
  widest?: number;
  /** A terminal leaves out a cell that repeats the one above it. */
  hidesRepeats?: boolean;
}

export interface RowGroup {
  heading?: string;
  rows: Cell[][];
}

export type Legend = [term: string, meaning: string][];

/** A column whose cells are all empty is left out. */
export interface Table {
  kind: "table";
  columns: Column[];
  groups: RowGroup[];
  legend?: Legend;
}

export type BlockPart =
  | Table
  | { kind: "heading" | "sentence"; text: string; tone?: Tone }
  /** A terminal has it where it stands, which is last. A page opens with it. */
  | { kind: "verdict"; text: string; passed: boolean }
  /** Each of the `points` is prose, and is wrapped. */
  | { kind: "list" | "points" | "diff" | "command" | "code"; lines: string[] }
  /** Labelled types, one above the other. The last cell of a row may be long. */
  | { kind: "listing"; rows: string[][] }
  | { kind: "legend"; entries: Legend };

/** Parts that belong together. A terminal has an empty line between two blocks, and none inside one. */
export type Block = BlockPart[];

export const heading = (text: string): BlockPart => ({ kind: "heading", text });

export const sentence = (text: string, tone?: Tone): BlockPart => ({ kind: "sentence", text, tone });

export const verdict = (text: string, passed: boolean): BlockPart => ({ kind: "verdict", text, passed });

export const command = (line: string): BlockPart => ({ kind: "command", lines: [line] });

export const listing = (rows: string[][]): BlockPart => ({ kind: "listing", rows });

export function list(lines: string[], most: number = lines.length): BlockPart {
  const more = lines.length > most ? [`and ${formatNumber(lines.length - most)} more, which the JSON report has`] : [];
  return { kind: "list", lines: [...lines.slice(0, most), ...more] };
}

export function table(columns: Column[], rows: (Cell | string)[][]): Table {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? { text: cell } : cell)));
  return { kind: "table", columns, groups: [{ rows: cells }] };
}

export const rowsOf = ({ groups }: Table): Cell[][] => groups.flatMap(({ rows }) => rows);

export const titleOf = ({ title, subtitle }: Column): string => (subtitle ? `${title} ${subtitle}` : title);

/** A column that has been left out is not explained. */
export function legendOf({ columns, legend = [] }: Table): Legend {
  return [...columns.flatMap((column) => column.legend ?? []), ...legend];
}

export function keepColumns({ columns, groups, legend }: Table, isKept: (column: number) => boolean): Table {
  const kept = <Item>(items: Item[]): Item[] => items.filter((_, column) => isKept(column));
  return {
    kind: "table",
    legend,
    columns: kept(columns),
    groups: groups.map((group) => ({ ...group, rows: group.rows.map(kept) })),
  };
}

function isEmpty(part: BlockPart): boolean {
  if (part.kind === "table") return rowsOf(part).length === 0;
  if (part.kind === "listing") return part.rows.length === 0;
  if (part.kind === "legend") return part.entries.length === 0;
  return "lines" in part ? part.lines.length === 0 : part.text === "";
}

function withoutEmptyColumns(part: BlockPart): BlockPart {
  if (part.kind !== "table") return part;
  const rows = rowsOf(part);
  const isUsed = part.columns.map((_, column) => rows.some((row) => row[column]?.text));
  return keepColumns(part, (column) => isUsed[column] ?? false);
}

/** Without the columns, parts and blocks that have nothing in them. */
export function tidied(blocks: Block[]): Block[] {
  return blocks
    .map((block) => block.filter((part) => !isEmpty(part)).map(withoutEmptyColumns))
    .filter((block) => block.length > 0);
}

export const notesIn = (row: Cell[]): string[] => row.flatMap(({ notes = [] }) => notes);

function withNotesColumn(whole: Table): Table {
  if (!rowsOf(whole).some((row) => notesIn(row).length > 0)) return whole;
  const extended = (row: Cell[]): Cell[] => [...row, { text: notesIn(row).join(" ") }];
  const groups = whole.groups.map((group) => ({ ...group, rows: group.rows.map(extended) }));
  return { ...whole, columns: [...whole.columns, { title: "Notes" }], groups };
}

/** In the order of a page, which is read from its top. */
export function partsOfPage(blocks: Block[]): BlockPart[] {
  const withLegend = (part: BlockPart): BlockPart[] =>
    part.kind === "table" ? [withNotesColumn(part), { kind: "legend", entries: legendOf(part) }] : [part];
  const parts = tidied(blocks)
    .flat()
    .flatMap(withLegend)
    .filter((part) => !isEmpty(part));
  return [...parts.filter(({ kind }) => kind === "verdict"), ...parts.filter(({ kind }) => kind !== "verdict")];
}
