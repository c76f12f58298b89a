// What a comparison did not see, and what the reader must know about how it saw the rest.

import { unresolvedNameIn } from "../check/unresolved.js";
import { packagesLeftOut } from "../project/workspace.js";
import { groupBy, unique } from "../support/collections.js";
import { unlessUserError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { someOf } from "../support/text.js";
import type { ProjectPair } from "./pairs.js";
import type { ComparedProject } from "./projects.js";
import type { SetUp } from "./set-up.js";
import { borrowedBy } from "./unseen.js";

const namesOf = (files: string[]): string => someOf(unique(files).map(displayPath));

/** Clauses on the files of other languages that nothing checked. */
export async function uncheckedFiles(compared: ComparedProject[], { checker, sides }: SetUp): Promise<string[]> {
  const unchecked = [];
  for (const { after } of compared) {
    const tool = after.result.componentChecker;
    const wasReadByTool = (file: string): boolean =>
      (tool === "vue-tsc" && file.endsWith(".vue")) || (tool === "svelte-check" && file.endsWith(".svelte"));
    const config = await checker.configOf(sides.after.stateForApi(after.state)).catch(unlessUserError);
    unchecked.push(...(config?.unchecked ?? []).filter(({ file }) => !wasReadByTool(file)));
  }
  return [...groupBy(unchecked, ({ reason }) => reason)].map(([reason, alike]) => {
    const names = namesOf(alike.map(({ file }) => sides.after.originalOf(file)));
    return `${names} went unchecked, as ${reason}`;
  });
}

/** `packages` are the folders of a workspace's packages, and `pairs` are those of all shards. */
export async function uncheckedPackages(packages: string[], pairs: ProjectPair[]): Promise<string[]> {
  const included = pairs.flatMap(({ after }) => (after.kind === "unreadable" ? after.tsconfig : after.sources));
  const leftOut = await packagesLeftOut(packages, included);
  return leftOut.length > 0 ? [`${namesOf(leftOut)} went unchecked, as no tsconfig includes the sources there`] : [];
}

export function notesOn(compared: ComparedProject[], setUp: SetUp): string[] {
  const notes = [...setUp.sides.notes];
  const projectsWhere = (test: (project: ComparedProject) => boolean): string =>
    namesOf(compared.filter(test).map(({ tsconfig }) => tsconfig));

  const borrowed = compared.flatMap(({ before }) => borrowedBy(before, setUp));
  if (borrowed.length > 0)
    notes.push(
      `The base has these git-ignored files from the working tree: ${namesOf(borrowed)}. A cost that the branch brings through them is not seen, unless --prepare generates them on each side.`,
    );
  const withMendedImport = projectsWhere(({ verdict }) => verdict.goneErrors.some((error) => unresolvedNameIn(error)));
  if (withMendedImport)
    notes.push(
      `The base of ${withMendedImport} has imports that lead nowhere and so cost nothing, so the cost is not gated.`,
    );
  for (const { tsconfig, verdict } of compared.filter((project) => project.verdict.whyNotSplit))
    notes.push(`The total of ${displayPath(tsconfig)} is gated, new code included, as ${verdict.whyNotSplit}.`);
  const withoutTool = projectsWhere(
    ({ after: { result } }) => result.componentChecker === "api" && !result.toolFailure,
  );
  if (withoutTool)
    notes.push(
      `${withoutTool} has components, and no one installed checker for them, such as vue-tsc or svelte-check. So recurse-bench converted them itself, and saw only their type errors.`,
    );
  const added = projectsWhere(({ isNew, after }) => isNew && after.project.kind === "sources");
  if (added) notes.push(`The base does not have ${added}, so all errors there are new, and the cost is not gated.`);
  const uncounted = projectsWhere(
    ({ after: { result } }) => result.cost.countedBy === "tsc" && result.cost.instantiations === null,
  );
  if (uncounted) notes.push("TypeScript counts instantiations only from 3.9, so the cost is not gated.");
  return notes;
}
