// What the reader of a comparison can do next, with the commands that go on from there.

import type { ComparisonCause, ComparisonReport, NextStep, PackageChange, SkipLibCheck } from "../model/comparison.js";
import { limitsWithCode } from "../model/limits.js";
import type { Place } from "../model/program.js";
import { placeOf } from "../model/program.js";
import { packageManagerOf } from "../project/package-managers/package-manager.js";
import { uniqueBy } from "../support/collections.js";
import { shellLine } from "../support/shell.js";
import { formatNumber, listOfWords } from "../support/text.js";
import { commandLine, flag, lineCommand, pathArgument } from "./command-line.js";

/** What the user gave to `compare`. */
export interface Given {
  paths: string[];
  ts: string[];
}

const MOST_PACKAGES = 2;
/** After an edit the cause is the thing to mend. After an upgrade, each line is. */
const MOST_LINES_AFTER_UPGRADE = 3;

const isOwnFile = (file: string): boolean => !/(?:^|\/)node_modules\//.test(file) && !file.endsWith(".json");

function commandFor(
  name: string,
  place: Place,
  report: ComparisonReport,
  { paths, ts }: Given,
  ...more: string[]
): string {
  const project = paths.length === 1 && report.projects.length === 1 && paths[0];
  return lineCommand(name, place, { project, ts }, ...more);
}

/** `explain` looks at the working tree, so it has nothing to say of a release that is not installed. */
function addExplainCommands(report: ComparisonReport, given: Given): void {
  if (report.with) return;
  const isUpgrade = report.before.compiler !== report.after.compiler;
  const hasGrown = report.projects.some((project) => project.hasGrown);
  for (const line of isUpgrade || hasGrown ? report.lines : [])
    if (line.after > line.before) line.explain = commandFor("explain", line, report, given);
  for (const hang of report.hangs) {
    const { file, line } = hang;
    if (file && line) hang.explain = commandFor("explain", { file, line }, report, given);
  }
}

function placesOfErrors(errors: ComparisonReport["newErrors"]): Place[] {
  return errors.flatMap(({ file, line }) => (file && isOwnFile(file) ? { file, line } : []));
}

/** The line of the user's own at which a cause shows. */
function placeShowing(
  { errors, hang, instantiations }: ComparisonCause,
  { hangs, lines }: ComparisonReport,
): Place | undefined {
  const ofHang = hangs.flatMap(({ file, line }) => (hang && file && line && isOwnFile(file) ? { file, line } : []));
  const ofCost = instantiations ? lines.filter(({ before, after }) => after > before) : [];
  return [...ofHang, ...ofCost, ...placesOfErrors(errors)][0];
}

function stepsForPackage(cause: ComparisonCause & PackageChange, report: ComparisonReport, given: Given): NextStep[] {
  const { name, from, to, otherCopies, peers } = cause;
  const steps: NextStep[] = [];
  if (otherCopies)
    steps.push({
      text: `Keep one copy of ${name}: the compiler reads ${listOfWords(otherCopies)} as well as ${to}. This shows who asks for each:`,
      command: shellLine(packageManagerOf(process.cwd()).name, "why", name),
    });
  if (peers) steps.push({ text: `Move its peers along with ${name}: ${listOfWords(peers)}.` });
  const place = placeShowing(cause, report);
  if (!from || !to || from === to) return steps;
  if (!place)
    return [...steps, { text: `Stay on ${name} ${from}, or try another release with --with ${name}@VERSION.` }];
  const bisect = (...good: string[]): string =>
    commandFor("bisect", place, report, given, ...flag("package", name), ...good, ...flag("bad", to));
  return [
    ...steps,
    { text: `Look for a later release of ${name} that mends this:`, command: bisect() },
    { text: "Or find the release in which it began:", command: bisect(...flag("good", from)) },
  ];
}

function stepForSkipLibCheck(
  { project, clearsErrors, endsHang }: SkipLibCheck,
  { newErrors }: ComparisonReport,
): NextStep {
  const setIt = `Set skipLibCheck in ${project}`;
  if (endsHang) return { text: `${setIt}. With it, the check finishes.` };
  if (clearsErrors === 0) return { text: `skipLibCheck was tried in ${project}, and does not help.` };
  const count =
    clearsErrors === newErrors.length ? "every new error" : `${formatNumber(clearsErrors)} of the new errors`;
  return { text: `${setIt}. That clears ${count}, as it leaves the declarations of packages unchecked.` };
}

