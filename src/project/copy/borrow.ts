// Gives a copy what a compiler may read and git does not have: ignored files, and files from outside the repository.

import { copyFileSync, mkdirSync, readlinkSync, rmSync } from "node:fs";
import path from "node:path";
import { readTextIfAny } from "../../support/files.js";
import { ancestors, isInside, isScript, linkStatOf, statOf, toPosix } from "../../support/paths.js";
import { SETTINGS_FILES } from "../package-managers/install-files.js";
import { LOCKFILES } from "../package-managers/package-manager.js";
import { filesAt, specifiersMentionedIn } from "../specifiers.js";
import { copySymbolicLink } from "./link-packages.js";
import type { CopyContext, ProjectCopy } from "./project-copy.js";
import { copyEntry, filesUnder, listIgnored } from "./working-tree.js";

const isSource = (file: string): boolean => isScript(file) || /\.(?:vue|svelte)$/.test(file);
const isConfig = (file: string): boolean => /^(?:package|[jt]sconfig.*)\.json$/.test(path.basename(file));

function isForInstall(file: string): boolean {
  const name = path.basename(file);
  return Object.hasOwn(LOCKFILES, name) || SETTINGS_FILES.includes(name) || name.endsWith(".tgz");
}

/** The paths and modules that a source imports, or that a tsconfig or a package.json names. */
function namesIn(file: string): string[] {
  if (!isSource(file) && !isConfig(file)) return [];
  const text = readTextIfAny(file) ?? "";
  return isSource(file) ? specifiersMentionedIn(text) : [...text.matchAll(/"([^"\n]*)"/g)].map(([, name = ""]) => name);
}

/** Git writes a link as it was committed, which from a copy may lead to the working tree, or nowhere. */
function redirectLinks(copy: ProjectCopy, files: string[]): void {
  for (const link of files.filter((file) => linkStatOf(file)?.isSymbolicLink())) {
    const original = copy.originalOf(link);
    const destination = path.resolve(path.dirname(original), readlinkSync(link));
    const leavesRepository = !isInside(destination, copy.originalRoot);
    if (!leavesRepository && !path.isAbsolute(readlinkSync(link))) continue;
    copy.hasLinkToOutside ||= leavesRepository;
    rmSync(link);
    copySymbolicLink(destination, link, { from: copy.originalRoot, to: copy.root });
  }
}

/** The files outside the repository that a relative name in a file stands for. */
function outsideFilesAt(name: string, from: string, { originalRoot }: ProjectCopy): string[] {
  if (!name.startsWith(".") || path.basename(from) === "package.json") return [];
  const [withoutGlob = ""] = name.split("*");
  const target = toPosix(path.resolve(path.dirname(from), withoutGlob));
  if (isInside(target, originalRoot) || isInside(originalRoot, target)) return [];
  if (!isConfig(from)) return filesAt(target);
  const files = statOf(target) ? filesUnder(target) : filesUnder(`${target}.json`);
  return files.filter((file) => isSource(file) || isConfig(file));
}

function copyOutsideFile(file: string, copy: ProjectCopy): string | undefined {
  const place = copy.placeFor(file);
  if (!place || statOf(place) || !statOf(file)?.isFile() || !copy.holds(place)) return undefined;
  mkdirSync(path.dirname(place), { recursive: true });
  copyFileSync(file, place);
  for (const folder of ancestors(path.dirname(file))) {
    if (isInside(copy.originalRoot, folder)) break;
    copy.sharePackagesOf(folder);
    // It decides what kind of module the file is.
    copyOutsideFile(path.join(folder, "package.json"), copy);
  }
  return place;
}

/** `ownFiles` are those that the copy has, as paths from its root. */
export async function borrowFiles(
  copy: ProjectCopy,
  ownFiles: string[],
  { prepare, signal }: CopyContext,
  isInGit = true,
): Promise<void> {
  const linking = { from: copy.originalRoot, to: copy.root, signal };
  const inCopy = ownFiles.map((name) => `${copy.root}/${name}`);
  redirectLinks(copy, inCopy);

  function borrow(file: string): void {
    if (!copyEntry(path.relative(copy.originalRoot, file), linking)) return;
    if (!isForInstall(file)) copy.borrowed.add(file);
    inCopy.push(copy.pathOf(file));
  }
  const ignored = isInGit ? await listIgnored(copy.originalRoot, signal) : [];
  const generated = prepare ? [] : ignored;
  for (const file of ignored.filter(isForInstall)) borrow(file);
  for (const file of generated)
    if (isSource(file) || isConfig(file) || linkStatOf(file)?.isSymbolicLink()) borrow(file);

  // Ignored JSON often holds secrets, so it is taken only where something names it.
  const jsonNames = new Set<string>();
  for (const file of inCopy) {
    const original = copy.originalOf(file);
    for (const name of namesIn(file)) {
      if (name.endsWith(".json")) jsonNames.add(path.basename(name));
      for (const outside of outsideFilesAt(name, original, copy))
        inCopy.push(...[copyOutsideFile(outside, copy) ?? []].flat());
    }
  }
  for (const file of generated) if (jsonNames.has(path.basename(file))) borrow(file);
}
