// Asks git what the working tree has changed since a commit. The user's index and objects are not written to.

import path from "node:path";
import { linkStatOf, portablePath } from "../support/paths.js";
import { SUBMODULE_MODE, withOwnIndex } from "./copy/checkout.js";
import { listOwnFiles, submodulesOf } from "./copy/working-tree.js";

/** Absolute paths. A file that was added has no `before`, and one that was deleted has no `after`. */
export interface ChangedPath {
  before?: string;
  after?: string;
}

const DIFF = ["-c", "diff.autoRefreshIndex=true", "diff", "--name-status", "-z", "--find-renames", "--no-relative"];

/** Each is a letter and a name, or for a rename two names. */
function pathsIn(output: string, repository: string): ChangedPath[] {
  const fields = output.split("\0").values();
  const nextFile = (): string => path.posix.join(repository, fields.next().value ?? "");
  const changed: ChangedPath[] = [];
  for (const status of fields) {
    if (status === "") continue;
    const file = nextFile();
    if (status === "A") changed.push({ after: file });
    else if (status === "D") changed.push({ before: file });
    else changed.push({ before: file, after: status.startsWith("R") ? nextFile() : file });
  }
  return changed;
}

/** With renames, files that are not yet added, and the files of submodules. */
export async function changedFiles(repository: string, commit: string, signal?: AbortSignal): Promise<ChangedPath[]> {
  const [own, checkedOut] = await Promise.all([listOwnFiles(repository, signal), submodulesOf(repository, signal)]);
  return withOwnIndex(repository, signal, async (git) => {
    // An index with no times in it makes git read each file, whatever the user's own index assumes.
    await git(["read-tree", commit]);
    const known = new Set<string>();
    const submodules = new Map<string, string>();
    for (const entry of (await git(["ls-files", "-z", "--stage"])).split("\0")) {
      const [mode, object = ""] = entry.split(" ", 2);
      const name = entry.slice(entry.indexOf("\t") + 1);
      if (mode === SUBMODULE_MODE) submodules.set(name, object);
      known.add(name);
    }

    const isInSubmodule = (name: string): boolean => [...submodules.keys()].some((each) => name.startsWith(`${each}/`));
    const names = own.map((file) => portablePath(file, repository));
    const emptyFile = (await git(["hash-object", "--stdin"])).trim();
    const entryFor = (name: string): string => {
      const mode = linkStatOf(path.join(repository, name))?.isSymbolicLink() ? "120000" : "100644";
      return `${mode} ${emptyFile}\t${name}\0`;
    };
    const added = names.filter((name) => !known.has(name) && !isInSubmodule(name));
    await git(["update-index", "-z", "--add", "--replace", "--index-info"], added.map(entryFor).join(""));

    const changed = [pathsIn(await git([...DIFF, "--ignore-submodules=all", commit, "--"]), repository)];
    for (const [name, object] of submodules)
      if (checkedOut.includes(name)) changed.push(await changedFiles(`${repository}/${name}`, object, signal));
    return changed.flat();
  });
}
