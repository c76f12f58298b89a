// All that comes before the first check: the two sides, their projects, what differs, and how each side is built.

import { realpathSync } from "node:fs";
import path from "node:path";
import type { Checker } from "../check/checker.js";
import type { CheckResult } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import type { Session } from "../engine/session.js";
import type { Shard } from "../model/report.js";
import type { ChangedPath } from "../project/git-diff.js";
import { changedFiles } from "../project/git-diff.js";
import { allSettled, limitTo } from "../support/collections.js";
import { displayPath, toPosix } from "../support/paths.js";
import type { BuildSteps } from "./build/build.js";
import { Build } from "./build/build.js";
import { ProjectGraph } from "./build/graph.js";
import { outputFor } from "./build/outputs.js";
import type { Project } from "./build/project.js";
import type { Tree } from "./build/tree.js";
import type { Differences } from "./differences.js";
import { findDifferences } from "./find-differences.js";
import { hasSameInputs, mayBeTheSame, shareOutput } from "./inputs.js";
import type { ProjectPair } from "./pairs.js";
import { formerNamesIn, inShard, pairProjects, pairsToCompare, tsconfigsOfBase } from "./pairs.js";
import type { Sides } from "./sides.js";

export interface SetUpRequest {
  paths: string[];
  /** The values of `--ts`. */
  ts: string[];
  shard?: Shard;
  onProgress(text: string): void;
  /** Lets a change of compiler replace the options that the "after" side refuses. */
  adjustState?(before: ProjectState, after: ProjectState): Promise<ProjectState>;
}

export interface SetUp {
  checker: Checker;
  sides: Sides;
  graphs: Record<"before" | "after", ProjectGraph>;
  builds: Record<"before" | "after", Build>;
  /** The projects of all shards, and those of this one. */
  allPairs: ProjectPair[];
  pairs: ProjectPair[];
  /** Those of the base that the command asks for, with a counterpart or without. */
  baseProjects: Project[];
  differences: Differences;
  /** Of every kind, whether or not a compiler reads it. */
  changedPaths: ChangedPath[];
  /** With 1, the two sides take turns. */
  jobs: number;
}

/** Projects are known by their real paths, as the compilers and git give them. */
export const realTsconfig = (file: string): string =>
  toPosix(path.join(realpathSync(path.dirname(file)), path.basename(file)));

async function readSides(
  session: Session,
  sides: Sides,
  tsconfigs: string[],
  { paths, ts }: SetUpRequest,
): Promise<Pick<SetUp, "graphs" | "allPairs" | "baseProjects" | "changedPaths">> {
  async function readAfter(): Promise<[ProjectGraph, Project[]]> {
    await sides.openAfter();
    const graph = new ProjectGraph(session, sides.after, ts);
    return [graph, await graph.add(tsconfigs)];
  }
  async function openBefore(): Promise<ChangedPath[]> {
    await sides.openBefore();
    const { commit, before, context } = sides;
    return commit && before.copy ? changedFiles(before.copy.originalRoot, commit, context.signal) : [];
  }
  const opening = openBefore();
  if (session.jobs === 1) await opening;
  const [changedPaths, [after, projects]] = await allSettled([opening, readAfter()]);

  const formerNames = formerNamesIn(changedPaths);
  const asked = { paths, cwd: realpathSync(session.cwd) };
  const before = new ProjectGraph(session, sides.before, []);
  const baseProjects = await before.add(
    sides.commit ? await tsconfigsOfBase(sides.before, projects, formerNames, asked) : tsconfigs,
  );
  const pairs = pairProjects(baseProjects, projects, formerNames);
  const allPairs = pairsToCompare(pairs, tsconfigs.length > 1, session.warnings);
  return { graphs: { before, after }, allPairs, baseProjects, changedPaths };
}

/** Decided for all at once, since it depends on what the copy holds before anything is built. */
function plainStates(projects: Project[], tree: Tree, wasPrepared: boolean): (project: Project) => ProjectState {
  const outputs = new Map(projects.map((each) => [each, outputFor(each, projects, tree.copy, wasPrepared)]));
  return (project) => {
    const { tsconfig, compiler, options, emits } = project;
    // One that is added later must not write over what the others have read.
    const output = outputs.has(project) ? outputs.get(project) : emits ? "aside" : undefined;
    return { tsconfig, compiler, options, method: "tsc", output };
  };
}

function createBuilds(setUp: Omit<SetUp, "builds">, { onProgress, adjustState }: SetUpRequest): SetUp["builds"] {
  const { sides, graphs, pairs, differences, jobs } = setUp;
  const wasPrepared = sides.context.prepare !== undefined;
  const stateBefore = plainStates(graphs.before.all, sides.before, wasPrepared);
  const stateAfter = plainStates(graphs.after.all, sides.after, wasPrepared);
  const isSame = (one: Project) => (other: Project) =>
    one.tsconfig === other.tsconfig && JSON.stringify(one.options) === JSON.stringify(other.options);
  const isCompared = (project: Project): boolean => pairs.some(({ after }) => after === project);

  const whenFree = limitTo(jobs);
  function runWith(check: (state: ProjectState) => Promise<CheckResult>): BuildSteps["run"] {
    return (state) =>
      whenFree(async () => {
        onProgress(`Checking ${displayPath(state.tsconfig)} before and after`);
        const started = performance.now();
        return { result: await check(state), seconds: (performance.now() - started) / 1000 };
      });
  }

  const after = new Build(sides.after, {
    async stateOf(project) {
      const state: ProjectState = { ...stateAfter(project), counts: isCompared(project) || undefined };
      const earlier = graphs.before.all.find(isSame(project));
      return earlier && adjustState ? adjustState({ ...state, compiler: earlier.compiler }, state) : state;
    },
    run: runWith((state) => sides.checkAfter(state)),
  });
  const before = new Build(sides.before, {
    // The run with several checkers is needed only for an error that this one does not account for.
    stateOf: async (project) => ({ ...stateBefore(project), counts: true, hasOneChecker: true }),
    async knownResult(project, state) {
      const twin = graphs.after.all.find(isSame(project));
      if (!twin || !mayBeTheSame(project, twin, differences)) return undefined;
      const built = await after.of(twin);
      if (built.state.output !== state.output || !hasSameInputs(built.result, sides, differences)) return undefined;
      shareOutput(built.result, sides);
      return built.result;
    },
    run: runWith((state) => sides.before.check(state)),
  });
  return { before, after };
}

export async function setUpComparison(
  session: Session,
  checker: Checker,
  sides: Sides,
  tsconfigs: string[],
  request: SetUpRequest,
): Promise<SetUp> {
  const read = await readSides(session, sides, tsconfigs, request);
  const projects = [...read.graphs.before.all, ...read.graphs.after.all];
  await sides.makeRoomToBuild(projects);
  const differences = await findDifferences(sides, read.changedPaths, projects);
  const pairs = inShard(read.allPairs, request.shard);
  const setUp = { ...read, checker, sides, pairs, differences, jobs: session.jobs };
  return { ...setUp, builds: createBuilds(setUp, request) };
}
