// Runs the command of `--prepare` in a copy.

import { realpathSync } from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { cleanUpIfKilled } from "../../support/cleanup.js";
import { UserError } from "../../support/errors.js";
import { ancestors, isInside, statOf } from "../../support/paths.js";
import { endWindowsTree } from "../../support/process-tree.js";
import { linesOf } from "../../support/text.js";
import { WITHOUT_GIT_VARIABLES } from "../git.js";
import type { Prepare, ProjectCopy } from "./project-copy.js";

/** A build says at its end why it failed. */
const MOST_LINES_SHOWN = 40;
const IS_WINDOWS = process.platform === "win32";

/** A base may lack the folder, and the user may be outside the repository. */
function folderFor(copy: ProjectCopy, cwd: string): string {
  const folders = [...ancestors(copy.pathOf(realpathSync(cwd)))];
  return folders.find((folder) => isInside(folder, copy.root) && statOf(folder)) ?? copy.root;
}

/** `subject` is the copy's name, such as "the base". */
export async function runPrepare(
  copy: ProjectCopy,
  { command, cwd }: Prepare,
  subject: string,
  signal?: AbortSignal,
): Promise<void> {
  const { execa } = await import("execa");
  signal?.throwIfAborted();
  const subprocess = execa(command, {
    shell: true,
    cwd: folderFor(copy, cwd),
    preferLocal: true,
    env: {
      ...WITHOUT_GIT_VARIABLES,
      GIT_CEILING_DIRECTORIES: path.dirname(copy.root),
      // A package manager that started this process has set these to the user's own folders.
      INIT_CWD: undefined,
      PROJECT_CWD: undefined,
    },
    stdin: "ignore",
    all: true,
    reject: false,
    // A group of its own lets one signal end all that the shell has started.
    detached: !IS_WINDOWS,
  });
  const { pid = Number.NaN } = subprocess;
  function stop(): void {
    try {
      if (IS_WINDOWS) void endWindowsTree(subprocess);
      else process.kill(-pid, "SIGKILL");
    } catch {
      // The group is empty already.
    }
  }
  const onGone = cleanUpIfKilled({ pid: IS_WINDOWS ? pid : -pid });
  signal?.addEventListener("abort", stop);
  const { failed, exitCode, all } = await subprocess;
  signal?.removeEventListener("abort", stop);
  onGone();
  signal?.throwIfAborted();
  if (!failed) return;

  const output = copy.withOriginalPaths(stripVTControlCharacters(all).trimEnd());
  const status = exitCode === undefined ? "" : ` with exit status ${exitCode}`;
  const said =
    output === "" ? "It printed nothing." : `Its output ends:\n${linesOf(output).slice(-MOST_LINES_SHOWN).join("\n")}`;
  throw new UserError(`--prepare failed${status} in the copy of ${subject}. ${said}`);
}
