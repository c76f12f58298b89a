// Checks one project with some differences undone.

import { compareErrors } from "../check/compare-errors.js";
import type { CheckResult } from "../check/result.js";
import { checkedTypes, errorsOf } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { placeOf } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import { isScript } from "../support/paths.js";
import type { Outcome, UndoChecks } from "./causes.js";
import type { ChangedFile } from "./changed-files.js";
import { isLink, namesOf } from "./changed-files.js";
import type { Difference } from "./differences.js";
import { AFTER, BEFORE, differencesIn } from "./differences.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import { checkUndone } from "./rebuild.js";
import type { Relevant } from "./suspects.js";
import { suspectsAt } from "./suspects.js";
import { undoneInMemory } from "./undo.js";

/** A check that takes several times as long as the one that finished is taken to hang still. */
const TIMES_AS_LONG = 5;
const LEAST_TIMEOUT_SECONDS = 15;

export function timeoutFor({ before, after, verdict }: ComparedProject, mostSeconds: number): number {
  const usual = verdict.hang ? before.result.cost.milliseconds / 1000 : Math.max(before.seconds, after.seconds);
  return Math.min(mostSeconds, Math.ceil(Math.max(LEAST_TIMEOUT_SECONDS, TIMES_AS_LONG * usual)));
}

/** What cannot be undone in memory: a tsconfig, a manifest, a link, or what only a generator reads. */
const isSetting = (changed: ChangedFile): boolean =>
  isLink(changed) || namesOf(changed).some((file) => !isScript(file) && !/\.(?:n?vue|svelte)$/.test(file));

function outcomeOf(result: CheckResult, project: ComparedProject, undone: Difference[]): Outcome {
  const { differences } = project;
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
    milliseconds: result.cost.milliseconds,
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
  relevant: Relevant,
  context: CheckContext,
  { signal, timeoutSeconds, onCheck }: ExperimentLimits,
): UndoChecks {
  const { checker, sides } = context;
  const { after, before, verdict } = project;
  const { files, packages } = relevant;
  const sources = files.filter((file) => !isSetting(file));
  const inSources = sources.flatMap(differencesIn);
  // A tsconfig that was changed for a new compiler cannot be undone without it.
  const isSameCompiler = before.result.compiler === after.result.compiler;
  const inSettings = isSameCompiler ? files.filter(isSetting).flatMap(differencesIn) : [];
  const all = [...packages, ...inSettings, ...inSources];
  const counts = verdict.hasGrown || verdict.hang !== undefined || undefined;
  const limits = { signal, timeoutSeconds };

  async function checkInMemory(undone: Difference[], only?: string[]): Promise<Outcome> {
    onCheck(undone);
    const state = undoneInMemory(sides.after.stateForApi(after.state), sides.after, sources, undone);
    const scope: ProjectState["scope"] = only && { kind: "files", files: only.map(sides.after.pathOf) };
    return outcomeOf(sides.after.resultOf(await checker.check({ ...state, scope, counts }, limits)), project, undone);
  }

  async function checkOnDisk(undone: Difference[]): Promise<Outcome> {
    onCheck(undone);
    // A native compiler needs its second run only for errors.
    const hasOneChecker = (counts && verdict.newErrors.length === 0) || undefined;
    const state = { ...after.state, counts, hasOneChecker };
    return outcomeOf(await checkUndone(sides, after, state, relevant, undone, limits), project, undone);
  }

  // The proof is counted as the verdict was. Where that was done by the API, there is no tool to read the disk.
  const { cost, componentChecker } = after.result;
  const isByApi = cost.countedBy === "api" || componentChecker === "api";
  const quickToUndo = [...packages.filter(({ from }) => from !== null), ...inSources];
  const positions = new Map(all.map((difference, position) => [difference, position]));
  const known = new Map<string, Promise<Outcome>>();
  const keyOf = (undone: Difference[]): string => undone.map((each) => positions.get(each)).join();
  // One change is its own cause: with it undone, the project is the base.
  if (isSameCompiler && all.length === 1)
    known.set(keyOf(all), Promise.resolve(outcomeOf(before.result, project, all)));

  const differences = isByApi ? quickToUndo : all;
  const suspects = new Map<string, Promise<Difference[]>>();
  return {
    differences,
    quickToUndo,
    suspectsAt: (place) =>
      getOrCreate(suspects, placeOf(place), () => suspectsAt(place, differences, project, context, limits)),
    checkFiles: (only, undone) => checkInMemory(undone, only),
    checkProject: (undone) =>
      getOrCreate(known, keyOf(undone), () => (isByApi ? checkInMemory(undone) : checkOnDisk(undone))),
  };
}
