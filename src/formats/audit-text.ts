// The words for an audit's findings, which each of its formats lays out in its own way.

import { type AuditLine, type AuditReport, causeKey } from "../model/audit.js";
import { describeCycle, LIFT, NEAR_SHARE, repeatedIn, type StackFrame } from "../model/gauges.js";
import { LIMITS } from "../model/limits.js";
import { outcomeLabel } from "../model/outcomes.js";
import { groupBy } from "../support/collections.js";
import { isLibraryFile, shortPath } from "../support/paths.js";
import { formatNumber, plural, someOf } from "../support/text.js";

/** More names of types than this do not fit in a row. */
const MOST_NAMES = 3;
/** A few errors with one cause are worth seeing each. More would crowd out the other causes. */
const MOST_UNFOLDED = 3;

export interface Finding {
  line: AuditLine;
  /** The places of further lines with the same cause. */
  others: string[];
}

export const placeText = ({ file, line }: { file: string; line: number }): string => `${shortPath(file)}:${line}`;

/** The report lists every error. For reading, more than a few with one cause are folded too. */
export function findingsOf({ lines }: AuditReport): Finding[] {
  const alike = groupBy(
    lines.filter(({ error }) => error),
    causeKey,
  );
  return lines.flatMap((line) => {
    const group = (line.error && alike.get(causeKey(line))) || [];
    if (group.length <= MOST_UNFOLDED) return { line, others: (line.others ?? []).map(placeText) };
    return line === group[0] ? { line, others: group.slice(1).map(placeText) } : [];
  });
}

function compact(value: number): string {
  return value >= 1e6 ? `${Number((value / 1e6).toPrecision(3))}M` : formatNumber(value);
}

/** Rounded down, so that a line that passes `--fail-at 90` never shows as 90%. The addend makes up for binary fractions. */
export const percentText = (share: number): string => `${Math.floor(100 * share + 1e-6)}%`;

/** What the line needs, and what the compiler allows. */
export function readingText(
  { gauge, gauges, needs, error, suppressed, orderDependent }: AuditLine,
  { limits }: AuditReport,
): string {
  const failure = error ?? suppressed;
  if (!gauge) return failure?.code ? `TS${failure.code}` : "";
  const isDepth = gauge === "nesting" || gauge === "tailCalls" || gauge === "comparison";
  if (needs === "endless") return isDepth ? "no end" : `over ${LIFT}×`;
  const peak = needs ?? gauges?.[gauge] ?? 0;
  const limit = limits[gauge] ?? 0;
  const hitsLimit = Boolean(failure || orderDependent);
  const needsMoreThanKnown = hitsLimit && needs === null && peak <= limit;
  return `${needsMoreThanKnown ? ">" : ""}${compact(peak)}/${compact(limit)}`;
}

function limitName({ gauge, error, suppressed }: AuditLine): string {
  return gauge ? LIMITS[gauge].label : outcomeLabel((error ?? suppressed)?.outcome ?? "error");
}

function shownFrames(stack: StackFrame[]): StackFrame[] {
  const repeated = repeatedIn(stack);
  // Where nothing repeats, the standard library's types only stand between the user's own.
  const own = repeated.filter(({ file, count }) => count > 1 || !isLibraryFile(file));
  return (own.length > 0 ? own : repeated).slice(0, MOST_NAMES);
}

function stackText({ neededStack, stack: atLimit, needs }: Pick<AuditLine, "stack" | "neededStack" | "needs">): string {
  const stack = neededStack ?? atLimit;
  const frames = shownFrames(stack);
  const isCut = frames.length === MOST_NAMES && frames.at(-1) !== repeatedIn(stack).at(-1);
  const isLoop = needs === "endless" && (frames[0]?.count ?? 0) > 1;
  if (isLoop) {
    const backToFirst = isCut ? [] : frames.slice(0, 1);
    return `${[...frames, ...backToFirst].map(({ name }) => name).join(" → ")} …`;
  }
  return frames.map(({ name, count }) => (count > 1 ? `${name} ×${count}` : name)).join(" → ") + (isCut ? " …" : "");
}

/** The ranking is in the order of the second column, and then of the third. */
export const RANKING_COLUMNS: string[] = ["Nearest to a limit", "Used", "Needs/allowed", "Which limit", "Types"];

export function rankingCells(line: AuditLine, report: AuditReport): string[] {
  const used = line.error ? "fails" : percentText(line.share);
  return [placeText(line), used, readingText(line, report), limitName(line), stackText(line)];
}

/** The error, and where the types in the row are declared. */
function errorNote({ error, stack, gauge, isNew }: AuditLine): string {
  const named = (frame: StackFrame): string => `${frame.name} (${placeText(frame)})`;
  const shown = shownFrames(stack);
  const [outermost] = stack;
  const hasOtherEntry = outermost && !shown.includes(outermost) && !isLibraryFile(outermost.file);
  const types = shown.map(named).join(", ") + (hasOtherEntry ? `, from ${named(outermost)}` : "");
  if (!error) return types && `In ${types}`;
  const verdict = (isNew ? "New: " : "") + (gauge ? `TS${error.code}` : error.message);
  return types ? `${verdict} in ${types}` : verdict;
}

function roomNote({ part, current, deepest }: NonNullable<AuditLine["room"]>): string {
  const room = deepest > current ? `Room for ${formatNumber(deepest - current)}` : "No room for";
  return `${room} more ${part}: ${formatNumber(current)} now, ${formatNumber(deepest)} compile.`;
}

/** What a row has no room for, a sentence each. */
export function notesOn({ line, others }: Finding): string[] {
  const { suppressed, gaveUp, cycle, orderDependent, room } = line;
  const notes = [errorNote(line)];
  if (suppressed) {
    const how = suppressed.isLost ? ": the framework's checker does not show it" : " by a comment";
    notes.push(`TS${suppressed.code} is hidden here${how}.`);
  }
  if (gaveUp)
    notes.push(
      `Comparing ${gaveUp.source} with ${gaveUp.target} gave up ${plural(gaveUp.depth, "level")} down, and assumed success.`,
    );
  if (orderDependent)
    notes.push("It fails when it is checked alone, and passes only because an earlier line has filled the cache.");
  if (cycle) notes.push(describeCycle(cycle));
  if (room) notes.push(roomNote(room));
  if (others.length > 0) notes.push(`${plural(others.length, "more line")} with this cause: ${someOf(others, 2)}`);
  return notes.filter((note) => note !== "");
}

/** One line, for an annotation or an alert. */
export function findingMessage(finding: Finding, report: AuditReport): string {
  const { line } = finding;
  const stack = stackText(line);
  return [`${limitName(line)} ${readingText(line, report)}${stack && `: ${stack}`}`.trim(), ...notesOn(finding)]
    .map((part) => part.replace(/\.$/, ""))
    .join(". ");
}

/** Whether a finding is one that the user asked to be stopped by, or an error where they asked for nothing. */
export function isFailing({ error, isNew, share }: AuditLine, { gate }: AuditReport): boolean {
  if (gate?.failAt !== undefined) return error !== null || share >= gate.failAt / 100;
  return error !== null && isNew !== false;
}

/** A line far from its limit belongs in a ranking, and not in a pull request. */
export function isWorthAnAlert(line: AuditLine, report: AuditReport): boolean {
  return isFailing(line, report) || line.share >= NEAR_SHARE || line.gaveUp !== undefined;
}
