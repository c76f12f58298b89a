// Gives a copy of a project the node_modules of another, without installing anything.
//
// Files are hard links, which take no space. A symbolic link to a whole folder would be quicker, but the compiler
// follows it: a workspace's link would lead back to the other project, and an inferred type from an indirect
// dependency could no longer be named (TS2742).

import {
  constants,
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
} from "node:fs";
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

function linkFile(source: string, target: string): void {
  try {
    linkSync(source, target);
  } catch {
    // It is on another disk, or on one that has no hard links.
    unlessExisting(() => copyFileSync(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE));
  }
}

/** Only Windows heeds "junction", which it allows to every user. */
function linkFolder(destination: string, target: string): void {
  unlessExisting(() => symlinkSync(destination, target, "junction"));
}

export function copySymbolicLink(source: string, target: string, { from, to }: Linking): void {
  const destination = path.resolve(path.dirname(source), readlinkSync(source));
  const inCopy = path.join(to, path.relative(from, destination));
  linkFolder(isInside(destination, from) ? path.relative(path.dirname(target), inCopy) || "." : destination, target);
}

/** A promise for each file would double the time. Waiting once for each folder lets other work go on. */
async function linkContents(source: string, target: string, linking: Linking): Promise<void> {
  linking.signal?.throwIfAborted();
  mkdirSync(target, { recursive: true });
  const holdsPackages = path.basename(source) === "node_modules";
  for (const entry of await readdir(source, { withFileTypes: true })) {
    const [from, to] = [source + path.sep + entry.name, target + path.sep + entry.name];
    if (entry.isSymbolicLink()) copySymbolicLink(from, to, linking);
    if (entry.isFile() && !UNREAD.test(entry.name)) linkFile(from, to);
    if (!entry.isDirectory() || (holdsPackages && TOOL_CACHES.test(entry.name))) continue;
    const isCompiler = holdsPackages && /^@?typescript$/.test(entry.name);
    if (isCompiler && linking.sharesCompilers) linkFolder(from, to);
    else await linkContents(from, to, linking);
  }
}

/** `folder` is a node_modules folder, or one inside it, as a path from either project. */
export async function linkPackages(folder: string, linking: Linking): Promise<void> {
  const [source, target] = [path.join(linking.from, folder), path.join(linking.to, folder)];
  if (!lstatSync(source).isSymbolicLink()) return linkContents(source, target, linking);
  mkdirSync(path.dirname(target), { recursive: true });
  linkFolder(realpathSync(source), target);
}
