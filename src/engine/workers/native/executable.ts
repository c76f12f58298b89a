// The native `tsc` shares a project out among several checkers, and its API has only one. An error that one
// checker reports once can so appear several times, and only the executable shows what the user sees.

import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { ProbeProgram } from "../../../model/program.js";
import { ancestors } from "../../../support/paths.js";
import type { ExecutableProject, ExecutableRun } from "../project-protocol.js";
import type { WorkerSettings } from "../protocol.js";
import { runTsc } from "../tsc.js";

/** Whatever would be written goes to the scratch folder, or is not written. */
function outputFlags(options: Record<string, unknown>, scratch: string): string[] {
  const { declaration, composite, incremental, noEmit, declarationDir } = options;
  const buildInfo =
    composite || incremental ? ["--tsBuildInfoFile", path.join(scratch, `${Date.now()}.tsbuildinfo`)] : [];
  // Under --noEmit, declarations are looked at only if there is no other error.
  const declares = (declaration || composite) && !noEmit && !declarationDir;
  return [
    ...buildInfo,
    ...(declares ? ["--emitDeclarationOnly", "--declarationDir", path.join(scratch, "types")] : ["--noEmit"]),
  ];
}

/** Writes a tsconfig for a program. Packages of types are looked up from where the real one lies. */
function writeConfig({ compilerOptions, rootFiles, references, configFolder }: ProbeProgram, scratch: string): string {
  const modules = [...ancestors(configFolder)].map((folder) => path.join(folder, "node_modules"));
  const { typeRoots = modules.map((folder) => path.join(folder, "@types")), types = [] } = compilerOptions as Record<
    string,
    string[]
  >;
  const options = {
    ...compilerOptions,
    typeRoots: types.includes("*") ? typeRoots : [...typeRoots, ...modules],
    rootDir: compilerOptions.rootDir ?? path.parse(configFolder).root,
  };
  const file = path.join(scratch, "tsconfig.json");
  writeFileSync(
    file,
    JSON.stringify({ compilerOptions: options, files: rootFiles, references: references.map((path) => ({ path })) }),
  );
  return file;
}

export async function runExecutable(compiler: WorkerSettings, project: ExecutableProject): Promise<ExecutableRun> {
  const scratch = compiler.scratchFolder;
  mkdirSync(scratch, { recursive: true, mode: 0o700 });
  const { tsconfig, options } =
    "program" in project
      ? { tsconfig: writeConfig(project.program, scratch), options: project.program.compilerOptions }
      : project;
  const args = ["-p", tsconfig, "--noCheck", "false", "--diagnostics", ...outputFlags(options, scratch)];
  const { diagnostics, output, silence } = await runTsc(compiler, args, { cwd: path.dirname(tsconfig) });
  if (silence) throw new Error(silence.message);
  const seconds = /^Check time:\s*([\d.]+)s/m.exec(output)?.[1];
  return { diagnostics, milliseconds: seconds === undefined ? undefined : Number(seconds) * 1000 };
}
