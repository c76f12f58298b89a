// Runs git.

import { UserError } from "../support/errors.js";
import { displayPath, statOf } from "../support/paths.js";
import { linesOf } from "../support/text.js";

/** Git could not be run, or refused. The message is a clause, so that a flag's name can go before it. */
export class GitError extends UserError {}

export interface GitOptions {
  /** Written to git's standard input. */
  input?: string;
  /** Added to the environment. */
  env?: Record<string, string>;
  signal?: AbortSignal;
}

/**
 * In a hook, git sets these to the repository and the index that it is working on. A child that inherits them reads or
 * writes those in the place of its own, as a package manager does when it clones a dependency.
 */
export const WITHOUT_GIT_VARIABLES: Record<string, undefined> = {
  GIT_ALTERNATE_OBJECT_DIRECTORIES: undefined,
  GIT_COMMON_DIR: undefined,
  GIT_CONFIG: undefined,
  GIT_DIR: undefined,
  GIT_GRAFT_FILE: undefined,
  GIT_IMPLICIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_INTERNAL_SUPER_PREFIX: undefined,
  GIT_NO_REPLACE_OBJECTS: undefined,
  GIT_OBJECT_DIRECTORY: undefined,
  GIT_PREFIX: undefined,
  GIT_REPLACE_REF_BASE: undefined,
  GIT_SHALLOW_FILE: undefined,
  GIT_WORK_TREE: undefined,
};

/** Git's first complaint, without the hints and warnings around it. */
function complaintIn(stderr: string): string | undefined {
  const lines = linesOf(stderr).filter((line) => line.trim() !== "");
  return lines.find((line) => /^(?:fatal|error): /.test(line)) ?? lines[0];
}

/** Gives standard output exactly as git wrote it, with any final newline. */
export async function runGit(cwd: string, args: string[], { input, env, signal }: GitOptions = {}): Promise<string> {
  // A missing folder and a missing git both show as ENOENT.
  if (!statOf(cwd)?.isDirectory()) throw new GitError(`${displayPath(cwd)}: no such folder`);
  const { execa } = await import("execa");
  const result = await execa("git", args, {
    cwd,
    env: { ...WITHOUT_GIT_VARIABLES, ...env },
    input: input ?? "",
    cancelSignal: signal,
    reject: false,
    stripFinalNewline: false,
  });
  signal?.throwIfAborted();
  if (!result.failed) return result.stdout;
  if (result.code === "ENOENT") throw new GitError("git is not on the PATH");
  const complaint = complaintIn(result.stderr);
  throw new GitError(complaint ? `git says: ${complaint}` : `git ${args[0]} failed with status ${result.exitCode}`);
}

/** The names that a git command prints when it is given `-z`. */
export async function namesFromGit(cwd: string, args: string[], options?: GitOptions): Promise<string[]> {
  const output = await runGit(cwd, args, options);
  return output.split("\0").filter((name) => name !== "");
}
