// `--patch FILE`, for the commands that can save their edits.

import path from "node:path";
import type { FileTexts } from "../check/state.js";
import { patchRoot, unifiedDiff } from "../experiments/patch.js";
import { UserError } from "../support/errors.js";
import { readTextIfAny, writeText } from "../support/files.js";
import { displayPath, isFile } from "../support/paths.js";
import { shellLine } from "../support/shell.js";
import { isSigned, signed } from "../support/signature.js";
import { pathArgument } from "./command-line.js";
import { requireWritablePlace } from "./output.js";

/** Called before the work, so that none is lost. */
export function requirePatchPlace(file: string): void {
  requireWritablePlace(file, "--patch");
  if (isFile(file) && !isSigned(readTextIfAny(file) ?? ""))
    throw new UserError(
      `--patch ${file}: the file exists and is not an unchanged patch of recurse-bench, so it is left as it is.`,
    );
}

/** Gives the command that applies it, and the folder to run that in where it is not the working one. */
export function writePatch(file: string, patch: FileTexts): { apply: string; applyIn?: string } {
  const root = patchRoot(patch, process.cwd());
  // Git skips whatever stands above the first header.
  writeText(path.resolve(file), signed(unifiedDiff(patch, root)));
  const applyIn = root === process.cwd() ? undefined : displayPath(root);
  return { apply: shellLine("git", "apply", "-p1", pathArgument(applyIn ? path.resolve(file) : file)), applyIn };
}
