// The closer look at a project whose verdict is known: where the change shows, and what caused it.

import type { CheckOptions } from "../check/checker.js";
import type { CheckResult } from "../check/result.js";
import { failureOf, isFinished } from "../check/result.js";
import { unlessCompilerError } from "../engine/compilers/installed.js";
import type { Cause, Change, ChangedLine, Effect } from "../model/comparison.js";
import type { Place } from "../model/program.js";
import { CHEAP } from "../model/readings.js";
import { unique } from "../support/collections.js";
import { isInPackage, isLibraryFile } from "../support/paths.js";
import type { Experiments, ProvedCause } from "./causes.js";
import { errorSymptom, findAlternative, findCause, growthSymptom, hangSymptom, splitCause } from "./causes.js";
import type { Difference } from "./differences.js";
import { changedLines, changeOf } from "./growth/statements.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import { reportedError } from "./report.js";
import { inWorkingTree } from "./sides.js";
import type { Growth } from "./verdict.js";
import { allowedGrowth } from "./verdict.js";

/** Counting statements takes two more checks, which a change of less than this is not worth. */
const LEAST_SHARE_WORTH_COUNTING = 0.02;
/** Quick checks look at the files with the most growth. Each further file makes them slower. */
const MOST_FILES_WATCHED = 4;

export interface Symptoms {
  lines: ChangedLine[];
  hangAt?: Partial<Place>;
}

function isWorthCounting({ verdict, before, after }: ComparedProject): boolean {
  if (!verdict.instantiations) return false;
  const change = verdict.instantiations.after - verdict.instantiations.before;
  const least = Math.max(CHEAP.instantiations, LEAST_SHARE_WORTH_COUNTING * verdict.instantiations.before);
  // Nobody can act on what a new compiler saves.
  if (before.result.compiler !== after.result.compiler) return change > least;
  return verdict.hasGrown || Math.abs(change) > least;
}

export async function findSymptoms(
  project: ComparedProject,
  { checker, sides, differences, jobs }: CheckContext,
  options: CheckOptions,
): Promise<Symptoms> {
  async function countStatements(side: "before" | "after"): Promise<CheckResult | undefined> {
    const state = { ...project[side].state, method: "statements" as const, counts: undefined };
    const result = await checker.check(state, options).catch(unlessCompilerError);
    return result && inWorkingTree(result, sides[side]);
  }

  if (project.verdict.hang) {
    // Only a copy with gauges can tell at which line it is, and on a native compiler that is a stand-in.
    const state = { ...project.after.state, method: "api" as const, counts: undefined, gauges: {} };
    const result = await checker.check(state, options).catch(unlessCompilerError);
    const failure = result && failureOf(inWorkingTree(result, sides.after));
    return { lines: [], hangAt: failure && { file: failure.file, line: failure.line } };
  }
  if (!isWorthCounting(project)) return { lines: [] };

  const first = countStatements("before");
  if (jobs === 1) await first;
  const [before, after] = await Promise.all([first, countStatements("after")]);
  const isCounted = (result?: CheckResult): result is CheckResult =>
    result !== undefined && isFinished(result) && result.cost.instantiations !== null;
  if (!isCounted(before) || !isCounted(after)) return { lines: [] };
  const lines = changedLines(before.cost.byStatement, after.cost.byStatement, differences.files);
  // The same line of a package, or of a standard library, need not be the same statement on both sides.
  return { lines: lines.filter(({ file }) => !isInPackage(file) && !isLibraryFile(file)) };
}

/** Adds each cause to `causes` once it is proved, so that a search which runs out of time leaves what it found. */
export async function findCauses(
  { verdict }: ComparedProject,
  { lines, hangAt }: Symptoms,
  experiments: Experiments,
  { differences, tolerance }: CheckContext,
  causes: Cause[],
): Promise<void> {
  const describe = (some: Difference[]): Change[] => some.map((difference) => differences.describe(difference));
  const newErrors = [...verdict.refusedOptions, ...verdict.newErrors];
  const unexplained = new Set(newErrors);

  function add({ undone, outcome }: ProvedCause, effect: Omit<Effect, "errors"> = {}): Cause {
    const errors = outcome.goneErrors.filter((error) => unexplained.delete(error)).map(reportedError);
    const [first, ...others] = describe(undone) as [Change, ...Change[]];
    const cause: Cause = { ...first, ...effect, errors, undoneWith: others.length > 0 ? others : undefined };
    causes.push(cause);
    return cause;
  }

  async function explainGrowth(growth: Growth): Promise<void> {
    const files = unique(lines.filter((line) => changeOf(line) > 0).map(({ file }) => file));
    const symptom = growthSymptom(files.slice(0, MOST_FILES_WATCHED), growth, allowedGrowth(growth.before, tolerance));
    const found = await findCause(experiments, symptom);
    if (!found) return;
    const parts = await splitCause(experiments, found, growth);
    const [cause] = parts.map((part) => {
      const instantiationsWithout = part.outcome.instantiations as number;
      return add(part, { instantiations: growth.after - instantiationsWithout, instantiationsWithout });
    });
    const alternative = parts.length === 1 && (await findAlternative(experiments, symptom, found));
    if (cause && alternative) cause.togetherWith = describe(alternative);
  }

  if (verdict.hang) {
    const found = await findCause(experiments, hangSymptom(hangAt?.file));
    if (found) add(found, { hang: true });
  }
  if (verdict.hasGrown) await explainGrowth(verdict.instantiations as Growth);

  const ofErrors = [];
  for (const error of unexplained) {
    const symptom = errorSymptom(error);
    const found = await findCause(experiments, symptom);
    if (found) ofErrors.push({ symptom, found, cause: add(found) });
  }
  for (const { symptom, found, cause } of ofErrors) {
    const alternative = await findAlternative(experiments, symptom, found);
    if (alternative) cause.togetherWith = describe(alternative);
  }
}
