// Finds the projects to compare, and checks each on both sides.

import path from "node:path";
import type { Checker } from "../check/checker.js";
import type { CheckResult } from "../check/result.js";
import { emptyResult, errorsOf } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { NOT_BUILT } from "../engine/checks/with-tsc.js";
import type { Session } from "../engine/session.js";
import type { Shard } from "../model/report.js";
import { projectsOf } from "../project/find-projects.js";
import type { Tsconfig } from "../project/read-config.js";
import { uniqueBy } from "../support/collections.js";
import { isFile } from "../support/paths.js";
import type { Differences } from "./differences.js";
import { AFTER, BEFORE } from "./differences.js";
import type { Sides } from "./sides.js";
import { inWorkingTree } from "./sides.js";
import type { Verdict } from "./verdict.js";
import { isAboutOption, verdictOf } from "./verdict.js";

export interface Project {
  /** As the working tree names it. */
  tsconfig: string;
  config: Tsconfig;
  before: ProjectState;
  after: ProjectState;
}

export interface Side {
  /** With the paths of its own tree. */
  state: ProjectState;
  /** With the paths of the working tree. */
  result: CheckResult;
}

export interface ComparedProject extends Pick<Project, "tsconfig" | "config"> {
  before: Side;
  after: Side;
  /** The base has no such project, and its result is an empty one. */
  isNew: boolean;
  verdict: Verdict;
  /** How long the two checks took. */
  seconds: number;
}

/** Those of some tsconfigs and of their references. `ts` has the values of `--ts`. */
export async function listProjects(
  session: Session,
  sides: Sides,
  tsconfigs: string[],
  ts: string[],
): Promise<Project[]> {
  const projects: Project[] = [];
  for (const file of tsconfigs) {
    const folder = path.dirname(file);
    const oldCompiler = await session.compilers.resolveOne([], "--ts", sides.before.pathOf(folder));
    const compiler = await session.compilers.resolveOne(ts, "--ts", sides.after.pathOf(folder));
    const isOneOfMany = tsconfigs.length > 1;
    for (const config of await projectsOf(session, sides.after.pathOf(file), compiler, { isOneOfMany })) {
      const tsconfig = sides.after.originalOf(config.file);
      const before = { tsconfig: sides.before.pathOf(tsconfig), compiler: oldCompiler };
      projects.push({ tsconfig, config, before, after: { tsconfig: config.file, compiler } });
    }
  }
  return uniqueBy(projects, ({ tsconfig }) => tsconfig);
}

export function inShard(projects: Project[], { index, total }: Shard = { index: 1, total: 1 }): Project[] {
  return projects.filter((_, position) => position % total === index - 1);
}

export interface CheckContext {
  checker: Checker;
  sides: Sides;
  differences: Differences;
  tolerance: number;
  /** With 1, the two sides take turns. */
  jobs: number;
}

/** The API replaces an option that the compiler refuses, so `tsc` is asked for those. */
async function checkFromSource(checker: Checker, state: ProjectState): Promise<CheckResult> {
  const options = await checker.check({ ...state, method: "tsc", scope: { kind: "options" } });
  const optionErrors = errorsOf(options).filter(isAboutOption);
  return { ...(await checker.check(state)), optionErrors };
}

/** What a build wrote is the working tree's on both sides, so a change to a referenced project would show on neither. */
function mayHaveChangedReferences({ config }: Project, { sides, differences }: CheckContext): boolean {
  const own = new Set(config.files.map(sides.after.originalOf));
  return config.references.length > 0 && differences.files.some(({ after }) => !after || !own.has(after.file));
}

export async function compareProject(project: Project, context: CheckContext): Promise<ComparedProject> {
  const { checker, sides, differences, tolerance, jobs } = context;
  const { tsconfig, config } = project;
  const renamed = differences.files.find(({ after }) => after?.file === tsconfig)?.before;
  const oldState = renamed ? { ...project.before, tsconfig: sides.before.pathOf(renamed.file) } : project.before;
  const isNew = !isFile(oldState.tsconfig);

  async function checkSide(name: "before" | "after", method: "tsc" | "api"): Promise<Side> {
    const state: ProjectState = { ...(name === "before" ? oldState : project.after), method, counts: true };
    if (name === "before" && isNew) return { state, result: emptyResult(state) };
    const result = await (method === "tsc" ? checker.check(state) : checkFromSource(checker, state));
    return { state, result: inWorkingTree(result, sides[name]) };
  }
  async function checkBoth(method: "tsc" | "api"): Promise<[Side, Side]> {
    if (jobs > 1) return Promise.all([checkSide("before", method), checkSide("after", method)]);
    return [await checkSide("before", method), await checkSide("after", method)];
  }

  const started = performance.now();
  const plain = mayHaveChangedReferences(project, context) ? undefined : await checkBoth("tsc");
  const lacksBuild = plain?.some(({ result }) => errorsOf(result).some(({ code }) => code === NOT_BUILT));
  const [before, after] = plain && !lacksBuild ? plain : await checkBoth("api");
  const verdict = verdictOf(before.result, after.result, differences.between(BEFORE, AFTER), tolerance);
  return { tsconfig, config, before, after, isNew, verdict, seconds: (performance.now() - started) / 1000 };
}
