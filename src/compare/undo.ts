// Undoes some differences: in memory, for a quick check of a few files, or in a copy on disk, for plain `tsc`.

import { lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { ProjectState } from "../check/state.js";
import { mountsFor } from "../experiments/set-up.js";
import { linkPackages } from "../project/copy/link-packages.js";
import type { ProjectCopy } from "../project/copy/project-copy.js";
import { isScript, statOf } from "../support/paths.js";
import type { Tree } from "./build/tree.js";
import type { ChangedFile } from "./changed-files.js";
import { namesOf } from "./changed-files.js";
import type { Difference, Undone } from "./differences.js";
import { AFTER, differencesIn, isPackage, versionOf } from "./differences.js";
import type { MovedPackage } from "./moved-packages.js";

/** For each folder of a tree, the folder that takes its place. A package that is gone comes back beside the tsconfig. */
function earlierReleases(undone: Difference[], tree: Pick<Tree, "pathOf">, tsconfig: string): Record<string, string> {
  const mounts = undone.filter(isPackage).map(({ name, to, beforeFolder, afterFolder }: MovedPackage) => {
    const folder = afterFolder ? tree.pathOf(afterFolder) : `${path.posix.dirname(tsconfig)}/node_modules/${name}`;
    return beforeFolder ? mountsFor({ name, version: to ?? "", folder }, beforeFolder) : {};
  });
  return Object.assign({}, ...mounts);
}

/** A file cannot be taken away in memory, so one that was added is emptied, and one that was renamed has both names. */
export function undoneInMemory(
  after: ProjectState,
  tree: Tree,
  changedFiles: ChangedFile[],
  undone: Difference[],
): ProjectState {
  const isUndone = new Set(undone);
  const files = { ...after.files };
  // Those with nothing undone are given too, as a compiler keeps its program only while the same files are in memory.
  for (const changed of changedFiles) {
    const version = versionOf(changed, isUndone);
    if (version) files[tree.pathOf(version.file)] = version.text;
    const file = changed.after?.file;
    if (file) files[tree.pathOf(file)] = version?.text ?? (isScript(file) ? "export {};" : "");
  }
  const packages = undone.some(isPackage) ? earlierReleases(undone, tree, after.tsconfig) : undefined;
  return { ...after, method: "api", files, packages };
}

/** The file itself may be a link, which is then replaced. */
const liesInCopy = (file: string, copy: ProjectCopy): boolean => copy.holds(path.dirname(file));

function writeFiles(copy: ProjectCopy, changedFiles: ChangedFile[], undone: Undone): void {
  for (const file of changedFiles.flatMap(namesOf).map(copy.pathOf))
    if (liesInCopy(file, copy)) rmSync(file, { force: true });
  for (const version of changedFiles.flatMap((changed) => versionOf(changed, undone) ?? [])) {
    const file = copy.pathOf(version.file);
    if (!liesInCopy(file, copy)) continue;
    mkdirSync(path.dirname(file), { recursive: true });
    if (version.isLink) symlinkSync(version.text, file);
    else writeFileSync(file, version.text, { mode: statOf(version.file)?.mode });
  }
}

/** Leaves the copy as the "after" side. `tsconfig` is the copy's. */
export async function whileUndoneOnDisk<Value>(
  copy: ProjectCopy,
  tsconfig: string,
  changedFiles: ChangedFile[],
  undone: Difference[],
  work: () => Promise<Value>,
): Promise<Value> {
  const isUndone = new Set(undone);
  const edited = changedFiles.filter((file) => differencesIn(file).some((each) => isUndone.has(each)));
  const releases = earlierReleases(undone, copy, tsconfig);
  const newPackages = undone.filter(isPackage).flatMap(({ from, afterFolder }) => (from ? [] : (afterFolder ?? [])));
  // Sorted, a folder comes before those inside it.
  const folders = [...Object.keys(releases), ...newPackages.map(copy.pathOf)].sort();
  const aside = mkdtempSync(`${copy.root}.aside-`);
  const replaced: { folder: string; keptAt?: string }[] = [];
  try {
    writeFiles(copy, edited, isUndone);
    for (const folder of folders) {
      if (!liesInCopy(folder, copy)) continue;
      const keptAt = lstatSync(folder, { throwIfNoEntry: false }) && path.join(aside, `${replaced.length}`);
      if (keptAt) renameSync(folder, keptAt);
      replaced.unshift({ folder, keptAt });
      const release = releases[folder];
      if (!release) continue;
      mkdirSync(path.dirname(folder), { recursive: true });
      await linkPackages(".", { from: release, to: folder });
    }
    return await work();
  } finally {
    for (const { folder, keptAt } of replaced) {
      rmSync(folder, { recursive: true, force: true });
      if (keptAt) renameSync(keptAt, folder);
    }
    rmSync(aside, { recursive: true });
    writeFiles(copy, edited, AFTER);
  }
}
