// Has `tsc` write a project's output to a scratch folder, and tells what it would have written where.

import path from "node:path";
import type { CheckResult } from "../../check/result.js";
import { emptyResult } from "../../check/result.js";
import type { FileTexts, ProjectState } from "../../check/state.js";
import type { Tsconfig } from "../../check/tsconfig.js";
import { readTextIfAny } from "../../support/files.js";
import { isInside, toPosix } from "../../support/paths.js";
import { inScratchFolder } from "../../support/scratch-folder.js";
import { isAtLeast } from "../../support/versions.js";
import { runTsc } from "../workers/tsc.js";
import { filesWritten } from "../workers/tsc-output.js";
import type { ProbeLimits } from "../workers/worker.js";
import { flagsForAside } from "./output-flags.js";

export function readOutput(
  state: ProjectState,
  { file, compilerOptions }: Tsconfig,
  limits: ProbeLimits,
  signal: AbortSignal | undefined,
): Promise<CheckResult> {
  return inScratchFolder(async (scratch) => {
    const unchecked = isAtLeast(state.compiler.version, "5.6") ? ["--noCheck"] : [];
    const places = flagsForAside(compilerOptions, scratch);
    const args = ["-p", file, "--listEmittedFiles", "--noEmitOnError", "false", ...unchecked, ...places];
    const { output, noAnswer } = await runTsc(state.compiler, args, { cwd: path.dirname(file), limits, signal });
    if (noAnswer) return { ...emptyResult(state), ending: { kind: noAnswer.outcome, message: noAnswer.message } };
    const outputTexts: FileTexts = {};
    for (const name of filesWritten(output).sort()) {
      const meant = isInside(name, scratch) ? path.join(path.parse(file).root, path.relative(scratch, name)) : name;
      outputTexts[toPosix(meant)] = readTextIfAny(name) ?? "";
    }
    return { ...emptyResult(state), outputTexts };
  });
}
