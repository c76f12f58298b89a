import { countLeading } from "./collections.js";

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: Edit[]): string {
  let result = "";
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** Lines end where they do for the compiler. */
export function linesOf(text: string): string[] {
  return text.split(LINE_BREAK);
}

let lastSplit = { text: "", lines: [{ start: 0, end: 0 }] };

/** Errors come file by file, and thousands may be in one, so the lines of the last text are kept. */
function lineSpansOf(text: string): { start: number; end: number }[] {
  if (lastSplit.text === text) return lastSplit.lines;
  const lines = [];
  let start = 0;
  for (const { 0: lineBreak, index } of text.matchAll(LINE_BREAK)) {
    lines.push({ start, end: index });
    start = index + lineBreak.length;
  }
  lines.push({ start, end: text.length });
  lastSplit = { text, lines };
  return lines;
}

/** The offsets of a line, counted from 1, without its line break. */
export function spanOfLine(text: string, line: number): { start: number; end: number } {
  const { start = 0, end = text.length } = lineSpansOf(text)[line - 1] ?? {};
  return { start, end };
}

/** Counted from 1. */
export function columnAt(text: string, offset: number): number {
  return Math.min(offset, text.length) - spanOfLine(text, lineAt(text, offset)).start + 1;
}

/** The line, counted from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  return Math.max(
    1,
    countLeading(lineSpansOf(text), ({ start }) => start <= offset),
  );
}

export function truncate(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** One line that cannot drive a terminal. */
export function singleLine(text: string): string {
  return text.replace(/\s*[\r\n\u2028\u2029]\s*|\t/g, " ").replace(/\p{Cc}/gu, "\ufffd");
}

/** Keeps a line's own spaces, and nothing that could drive a terminal. */
export const printable = (line: string): string => line.replace(/[^\P{Cc}\t]/gu, " ");

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function plural(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatNumber(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

/**
 * The size of a change, as a share of `before`. A small one has a decimal, so that it does not read as the tolerance
 * that it exceeds. A fall to almost nothing has as many as it takes not to read as 100%.
 */
export function percentBetween(before: number, after: number): string {
  const percent = Math.abs((100 * (after - before)) / before);
  let decimals = percent < 20 ? 1 : 0;
  while (percent < 100 && Number(percent.toFixed(decimals)) === 100) decimals += 1;
  return `${Number(percent.toFixed(decimals))}%`;
}

/** Wraps at spaces. `first` leads the first line, and `rest` the others. */
export function paragraph(text: string, width: number, first = "", rest = first): string {
  const lines =
    singleLine(text).match(new RegExp(`\\S.{0,${Math.max(20, width - rest.length - 1)}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.map((line, index) => (index === 0 ? first : rest) + line).join("\n");
}

/** "a", "a and b", "a, b and c". */
export function listOfWords(words: string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words.join("");
}

/** "a, b, c and 4 more". */
export function someOf(words: string[], most = 3): string {
  return listOfWords(
    words.length > most ? [...words.slice(0, most), `${formatNumber(words.length - most)} more`] : words,
  );
}

export function formatSeconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(milliseconds < 1000 ? 2 : 1)} s`;
}

/** Takes the login out of each address, such as that of a registry. */
export function withoutPasswords(text: string): string {
  return text.replace(/(https?:\/\/)[^\s/"'@]+@/g, "$1");
}
