// The words of a comparison, as blocks of plain text that each format lays out and escapes in its own way.

import type { Change, ComparisonCause, ComparisonReport, LessChecked, Totals } from "../model/comparison.js";
import { isChange } from "../model/comparison.js";
import { unique } from "../support/collections.js";
import { formatNumber, formatSeconds, listOfWords, percentBetween, plural, someOf } from "../support/text.js";
import { errorList, errorsInFull, placeText } from "./compare-parts.js";
import { verdictSentence } from "./compare-verdict.js";
import { causeRows, upgradeBlocks } from "./compiler-upgrade.js";
import type { Block, BlockPart, Column } from "./document.js";
import { command, heading, list, sentence, table, verdict } from "./document.js";

const MOST_ERRORS = 10;
const MOST_GONE_ERRORS = 3;
const MOST_CAUSES = 5;
const MOST_PROJECTS = 10;
const MOST_STEPS = 8;

function title({ base, with: releases, before, after, shard }: ComparisonReport): string {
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

const countText = (count: number | null): string => (typeof count === "number" ? formatNumber(count) : "unknown");

const signed = (count: number): string => `${count < 0 ? "-" : "+"}${formatNumber(Math.abs(count))}`;

const TOTALS_COLUMNS: Column[] = [
  { title: "" },
  ...["Before", "After", "Change"].map((name) => ({ title: name, numeric: true })),
];

/** Among several projects, those whose count has changed get a row each. */
function totalsRows({ before, after, projects, growth }: ComparisonReport): string[][] {
  const countRow = (title: string, was: Totals | null, is: Totals): string[] => [
    title,
    was ? countText(was.instantiations) : "none",
    countText(is.instantiations),
    changeText(was?.instantiations ?? null, is.instantiations),
  ];
  const size = (project: (typeof projects)[number]): number =>
    Math.abs((project.after.instantiations ?? 0) - (project.before?.instantiations ?? 0));
  const changed = projects.length > 1 ? projects.filter((project) => size(project) > 0) : [];
  changed.sort((a, b) => Number(b.hasGrown) - Number(a.hasGrown) || size(b) - size(a));
  return [
    ["Errors", countText(before.errors), countText(after.errors), ""],
    countRow("Instantiations", before, after),
    ...(growth
      ? [
          ["  in untouched code", "", "", signed(growth.untouchedCode)],
          ["  in new code", "", "", signed(growth.newCode)],
        ]
      : []),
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

function effectsOf(
  { errors, hang, instantiations, instantiationsWithout }: ComparisonCause,
  report: ComparisonReport,
): string[] {
  const effects = hang ? ["the check finishes"] : [];
  if (instantiationsWithout !== undefined) effects.push(`the count is ${formatNumber(instantiationsWithout)}`);
  else if (instantiations) effects.push(`the count is lower by ${formatNumber(instantiations)}`);
  const places = errors.every(({ file }) => file === null) ? "" : ` at ${someOf(unique(errors.map(placeText)))}`;
  const isAll = errors.length > 1 && errors.length === report.newErrors.length + report.refusedOptions.length;
  if (isAll) effects.push("all the new errors go");
  else if (errors.length > 0) effects.push(errors.length > 1 ? `the errors${places} go` : `the error${places} goes`);
  return effects;
}

export function causeSentence(cause: ComparisonCause & Change, report: ComparisonReport): string {
  const { undoneWith = [], togetherWith } = cause;
  if (cause.isNewCode && cause.kind === "edit")
    return `Cause: the new statement at ${placeText(cause)}, which takes ${plural(cause.instantiations ?? 0, "instantiation")}.`;
  const names = someOf([cause, ...undoneWith].map(changeName), 4);
  const effects = listOfWords(effectsOf(cause, report));
  const named = `Cause: ${names}. Without ${undoneWith.length > 0 ? "them" : "it"}, ${effects}.`;
  if (!togetherWith) return named;
  return `${named} It takes ${someOf(togetherWith.map(changeName))} as well, and undoing that works too.`;
}

function diffOf(change: Change): BlockPart[] {
  if (change.kind !== "edit" || change.removed.length + change.added.length === 0) return [];
  const lines = [...change.removed.map((line) => `-${line}`), ...change.added.map((line) => `+${line}`)];
  return [{ kind: "diff", lines }];
}

function causeParts(report: ComparisonReport): BlockPart[] {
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

function costParts({ lines, before, after }: ComparisonReport): BlockPart[] {
  const hasRisen = (after.instantiations ?? 0) >= (before.instantiations ?? 0) || lines.some(({ explain }) => explain);
  const changeOf = (line: (typeof lines)[number]): number => (line.after - line.before) * (hasRisen ? 1 : -1);
  const largest = Math.max(1, ...lines.map(changeOf));
  const shown = lines.filter((line) => changeOf(line) > LEAST_SHARE_SHOWN * largest);
  if (shown.length === 0) return [];
  return [sentence(`The ${hasRisen ? "cost" : "saving"} shows at ${someOf(shown.map(placeText))}.`)];
}

function hangBlocks({ hangs }: ComparisonReport): Block[] {
  return hangs.slice(0, MOST_CAUSES).map(({ project, file, line, message }) => {
    const place = file ? ` It stops ${line ? `at ${placeText({ file, line })}` : `in ${file}`}.` : "";
    return [sentence(`The check of ${project} no longer finishes. ${message}${place}`)];
  });
}

function refusalBlock({ refusedOptions, after }: ComparisonReport): Block {
  if (refusedOptions.length === 0) return [];
  const names = unique(refusedOptions.flatMap(({ option }) => option ?? [])).sort();
  const said = `${after.compiler} refuses ${refusedOptions.every(({ file }) => file?.endsWith("package.json")) ? "a script's flags" : "this tsconfig"}${names.length > 0 ? `: ${names.join(", ")}.` : ":"}`;
  return [sentence(said), errorList(refusedOptions, MOST_ERRORS)];
}

function newErrorBlock(report: ComparisonReport): Block {
  const { newErrors, refusedOptions, before, after } = report;
  if (newErrors.length === 0) return [];
  const count = plural(newErrors.length, "new error");
  const wasReplaced = refusedOptions.length > 0 && before.compiler !== after.compiler;
  const opening = wasReplaced ? `With those replaced, there ${newErrors.length > 1 ? "are" : "is"} ${count}` : count;
  const errors = errorsInFull(newErrors, MOST_ERRORS);
  const rows = causeRows(report);
  if (rows.length === 0) return [sentence(`${opening}:`), ...errors];
  return [sentence(`${opening}:`), ...errors, sentence("By cause:"), list(rows, MOST_ERRORS)];
}

function goneErrorBlock({ goneErrors }: ComparisonReport): Block {
  if (goneErrors.length === 0) return [];
  const said = `${plural(goneErrors.length, "error")} ${goneErrors.length > 1 ? "have" : "has"} gone:`;
  return [sentence(said), errorList(goneErrors, MOST_GONE_ERRORS)];
}

function lessCheckedText(less: LessChecked): string {
  if (less.kind === "option") return `${less.name} is now ${less.name === "skipLibCheck" ? "on" : "off"}`;
  if (less.kind === "nocheck") return `${less.file} now has @ts-nocheck`;
  return `${someOf(less.files)} ${less.files.length > 1 ? "are" : "is"} no longer in any project`;
}

function lessCheckedBlock({ lessChecked = [] }: ComparisonReport): Block {
  if (lessChecked.length === 0) return [];
  return [
    sentence("Less is checked than before, which can hide errors:"),
    list(lessChecked.map(lessCheckedText), MOST_ERRORS),
  ];
}

function nextStepBlock({ nextSteps, lines, hangs }: ComparisonReport): Block {
  // The report of an earlier release has only these commands.
  if (!nextSteps) return [...hangs, ...lines.slice(0, 1)].flatMap(({ explain }) => (explain ? command(explain) : []));
  return nextSteps
    .slice(0, MOST_STEPS)
    .flatMap((step) => [sentence(step.text), ...(step.command ? [command(step.command)] : [])]);
}

export function comparisonBlocks(report: ComparisonReport): Block[] {
  const { accepted, notes, gate, projects } = report;
  const acceptance =
    accepted && projects.some(({ hasGrown }) => hasGrown) ? [`A commit accepts the cost: ${accepted}`] : [];
  return [
    [heading(title(report))],
    [table(TOTALS_COLUMNS, totalsRows(report))],
    refusalBlock(report),
    newErrorBlock(report),
    goneErrorBlock(report),
    ...hangBlocks(report),
    [...causeParts(report), ...costParts(report)],
    ...upgradeBlocks(report),
    lessCheckedBlock(report),
    [...acceptance, ...notes].map((note) => sentence(note)),
    [verdict(verdictSentence(report), gate.passed), ...nextStepBlock(report)],
  ];
}
