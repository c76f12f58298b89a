// All that follows the verdict, within one budget. Whatever becomes of it, the verdict stands.

import path from "node:path";
import type { Session } from "../engine/session.js";
import { NoAnswerError } from "../engine/workers/process.js";
import type { ComparisonCause, ReportedError } from "../model/comparison.js";
import { keyOfError } from "../model/comparison.js";
import { Budget, OutOfTime } from "../support/budget.js";
import { sumOf } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { plural } from "../support/text.js";
import { toolsInTheWay } from "./compiler/peer-ranges.js";
import type { CompilerUpgrade } from "./compiler/upgrade.js";
import { experimentsOn, timeoutFor } from "./experiments.js";
import { largestLines } from "./growth/lines.js";
import { leadsOfPackage, trySkipLibCheck } from "./leads.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import { findCauses, findSymptoms } from "./reasons.js";
import type { Findings } from "./report.js";
import { distinctErrors, reportedError } from "./report.js";
import { relevantTo } from "./suspects.js";

/** Halving 20 hunks takes five checks, and finding the lines two more. A small project can afford many more. */
const BUDGET_IN_CHECKS = 8;
const LEAST_BUDGET_SECONDS = 60;

export interface SearchOptions {
  budgetSeconds?: number;
  upgrade: CompilerUpgrade;
  /** Then there are no differences to undo. */
  changesOnlyCompiler: boolean;
  /** A commit has said that a growth is wanted, so nobody asks for its cause. */
  isCostAccepted: boolean;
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
  for (const project of compared) {
    const timeoutSeconds = timeoutFor(project, mostSeconds);
    const symptoms = await findSymptoms(project, context, { signal, timeoutSeconds, onFile });
    findings.lines = largestLines([...findings.lines, ...symptoms.lines]);
    const hang = findings.hangs.find((each) => each.project === project.tsconfig);
    if (hang) Object.assign(hang, symptoms.hangAt);
    if (!needsCause(project) || search.changesOnlyCompiler) continue;

    // The processes that have checked a whole project hold much memory, and the experiments have their own.
    await context.checker.release();
    const onCheck = (undone: unknown[]): void =>
      onProgress(
        `Looking for the cause in ${displayPath(project.tsconfig)}: undoing ${plural(undone.length, "change")}`,
      );
    const experiments = experimentsOn(project, await relevantTo(project, context), context, {
      signal,
      timeoutSeconds,
      onCheck,
    });
    const causes: ComparisonCause[] = [];
    try {
      await findCauses(project, symptoms, experiments, context, causes);
    } finally {
      for (const cause of causes)
        findings.causes.push(
          cause.kind === "package" ? { ...cause, ...leadsOfPackage(cause, project, context.sides) } : cause,
        );
    }
  }
}

async function trySkippingDeclarations(compared: ComparedProject[], search: Search): Promise<void> {
  const { context, findings, signal, mostSeconds } = search;
  for (const project of compared) {
    const tried = await trySkipLibCheck(project, context.sides, {
      signal,
      timeoutSeconds: timeoutFor(project, mostSeconds),
    });
    if (tried) findings.skipLibCheck = [...(findings.skipLibCheck ?? []), tried];
  }
}

function unexplainedErrors(compared: ComparedProject[], causes: ComparisonCause[]): ReportedError[] {
  const explained = new Set(causes.flatMap(({ errors }) => errors.map(keyOfError)));
  const errors = compared.filter(needsCause).flatMap(({ verdict }) => verdict.newErrors.map(reportedError));
  return distinctErrors(errors).filter((error) => !explained.has(keyOfError(error)));
}

/** Where a branch also changes the compiler, the errors that no edit explains are looked for with the old one. */
async function searchInCompiler(compared: ComparedProject[], { findings, upgrade, signal }: Search): Promise<void> {
  const left = new Set(unexplainedErrors(compared, findings.causes).map(keyOfError));
  for (const project of compared) {
    const { before, after } = project;
    if (before.result.compiler === after.result.compiler) continue;
    if (unexplainedErrors([project], findings.causes).length > 0)
      await upgrade.addProject(after.state, before.project.compiler, signal);
  }
  const causes: ComparisonCause[] = [];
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
  // Where all new code together is too costly, the verdict has said all that there is to say.
  const hasGrown = compared.some(({ verdict }) => verdict.hasGrown && verdict.split?.faults[0]?.kind !== "newCode");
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
  const withoutGrowth = (project: ComparedProject): ComparedProject => ({
    ...project,
    verdict: { ...project.verdict, hasGrown: false },
  });
  const open = options.isCostAccepted ? compared.map(withoutGrowth) : compared;
  const checkSeconds = sumOf(compared.map(({ before, after }) => Math.max(before.seconds, after.seconds)));
  const budget = new Budget(options.budgetSeconds ?? Math.max(LEAST_BUDGET_SECONDS, BUDGET_IN_CHECKS * checkSeconds));
  const search = { ...options, context, findings, signal: budget.signal, mostSeconds: session.limits.timeoutSeconds };
  try {
    Object.assign(findings, await toolsInTheWay(compared, context.sides, session.signalWith()));
    await trySkippingDeclarations(open, search);
    if (options.changesOnlyCompiler) await options.upgrade.findCauses(findings.causes, budget.signal);
    await searchAmongDifferences(open, search);
    if (!options.changesOnlyCompiler) await searchInCompiler(open, search);
    findings.notes.push(...noteOnUnexplained(open, findings));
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
