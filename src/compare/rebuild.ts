// Checks a project in a copy with some differences undone, after building again whatever those reach it through.

import type { CheckOptions } from "../check/checker.js";
import type { CheckResult } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { runPrepare } from "../project/copy/prepare.js";
import type { ProjectCopy } from "../project/copy/project-copy.js";
import { isInside } from "../support/paths.js";
import type { BuiltProject } from "./build/build.js";
import { setOutputAside } from "./build/outputs.js";
import { folderOf } from "./build/project.js";
import { namesOf } from "./changed-files.js";
import type { Difference } from "./differences.js";
import { differencesIn, isPackage } from "./differences.js";
import { changesResolution } from "./inputs.js";
import type { Sides } from "./sides.js";
import type { Relevant } from "./suspects.js";
import { readsFile } from "./suspects.js";
import { whileUndoneOnDisk } from "./undo.js";

/** The copies in which the user's command was last run with something undone. */
const preparedForExperiment = new WeakSet<ProjectCopy>();

function projectsToRebuild(
  { files, upstream }: Relevant,
  undone: Difference[],
  wasPreparedAgain: boolean,
): BuiltProject[] {
  const isUndone = new Set(undone);
  const edited = files.filter((file) => differencesIn(file).some((each) => isUndone.has(each)));
  const reachesAll = wasPreparedAgain || undone.some(isPackage) || edited.some(changesResolution);
  const stale: BuiltProject[] = [];
  for (const built of upstream) {
    const reads = readsFile(built);
    const isEdited = edited.flatMap(namesOf).some((file) => reads(file) || isInside(file, folderOf(built.project)));
    const readsStale = stale.some(({ project }) => built.project.upstream.includes(project));
    if (reachesAll || isEdited || readsStale) stale.push(built);
  }
  return stale;
}

/** Whether a difference may reach the project only through the command of `--prepare`. */
function needsPreparing(own: BuiltProject, { files }: Relevant, undone: Difference[]): boolean {
  const reads = readsFile(own);
  const outside = new Set(files.filter((file) => !namesOf(file).some(reads)).flatMap(differencesIn));
  return undone.some((each) => isPackage(each) || outside.has(each));
}

/** `state` is that of `own`, with any changes to how it is counted. The copy's sources and output are left as they were. */
export async function checkUndone(
  sides: Sides,
  own: BuiltProject,
  state: ProjectState,
  relevant: Relevant,
  undone: Difference[],
  options: CheckOptions,
): Promise<CheckResult> {
  const tree = await sides.writable();
  const copy = tree.copy as ProjectCopy;
  const { prepare } = sides.context;
  const isNeeded = prepare !== undefined && needsPreparing(own, relevant, undone);
  const preparesAgain = isNeeded || preparedForExperiment.has(copy);
  const stale = projectsToRebuild(relevant, undone, preparesAgain);

  return whileUndoneOnDisk(copy, copy.pathOf(state.tsconfig), relevant.files, undone, async () => {
    if (prepare && preparesAgain) {
      preparedForExperiment.add(copy);
      await runPrepare(copy, prepare, "the working tree, with some changes undone", options.signal);
      if (!isNeeded) preparedForExperiment.delete(copy);
    }
    const restoreOutput = setOutputAside(
      copy,
      [...stale, own].flatMap(({ result }) => result.outputFiles ?? []),
    );
    const written: string[][] = [];
    async function build(each: ProjectState): Promise<CheckResult> {
      const result = await tree.check(each, { ...options, again: "warm" });
      written.push(result.outputFiles ?? []);
      return result;
    }
    try {
      for (const built of stale)
        if (built.state.output === "in-place") await build({ ...built.state, counts: undefined });
      return await build(state);
    } finally {
      restoreOutput(written.flat());
    }
  });
}
