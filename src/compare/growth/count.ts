// Counts a project's statements on both sides. It starts with the files nearest to the change, and goes on to more only
// where those do not account for the growth that `tsc` has measured.

import path from "node:path";
import type { CheckOptions } from "../../check/checker.js";
import type { BeforeAndAfter } from "../../check/compare-results.js";
import { isFinished } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import { hasOwnGauges } from "../../model/compiler.js";
import type { FileGraph } from "../../source/file-graph.js";
import { importersOf, withImporters } from "../../source/file-graph.js";
import { allSettled, unique, without } from "../../support/collections.js";
import { unlessCompilerError } from "../../support/errors.js";
import { isInPackage, isLibraryFile, shortPath } from "../../support/paths.js";
import type { ComparedProject } from "../projects.js";
import type { SetUp } from "../set-up.js";
import type { GrowthSplit } from "./rule.js";
import { allowedGrowth, changeOfAll, MOST_FOR_NEW_CODE, splitGrowth } from "./rule.js";
import type { MatchedStatement, StatementCount } from "./statements.js";
import { matchStatements } from "./statements.js";

type Side = "before" | "after";

/** Counting more files than this first saves too little to risk counting twice. */
const LARGEST_SHARE_TRIED_FIRST = 0.5;
/** The native compiler's counts by statement leave out some work, so they need only come this near. */
const SHARE_UNACCOUNTED = 0.1;
/** With less of the growth than this seen in statements, nobody can say where the rest lies. */
const LEAST_SHARE_ACCOUNTED = 0.25;

/** The state whose program the counting uses, so that a question about it reads no second one. */
function countingState(project: ComparedProject, side: Side, { sides }: SetUp): ProjectState {
  const state = sides[side].stateForApi(project[side].state);
  return !hasOwnGauges(state.compiler) ? state : { ...state, gauges: {} };
}

/** A package's file is known by a name that no install or release changes, and is counted as a whole. */
function portable(count: StatementCount): StatementCount {
  if (isLibraryFile(count.file)) return { ...count, file: path.basename(count.file), line: 0 };
  return isInPackage(count.file) ? { ...count, file: `/node_modules/${shortPath(count.file)}`, line: 0 } : count;
}

/** A file that only one program has is new code, or gone, though git has it on both sides. A new release is not. */
function withFilesThatCameOrWent(
  statements: MatchedStatement[],
  { before, after, differences }: ComparedProject,
): MatchedStatement[] {
  const namesIn = ({ programFiles = [] }: typeof before.result): Set<string> =>
    new Set(programFiles.map((file) => portable({ file, line: 0, instantiations: 0 }).file));
  const [was, is] = [namesIn(before.result), namesIn(after.result)];
  const upgraded = differences.packages
    .filter(({ from, to }) => from && to)
    .map(({ name }) => `/node_modules/${name}/`);
  return statements.map((statement) => {
    const { file, kind } = statement;
    const staysAsItIs = kind !== "untouched" || differences.fileNamed(file) || was.has(file) === is.has(file);
    if (staysAsItIs || upgraded.some((folder) => file.startsWith(folder))) return statement;
    return { ...statement, kind: is.has(file) ? "new" : "gone" };
  });
}

/** `files` has each side's own names. Without it, all are counted. `undefined` where the compiler gives no counts. */
export async function countStatements(
  project: ComparedProject,
  setUp: SetUp,
  options: CheckOptions,
  files?: Record<Side, string[]>,
): Promise<MatchedStatement[] | undefined> {
  async function countOn(side: Side): Promise<StatementCount[] | undefined> {
    const scope: ProjectState["scope"] = files && { kind: "among", files: files[side] };
    const state: ProjectState = { ...countingState(project, side, setUp), method: "statements", scope };
    const result = await setUp.checker.check(state, options).catch(unlessCompilerError);
    const isCounted =
      result && isFinished(result) && (result.cost.instantiations !== null || files?.[side].length === 0);
    return isCounted ? setUp.sides[side].resultOf(result).cost.byStatement.map(portable) : undefined;
  }
  const first = countOn("before");
  if (setUp.jobs === 1) await first;
  const [before, after] = await allSettled([first, countOn("after")]);
  return before && after && withFilesThatCameOrWent(matchStatements(before, after, project.differences.files), project);
}

