// The words of a comparison, as blocks of plain text that each format lays out and escapes in its own way.

import type { Cause, Change, ComparisonReport, Totals } from "../model/comparison.js";
import { isChange } from "../model/comparison.js";
import { CHEAP } from "../model/readings.js";
import { unique } from "../support/collections.js";
import { formatNumber, formatSeconds, listOfWords, percentBetween, plural, someOf } from "../support/text.js";
import type { Block, Part } from "./compare-parts.js";
import { errorText, list, placeText, sentence } from "./compare-parts.js";
import { causeRows, upgradeBlocks } from "./compiler-upgrade.js";

const MOST_ERRORS = 10;
const MOST_GONE_ERRORS = 3;
const MOST_CAUSES = 5;
const MOST_PROJECTS = 10;

export function heading({ base, with: releases, before, after, shard }: ComparisonReport): string {
  const slice = shard ? `, shard ${shard.index}/${shard.total}` : "";
  const isSame = before.compiler === after.compiler || before.compiler === "";
  const compilers = `TypeScript ${isSame ? after.compiler : `${before.compiler} → ${after.compiler}`}`;
  if (!base && !releases) return compilers + slice;
  const from = base ? `${base.revision} (${base.commit.slice(0, 7)})` : "working tree";
  const to = releases ? `${base ? "working tree " : ""}with ${listOfWords(releases)}` : "working tree";
  return `${from} → ${to}${after.compiler ? `, on ${compilers}` : ""}${slice}`;
}

function changeText(before: number | null, after: number | null): string {
  if (!before || after === null || before === after) return "";
  return `${after > before ? "+" : "-"}${percentBetween(before, after)}`;
}

const countText = (count: number | null | undefined): string =>
  typeof count === "number" ? formatNumber(count) : "none";

export const TOTALS_COLUMNS: string[] = ["", "Before", "After", "Change"];

/** Among several projects, those whose count has changed get a row each. */
export function totalsRows({ before, after, projects }: ComparisonReport): string[][] {
  const countRow = (title: string, was: Totals | null, is: Totals): string[] => [
    title,
    countText(was?.instantiations),
    countText(is.instantiations),
    changeText(was?.instantiations ?? null, is.instantiations),
  ];
  const size = (project: (typeof projects)[number]): number =>
    Math.abs((project.after.instantiations ?? 0) - (project.before?.instantiations ?? 0));
  const changed = projects.length > 1 ? projects.filter((project) => size(project) > 0) : [];
  changed.sort((a, b) => Number(b.hasGrown) - Number(a.hasGrown) || size(b) - size(a));
  return [
    ["Errors", formatNumber(before.errors), formatNumber(after.errors), ""],
    countRow("Instantiations", before, after),
    ...changed
      .slice(0, MOST_PROJECTS)
      .map((project) => countRow(`  ${project.tsconfig}`, project.before, project.after)),
    ["Check time", formatSeconds(before.milliseconds), formatSeconds(after.milliseconds), ""],
  ];
}

function changeName(change: Change): string {
  if (change.kind === "edit") {
    if (change.wholeFile === "added") return `the new file ${change.file}`;
    if (change.wholeFile === "deleted") return `the deletion of ${change.file}`;
    return change.wholeFile ? `the renaming of a file to ${change.file}` : `the edit at ${placeText(change)}`;
  }
  if (change.from === null) return `the new package ${change.name} ${change.to}`;
  return change.to === null
    ? `the removal of ${change.name} ${change.from}`
    : `${change.name} ${change.from} → ${change.to}`;
}

function effectsOf({ errors, hang, instantiations, instantiationsWithout }: Cause, report: ComparisonReport): string[] {
  const effects = hang ? ["the check finishes"] : [];
  if (instantiationsWithout !== undefined) effects.push(`the count is ${formatNumber(instantiationsWithout)}`);
  else if (instantiations) effects.push(`the count is lower by ${formatNumber(instantiations)}`);
  const places = someOf(unique(errors.map(placeText)));
  const isAll = errors.length > 1 && errors.length === report.newErrors.length + report.refusedOptions.length;
  if (isAll) effects.push("all the new errors go");
  else if (errors.length > 0)
    effects.push(errors.length > 1 ? `the errors at ${places} go` : `the error at ${places} goes`);
  return effects;
}

export function causeSentence(cause: Cause & Change, report: ComparisonReport): string {
  const { undoneWith = [], togetherWith } = cause;
  const names = someOf([cause, ...undoneWith].map(changeName), 4);
  const effects = listOfWords(effectsOf(cause, report));
  const named = `Cause: ${names}. Without ${undoneWith.length > 0 ? "them" : "it"}, ${effects}.`;
  if (!togetherWith) return named;
  return `${named} It takes ${someOf(togetherWith.map(changeName))} as well, and undoing that works too.`;
}

function diffOf(change: Change): Part[] {
  if (change.kind !== "edit" || change.removed.length + change.added.length === 0) return [];
  const lines = [...change.removed.map((line) => `-${line}`), ...change.added.map((line) => `+${line}`)];
  return [{ kind: "diff", lines }];
}

