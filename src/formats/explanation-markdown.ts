import type { Explanation } from "../model/explanation.js";
import { shortPath } from "../support/paths.js";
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
import { fenced, literal } from "./markdown.js";

export function render(explanation: Explanation): string {
  const { error, limit, why, marks, advice, fixes, notes, next } = explanation;
  const [unfinished, trigger] = [unfinishedNote(explanation), triggerText(explanation)];
  const blocks = [
    `### ${literal(headingOf(explanation))}`,
    unfinished && literal(unfinished),
    unfinished && next && fenced(next),
    error && !limit && fenced(`${error.code ? `error TS${error.code}: ` : ""}${error.message}`, "text"),
    trigger && `**${triggerLabel(explanation)}** ${literal(trigger)}`,
    limit
      ? [`**${literal(limit)}**\n`, ...why.map((fact) => `- ${literal(fact)}`)].join("\n")
      : why.length > 0 && `${error ? "**Why:** " : ""}${literal(why.join(" "))}`,
    ...marks.flatMap(({ file, line, label, source }) => [
      literal(`${shortPath(file)}:${line}, ${label}`),
      source && fenced(source.text, "ts"),
    ]),
    noFixNote(explanation),
    advice && `**What to do:** ${literal(advice)}`,
    ...fixes.flatMap((fix, index) => [
      `**${literal(fixHeading(fix, index))}**`,
      fix.command ? fenced(fix.command) : fix.diff.length > 0 && fenced(fix.diff.join("\n"), "diff"),
      literal(fixNotes(fix, explanation)),
      fix.differences?.map((line) => `- ${literal(line)}`).join("\n"),
    ]),
    ...[...turnedDownNotes(explanation), ...notes].map(literal),
    next && !unfinished && `${nextLabel(explanation)}\n\n${fenced(next)}`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
