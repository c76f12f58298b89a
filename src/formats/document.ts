// What a report says, as plain text in a few kinds of part. Each format lays the parts out and escapes them.

import { formatNumber } from "../support/text.js";

export type Tone = "good" | "limit" | "bad" | "quiet";

export interface Cell {
  text: string;
  tone?: Tone;
}

export interface Column {
  title: string;
  numeric?: boolean;
  /** A terminal that is short of room drops it. */
  isDispensable?: boolean;
  /** A terminal that is short of room gives its long cells a line of their own. By default that is the first. */
  isLong?: boolean;
  /** A terminal leaves out a cell that repeats the one above it. */
  hidesRepeats?: boolean;
}

export interface RowGroup {
  heading?: string;
  rows: Cell[][];
}

/** A column whose cells are all empty is left out. */
export interface Table {
  kind: "table";
  columns: Column[];
  groups: RowGroup[];
}

export type Part =
  | Table
  | { kind: "heading" | "sentence"; text: string; tone?: Tone }
  /** A terminal has it where it stands, which is last. A page opens with it. */
  | { kind: "verdict"; text: string; passed: boolean }
  | { kind: "list" | "diff" | "command" | "code"; lines: string[] }
  /** Labelled types, one above the other. The last cell of a row may be long. */
  | { kind: "listing"; rows: string[][] }
  | { kind: "legend"; entries: [term: string, meaning: string][] };

/** Parts that belong together. A terminal has an empty line between two blocks, and none inside one. */
export type Block = Part[];

export const heading = (text: string): Part => ({ kind: "heading", text });

export const sentence = (text: string, tone?: Tone): Part => ({ kind: "sentence", text, tone });

export const verdict = (text: string, passed: boolean): Part => ({ kind: "verdict", text, passed });

export const command = (line: string): Part => ({ kind: "command", lines: [line] });

export const listing = (rows: string[][]): Part => ({ kind: "listing", rows });

export function list(lines: string[], most: number = lines.length): Part {
  const more = lines.length > most ? [`and ${formatNumber(lines.length - most)} more, which the JSON report has`] : [];
  return { kind: "list", lines: [...lines.slice(0, most), ...more] };
}

export function table(columns: Column[], rows: (Cell | string)[][]): Table {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? { text: cell } : cell)));
  return { kind: "table", columns, groups: [{ rows: cells }] };
}

export const rowsOf = ({ groups }: Table): Cell[][] => groups.flatMap(({ rows }) => rows);

export function keepColumns({ columns, groups }: Table, isKept: (column: number) => boolean): Table {
  const kept = <Item>(items: Item[]): Item[] => items.filter((_, column) => isKept(column));
  return {
    kind: "table",
    columns: kept(columns),
    groups: groups.map((group) => ({ ...group, rows: group.rows.map(kept) })),
  };
}

function isEmpty(part: Part): boolean {
  if (part.kind === "table") return rowsOf(part).length === 0;
  if (part.kind === "listing") return part.rows.length === 0;
  if (part.kind === "legend") return part.entries.length === 0;
  return "lines" in part ? part.lines.length === 0 : part.text === "";
}

function withoutEmptyColumns(part: Part): Part {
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

/** In the order of a page, which is read from its top. */
export function partsOfPage(blocks: Block[]): Part[] {
  const parts = tidied(blocks).flat();
  return [...parts.filter(({ kind }) => kind === "verdict"), ...parts.filter(({ kind }) => kind !== "verdict")];
}
