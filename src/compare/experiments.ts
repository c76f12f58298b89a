// Checks one project with some differences undone.

import { compareErrors } from "../check/compare-errors.js";
import type { CheckResult } from "../check/result.js";
import { checkedTypes, errorsOf } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { getOrCreate } from "../support/collections.js";
import type { Experiments, Outcome } from "./causes.js";
import type { ChangedFile } from "./changed-files.js";
import type { Difference, Differences } from "./differences.js";
import { AFTER, BEFORE, differencesIn } from "./differences.js";
import type { MovedPackage } from "./moved-packages.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import type { Tree } from "./sides.js";
import { inWorkingTree } from "./sides.js";
import { undoneInMemory, whileUndoneOnDisk } from "./undo.js";

/** A check that takes several times as long as the one that finished is taken to hang still. */
const TIMES_AS_LONG = 5;
const LEAST_TIMEOUT_SECONDS = 15;

export function timeoutFor({ before, verdict, seconds }: ComparedProject, mostSeconds: number): number {
  const usual = verdict.hang ? before.result.cost.milliseconds / 1000 : seconds;
  return Math.min(mostSeconds, Math.ceil(Math.max(LEAST_TIMEOUT_SECONDS, TIMES_AS_LONG * usual)));
}

const isJson = ({ before, after }: ChangedFile): boolean => (after ?? before)?.file.endsWith(".json") ?? false;

/**
 * Taking away a package that only others import would turn their types into `any`, with no error to show it. So such a
 * package is undone along with the one that brought it.
 */
function canBeUndone({ from, to, isDirect }: MovedPackage): boolean {
  return isDirect || (from !== null && to !== null);
}

/** Of the many packages that a lockfile moves, most are tools that the compiler never reads. */
export async function packagesRead(project: ComparedProject, context: CheckContext): Promise<MovedPackage[]> {
  const { checker, sides, differences } = context;
  if (differences.packages.length === 0) return [];
  const [before, after] = await Promise.all([
    checker.ask(project.before.state, "fileNames", []),
    checker.ask(project.after.state, "fileNames", []),
  ]);
  const holdsAny = (folder: string | null, files: string[]): boolean =>
    folder !== null && files.some((file) => file.startsWith(`${folder}/`));
  const afterFiles = after.map(sides.after.originalOf);
  return differences.packages
    .filter(canBeUndone)
    .filter(({ beforeFolder, afterFolder }) => holdsAny(beforeFolder, before) || holdsAny(afterFolder, afterFiles));
}

function outcomeOf(
  result: CheckResult,
  project: ComparedProject,
  differences: Differences,
  undone: Difference[],
): Outcome {
  const state = new Set(undone);
  const sinceBefore = compareErrors(
    errorsOf(project.before.result),
    errorsOf(result),
    differences.between(BEFORE, state),
  );
  const { newErrors, refusedOptions } = project.verdict;
  const sinceAfter = compareErrors(
    [...refusedOptions, ...newErrors],
    sinceBefore.newErrors,
    differences.between(AFTER, state),
  );
  return {
    checkedTypes: checkedTypes(result),
    instantiations: result.cost.instantiations,
    goneErrors: sinceAfter.goneErrors,
    ownErrors: sinceAfter.newErrors,
  };
}

export interface ExperimentLimits {
  signal: AbortSignal;
  timeoutSeconds: number;
  onCheck(undone: Difference[]): void;
}

export function experimentsOn(
  project: ComparedProject,
  packages: MovedPackage[],
  { checker, sides, differences }: CheckContext,
  { signal, timeoutSeconds, onCheck }: ExperimentLimits,
): Experiments {
  const { after, before, verdict } = project;
  const sources = differences.files.filter((file) => !isJson(file));
  const inSources = sources.flatMap(differencesIn);
  // A tsconfig that was changed for a new compiler cannot be undone without it.
  const isSameCompiler = before.result.compiler === after.result.compiler;
  const inSettings = isSameCompiler ? differences.files.filter(isJson).flatMap(differencesIn) : [];
  const all = [...packages, ...inSettings, ...inSources];
  const counts = verdict.hasGrown || undefined;
  const limits = { signal, timeoutSeconds };

  function outcomeIn(tree: Tree, undone: Difference[], result: CheckResult): Outcome {
    return outcomeOf(inWorkingTree(result, tree), project, differences, undone);
  }

  async function checkInMemory(undone: Difference[], files?: string[]): Promise<Outcome> {
    onCheck(undone);
    const state = undoneInMemory(after.state, sides.after, sources, undone);
    const scope: ProjectState["scope"] = files && { kind: "files", files: files.map(sides.after.pathOf) };
    return outcomeIn(sides.after, undone, await checker.check({ ...state, scope, counts }, limits));
  }

  async function checkOnDisk(undone: Difference[]): Promise<Outcome> {
    onCheck(undone);
    const copy = await sides.scratch();
    const state = { ...after.state, tsconfig: copy.pathOf(project.tsconfig), counts };
    const check = (): Promise<CheckResult> => checker.check(state, { ...limits, again: "warm" });
    return outcomeIn(copy, undone, await whileUndoneOnDisk(copy, state.tsconfig, differences.files, undone, check));
  }

  // The proof is counted as the verdict was. Where that was done by the API, there is no tool to read the disk.
  const { method, cost, componentChecker } = after.result;
  const isByApi = method === "api" || cost.countedBy === "api" || componentChecker === "api";
  const quickToUndo = [...packages.filter(({ from }) => from !== null), ...inSources];
  const known = new Map<string, Promise<Outcome>>();
  return {
    differences: isByApi ? quickToUndo : all,
    quickToUndo,
    checkFiles: (files, undone) => checkInMemory(undone, files),
    checkProject: (undone) =>
      getOrCreate(known, undone.map((each) => all.indexOf(each)).join(), () =>
        isByApi ? checkInMemory(undone) : checkOnDisk(undone),
      ),
  };
}