function causeParts(report: ComparisonReport): Part[] {
  const causes = report.causes.filter(isChange);
  const parts = causes
    .slice(0, MOST_CAUSES)
    .flatMap((cause) => [sentence(causeSentence(cause, report)), ...diffOf(cause)]);
  if (causes.length > MOST_CAUSES)
    parts.push(sentence(`The JSON report has ${plural(causes.length - MOST_CAUSES, "further cause")}.`));
  return parts;
}

/** A line with a tenth of the largest change, or less, would only distract from it. */
const LEAST_SHARE_SHOWN = 0.1;

function costParts({ lines, before, after }: ComparisonReport): Part[] {
  const hasRisen = (after.instantiations ?? 0) >= (before.instantiations ?? 0) || lines.some(({ explain }) => explain);
  const changeOf = (line: (typeof lines)[number]): number => (line.after - line.before) * (hasRisen ? 1 : -1);
  const largest = Math.max(1, ...lines.map(changeOf));
  const shown = lines.filter((line) => changeOf(line) > LEAST_SHARE_SHOWN * largest);
  if (shown.length === 0) return [];
  const parts = [sentence(`The ${hasRisen ? "cost" : "saving"} shows at ${someOf(shown.map(placeText))}.`)];
  // After an edit the cause is the thing to mend. After an upgrade, each line is.
  const commands = shown.flatMap(({ explain }) => explain ?? []).slice(0, before.compiler === after.compiler ? 1 : 3);
  return commands.length > 0 ? [...parts, { kind: "command", lines: commands }] : parts;
}

function hangBlocks({ hangs }: ComparisonReport): Block[] {
  return hangs.slice(0, MOST_CAUSES).map(({ project, file, line, message, explain }) => {
    const place = file ? ` It stops ${line ? `at ${placeText({ file, line })}` : `in ${file}`}.` : "";
    const said = sentence(`The check of ${project} no longer finishes. ${message}${place}`);
    return explain ? [said, { kind: "command", lines: [explain] }] : [said];
  });
}

function refusalBlock({ refusedOptions, after }: ComparisonReport): Block {
  if (refusedOptions.length === 0) return [];
  const names = unique(refusedOptions.flatMap(({ option }) => option ?? [])).sort();
  const said = `${after.compiler} refuses this tsconfig${names.length > 0 ? `: ${names.join(", ")}.` : ":"}`;
  return [sentence(said), list(refusedOptions.map(errorText), MOST_ERRORS)];
}

function newErrorBlock(report: ComparisonReport): Block {
  const { newErrors, refusedOptions, before, after } = report;
  if (newErrors.length === 0) return [];
  const count = plural(newErrors.length, "new error");
  const wasReplaced = refusedOptions.length > 0 && before.compiler !== after.compiler;
  const opening = wasReplaced ? `With those replaced, there ${newErrors.length > 1 ? "are" : "is"} ${count}` : count;
  const errors = list(newErrors.map(errorText), MOST_ERRORS);
  const rows = causeRows(report);
  if (rows.length === 0) return [sentence(`${opening}:`), errors];
  return [sentence(`${opening}:`), errors, sentence("By cause:"), list(rows, MOST_ERRORS)];
}

function goneErrorBlock({ goneErrors }: ComparisonReport): Block {
  if (goneErrors.length === 0) return [];
  const said = `${plural(goneErrors.length, "error")} ${goneErrors.length > 1 ? "have" : "has"} gone:`;
  return [sentence(said), list(goneErrors.map(errorText), MOST_GONE_ERRORS)];
}

/** All that comes between the totals and the verdict. */
export function comparisonBlocks(report: ComparisonReport): Block[] {
  const blocks = [
    refusalBlock(report),
    newErrorBlock(report),
    goneErrorBlock(report),
    ...hangBlocks(report),
    [...causeParts(report), ...costParts(report)],
    ...upgradeBlocks(report),
    report.notes.map(sentence),
  ];
  return blocks.filter((block) => block.length > 0);
}

const MOST_REASONS = 5;

function clauses(reasons: string[]): string {
  const shown =
    reasons.length > MOST_REASONS
      ? [...reasons.slice(0, MOST_REASONS), `${reasons.length - MOST_REASONS} more`]
      : reasons;
  return shown.join(shown.length === 2 && !shown.join("").includes(",") ? ", and " : "; ");
}

export function verdictSentence({ gate, before, after, projects }: ComparisonReport): string {
  const [failures, unchecked] = [gate.reasons.slice(0, gate.failures), gate.reasons.slice(gate.failures)];
  if (failures.length > 0)
    return `Failed: ${clauses(failures)}.${unchecked.length > 0 ? ` Also, ${clauses(unchecked)}.` : ""}`;
  if (unchecked.length > 0) return `Incomplete: ${clauses(unchecked)}.`;
  if (projects.length === 0) return "Passed: this shard has no project.";
  if (before.compiler !== after.compiler) return "Passed: no error is new. Counts on two compilers do not fail a gate.";
  if (before.instantiations === null || after.instantiations === null) return "Passed: no error is new.";
  return `Passed: no error is new, and instantiations did not grow by more than both ${gate.tolerance}% and ${formatNumber(CHEAP.instantiations)}.`;
}
