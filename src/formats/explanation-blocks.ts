// All that an explanation says under its heading, for any format.

import type { Explanation, Fix, ShownMark } from "../model/explanation.js";
import { shortPath } from "../support/paths.js";
import { plural, truncate } from "../support/text.js";
import { type Block, type BlockPart, command, heading, list, sentence } from "./document.js";
import {
  fixHeading,
  fixNotes,
  nextLabel,
  noFixNote,
  triggerLabel,
  triggerText,
  turnedDownNotes,
  unfinishedNote,
} from "./explanation-text.js";

export const WIDTH = 80;
const MOST_MARKS = 3;
/** About one screen. `--patch` has the whole change. */
const MOST_DIFF_LINES = 40;

function frame({ file, line: number, source, label }: ShownMark): string[] {
  const name = shortPath(file);
  if (!source) return [`${name}:${number}, ${label}`];
  const [line, column] = [source.text.replaceAll("\t", " "), source.column - 1];
  const gutter = `${" ".repeat(`${number}`.length)} │ `;
  // A long line is cut to the part around the mark.
  const room = WIDTH - gutter.length - 4;
  const skipped = Math.max(0, Math.min(column - 30, line.length - room));
  const shown =
    (skipped > 0 ? "…" : "") + line.slice(skipped, skipped + room) + (line.length > skipped + room ? "…" : "");
  const offset = column - skipped + Number(skipped > 0);
  const marks = "^".repeat(Math.max(1, Math.min(source.length, shown.length - offset)));
  return [`${name}:${number}:${column + 1}, ${label}`, `${number} │ ${shown}`, gutter + " ".repeat(offset) + marks];
}

function diffOf({ diff }: Fix, isWhole: boolean): BlockPart {
  if (isWhole) return { kind: "diff", lines: diff };
  const more = diff.length - MOST_DIFF_LINES;
  const lines = diff.slice(0, MOST_DIFF_LINES).map((line) => truncate(line, 3 * WIDTH));
  return {
    kind: "diff",
    lines: more > 0 ? [...lines, `… and ${plural(more, "more line")}, which --patch writes`] : lines,
  };
}

function whyBlock({ limit, why, error }: Explanation): Block {
  if (limit) return [heading(limit), { kind: "points", lines: why }];
  return why.length > 0 ? [sentence(`${error ? "Why: " : ""}${why.join(" ")}`)] : [];
}

/** `isWhole` is for a page, which need not fit a screen. */
export function explanationBlocks(explanation: Explanation, isWhole: boolean): Block[] {
  const { error, limit, marks, advice, fixes, notes, next } = explanation;
  const [unfinished, trigger] = [unfinishedNote(explanation), triggerText(explanation)];
  const nextCommand = next ? [command(next)] : [];
  const shown = isWhole ? marks : marks.slice(0, MOST_MARKS);
  const more = marks.length > shown.length ? [`and ${marks.length - shown.length} more`] : [];
  const message = error && !limit && isWhole ? [`${error.code ? `error TS${error.code}: ` : ""}${error.message}`] : [];
  return [
    unfinished ? [sentence(unfinished), ...nextCommand] : [],
    [{ kind: "code", lines: message }],
    trigger ? [sentence(`${triggerLabel(explanation)} ${trigger}`)] : [],
    whyBlock(explanation),
    [{ kind: "code", lines: [...shown.flatMap(frame), ...more] }],
    [sentence(noFixNote(explanation) ?? "")],
    advice ? [sentence(`What to do: ${advice}`)] : [],
    ...fixes.map((fix, index) => [
      heading(fixHeading(fix, index)),
      fix.command ? command(fix.command) : diffOf(fix, isWhole),
      sentence(fixNotes(fix, explanation)),
      list(fix.differences ?? []),
    ]),
    ...[...turnedDownNotes(explanation), ...notes].map((note) => [sentence(note)]),
    next && !unfinished ? [sentence(nextLabel(explanation)), ...nextCommand] : [],
  ];
}
