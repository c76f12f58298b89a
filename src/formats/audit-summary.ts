// The sentences that go before and after an audit's tables.

import type { AuditReport } from "../model/audit.js";
import { LIFT, NEAR_SHARE } from "../model/gauges.js";
import { groupBy } from "../support/collections.js";
import { formatNumber, formatSeconds, plural, someOf } from "../support/text.js";
import { isFailing, percentText, placeText, readingText } from "./audit-text.js";

/** In a large workspace each project may have a reason of its own. The JSON report has them all. */
const MOST_REASONS = 5;

function scopeSentence({ compiler, checkedFiles, projects, changedSince }: AuditReport): string {
  const files = `${plural(checkedFiles, "file")} of ${projects.length === 1 ? projects[0] : plural(projects.length, "project")}`;
  const which = changedSince ? ` that the changes since ${changedSince} can affect` : "";
  return `Checked ${files}${which}, with TypeScript ${compiler}.`;
}

function totalsSentence({ instantiations, checkMilliseconds, changedSince }: AuditReport): string[] {
  // The totals of some files would be taken for the project's.
  if (changedSince) return [];
  // An earlier release did not save the count, nor always the time.
  const totals = [
    ...(typeof instantiations === "number" ? [plural(instantiations, "instantiation")] : []),
    ...(checkMilliseconds > 0 ? [`${formatSeconds(checkMilliseconds)} of checking`] : []),
  ];
  return totals.length > 0 ? [`In total: ${totals.join(", and ")}.`] : [];
}

function sourceOfFigures({ compiler, gaugedWith }: AuditReport): string[] {
  if (gaugedWith === null) return ["How near a line is to a limit could not be measured."];
  if (gaugedWith === compiler) return [];
  return [`The errors are those of ${compiler}. The figures for single lines were measured on ${gaugedWith}.`];
}

/** What was checked, and what that cost. A sentence each. */
export function auditHeading(report: AuditReport): string[] {
  const { projects, changedSince } = report;
  if (projects.length > 0) return [scopeSentence(report), ...totalsSentence(report), ...sourceOfFigures(report)];
  return [changedSince ? `The changes since ${changedSince} can affect no project here.` : "No project was checked."];
}

/** With `--changed`: why each project was checked, and how many were not. A sentence each. */
export function changeSentences({ changes }: AuditReport): string[] {
  if (!changes) return [];
  const { checked, skipped } = changes;
  const groups = groupBy(checked, ({ reason, wholeReason }) =>
    wholeReason ? `checked in full, as ${wholeReason}` : `checked, as ${reason}`,
  );
  const sentences = [...groups].map(
    ([why, alike]) => `${someOf(alike.map(({ project }) => project))} ${alike.length > 1 ? "were" : "was"} ${why}.`,
  );
  const shown = sentences.slice(0, MOST_REASONS);
  if (sentences.length > shown.length) shown.push("The JSON report has the reasons for the other projects.");
  if (skipped.length > 0) {
    const [verb, reader] = skipped.length > 1 ? ["were", "they read"] : ["was", "it reads"];
    shown.push(`${plural(skipped.length, "project")} ${verb} skipped, as every file that ${reader} is unchanged.`);
  }
  return shown;
}

/** Comes first where it is true. */
export function allClear({ lines, gaugedWith, incomplete, unchecked = [] }: AuditReport): string | undefined {
  if (gaugedWith === null || lines.some(({ share }) => share >= NEAR_SHARE)) return undefined;
  const [nearest] = lines;
  const which = incomplete || unchecked.length > 0 ? "that was measured " : "";
  const where = nearest ? `: the nearest is at ${percentText(nearest.share)}, ${placeText(nearest)}` : "";
  return `No line ${which}is near a limit${where}.`;
}

function errorSentences({ lines, ordinaryErrors, omitted }: AuditReport, isShort: boolean): string[] {
  const ordinary = plural(ordinaryErrors, "ordinary error");
  if (isShort) return ordinaryErrors > 0 ? [`tsc reports ${ordinary}.`] : [];
  const limitErrors = plural(lines.filter(({ error }) => error).length, "limit error");
  const sentences = [`${limitErrors}, and ${ordinary}.`];
  if (omitted > 0)
    sentences.push(`Not listed: ${formatNumber(omitted)} more, further from a limit. --top N lists them.`);
  return sentences;
}

function gateSentences({ gate, compiler, checkMilliseconds, changedSince }: AuditReport): string[] {
  if (!gate) return [];
  const { passed, reasons, failAt, against, againstMilliseconds, notes = [] } = gate;
  const sentences: string[] = [];
  if (againstMilliseconds !== undefined)
    sentences.push(
      `Checking takes ${formatSeconds(checkMilliseconds)} on ${compiler}, and ${formatSeconds(againstMilliseconds)} on ${against}.`,
    );
  const criteria: string[] = [];
  if (against) criteria.push(`no limit error is new since ${against}`);
  if (failAt !== undefined)
    criteria.push(`no line${changedSince ? " that the changes can affect" : ""} is at ${failAt}% of a limit`);
  return [...sentences, ...notes, passed ? `Passed: ${criteria.join(", and ")}.` : `Failed: ${reasons.join("; ")}.`];
}

/** `isShort` is for a project with no line near a limit, whose ranking is left out. */
export function auditSummary(report: AuditReport, isShort = false): string[] {
  const hasEndless = report.lines.some((line) => readingText(line, report) === "no end");
  const legend = hasEndless ? [`"no end" means that ${LIFT} times the limit is not enough.`] : [];
  return [...errorSentences(report, isShort), ...legend, ...gateSentences(report)];
}

/** A few errors must not be lost among many lines that are far from any limit. */
export function withoutFarLines(report: AuditReport): AuditReport {
  if (allClear(report) !== undefined) return report;
  const lines = report.lines.filter((line) => line.error || line.share >= NEAR_SHARE || isFailing(line, report));
  return { ...report, lines, omitted: report.omitted + report.lines.length - lines.length };
}
