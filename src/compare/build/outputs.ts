// Keeps a copy's build output its own: nothing of it comes from the working tree, and no experiment leaves any behind.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import type { ProjectState } from "../../check/state.js";
import type { ProjectCopy } from "../../project/copy/project-copy.js";
import { filesUnder } from "../../project/copy/working-tree.js";
import {
  ancestors,
  isDeclarationFile,
  isFile,
  isInPackage,
  isInside,
  toPosix,
  withoutScriptExtension,
} from "../../support/paths.js";
import type { Project } from "./project.js";
import { folderOf, outputPlacesOf } from "./project.js";

/**
 * Takes away the git-ignored files that some tsconfig writes, or wrote from a source that is gone. `projects` are those
 * of both sides, since the working tree may hold the output of either. Gives whether there were any.
 */
export function removeBorrowedOutput(copy: ProjectCopy, projects: Project[]): boolean {
  const places = new Set<string>();
  const stemsOfSources = new Set<string>();
  for (const project of projects.filter(({ emits, sharesOutputFolder }) => emits && !sharesOutputFolder)) {
    const own = outputPlacesOf(project).filter((place) => !isInside(folderOf(project), place));
    for (const place of own) places.add(place);
    if (own.length > 0) continue;
    for (const file of project.sources) if (!copy.borrowed.has(file)) stemsOfSources.add(withoutScriptExtension(file));
  }
  const isOutput = (file: string): boolean =>
    stemsOfSources.has(withoutScriptExtension(file)) || [...ancestors(file)].some((each) => places.has(toPosix(each)));
  const output = [...copy.borrowed].filter(isOutput);
  for (const file of output) {
    rmSync(copy.pathOf(file), { recursive: true, force: true });
    copy.borrowed.delete(file);
  }
  return output.length > 0;
}

/** Where a project's output goes. `others` are all of its side, and nothing has been built yet. */
export function outputFor(
  project: Project,
  others: Project[],
  copy: ProjectCopy | undefined,
  wasPrepared: boolean,
): ProjectState["output"] {
  if (!project.emits || !copy) return undefined;
  const places = outputPlacesOf(project);
  if (places.length === 0) return copy.hasLinkToOutside ? undefined : "in-place";

  const inCopy = places.map((place) => copy.placeFor(place));
  // A file in node_modules may be a hard link to the user's own.
  const isUnsafe = places.some(isInPackage) || inCopy.some((place) => !place || !copy.holds(place));
  if (isUnsafe) return "aside";
  if (wasPrepared && inCopy.flatMap((place) => filesUnder(place as string)).some(isDeclarationFile)) return "aside";

  // As where tsconfig.json checks the tests too, and tsconfig.build.json writes what other packages read.
  const isRead = (each: Project): boolean => others.some(({ upstream }) => upstream.includes(each));
  const overlaps = (other: Project): boolean =>
    outputPlacesOf(other).some((theirs) => places.some((place) => isInside(place, theirs) || isInside(theirs, place)));
  return !isRead(project) && others.some((other) => other.emits && isRead(other) && overlaps(other))
    ? "aside"
    : "in-place";
}

/** Takes some files out of a copy. The function that it gives puts them back, and removes those that it is told of. */
export function setOutputAside(copy: ProjectCopy, files: string[]): (written: string[]) => void {
  const kept = new Map<string, Buffer>();
  for (const file of files.map(copy.pathOf).filter(isFile)) {
    kept.set(file, readFileSync(file));
    rmSync(file);
  }
  return (written) => {
    for (const file of written.map(copy.pathOf)) if (copy.holds(file)) rmSync(file, { force: true });
    for (const [file, bytes] of kept) writeFileSync(file, bytes);
  };
}
