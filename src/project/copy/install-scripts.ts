// No install script runs in a copy. This makes up for the two things that such scripts most often do to types.

import path from "node:path";
import { readManifest } from "../../support/manifests.js";
import { entriesOf, statOf, toPosix } from "../../support/paths.js";
import { GitError, runGit } from "../git.js";
import { linkPackages, TOOL_CACHES } from "./link-packages.js";
import type { ProjectCopy } from "./project-copy.js";

const PACKAGE_MANAGERS_OWN = /^\.(?:bin|pnpm|store|bun|ignored)/;

const isFolder = (location: string): boolean => statOf(location)?.isDirectory() ?? false;

/** Folders such as node_modules/.prisma. `modules` and the results are paths from `root`. */
function generatedFoldersIn(root: string, modules: string): string[] {
  const inStore = entriesOf(path.join(root, modules, ".pnpm")).map((id) =>
    path.join(modules, ".pnpm", id, "node_modules"),
  );
  const isGenerated = (entry: string): boolean =>
    entry.startsWith(".") && !PACKAGE_MANAGERS_OWN.test(entry) && !TOOL_CACHES.test(entry);
  const candidates = [modules, ...inStore].flatMap((parent) =>
    entriesOf(path.join(root, parent))
      .filter(isGenerated)
      .map((entry) => path.join(parent, entry)),
  );
  return candidates.filter((name) => isFolder(path.join(root, name)));
}

/** Takes those from the working tree, where the copy lacks them. */
export async function borrowGeneratedFolders(copy: ProjectCopy, modules: string): Promise<void> {
  const { originalRoot: from, root: to } = copy;
  for (const name of generatedFoldersIn(from, modules)) {
    if (!isFolder(path.dirname(path.join(to, name)))) continue;
    if (!statOf(path.join(to, name))) await linkPackages(name, { from, to });
    copy.borrowed.add(toPosix(path.join(from, name)));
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
