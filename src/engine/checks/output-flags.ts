// The flags that decide what a run of `tsc` writes, and where.

import path from "node:path";
import type { ProjectState } from "../../check/state.js";
import type { CompilerOptions } from "../../project/translate-options.js";

const OUTPUT_PLACES = ["outDir", "declarationDir", "outFile"];

/** Each place keeps its whole path, as the compiler works out some places from others. */
function placeAside(file: string, scratch: string): string {
  return path.join(scratch, path.relative(path.parse(file).root, file));
}

export function flagsForAside(options: CompilerOptions, scratch: string): string[] {
  return [...OUTPUT_PLACES, "tsBuildInfoFile"]
    .filter((option) => options[option])
    .flatMap((option) => [`--${option}`, placeAside(String(options[option]), scratch)]);
}

/** Under --noEmit, declarations are looked at only if there is no other error. */
function writesDeclarations({ declaration, composite, noEmit, declarationDir, outFile }: CompilerOptions): boolean {
  return Boolean(declaration || composite) && !noEmit && !declarationDir && !outFile;
}

/** Nothing is written outside the scratch folder, but for the output of a state that asks for it in place. */
export function outputFlags({ output, method }: ProjectState, options: CompilerOptions, scratch: string): string[] {
  const { composite, incremental, emitDeclarationOnly, generateTrace } = options;
  const always = [
    // Without the record of an earlier run, everything is checked and counted.
    ...(composite || incremental ? ["--tsBuildInfoFile", path.join(scratch, "check.tsbuildinfo")] : []),
    ...(generateTrace ? ["--generateTrace", path.join(scratch, "trace")] : []),
  ];
  if (output === "in-place") return [...always, "--listEmittedFiles"];
  if (output === "aside") return [...flagsForAside({ ...options, tsBuildInfoFile: undefined }, scratch), ...always];
  if (method === "like-tsc" && writesDeclarations(options))
    return [...always, "--emitDeclarationOnly", "--declarationDir", path.join(scratch, "types")];
  return [...always, "--noEmit", ...(emitDeclarationOnly ? ["--emitDeclarationOnly", "false"] : [])];
}
