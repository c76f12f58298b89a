import { Chalk, type ChalkInstance } from "chalk";
import type { Explanation, Fix, ShownMark } from "../model/explanation.js";
import { shortPath } from "../support/paths.js";
import { paragraph, plural, singleLine, truncate } from "../support/text.js";
import {
  fixHeading,
  fixNotes,
  headingOf,
  nextLabel,
  noFixNote,
  triggerLabel,
  triggerText,
  turnedDownNotes,
  unfinishedNote,
} from "./explanation-text.js";
import type { View } from "./view.js";

const WIDTH = 80;
const MOST_MARKS = 3;
/** About one screen. `--patch` has the whole change. */
const MOST_DIFF_LINES = 40;

const prose = (text: string): string => paragraph(text, WIDTH);
/** Keeps a line's own spaces, and nothing that could drive a terminal. */
const printable = (line: string): string => line.replace(/[^\P{Cc}\t]/gu, " ");

function frame({ file, line: number, source, label }: ShownMark, paint: ChalkInstance): string {
  const name = singleLine(shortPath(file));
  if (!source) return `  ${name}:${number}, ${paint.bold(singleLine(label))}`;
  const [line, column] = [printable(source.text).replaceAll("\t", " "), source.column - 1];
  const gutter = `  ${" ".repeat(`${number}`.length)} │ `;
  // A long line is cut to the part around the mark.
  const room = WIDTH - gutter.length - 2;
  const skipped = Math.max(0, Math.min(column - 30, line.length - room));
  const shown =
    (skipped > 0 ? "…" : "") + line.slice(skipped, skipped + room) + (line.length > skipped + room ? "…" : "");
  const offset = column - skipped + Number(skipped > 0);
  const marks = "^".repeat(Math.max(1, Math.min(source.length, shown.length - offset)));
  return [
    `  ${name}:${number}:${column + 1}, ${paint.bold(singleLine(label))}`,
    `  ${number} │ ${shown}`,
    gutter + " ".repeat(offset) + paint.yellow(marks),
  ].join("\n");
}

function fixSection(fix: Fix, index: number, explanation: Explanation, paint: ChalkInstance): string {
  const { command, differences = [] } = fix;
  const diff = command ? [] : fix.diff;
  const toneOf = (line: string): ChalkInstance =>
    line.startsWith("+") ? paint.green : line.startsWith("-") ? paint.red : paint.dim;
  return [
    paint.bold(prose(fixHeading(fix, index))),
    command && `  ${singleLine(command)}`,
    ...diff.slice(0, MOST_DIFF_LINES).map((line) => `  ${toneOf(line)(printable(truncate(line, 3 * WIDTH)))}`),
    diff.length > MOST_DIFF_LINES &&
      `  … and ${plural(diff.length - MOST_DIFF_LINES, "more line")}, which --patch writes`,
    prose(fixNotes(fix, explanation)),
    ...differences.map((line) => `  ${singleLine(line)}`),
  ]
    .filter(Boolean)
    .join("\n");
}

export function render(explanation: Explanation, { colour }: View): string {
  const paint = new Chalk({ level: colour ? 1 : 0 });
  const { limit, why, marks, advice, fixes, notes, next } = explanation;
  const [unfinished, trigger, noFix] = [unfinishedNote(explanation), triggerText(explanation), noFixNote(explanation)];
  const command = next ? `\n  ${singleLine(next)}` : "";
  const sections = [
    paint.bold(singleLine(headingOf(explanation))),
    unfinished && prose(unfinished) + command,
    trigger && prose(`${triggerLabel(explanation)} ${trigger}`),
    limit
      ? [paint.bold(prose(limit)), ...why.map((fact) => paragraph(fact, WIDTH, "  - ", "    "))].join("\n")
      : why.length > 0 && prose(`${explanation.error ? "Why: " : ""}${why.join(" ")}`),
    [
      ...marks.slice(0, MOST_MARKS).map((mark) => frame(mark, paint)),
      ...(marks.length > MOST_MARKS ? [`  and ${marks.length - MOST_MARKS} more`] : []),
    ].join("\n"),
    noFix,
    advice && prose(`What to do: ${advice}`),
    ...fixes.map((fix, index) => fixSection(fix, index, explanation, paint)),
    ...[...turnedDownNotes(explanation), ...notes].map(prose),
    next && !unfinished && nextLabel(explanation) + command,
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}
