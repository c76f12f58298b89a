// Has `tsc` write a project's output to a scratch folder, and tells where it would have gone.

import path from "node:path";
import type { CheckResult } from "../../check/result.js";
import { emptyResult } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { Tsconfig } from "../../project/read-config.js";
import { toPosix } from "../../support/paths.js";
import { makeScratchFolder } from "../../support/scratch-folder.js";
import { isAtLeast } from "../../support/versions.js";
import { runTsc } from "../workers/tsc.js";
import type { ProbeLimits } from "../workers/worker.js";

const OUTPUT_PLACES = ["outDir", "declarationDir", "outFile", "tsBuildInfoFile"];

export async function listOutputFiles(
  state: ProjectState,
  { file, compilerOptions }: Tsconfig,
  limits: ProbeLimits,
  signal: AbortSignal | undefined,
): Promise<CheckResult> {
  const { path: scratch, remove } = makeScratchFolder();
  const { root } = path.parse(file);
  // Each place keeps its whole path, as the build info may be written above outDir.
  const places = OUTPUT_PLACES.filter((option) => compilerOptions[option]).flatMap((option) => [
    `--${option}`,
    path.join(scratch, path.relative(root, String(compilerOptions[option]))),
  ]);
  const unchecked = isAtLeast(state.compiler.version, "5.6") ? ["--noCheck"] : [];
  const args = ["-p", file, "--listEmittedFiles", "--noEmitOnError", "false", ...unchecked, ...places];
  try {
    const { output, noAnswer } = await runTsc(state.compiler, args, { cwd: path.dirname(file), limits, signal });
    if (noAnswer) return { ...emptyResult(state), ending: { kind: noAnswer.outcome, message: noAnswer.message } };
    const written = [...output.matchAll(/^TSFILE: +(.*?)\r?$/gm)].map(([, name = ""]) => path.resolve(name));
    const meant = written.map((name) =>
      name.startsWith(scratch) ? path.join(root, path.relative(scratch, name)) : name,
    );
    return { ...emptyResult(state), outputFiles: meant.map((name) => toPosix(name)).sort() };
  } finally {
    remove();
  }
}
