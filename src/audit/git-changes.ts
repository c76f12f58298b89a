// What git knows of the files of a repository, compared with an earlier commit.

import { lstatSync, realpathSync } from "node:fs";
import path from "node:path";
import { GitError, namesFromGit, runGit } from "../project/git.js";
import { UserError } from "../support/errors.js";
import { statOf, toPosix } from "../support/paths.js";

/** Paths are absolute. A file that is in none of these, such as an ignored one, is one that git knows nothing of. */
export interface ChangesSinceCommit {
  /** The files that git vouches for: they are in the commit, and the same on disk. */
  unchanged: Set<string>;
  /** Each with the way to read it as it was. */
  edited: Map<string, () => Promise<string>>;
  added: Set<string>;
  deleted: string[];
  /** The symbolic links that were added or lead elsewhere now. */
  links: string[];
}

export interface Changes extends ChangesSinceCommit {
  /** As the user gave it. */
  ref: string;
  commit: string;
}

const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";

interface Difference {
  name: string;
  modes: string[];
  oldObject: string;
  status: string;
}

async function differencesFrom(root: string, commit: string): Promise<Difference[]> {
  const flags = ["--raw", "--no-abbrev", "--no-renames", "--no-relative", "--ignore-submodules=dirty", "-z"];
  const fields = await namesFromGit(root, ["diff", ...flags, commit, "--"]);
  const differences: Difference[] = [];
  // Each is ":oldMode newMode oldObject newObject status", and then its name.
  for (let at = 0; at < fields.length; at += 2) {
    const [oldMode = "", newMode = "", oldObject = "", , status = ""] = (fields[at] as string).slice(1).split(" ");
    differences.push({ name: fields[at + 1] as string, modes: [oldMode, newMode], oldObject, status });
  }
  return differences;
}

interface Tracked {
  name: string;
  mode: string;
  object: string;
  /** False under `--assume-unchanged` or `--skip-worktree`, where git does not look at the file. */
  isWatched: boolean;
}

async function trackedIn(root: string): Promise<Tracked[]> {
  const entries = await namesFromGit(root, ["ls-files", "-v", "--stage", "-z"]);
  // Each is "tag mode object stage", a tab, and its name.
  return entries.map((entry) => {
    const tab = entry.indexOf("\t");
    const [tag, mode = "", object = ""] = entry.slice(0, tab).split(" ");
    return { name: entry.slice(tab + 1), mode, object, isWatched: tag === "H" };
  });
}

/** Adds one repository's files to `changes`, and those of its submodules. */
async function addRepository(changes: ChangesSinceCommit, root: string, commit: string): Promise<void> {
  const absolute = (name: string): string => toPosix(path.resolve(root, name));
  const [differences, tracked, untracked] = await Promise.all([
    differencesFrom(root, commit),
    trackedIn(root),
    namesFromGit(root, ["ls-files", "--others", "--exclude-standard", "--exclude=node_modules", "-z"]),
  ]);

  for (const { name, modes, oldObject, status } of differences) {
    const file = absolute(name);
    if (status === "D") changes.deleted.push(file);
    else if (modes.includes(LINK_MODE)) changes.links.push(file);
    else if (modes.includes(SUBMODULE_MODE)) continue;
    else if (status === "A") changes.added.add(file);
    else changes.edited.set(file, () => runGit(root, ["cat-file", "blob", oldObject]));
  }

  for (const file of untracked.map(absolute)) {
    if (lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) changes.links.push(file);
    else changes.added.add(file);
  }

  const differing = new Map(differences.map((difference) => [difference.name, difference]));
  for (const { name, mode, object, isWatched } of tracked) {
    if (mode === SUBMODULE_MODE) await addSubmodule(changes, absolute(name), differing.get(name)?.oldObject ?? object);
    else if (isWatched && !differing.has(name)) changes.unchanged.add(absolute(name));
  }
}

async function addSubmodule(changes: ChangesSinceCommit, folder: string, commit: string): Promise<void> {
  if (!statOf(path.join(folder, ".git"))) return;
  try {
    await addRepository(changes, folder, commit);
  } catch (error) {
    // The submodule is new, or its earlier commit was not fetched. Git then vouches for none of its files.
    if (!(error instanceof GitError)) throw error;
  }
}

async function commitToCompareWith(root: string, ref: string): Promise<string> {
  const [from = "HEAD", to = "HEAD"] = ref.split(/\.{2,3}/).map((end) => end || undefined);
  if (from.startsWith("-") || to.startsWith("-")) throw new GitError("that is no git revision");
  // A shallow clone may lack the merge base. The working tree is then compared with the revision itself.
  const output = await runGit(root, ["merge-base", from, to]).catch(() =>
    runGit(root, ["rev-parse", "--verify", `${from}^{commit}`]).catch(() => {
      throw new GitError(`git knows no commit "${from}". In a shallow clone, fetch it first`);
    }),
  );
  return output.trim();
}

/** Compares the working tree with where it forked from `ref`, which may be a range such as `main...HEAD`. */
export async function changesSince(ref: string, folder: string): Promise<Changes> {
  try {
    const topLevel = await runGit(folder, ["rev-parse", "--show-toplevel"]);
    const root = realpathSync.native(topLevel.replace(/\r?\n$/, ""));
    const commit = await commitToCompareWith(root, ref);
    const changes: Changes = {
      ref,
      commit,
      unchanged: new Set(),
      edited: new Map(),
      added: new Set(),
      deleted: [],
      links: [],
    };
    await addRepository(changes, root, commit);
    return changes;
  } catch (error) {
    throw error instanceof GitError ? new UserError(`--changed ${ref}: ${error.message.replace(/\.$/, "")}.`) : error;
  }
}
