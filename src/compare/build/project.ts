// One project of one side, and what it writes. All paths are the working tree's.

import path from "node:path";
import type { Tsconfig } from "../../check/tsconfig.js";
import type { Compiler } from "../../model/compiler.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { isInside } from "../../support/paths.js";

export interface Project {
  tsconfig: string;
  compiler: Compiler;
  /** Where it is built only for another project's sake: the flags that its package's build script gives to `tsc`. */
  options?: CompilerOptions;
  /** With those flags. It is empty where the tsconfig cannot be read. */
  config: Tsconfig;
  /** The files and components that the tsconfig includes. */
  sources: string[];
  /** A solution has only references. An empty project has neither, which is an error only where `tsc` is run on it. */
  kind: "sources" | "solution" | "empty" | "unreadable";
  /** Among the references that it leads to, one is missing or they go round in a circle. */
  hasBrokenReferences: boolean;
  /** Whether a CI job would have `tsc` write its output. */
  emits: boolean;
  /** Its package is built by a bundler or some other tool, which writes to the same folder. */
  sharesOutputFolder: boolean;
  /** Those whose output it reads. They never lead back to it. */
  upstream: Project[];
}

export const folderOf = ({ tsconfig }: Pick<Project, "tsconfig">): string => path.posix.dirname(tsconfig);

/** Empty where the output is written beside the sources. */
export function outputPlacesOf({ config: { compilerOptions } }: Project): string[] {
  const { outDir, declarationDir, outFile } = compilerOptions;
  const declarationFile = typeof outFile === "string" && outFile.replace(/\.js$/, ".d.ts");
  return [outDir, declarationDir, outFile, declarationFile].filter((place) => typeof place === "string");
}

export function writesDeclarations({ emits, config: { compilerOptions } }: Project): boolean {
  return emits && Boolean(compilerOptions.declaration || compilerOptions.composite);
}

export const writesTo = (project: Project, file: string): boolean =>
  project.emits && outputPlacesOf(project).some((place) => isInside(file, place));

/** All that must be built before it, each after its own. */
export function allUpstreamOf(project: Project, found: Set<Project> = new Set()): Project[] {
  for (const each of project.upstream) {
    if (found.has(each)) continue;
    allUpstreamOf(each, found);
    found.add(each);
  }
  return [...found];
}
