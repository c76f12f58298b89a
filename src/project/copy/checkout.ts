// Writes the files of a commit into a folder. Nothing in the repository changes: not its index, nor its list of worktrees.

import { mkdirSync } from "node:fs";
import { devNull } from "node:os";
import path from "node:path";
import { UserError } from "../../support/errors.js";
import { displayPath, entriesOf, statOf } from "../../support/paths.js";
import { inScratchFolder } from "../../support/scratch-folder.js";
import { GitError, namesFromGit, runGit } from "../git.js";

export const SUBMODULE_MODE = "160000";

/** With these on, git would leave files out, run the user's hooks, or write beside their index. */
const PLAIN_GIT = ["sparseCheckout=false", "splitIndex=false", "fsmonitor=false", `hooksPath=${devNull}`].flatMap(
  (setting) => ["-c", `core.${setting}`],
);

const FETCH_HISTORY =
  "Run `git fetch --unshallow`, or in GitHub Actions give actions/checkout `fetch-depth: 0`, and try again.";

async function answerOf(repository: string, args: string[], signal?: AbortSignal): Promise<string | undefined> {
  try {
    return (await runGit(repository, args, { signal })).trim();
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

function commitOf(repository: string, revision: string, signal?: AbortSignal): Promise<string | undefined> {
  return answerOf(repository, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`], signal);
}

export async function repositoryOf(folder: string, signal?: AbortSignal): Promise<string> {
  return (await runGit(folder, ["rev-parse", "--show-toplevel"], { signal })).replace(/\n$/, "");
}

/** The last commit that the revision and HEAD share. */
export async function mergeBase(repository: string, revision: string, signal?: AbortSignal): Promise<string> {
  const fail = (message: string): UserError => new UserError(`--base ${revision}: ${message}`);
  const isShallow = (await answerOf(repository, ["rev-parse", "--is-shallow-repository"], signal)) === "true";
  const commit = await commitOf(repository, revision, signal);
  if (!commit) {
    if (await commitOf(repository, `origin/${revision}`, signal))
      throw fail(`there is no such local branch. Did you mean origin/${revision}?`);
    if (isShallow) throw fail(`this shallow clone has no such revision. ${FETCH_HISTORY}`);
    throw fail("git knows no such revision. Check its spelling, or fetch it with `git fetch`.");
  }
  const base = await answerOf(repository, ["merge-base", commit, "HEAD"], signal);
  if (base) return base;
  if (isShallow) throw fail(`this shallow clone does not reach the commit where HEAD branched off. ${FETCH_HISTORY}`);
  throw fail("it has no commit in common with HEAD. Name the branch that this one started from.");
}

export type Git = (args: string[], input?: string) => Promise<string>;

/** Lets `work` run git on an empty index, in the place of the user's. */
export function withOwnIndex<Value>(
  repository: string,
  signal: AbortSignal | undefined,
  work: (git: Git) => Promise<Value>,
): Promise<Value> {
  return inScratchFolder((scratch) => {
    const env = { GIT_INDEX_FILE: path.join(scratch, "index"), GIT_LFS_SKIP_SMUDGE: "1" };
    return work((args, input) => runGit(repository, [...PLAIN_GIT, ...args], { env, input, signal }));
  });
}

/** A submodule that is not checked out is empty in the working tree too. */
export const isRepository = (folder: string): boolean => statOf(path.join(folder, ".git")) !== undefined;

/** Gives the paths of the files, from `target`. Submodules are written as the commit has them. */
export async function checkOut(
  repository: string,
  commit: string,
  target: string,
  signal?: AbortSignal,
): Promise<string[]> {
  mkdirSync(target, { recursive: true });
  // Unlike `checkout-index`, this fetches all the files that a partial clone lacks in one go.
  const write = [`--work-tree=${target}`, "read-tree", "--reset", "-u", "--no-recurse-submodules", commit];
  await withOwnIndex(repository, signal, (git) => git(write));

  const files: string[] = [];
  for (const entry of await namesFromGit(repository, ["ls-tree", "-r", "-z", commit], { signal })) {
    const [mode, , object] = entry.split(/[ \t]/, 3) as [string, string, string];
    const name = entry.slice(entry.indexOf("\t") + 1);
    if (mode !== SUBMODULE_MODE) {
      files.push(name);
      continue;
    }
    const inside = await checkOutSubmodule(path.join(repository, name), object, path.join(target, name), signal);
    for (const file of inside) files.push(`${name}/${file}`);
  }
  return files;
}

async function checkOutSubmodule(
  folder: string,
  commit: string,
  target: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const name = displayPath(folder);
  if (!isRepository(folder)) {
    if (statOf(folder)?.isDirectory() && entriesOf(folder).length === 0) return [];
    throw new UserError(
      `The base has a submodule at ${name}, and the working tree does not, so its files cannot be had. ` +
        "Name a base from after its removal.",
    );
  }
  if (await commitOf(folder, commit, signal)) return checkOut(folder, commit, target, signal);
  throw new UserError(
    `The submodule ${name} does not have the commit ${commit.slice(0, 7)}, which the base uses. ` +
      `Run \`git fetch origin ${commit}\` in it, and try again.`,
  );
}
