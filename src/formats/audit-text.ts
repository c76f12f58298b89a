// The words for an audit's findings, which each of its formats lays out in its own way.

import { type AuditLine, type AuditReport, causeKey } from "../model/audit.js";
import { describeCycle, LIFT, NEAR_SHARE, repeatedIn, type StackFrame } from "../model/gauges.js";
import { LIMITS } from "../model/limits.js";
import { outcomeLabel } from "../model/outcomes.js";
import { groupBy } from "../support/collections.js";
import { isLibraryFile, shortPath } from "../support/paths.js";
import { formatNumber, formatSeconds, plural } from "../support/text.js";

const MOST_NAMES = 3;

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
    if (group.length <= 3) return { line, others: (line.others ?? []).map(placeText) };
    return line === group[0] ? { line, others: group.slice(1).map(placeText) } : [];
  });
}

function compact(value: number): string {
  return value >= 1e6 ? `${Number((value / 1e6).toPrecision(3))}M` : formatNumber(value);
}

export function readingText(
  { gauge, gauges, needs, error, suppressed, orderDependent }: AuditLine,
  { limits }: AuditReport,
): string {
  if (!gauge) return (error ?? suppressed)?.code ? `TS${(error ?? suppressed)?.code}` : "";
  const isDepth = gauge === "nesting" || gauge === "tailCalls" || gauge === "comparison";
  if (needs === "endless") return isDepth ? "no end" : `over ${LIFT}×`;
  const [peak, limit] = [needs ?? gauges?.[gauge] ?? 0, limits[gauge] ?? 0];
  return `${(error || suppressed || orderDependent) && needs === null && peak <= limit ? ">" : ""}${compact(peak)}/${compact(limit)}`;
}

export function limitName({ gauge, error, suppressed }: AuditLine): string {
  return gauge ? LIMITS[gauge].label : outcomeLabel((error ?? suppressed)?.outcome ?? "error");
}

function shownFrames(stack: StackFrame[]): StackFrame[] {
  const repeated = repeatedIn(stack);
  // Where nothing repeats, the standard library's types only stand between the user's own.
  const own = repeated.filter(({ file, count }) => count > 1 || !isLibraryFile(file));
  return (own.length > 0 ? own : repeated).slice(0, MOST_NAMES);
}

export function stackText({
  neededStack,
  stack: atLimit,
  needs,
}: Pick<AuditLine, "stack" | "neededStack" | "needs">): string {
  const stack = neededStack ?? atLimit;
  const frames = shownFrames(stack);
  const isCut = frames.length === MOST_NAMES && frames.at(-1) !== repeatedIn(stack).at(-1);
  if (needs === "endless" && frames.length > 0 && (frames[0]?.count ?? 0) > 1) {
    return `${[...frames, ...(isCut ? [] : frames.slice(0, 1))].map(({ name }) => name).join(" → ")} …`;
  }
  return frames.map(({ name, count }) => (count > 1 ? `${name} ×${count}` : name)).join(" → ") + (isCut ? " …" : "");
}

/** What a row has no room for, a sentence each. */
export function notesOn({ line, others }: Finding): string[] {
  const { error, suppressed, gaveUp, cycle, stack, gauge, isNew, orderDependent, room } = line;
  const repeated = shownFrames(stack);
  const entry =
    stack[0] && !repeated.includes(stack[0]) && !isLibraryFile(stack[0].file)
      ? `, from ${stack[0].name} ${placeText(stack[0])}`
      : "";
  const declared = repeated.map((frame) => `${frame.name} ${placeText(frame)}`).join(", ") + entry;
  const verdict = error && `${isNew ? "New: " : ""}${gauge ? `TS${error.code}` : error.message}`;
  return [
    [verdict, declared].filter(Boolean).join("  ") || undefined,
    suppressed &&
      `TS${suppressed.code} is hidden here${suppressed.isLost ? ": the framework's checker does not show it" : " by a comment"}.`,
    gaveUp &&
      `Comparing ${gaveUp.source} with ${gaveUp.target} gave up ${plural(gaveUp.depth, "level")} down, and assumed success.`,
    orderDependent &&
      "It fails when it is checked alone, and passes only because an earlier line has filled the cache.",
    cycle && describeCycle(cycle),
    room &&
      `${room.deepest > room.current ? `Room for ${formatNumber(room.deepest - room.current)}` : "No room for"} more ${room.part}: ${formatNumber(room.current)} now, ${formatNumber(room.deepest)} compile.`,
    others.length > 0 &&
      `${plural(others.length, "more line")} with this cause: ${others.slice(0, 2).join(", ")}${others.length > 2 ? ", …" : ""}`,
  ].filter((note) => typeof note === "string");
}