function stepsForOptions(report: ComparisonReport, { paths, ts }: Given): NextStep[] {
  const { refusedOptions, causes, before, after, patch, base } = report;
  const isRestorable = causes.some((cause) => cause.kind === "option" && cause.isRestorable);
  if (patch || (refusedOptions.length === 0 && !isRestorable)) return [];
  const inScripts = refusedOptions.every(({ file }) => file?.endsWith("package.json")) && !isRestorable;
  if (before.compiler === after.compiler || inScripts) return [{ text: "Change the options that are refused." }];
  const compiler = flag("ts", ts.length > 0 ? ts : after.compiler);
  const command = commandLine("compare", ...paths.map(pathArgument), ...compiler, "--patch", "upgrade.patch");
  const where = base && ts.length === 0 ? `, with TypeScript ${before.compiler} installed` : "";
  return [{ text: `Save the tsconfig edit that keeps today's behaviour${where}:`, command }];
}

function stepsForErrors(report: ComparisonReport, given: Given): NextStep[] {
  const { newErrors, causes, skipLibCheck = [], patch } = report;
  if (newErrors.length === 0 || patch || skipLibCheck.some(({ clearsErrors }) => clearsErrors === newErrors.length))
    return [];
  const [atLimit] = placesOfErrors(newErrors.filter(({ code }) => limitsWithCode(code).length > 0));
  if (atLimit && !report.with)
    return [
      { text: `Look for a fix for ${placeOf(atLimit)}:`, command: commandFor("explain", atLimit, report, given) },
    ];
  const hasOtherStep = (cause: ComparisonCause): boolean =>
    cause.kind === "package" || (cause.kind === "option" && cause.isRestorable === true);
  const covered = causes.filter(hasOtherStep).flatMap(({ errors }) => errors).length;
  if (covered >= newErrors.length) return [];
  const undo = causes.some(({ kind }) => kind === "edit") ? ", or undo the cause" : "";
  return [
    {
      text: `Mend the ${covered > 0 ? "other " : ""}new ${newErrors.length - covered > 1 ? "errors" : "error"}${undo}.`,
    },
  ];
}

function stepsForHangs({ hangs, skipLibCheck = [] }: ComparisonReport): NextStep[] {
  const open = hangs.filter(({ project }) => !skipLibCheck.some((each) => each.project === project && each.endsHang));
  return open.map(({ explain: command }) =>
    command
      ? { text: "Look for what keeps that line from finishing:", command }
      : { text: "If the check is only slow or large, raise --timeout or --memory." },
  );
}

function stepsForCost({ projects, lines, before, after, accepted, base }: ComparisonReport): NextStep[] {
  const hasGrown = !accepted && projects.some((project) => project.hasGrown);
  const isUpgrade = before.compiler !== after.compiler;
  const atFault = projects
    .flatMap(({ growth }) => growth?.faults ?? [])
    .flatMap((fault) => (fault.kind === "statement" ? placeOf(fault) : []));
  const explainable = lines.filter((line) => line.explain && (atFault.length === 0 || atFault.includes(placeOf(line))));
  const shown = explainable.slice(0, isUpgrade ? MOST_LINES_AFTER_UPGRADE : Number(hasGrown));
  const steps: NextStep[] = shown.map((line) => ({
    text: `Look for a saving at ${placeOf(line)}:`,
    command: line.explain,
  }));
  if (!hasGrown) return steps;
  const accept = base
    ? 'If the cost is wanted, end a commit\'s message with the line "Accept-Type-Cost: REASON".'
    : "If the cost is wanted, give a --tolerance that allows it.";
  return [...steps, { text: accept }];
}

/** Puts them before those that the report has already, which are about what went unchecked. */
export function addNextSteps(report: ComparisonReport, given: Given): void {
  addExplainCommands(report, given);
  const packages = report.causes.filter((cause) => cause.kind === "package").slice(0, MOST_PACKAGES);
  const steps = [
    ...stepsForOptions(report, given),
    ...(report.skipLibCheck ?? []).map((tried) => stepForSkipLibCheck(tried, report)),
    ...packages.flatMap((cause) => stepsForPackage(cause, report, given)),
    ...stepsForErrors(report, given),
    ...stepsForHangs(report),
    ...stepsForCost(report),
    ...(report.nextSteps ?? []),
  ];
  report.nextSteps = uniqueBy(steps, (step) => JSON.stringify(step));
}
