// Gives a copy of a project the node_modules of another, without installing anything.
//
// Files are hard links, which take no space. A symbolic link to a whole folder would be quicker, but the compiler
// follows it: a workspace's link would lead back to the other project, and an inferred type from an indirect
// dependency could no longer be named (TS2742).

import { constants, copyFileSync, linkSync, mkdirSync, readlinkSync, realpathSync, symlinkSync } from "node:fs";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "../../support/errors.js";
import { isInside } from "../../support/paths.js";

/** Neither a compiler nor a package reads these, and they are a large share of all files. */
const UNREAD = /\.(?:map|md)$/i;
export const TOOL_CACHES: RegExp = /^\.(?:cache|tmp|vite|vite-temp|vitest)$/;

export interface Linking {
  /** The two projects. A symbolic link to a place in the first leads to the same place in the second. */
  from: string;
  to: string;
  /** What `to` will be renamed to. On Windows a link holds an absolute path, so it must name that folder. */
  finalFolder?: string;
  /** Files are copied, since something may write to them. */
  copiesFiles?: boolean;
  /** A compiler is left where it is. It is then known to be the same one, and its compiled code is cached. */
  sharesCompilers?: boolean;
  signal?: AbortSignal;
}

/** What the copy has already is kept. */
function unlessExisting(create: () => void): void {
  try {
    create();
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
}

function copyFile(source: string, target: string): void {
  unlessExisting(() => copyFileSync(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE));
}

function linkFile(source: string, target: string): void {
  try {
    linkSync(source, target);
  } catch {
    // It is on another disk, or on one that has no hard links.
    copyFile(source, target);
  }
}

/** Only Windows heeds "junction", which it allows to every user. */
function linkFolder(destination: string, target: string): void {
  unlessExisting(() => symlinkSync(destination, target, "junction"));
}

export const destinationOf = (link: string): string => path.resolve(path.dirname(link), readlinkSync(link));

/** Makes `link`, which leads to `destination`, or where that lies in the first project, to its place in the second. */
export function copySymbolicLink(destination: string, link: string, { from, to, finalFolder = to }: Linking): void {
  const inCopy = path.join(finalFolder, path.relative(from, destination));
  linkFolder(isInside(destination, from) ? path.relative(path.dirname(link), inCopy) || "." : destination, link);
}

/** A promise for each file would double the time. Waiting once for each folder lets other work go on. */
async function linkContents(
  source: string,
  target: string,
  linking: Linking,
  inProject: (destination: string) => string,
): Promise<void> {
  const { signal, copiesFiles, sharesCompilers } = linking;
  signal?.throwIfAborted();
  mkdirSync(target, { recursive: true });
  const holdsPackages = path.basename(target) === "node_modules";
  for (const entry of await readdir(source, { withFileTypes: true })) {
    const [from, to] = [source + path.sep + entry.name, target + path.sep + entry.name];
    if (entry.isSymbolicLink()) copySymbolicLink(inProject(destinationOf(from)), to, linking);
    if (entry.isFile() && copiesFiles) copyFile(from, to);
    else if (entry.isFile() && !UNREAD.test(entry.name)) linkFile(from, to);
    if (!entry.isDirectory() || (holdsPackages && TOOL_CACHES.test(entry.name))) continue;
    const isCompiler = holdsPackages && /^@?typescript$/.test(entry.name);
    if (isCompiler && sharesCompilers && !copiesFiles) linkFolder(from, to);
    else await linkContents(from, to, linking, inProject);
  }
}

/** `folder` is a node_modules folder, or one inside it, as a path from either project. It may itself be a link. */
export async function linkPackages(folder: string, linking: Linking): Promise<void> {
  const source = path.join(linking.from, folder);
  const real = realpathSync(source);
  const inProject = (destination: string): string =>
    isInside(destination, real) ? path.join(source, path.relative(real, destination)) : destination;
  await linkContents(real, path.join(linking.to, folder), linking, inProject);
}
