// What a comparison did not see, and what the reader must know about how it saw the rest.

import type { Checker } from "../check/checker.js";
import { errorsOf } from "../check/result.js";
import { packagesLeftOut } from "../project/workspace.js";
import { groupBy, unique } from "../support/collections.js";
import { displayPath } from "../support/paths.js";
import { someOf } from "../support/text.js";
import type { ComparedProject, Project } from "./projects.js";
import type { Sides } from "./sides.js";

const namesOf = (files: string[], most?: number): string => someOf(unique(files).map(displayPath), most);

/** Clauses on the files of other languages that nothing checked. */
export async function uncheckedFiles(checker: Checker, sides: Sides, compared: ComparedProject[]): Promise<string[]> {
  const unchecked = [];
  for (const { after } of compared) {
    const tool = after.result.componentChecker;
    const wasReadByTool = (file: string): boolean =>
      (tool === "vue-tsc" && file.endsWith(".vue")) || (tool === "svelte-check" && file.endsWith(".svelte"));
    const config = await checker.configOf(after.state);
    unchecked.push(...(config.unchecked ?? []).filter(({ file }) => !wasReadByTool(file)));
  }
  return [...groupBy(unchecked, ({ reason }) => reason)].map(([reason, alike]) => {
    const names = namesOf(alike.map(({ file }) => sides.after.originalOf(file)));
    return `${names} went unchecked, as ${reason}`;
  });
}

/** `packages` are the folders of a workspace's packages, and `projects` are those of all shards. */
export async function uncheckedPackages(sides: Sides, packages: string[], projects: Project[]): Promise<string[]> {
  const included = projects.flatMap(({ config }) => config.files).map(sides.after.originalOf);
  const leftOut = await packagesLeftOut(packages, included);
  return leftOut.length > 0 ? [`${namesOf(leftOut)} went unchecked, as no tsconfig includes the sources there`] : [];
}

const MOST_GENERATED_NAMED = 5;

export function notesOn(sides: Sides, compared: ComparedProject[]): string[] {
  const notes = [...sides.notes];
  const projectsWhere = (test: (project: ComparedProject) => boolean): string =>
    namesOf(compared.filter(test).map(({ tsconfig }) => tsconfig));

  if (sides.generated.length > 0) {
    notes.push(
      `The base has these git-ignored files from the working tree: ${namesOf(sides.generated, MOST_GENERATED_NAMED)}.`,
    );
    if (compared.some(({ before }) => errorsOf(before.result).length > 0))
      notes.push("The base has errors. One that only those files bring about would be on both sides, and so not new.");
  }
  const fromSource = projectsWhere(({ after }) => after.state.method === "api");
  if (fromSource)
    notes.push(
      `For ${fromSource}, referenced projects were read from their sources, as an editor reads them, since they are not built or may have changed. The counts include that work.`,
    );
  const withoutTool = projectsWhere(
    ({ after: { result } }) => result.componentChecker === "api" && !result.toolFailure,
  );
  if (withoutTool)
    notes.push(
      `${withoutTool} has components, and no one installed checker for them, such as vue-tsc or svelte-check. So recurse-bench converted them itself, and saw only their type errors.`,
    );
  const added = projectsWhere(({ isNew }) => isNew);
  if (added) notes.push(`The base does not have ${added}, so all errors there are new, and the cost is not gated.`);
  const uncounted = projectsWhere(
    ({ after: { result } }) => result.cost.countedBy === "tsc" && result.cost.instantiations === null,
  );
  if (uncounted) notes.push("TypeScript counts instantiations only from 3.9, so the cost is not gated.");
  return notes;
}
