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
    env,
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
