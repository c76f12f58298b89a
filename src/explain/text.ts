import path from "node:path";
import type { ChalkInstance } from "chalk";
import { readTextIfAny } from "../support/files.js";
import { displayPath, isLibraryFile } from "../support/paths.js";
import { columnAt, linesOf, listOfWords, paragraph, plural, singleLine, truncate } from "../support/text.js";
import type { Mark } from "./causes/cause.js";
import type { Explanation } from "./explain.js";
import { shortDiff } from "./patch.js";
import type { Repair } from "./repair.js";

const WIDTH = 80;
const MOST_MARKS = 3;
const MOST_DIFF_LINES = 40;
const MOST_DIFFERENCES = 8;

const prose = (text: string, indent = ""): string => paragraph(text, WIDTH, indent);
/** Keeps a line's own spaces, and nothing that could drive a terminal. */
const printable = (line: string): string => line.replace(/[^\P{Cc}\t]/gu, " ");

function frame({ file, line: number, span, label }: Mark, paint: ChalkInstance): string {
  const name = singleLine(isLibraryFile(file) ? path.basename(file) : displayPath(file));
  const source = span && readTextIfAny(file);
  if (!span || !source) return `  ${name}:${number}, ${paint.bold(singleLine(label))}`;
  const column = columnAt(source, span.start) - 1;
  const line = printable((linesOf(source)[number - 1] ?? "").trimEnd()).replaceAll("\t", " ");
  const gutter = `  ${" ".repeat(`${number}`.length)} │ `;
  // A long line is cut to the part around the mark.
  const room = WIDTH - gutter.length - 2;
  const skipped = Math.max(0, Math.min(column - 30, line.length - room));
  const shown =
    (skipped > 0 ? "…" : "") + line.slice(skipped, skipped + room) + (line.length > skipped + room ? "…" : "");
  const offset = column - skipped + Number(skipped > 0);
  const marks = "^".repeat(Math.max(1, Math.min(span.end - span.start, shown.length - offset)));
  return [
    `  ${name}:${number}:${column + 1}, ${paint.bold(singleLine(label))}`,
    `  ${number} │ ${shown}`,
    gutter + " ".repeat(offset) + paint.yellow(marks),
  ].join("\n");
}

function causeSection({ cause, evidence }: Explanation, paint: ChalkInstance): string {
  const { standing, detail, gaugedWith, compiler } = evidence;
  const { error } = standing;
  const heading = cause.limit
    ? `${error || standing.levelsOff || evidence.gaveUp ? "The" : "The nearest"} limit: ${cause.limit}`
    : "No limit was hit";
  const lead = error?.depth
    ? `Depth ${error.depth} fails${error.code ? ` with TS${error.code}` : ""}: `
    : error?.code
      ? `TS${error.code}: `
      : "";
  const facts = [
    ...(error ? [`${lead}${truncate(error.message, 150)}${detail ? ` ${truncate(detail, 150)}` : ""}`] : []),
    ...cause.facts,
    ...(gaugedWith &&
    gaugedWith !== compiler &&
    (evidence.reading?.isHit || evidence.gaveUp || !error) &&
    !standing.levelsOff
      ? [`The gauges are those of TypeScript ${gaugedWith}.`]
      : []),
  ];
  return [paint.bold(prose(heading)), ...facts.map((fact) => paragraph(fact, WIDTH, "  - ", "    "))].join("\n");
}

function refusalText({ refusal, recursion }: Explanation): string | undefined {
  if (!refusal) return undefined;
  if ("fault" in refusal)
    return `There is no patch to offer. The one that was tried failed its proof: ${refusal.fault}.`;
  const { from, node } = refusal.call;
  const call = truncate(singleLine(recursion.text(from, node)), 60);
  return `There is no patch to offer. The call \`${call}\` in ${from.name} is in the way: ${refusal.reason}.`;
}

function repairSections(
  { subject, evidence }: Explanation,
  { titles, patch, standing, edges }: Repair,
  paint: ChalkInstance,
): string[] {
  const diff = shortDiff(patch).map((line) => {
    const tone = line.startsWith("+") ? paint.green : line.startsWith("-") ? paint.red : paint.dim;
    return `  ${tone(printable(line))}`;
  });
  const more =
    diff.length > MOST_DIFF_LINES
      ? [`  … and ${plural(diff.length - MOST_DIFF_LINES, "more line")}, which --patch writes`]
      : [];
  const { compared, differences } = edges;
  const onEdges =
    compared === 0
      ? "No other input could be given to the changed types, so none was compared."
      : `Of ${plural(compared, "other input")} (empty, readonly, optional, rest, unions, never, any and the like), ${differences.length === 0 ? "none gives another result." : "these give another result:"}`;
  const listed = differences
    .slice(0, MOST_DIFFERENCES)
    .map(({ expression, before, after }) => singleLine(`${expression}: was ${before}, is ${after}`));
  const rest = differences.slice(MOST_DIFFERENCES).map(({ expression }) => expression);
  return [
    [
      paint.bold(prose(`With ${listOfWords(titles)}: ${evidence.standing.text} → ${standing.text}`)),
      ...diff.slice(0, MOST_DIFF_LINES),
      ...more,
    ].join("\n"),
    [
      prose(
        `Proved by measuring. The changed files compile with no new error. ${subject.describeProof(evidence.standing, standing)} ${onEdges}`,
      ),
      ...listed.map((line) => `  ${line}`),
      ...(rest.length > 0 ? [prose(`and ${rest.join(", ")}`, "  ")] : []),
    ].join("\n"),
  ];
}

export function explanationText(explanation: Explanation, paint: ChalkInstance): string {
  const { subject, evidence, cause, repair } = explanation;
  const unshown = cause.marks.length - MOST_MARKS;
  const refusal = refusalText(explanation);
  // Where the cause had no advice of its own that applies, the patch is the advice.
  const advice = repair && !explanation.recursion.openSpans.length ? "Apply the patch below." : cause.advice;
  const blocks = [
    paint.bold(singleLine(`${subject.name} on TypeScript ${evidence.compiler}: ${evidence.standing.headline}`)),
    causeSection(explanation, paint),
    [
      ...cause.marks.slice(0, MOST_MARKS).map((mark) => frame(mark, paint)),
      ...(unshown > 0 ? [`  and ${unshown} more`] : []),
    ].join("\n"),
    advice && prose(`What to do: ${advice}`),
    refusal && prose(refusal),
    ...(repair ? repairSections(explanation, repair, paint) : []),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
