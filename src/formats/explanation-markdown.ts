import type { Explanation } from "../model/explanation.js";
import { shortPath } from "../support/paths.js";
import { closingNotes, fixHeading, fixNotes, headingOf } from "./explanation-text.js";
import { fenced, literal } from "./markdown.js";

export function render(explanation: Explanation): string {
  const { error, trigger, limit, why, marks, advice, fixes, next } = explanation;
  const blocks = [
    `### ${literal(headingOf(explanation))}`,
    error && !limit && fenced(`${error.code ? `error TS${error.code}: ` : ""}${error.message}`, "text"),
    trigger && `**What sets it off:** ${literal(trigger.text)}`,
    limit
      ? [`**${literal(limit)}**\n`, ...why.map((fact) => `- ${literal(fact)}`)].join("\n")
      : why.length > 0 && `${error ? "**Why:** " : ""}${literal(why.join(" "))}`,
    ...marks.flatMap(({ file, line, label, source }) => [
      literal(`${shortPath(file)}:${line}, ${label}`),
      source && fenced(source.text, "ts"),
    ]),
    advice && `**What to do:** ${literal(advice)}`,
    ...fixes.flatMap((fix, index) => [
      `**${literal(fixHeading(fix, index))}**`,
      fix.diff.length > 0 && fenced(fix.diff.join("\n"), "diff"),
      literal(fixNotes(fix)),
      fix.differences?.map((line) => `- ${literal(line)}`).join("\n"),
    ]),
    ...closingNotes(explanation).map(literal),
    next && `To see how much more it will take:\n\n${fenced(next)}`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