/** One line, for an annotation or an alert. */
export function findingMessage(finding: Finding, report: AuditReport): string {
  const { line } = finding;
  const stack = stackText(line);
  return [`${limitName(line)} ${readingText(line, report)}${stack && `: ${stack}`}`.trim(), ...notesOn(finding)]
    .map((part) => part.replace(/\.$/, ""))
    .join(". ");
}

export function auditHeading({ compiler, gaugedWith, checkedFiles, projects, changedSince }: AuditReport): string {
  if (projects.length === 0)
    return changedSince ? `The changes since ${changedSince} can affect no project here.` : "No project was checked.";
  const scope = `${plural(checkedFiles, "file")} of ${projects.length === 1 ? projects[0] : plural(projects.length, "project")}`;
  return `${scope}${changedSince ? `, which the changes since ${changedSince} can affect` : ""}. Errors from TypeScript ${compiler}, ${gaugedWith ? `gauges from a copy of ${gaugedWith}` : "no gauges"}.`;
}

/** Comes first where it is true. */
export function allClear({ lines, gaugedWith, incomplete, unchecked = [] }: AuditReport): string | undefined {
  if (gaugedWith === null || lines.some(({ share }) => share >= NEAR_SHARE)) return undefined;
  const [nearest] = lines;
  const where = nearest ? `: the nearest is at ${Math.floor(100 * nearest.share + 1e-6)}%, ${placeText(nearest)}` : "";
  return `No line ${incomplete || unchecked.length > 0 ? "that was gauged " : ""}is near a limit${where}.`;
}

/** `isShort` is for a project with no line near a limit, whose ranking is left out. */
export function auditSummary(report: AuditReport, isShort = false): string[] {
  const { lines, compiler, checkMilliseconds, ordinaryErrors, omitted, gate, changedSince } = report;
  const errors = lines.filter(({ error }) => error).length;
  const criteria = [
    gate?.against && `no limit error is new since ${gate.against}`,
    gate?.failAt !== undefined &&
      `no line${changedSince ? " that the changes can affect" : ""} is at ${gate.failAt}% of a limit`,
  ];
  return [
    isShort && ordinaryErrors > 0 && `tsc reports ${plural(ordinaryErrors, "ordinary error")}.`,
    !isShort &&
      `${plural(errors, "limit error")}, and ${plural(ordinaryErrors, "ordinary error")}.${omitted > 0 ? ` --top shows ${formatNumber(omitted)} more.` : ""}`,
    lines.some((line) => readingText(line, report) === "no end") &&
      `"no end" means that ${LIFT} times the limit is not enough.`,
    gate?.againstMilliseconds !== undefined &&
      `Checking takes ${formatSeconds(checkMilliseconds)} on ${compiler}, and ${formatSeconds(gate.againstMilliseconds)} on ${gate.against}.`,
    gate &&
      (gate.passed ? `Passed: ${criteria.filter(Boolean).join(", and ")}.` : `Failed: ${gate.reasons.join("; ")}.`),
  ].filter((sentence) => typeof sentence === "string");
}

/** Whether a finding is one that the user asked to be stopped by, or an error where they asked for nothing. */
export function isFailing({ error, isNew, share }: AuditLine, { gate }: AuditReport): boolean {
  if (gate?.failAt !== undefined) return error !== null || share >= gate.failAt / 100;
  return error !== null && isNew !== false;
}

/** A few errors must not be lost among many lines that are far from any limit. */
export function withoutFarLines(report: AuditReport): AuditReport {
  if (allClear(report) !== undefined) return report;
  const lines = report.lines.filter((line) => line.error || line.share >= NEAR_SHARE || isFailing(line, report));
  return { ...report, lines, omitted: report.omitted + report.lines.length - lines.length };
}

/** A line far from its limit belongs in a ranking, and not in a pull request. */
export function isWorthAnAlert(line: AuditLine, report: AuditReport): boolean {
  return isFailing(line, report) || line.share >= NEAR_SHARE || line.gaveUp !== undefined;
}