/** The changed files with those that import them, and then with all that lead to them. */
function filesNearChange(project: ComparedProject, { sides }: SetUp, graph: FileGraph): string[][] {
  const { before, differences } = project;
  const all = Object.keys(graph.imports);
  const earlier = new Set(before.result.programFiles);
  const isChanged = (file: string): boolean => differences.fileNamed(file) !== undefined || !earlier.has(file);
  const changed = all.filter((file) => isChanged(sides.after.nameOf(file)));
  const reached = [...withImporters(changed, graph)];
  const ownCount = (files: string[]): number => files.filter((file) => !isInPackage(file)).length;
  const direct = unique([...changed, ...importersOf(changed, graph)]);
  const isLocal =
    differences.packages.every(({ from }) => from === null) &&
    !graph.ambient.some((file) => earlier.has(sides.after.nameOf(file)) && reached.includes(file));
  const choices = isLocal && reached.length > direct.length ? [direct, reached] : [direct];
  return choices.filter((files) => ownCount(files) <= LARGEST_SHARE_TRIED_FIRST * ownCount(all));
}

async function splitNearChange(
  project: ComparedProject,
  setUp: SetUp,
  total: BeforeAndAfter,
  options: CheckOptions,
): Promise<GrowthSplit | undefined> {
  const { checker, sides } = setUp;
  const [graph, earlierFiles] = await allSettled([
    unlessNoAnswer(checker.ask(countingState(project, "after", setUp), "fileGraph", [], options)),
    unlessNoAnswer(checker.ask(countingState(project, "before", setUp), "fileNames", [], options)),
  ]);
  if (!graph || !earlierFiles) return undefined;
  const growth = total.after - total.before;
  const slack = Math.max(allowedGrowth(total.before) / 2, SHARE_UNACCOUNTED * growth);

  for (const after of filesNearChange(project, setUp, graph)) {
    const names = new Set(after.map(sides.after.nameOf));
    const isWanted = (name: string): boolean => names.has(name) || project.differences.fileNamed(name) !== undefined;
    const before = earlierFiles.filter((file) => isWanted(sides.before.nameOf(file)));
    const statements = await countStatements(project, setUp, options, { before, after });
    if (!statements) return undefined;
    const split = splitGrowth(statements, total);
    const excess = changeOfAll(statements) - growth;
    // Where no further file imports any of these, none can have got costlier, and too high a count can only fail.
    const passesAnyway = split.faults.length === 0 && without(importersOf(after, graph), after).length === 0;
    const addsUp = excess >= -slack && (excess <= slack || passesAnyway);
    if (addsUp && split.newCode <= MOST_FOR_NEW_CODE) return split;
  }
  return undefined;
}

/** For a project whose total has grown. Gives why it cannot be split where that is so, to complete "as …". */
export async function splitByStatement(
  project: ComparedProject,
  setUp: SetUp,
  options: CheckOptions,
): Promise<GrowthSplit | string> {
  const { before, after, differences, verdict } = project;
  const total = verdict.instantiations as BeforeAndAfter;
  const ownFilesOf = ({ programFiles = [] }: typeof before.result): string[] =>
    programFiles.filter((file) => !isInPackage(file) && !isLibraryFile(file));
  const [was, is] = [new Set(ownFilesOf(before.result)), ownFilesOf(after.result)];
  const isCodeTheSame = is.length === was.size && is.every((file) => was.has(file) && !differences.fileNamed(file));
  // An option such as `types` may bring in further declarations, and those are more code.
  const hasMoreFiles = (after.result.programFiles?.length ?? 0) > (before.result.programFiles?.length ?? 0);
  if (isCodeTheSame && (differences.packages.length > 0 || !hasMoreFiles)) {
    const instantiations = total.after - total.before;
    const faults = [{ kind: "untouched", instantiations } as const];
    return { untouchedCode: instantiations, newCode: 0, statements: [], written: [], faults };
  }

  const near = await splitNearChange(project, setUp, total, options).catch(unlessCompilerError);
  if (near) return near;
  const statements = await countStatements(project, setUp, options);
  if (!statements) return `TypeScript ${after.result.compiler} gave no count for each statement`;
  const isAccountedFor = changeOfAll(statements) >= LEAST_SHARE_ACCOUNTED * (total.after - total.before);
  return isAccountedFor ? splitGrowth(statements, total) : "most of the growth could not be traced to any statement";
}
