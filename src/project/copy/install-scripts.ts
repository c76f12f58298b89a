// No install script runs in a copy. This makes up for the two things that such scripts most often do to types.

import path from "node:path";
import { readManifest } from "../../engine/compilers/installed.js";
import { entriesOf, statOf, toPosix } from "../../support/paths.js";
import { GitError, runGit } from "../git.js";
import { linkPackages, TOOL_CACHES } from "./link-packages.js";
import type { ProjectCopy } from "./project-copy.js";

const PACKAGE_MANAGERS_OWN = /^\.(?:bin|pnpm|store|bun|ignored)/;

const isFolder = (location: string): boolean => statOf(location)?.isDirectory() ?? false;

/** Takes folders such as node_modules/.prisma from the working tree. `modules` is a node_modules, as a path from the root. */
export async function linkGeneratedFolders(copy: ProjectCopy, modules: string): Promise<void> {
  const { originalRoot: from, root: to } = copy;
  const inStore = entriesOf(path.join(from, modules, ".pnpm")).map((id) =>
    path.join(modules, ".pnpm", id, "node_modules"),
  );
  for (const parent of [modules, ...inStore].filter((each) => isFolder(path.join(to, each)))) {
    for (const entry of entriesOf(path.join(from, parent))) {
      if (!entry.startsWith(".") || PACKAGE_MANAGERS_OWN.test(entry) || TOOL_CACHES.test(entry)) continue;
      const name = path.join(parent, entry);
      if (!isFolder(path.join(from, name)) || statOf(path.join(to, name))) continue;
      await linkPackages(name, { from, to });
      copy.generated.push(toPosix(name));
    }
  }
}

/** Does what patch-package would, if a script in `folder` runs it. Gives a note for each patch that does not apply. */
export async function applyPatches(folder: string, signal?: AbortSignal): Promise<string[]> {
  if (!JSON.stringify(readManifest(folder).scripts ?? {}).includes("patch-package")) return [];
  const notes: string[] = [];
  // Inside some other repository, git would take the paths from that one's root.
  const env = { GIT_CEILING_DIRECTORIES: path.dirname(folder) };
  for (const name of entriesOf(path.join(folder, "patches")).sort()) {
    if (!name.endsWith(".patch")) continue;
    try {
      // Git replaces a file and does not write into it, so the package manager's own store is safe.
      await runGit(folder, ["apply", "--whitespace=nowarn", `patches/${name}`], { env, signal });
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      notes.push(`patches/${name} could not be applied to the newly installed packages: ${error.message}.`);
    }
  }
  return notes;
}
