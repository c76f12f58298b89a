// Which packages differ between two installs of one project.

import path from "node:path";
import { globSync } from "tinyglobby";
import type { ProjectCopy } from "../project/copy/project-copy.js";
import { DEPENDENCY_GROUPS, type InstalledPackage, installedAs, rangesIn } from "../project/packages.js";
import { unique } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { compareText } from "../support/text.js";

export interface MovedPackage {
  /** The name that it is imported by. */
  name: string;
  /** Null for a package that is new. */
  from: string | null;
  /** Null for one that is gone, and the same as `from` where only its files differ. */
  to: string | null;
  /** Its real folder on each side. */
  beforeFolder: string | null;
  afterFolder: string | null;
  /** One of the project's own package.json files asks for it. */
  isDirect: boolean;
}

/** What one import finds in the copy and in the working tree. */
interface Pair {
  name: string;
  inCopy?: InstalledPackage;
  inWorkingTree?: InstalledPackage;
  isDirect: boolean;
}

const GROUPS_OF_A_PACKAGE = ["dependencies", "optionalDependencies", "peerDependencies"];

function pairsOf(copyFolder: string | undefined, workingFolder: string | undefined, isDirect: boolean): Pair[] {
  const groups = isDirect ? [...DEPENDENCY_GROUPS, "peerDependencies"] : GROUPS_OF_A_PACKAGE;
  const namesIn = (folder?: string): string[] => (folder ? rangesIn(folder, ...groups).map(([name]) => name) : []);
  const find = (name: string, from?: string): InstalledPackage | undefined =>
    from === undefined ? undefined : installedAs(name, from);
  return unique([...namesIn(copyFolder), ...namesIn(workingFolder)]).map((name) => ({
    name,
    inCopy: find(name, copyFolder),
    inWorkingTree: find(name, workingFolder),
    isDirect,
  }));
}

/** Follows the dependencies on both sides together, as each package manager lays them out in its own way. */
function allPairs(copy: ProjectCopy): Pair[] {
  const pending = copy.packageFolders.flatMap((folder) => pairsOf(folder, copy.originalOf(folder), true));
  const pairs = new Map<string, Pair>();
  for (const pair of pending) {
    const key = `${pair.inCopy?.folder}\0${pair.inWorkingTree?.folder}`;
    if (pairs.has(key)) continue;
    pairs.set(key, pair);
    pending.push(...pairsOf(pair.inCopy?.folder, pair.inWorkingTree?.folder, false));
  }
  return [...pairs.values()];
}

const releaseOf = (found?: InstalledPackage): string | undefined => found && `${found.name}@${found.version}`;

/** A patch, a git dependency or a `file:` copy can change and keep its version. */
function haveOtherTypes(first: string, second: string): boolean {
  if (first === second) return false;
  const typesIn = (cwd: string): string[] => globSync("**/*.{ts,tsx,mts,cts}", { cwd, ignore: ["node_modules/**"] });
  const textOf = (folder: string, name: string): string | undefined => readTextIfAny(path.join(folder, name));
  return unique([...typesIn(first), ...typesIn(second)]).some((name) => textOf(first, name) !== textOf(second, name));
}

/** `side` says which of the two the copy is. The working tree is the other. Direct dependencies come first. */
export function movedPackages(copy: ProjectCopy, side: "before" | "after"): MovedPackage[] {
  if (!copy.hasOwnPackages) return [];
  const pairs = allPairs(copy);
  const releasesInCopy = new Set(pairs.map(({ inCopy }) => releaseOf(inCopy)));
  const releasesInWorkingTree = new Set(pairs.map(({ inWorkingTree }) => releaseOf(inWorkingTree)));
  const hasMoved = ({ inCopy, inWorkingTree, isDirect }: Pair): boolean => {
    // A release that only gained or lost a dependent has not moved.
    if (!inCopy) return !releasesInCopy.has(releaseOf(inWorkingTree)) && inWorkingTree !== undefined;
    if (!inWorkingTree) return !releasesInWorkingTree.has(releaseOf(inCopy));
    if (releaseOf(inCopy) !== releaseOf(inWorkingTree)) return true;
    return isDirect && haveOtherTypes(inCopy.folder, inWorkingTree.folder);
  };
  const moved = pairs.filter(hasMoved).map(({ name, inCopy, inWorkingTree, isDirect }) => {
    const [before, after] = side === "before" ? [inCopy, inWorkingTree] : [inWorkingTree, inCopy];
    return {
      name,
      from: before?.version ?? null,
      to: after?.version ?? null,
      beforeFolder: before?.folder ?? null,
      afterFolder: after?.folder ?? null,
      isDirect,
    };
  });
  return moved.sort((a, b) => Number(b.isDirect) - Number(a.isDirect) || compareText(a.name, b.name));
}
