// Gives a copy of a project the node_modules of another, without installing anything.
//
// Files are hard links, which take no space. A symbolic link to a whole folder would be quicker, but the compiler
// follows it: a workspace's link would lead back to the other project, and an inferred type from an indirect
// dependency could no longer be named (TS2742).

import { constants } from "node:fs";
import { copyFile, link, lstat, mkdir, readdir, readlink, realpath, symlink } from "node:fs/promises";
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
function unlessExisting(error: unknown): void {
  if (codeOf(error) !== "EEXIST") throw error;
}

async function linkFile(source: string, target: string): Promise<void> {
  try {
    await link(source, target);
  } catch {
    // It is on another disk, or on one that has no hard links.
    await copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE).catch(unlessExisting);
  }
}

/** Only Windows heeds "junction", which it allows to every user. */
const linkFolder = (destination: string, target: string): Promise<void> =>
  symlink(destination, target, "junction").catch(unlessExisting);

export async function copySymbolicLink(source: string, target: string, { from, to }: Linking): Promise<void> {
  const destination = path.resolve(path.dirname(source), await readlink(source));
  if (!isInside(destination, from)) return linkFolder(destination, target);
  const inCopy = path.join(to, path.relative(from, destination));
  return linkFolder(path.relative(path.dirname(target), inCopy) || ".", target);
}

async function linkContents(source: string, target: string, linking: Linking): Promise<void> {
  linking.signal?.throwIfAborted();
  await mkdir(target, { recursive: true });
  const holdsPackages = path.basename(source) === "node_modules";
  const entries = await readdir(source, { withFileTypes: true });
  const results = await Promise.allSettled(
    entries.map(async (entry) => {
      const [from, to] = [path.join(source, entry.name), path.join(target, entry.name)];
      if (entry.isSymbolicLink()) return copySymbolicLink(from, to, linking);
      if (entry.isFile() && !UNREAD.test(entry.name)) return linkFile(from, to);
      if (!entry.isDirectory() || (holdsPackages && TOOL_CACHES.test(entry.name))) return;
      const isCompiler = holdsPackages && /^@?typescript$/.test(entry.name);
      return isCompiler && linking.sharesCompilers ? linkFolder(from, to) : linkContents(from, to, linking);
    }),
  );
  // Only now, so that nothing is still being written when the caller removes the copy.
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

/** `folder` is a node_modules folder, or one inside it, as a path from either project. */
export async function linkPackages(folder: string, linking: Linking): Promise<void> {
  const [source, target] = [path.join(linking.from, folder), path.join(linking.to, folder)];
  if ((await lstat(source)).isSymbolicLink()) await linkFolder(await realpath(source), target);
  else await linkContents(source, target, linking);
}
