// Reads what differs between the two sides: the files that git names, and the packages that have moved.

import path from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Compiler } from "../model/compiler.js";
import type { ChangedPath } from "../project/git-diff.js";
import { LOCKFILES } from "../project/package-managers/package-manager.js";
import { unique } from "../support/collections.js";
import { isScript, linkStatOf, toPosix } from "../support/paths.js";
import type { Project } from "./build/project.js";
import type { ChangedFile } from "./changed-files.js";
import { readChangedFile } from "./changed-files.js";
import { Differences } from "./differences.js";
import type { MovedPackage } from "./moved-packages.js";
import { movedPackages } from "./moved-packages.js";
import type { Sides } from "./sides.js";

const libraryFolderOf = ({ executable, folder }: Compiler): string =>
  toPosix(executable ? path.dirname(executable) : folder);

/** From the base to the working tree, and on from there to the releases of `--with`. */
function packagesMoved({ before, after }: Sides): MovedPackage[] {
  const moved = before.copy ? movedPackages(before.copy, "before") : [];
  for (const each of after.copy ? movedPackages(after.copy, "after") : []) {
    const afterFolder = each.afterFolder && after.originalOf(each.afterFolder);
    const earlier = moved.find((first) => first.name === each.name && first.afterFolder === each.beforeFolder);
    if (earlier) Object.assign(earlier, { to: each.to, afterFolder });
    else moved.push({ ...each, afterFolder });
  }
  return moved;
}

/** It must be called before anything is built, as output may be committed. `projects` are those of both sides. */
export async function findDifferences(sides: Sides, changed: ChangedPath[], projects: Project[]): Promise<Differences> {
  const { before, after, context } = sides;
  const extensions = new Set([".json", ".vue", ".svelte"]);
  for (const file of projects.flatMap(({ sources }) => sources)) extensions.add(path.extname(file));
  function mayBeRead(file: string | undefined): boolean {
    if (file === undefined || Object.hasOwn(LOCKFILES, path.basename(file))) return false;
    // A command of the user's may generate code from anything.
    if (context.prepare || isScript(file) || extensions.has(path.extname(file))) return true;
    return [before, after].some(({ pathOf }) => linkStatOf(pathOf(file))?.isSymbolicLink());
  }

  const files: ChangedFile[] = [];
  for (const paths of changed.filter((each) => mayBeRead(each.before) || mayBeRead(each.after))) {
    const file = readChangedFile(paths, before.pathOf, after.pathOf);
    if (file) files.push(file);
    // A signal is heard only between two turns of the event loop.
    await setImmediate();
    context.signal?.throwIfAborted();
  }
  const packages = packagesMoved(sides);
  const replaced = [
    ...unique(projects.map(({ compiler }) => libraryFolderOf(compiler))),
    ...packages.flatMap(({ beforeFolder, afterFolder }) => [beforeFolder ?? [], afterFolder ?? []].flat()),
  ];
  return new Differences(files, packages, replaced.map(before.originalOf));
}
