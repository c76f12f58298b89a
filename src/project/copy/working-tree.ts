// Lists the files of the working tree, and takes them into a copy.

import { copyFileSync, mkdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { ancestors, entriesOf, isInside, linkStatOf, statOf, toPosix } from "../../support/paths.js";
import { cacheFolder } from "../cache/folder.js";
import { namesFromGit } from "../git.js";
import { isRepository, SUBMODULE_MODE } from "./checkout.js";
import { copySymbolicLink, destinationOf, type Linking } from "./link-packages.js";

export const isInNodeModules = (name: string): boolean => name.split("/").includes("node_modules");

/** The files and links at or under a path, without packages. */
export function filesUnder(location: string): string[] {
  const stats = linkStatOf(location);
  const isLeftOut = ["node_modules", ".git"].includes(path.basename(location)) || location === toPosix(cacheFolder());
  if (!stats || isLeftOut) return [];
  if (stats.isDirectory()) return entriesOf(location).flatMap((entry) => filesUnder(`${location}/${entry}`));
  return stats.isFile() || stats.isSymbolicLink() ? [location] : [];
}

/** False where the copy has that path already, or has a file or a link that leads out of it on the way there. */
function makeRoomFor(target: string, copy: string): boolean {
  if (linkStatOf(target)) return false;
  const existing = [...ancestors(target)].find((folder) => statOf(folder)) as string;
  if (!statOf(existing)?.isDirectory() || !isInside(realpathSync.native(existing), copy)) return false;
  mkdirSync(path.dirname(target), { recursive: true });
  return true;
}

/** `name` is a path from the root. Gives whether it was copied. */
export function copyEntry(name: string, linking: Linking): boolean {
  const [source, target] = [path.join(linking.from, name), path.join(linking.to, name)];
  if (!makeRoomFor(target, linking.to)) return false;
  if (linkStatOf(source)?.isSymbolicLink()) copySymbolicLink(destinationOf(source), target, linking);
  else copyFileSync(source, target);
  return true;
}

/** The submodules that are checked out, as paths from the repository. */
export async function submodulesOf(repository: string, signal?: AbortSignal): Promise<string[]> {
  const entries = await namesFromGit(repository, ["ls-files", "-z", "--stage"], { signal });
  return entries
    .filter((entry) => entry.startsWith(SUBMODULE_MODE))
    .map((entry) => entry.slice(entry.indexOf("\t") + 1))
    .filter((name) => isRepository(path.join(repository, name)));
}

/** The files of what `git ls-files` lists, in the repository and in each submodule. */
async function listFiles(repository: string, flags: string[], signal?: AbortSignal): Promise<string[]> {
  const [names, submodules] = await Promise.all([
    namesFromGit(repository, ["ls-files", "-z", "--exclude-standard", ...flags], { signal }),
    submodulesOf(repository, signal),
  ]);
  // Git lists an ignored folder, and a repository within this one, as a whole.
  const files = names
    .filter((name) => !submodules.includes(name) && !isInNodeModules(name))
    .flatMap((name) => filesUnder(path.posix.join(repository, name.replace(/\/$/, ""))));
  const inSubmodules = submodules.map((name) => listFiles(path.posix.join(repository, name), flags, signal));
  return [...files, ...(await Promise.all(inSubmodules)).flat()];
}

export const listIgnored = (repository: string, signal?: AbortSignal): Promise<string[]> =>
  listFiles(repository, ["--others", "--ignored", "--directory"], signal);

/** What git does not ignore, committed or not. */
export const listOwnFiles = (repository: string, signal?: AbortSignal): Promise<string[]> =>
  listFiles(repository, ["--cached", "--others", "--exclude=node_modules"], signal);
