// All that follows the verdict, within one budget. Whatever becomes of it, the verdict stands.

import path from "node:path";
import type { ProjectState } from "../check/state.js";
import type { Session } from "../engine/session.js";
import { NoAnswerError } from "../engine/workers/process.js";
import type { Cause, ReportedError } from "../model/comparison.js";
import { Budget, OutOfTime } from "../support/budget.js";
import { sumOf } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { plural } from "../support/text.js";
import type { CompilerUpgrade } from "./compiler/upgrade.js";
import { Differences } from "./differences.js";
import { experimentsOn, packagesRead, timeoutFor } from "./experiments.js";
import { largestLines } from "./growth/statements.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import { findCauses, findSymptoms } from "./reasons.js";
import type { Findings } from "./report.js";
import { distinctErrors, keyOfError, reportedError } from "./report.js";

/** Halving 20 hunks takes five checks, and finding the lines two more. A small project can afford many more. */
const BUDGET_IN_CHECKS = 8;
const LEAST_BUDGET_SECONDS = 60;

export interface SearchOptions {
  budgetSeconds?: number;
  upgrade: CompilerUpgrade;
  /** Then `upgrade` has compared the projects itself. */
  changesOnlyCompiler: boolean;
  onProgress(text: string): void;
}

interface Search extends SearchOptions {
  context: CheckContext;
  findings: Findings;
  signal: AbortSignal;
  /** The value of `--timeout`. */
  mostSeconds: number;
}

function needsCause({ verdict, isNew }: ComparedProject): boolean {
  const { hang, hasGrown, newErrors, refusedOptions } = verdict;
  return !isNew && (hang !== undefined || hasGrown || newErrors.length + refusedOptions.length > 0);
}

async function searchAmongDifferences(compared: ComparedProject[], search: Search): Promise<void> {
  const { context, findings, signal, mostSeconds, onProgress } = search;
  const onFile = (file: string, done: number, total: number): void =>
    onProgress(`Counting statements [${done}/${total}] ${path.basename(file)}`);
  // All that needs the "before" side comes first, as the experiments may write to its copy.
  const failing = [];
  for (const project of compared) {
    const timeoutSeconds = timeoutFor(project, mostSeconds);
    const symptoms = await findSymptoms(project, context, { signal, timeoutSeconds, onFile });
    findings.lines = largestLines([...findings.lines, ...symptoms.lines]);
    const hang = findings.hangs.find((each) => each.project === project.tsconfig);
    if (hang) Object.assign(hang, symptoms.hangAt);
    if (needsCause(project) && !search.changesOnlyCompiler)
      failing.push({ project, symptoms, timeoutSeconds, packages: await packagesRead(project, context) });
  }

  for (const { project, symptoms, timeoutSeconds, packages } of failing) {
    // The processes that have checked a whole project hold much memory, and the experiments have their own.
    await context.checker.release();
    const onCheck = (undone: unknown[]): void =>
      onProgress(
        `Looking for the cause in ${displayPath(project.tsconfig)}: undoing ${plural(undone.length, "change")}`,
      );
    const experiments = experimentsOn(project, packages, context, { signal, timeoutSeconds, onCheck });
    await findCauses(project, symptoms, experiments, context, findings.causes);
  }
}

function unexplainedErrors(compared: ComparedProject[], causes: Cause[]): ReportedError[] {
  const explained = new Set(causes.flatMap(({ errors }) => errors.map(keyOfError)));
  const errors = compared.filter(needsCause).flatMap(({ verdict }) => verdict.newErrors.map(reportedError));
  return distinctErrors(errors).filter((error) => !explained.has(keyOfError(error)));
}

/** Where a branch also changes the compiler, the errors that no edit explains are looked for with the old one. */
async function searchInCompiler(
  compared: ComparedProject[],
  { context, findings, upgrade, signal }: Search,
): Promise<void> {
  const left = new Set(unexplainedErrors(compared, findings.causes).map(keyOfError));
  for (const project of compared) {
    const { tsconfig, config, before, after } = project;
    const isInWorkingTree = after.state.tsconfig === tsconfig;
    if (before.result.compiler === after.result.compiler || !isInWorkingTree) continue;
    if (unexplainedErrors([project], findings.causes).length === 0) continue;
    const [old, current] = [before, after].map(({ state }) => ({ tsconfig, compiler: state.compiler })) as [
      ProjectState,
      ProjectState,
    ];
    await upgrade.compareProject(
      { tsconfig, config, before: old, after: current },
      { ...context, differences: new Differences([]) },
    );
  }
  const causes: Cause[] = [];
  try {
    await upgrade.findCauses(causes, signal);
  } finally {
    for (const cause of causes) {
      const errors = cause.errors.filter((error) => left.has(keyOfError(error)));
      if (errors.length > 0) findings.causes.push({ ...cause, errors });
    }
  }
}

/** After a search that came to its end. */
function noteOnUnexplained(compared: ComparedProject[], { causes }: Findings): string[] {
  const { length } = unexplainedErrors(compared, causes);
  const hasGrown = compared.some(({ verdict }) => verdict.hasGrown);
  const unexplained = [
    ...(length > 0 ? [plural(length, "new error")] : []),
    ...(hasGrown && !causes.some(({ instantiations }) => instantiations) ? ["the growth"] : []),
  ];
  return unexplained.length > 0 ? [`No cause could be proved for ${unexplained.join(" or for ")}.`] : [];
}

/** Fills in `findings` as it goes. */
export async function findReasons(
  session: Session,
  compared: ComparedProject[],
  context: CheckContext,
  findings: Findings,
  options: SearchOptions,
): Promise<void> {
  const checkSeconds = sumOf(compared.map(({ seconds }) => seconds));
  const budget = new Budget(options.budgetSeconds ?? Math.max(LEAST_BUDGET_SECONDS, BUDGET_IN_CHECKS * checkSeconds));
  const search = { ...options, context, findings, signal: budget.signal, mostSeconds: session.limits.timeoutSeconds };
  try {
    if (options.changesOnlyCompiler) await options.upgrade.findCauses(findings.causes, budget.signal);
    await searchAmongDifferences(compared, search);
    if (!options.changesOnlyCompiler) await searchInCompiler(compared, search);
    findings.notes.push(...noteOnUnexplained(compared, findings));
  } catch (error) {
    if (session.isAborted) session.warnings.add("The search for causes was interrupted.");
    else if (error instanceof OutOfTime)
      findings.notes.push(
        `The search for causes was stopped after ${Math.round(budget.seconds)} s. Give it longer with --budget SECONDS.`,
      );
    else if (error instanceof UserError || error instanceof NoAnswerError)
      session.warnings.add(`The search for causes stopped: ${error.message}`);
    else throw error;
  }
}
