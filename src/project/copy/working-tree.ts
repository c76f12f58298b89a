// Takes files from the working tree into a copy.

import { copyFileSync, lstatSync, mkdirSync, realpathSync, type Stats } from "node:fs";
import path from "node:path";
import { glob } from "tinyglobby";
import { cacheFolder } from "../../engine/compilers/cache-folder.js";
import { ancestors, entriesOf, isInside, isScript, statOf } from "../../support/paths.js";
import { namesFromGit } from "../git.js";
import { SETTINGS_FILES } from "../package-managers/install-files.js";
import { LOCKFILES } from "../package-managers/package-manager.js";
import { isRepository, SUBMODULE_MODE } from "./checkout.js";
import { copySymbolicLink, type Linking } from "./link-packages.js";

/** What git ignores can be gigabytes. Only what a compiler or a package manager could read is taken. */
function isReadable(name: string): boolean {
  const isForInstall = Object.hasOwn(LOCKFILES, name) || SETTINGS_FILES.includes(name);
  return isScript(name) || /\.(?:json|vue|svelte|tgz)$/.test(name) || isForInstall;
}

function linkStatOf(file: string): Stats | undefined {
  try {
    return lstatSync(file);
  } catch {
    return undefined;
  }
}

export const isInNodeModules = (name: string): boolean => name.split("/").includes("node_modules");

/** False where the copy has that path already, or has a file or a link that leads out of it on the way there. */
function makeRoomFor(target: string, copy: string): boolean {
  if (linkStatOf(target)) return false;
  const existing = [...ancestors(target)].find((folder) => statOf(folder)) as string;
  if (!statOf(existing)?.isDirectory() || !isInside(realpathSync(existing), copy)) return false;
  mkdirSync(path.dirname(target), { recursive: true });
  return true;
}

function copyEntry(name: string, stats: Stats, linking: Linking): boolean {
  const [source, target] = [path.join(linking.from, name), path.join(linking.to, name)];
  if (!makeRoomFor(target, linking.to)) return false;
  if (stats.isSymbolicLink()) copySymbolicLink(source, target, linking);
  else copyFileSync(source, target);
  return true;
}

/** Gives whether it copied anything. */
function copyReadable(name: string, linking: Linking): boolean {
  const source = path.join(linking.from, name);
  const stats = linkStatOf(source);
  if (!stats || isInNodeModules(name)) return false;
  if (!stats.isDirectory()) {
    const isWanted = stats.isSymbolicLink() || (stats.isFile() && isReadable(path.basename(name)));
    return isWanted && copyEntry(name, stats, linking);
  }
  if (source === cacheFolder()) return false;
  let hasCopied = false;
  for (const entry of entriesOf(source)) {
    if (entry !== ".git" && copyReadable(`${name}/${entry}`, linking)) hasCopied = true;
  }
  return hasCopied;
}

/** What `git ls-files` lists, in the repository and in each submodule. */
async function listFiles(repository: string, flags: string[], signal?: AbortSignal): Promise<string[]> {
  const names = await namesFromGit(repository, ["ls-files", "-z", "--exclude-standard", ...flags], { signal });
  for (const entry of await namesFromGit(repository, ["ls-files", "-z", "--stage"], { signal })) {
    if (!entry.startsWith(SUBMODULE_MODE)) continue;
    const submodule = entry.slice(entry.indexOf("\t") + 1);
    if (!isRepository(path.join(repository, submodule))) continue;
    for (const name of await listFiles(path.join(repository, submodule), flags, signal))
      names.push(`${submodule}/${name}`);
  }
  return names.map((name) => name.replace(/\/$/, ""));
}

/** Copies what git ignores and the copy lacks, such as `.svelte-kit`. Gives the files and folders that it took from. */
export async function copyIgnoredFiles(linking: Linking): Promise<string[]> {
  const copied: string[] = [];
  for (const name of await listFiles(linking.from, ["--others", "--ignored", "--directory"], linking.signal)) {
    if (copyReadable(name, linking)) copied.push(name);
  }
  return copied;
}

/** Copies what git does not ignore, committed or not, and gives the paths. */
export async function copyOwnFiles(linking: Linking): Promise<string[]> {
  const copied: string[] = [];
  for (const name of await listFiles(
    linking.from,
    ["--cached", "--others", "--exclude=node_modules"],
    linking.signal,
  )) {
    const stats = linkStatOf(path.join(linking.from, name));
    if (!stats || isInNodeModules(name)) continue;
    // Git lists a repository within this one as a whole.
    if (stats.isDirectory()) copyReadable(name, linking);
    else copyEntry(name, stats, linking);
    copied.push(name);
  }
  return copied;
}

/** For a project that is in no repository. */
export async function copyAllFiles(linking: Linking): Promise<string[]> {
  const ignore = ["**/node_modules/**"];
  const names = await glob("**", { cwd: linking.from, dot: true, ignore, followSymbolicLinks: false });
  const outsideCache = names.filter((name) => !isInside(path.join(linking.from, name), cacheFolder()));
  for (const name of outsideCache) copyEntry(name, lstatSync(path.join(linking.from, name)), linking);
  return outsideCache;
}
