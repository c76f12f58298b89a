// Checks a state with `tsc` itself. The native one shares a project out among several checkers, and its API has only
// one. An error that a checker reports once can so appear several times, and only the executable shows what users see.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { CheckOptions } from "../../check/checker.js";
import type { CheckResult } from "../../check/result.js";
import { emptyResult, isFinished } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { Tsconfig } from "../../project/read-config.js";
import { without } from "../../support/collections.js";
import { ancestors, isDeclarationFile } from "../../support/paths.js";
import { runTsc } from "../workers/tsc.js";
import type { ProbeLimits } from "../workers/worker.js";
import type { LoadedProgram } from "./program-loader.js";

const NOT_BUILT = 6305;
const NO_MODULE = 2307;

/** A tsconfig with the options that it gives. */
type Config = Pick<Tsconfig, "file" | "compilerOptions">;

/** Whatever would be written goes to the scratch folder, or is not written. */
function outputFlags(options: Record<string, unknown>, scratch: string): string[] {
  const { declaration, composite, incremental, noEmit, declarationDir } = options;
  const buildInfo = composite || incremental ? ["--tsBuildInfoFile", path.join(scratch, "check.tsbuildinfo")] : [];
  // Under --noEmit, declarations are looked at only if there is no other error.
  const declares = (declaration || composite) && !noEmit && !declarationDir;
  const emit = declares ? ["--emitDeclarationOnly", "--declarationDir", path.join(scratch, "types")] : ["--noEmit"];
  return [...buildInfo, ...emit];
}

/** Writes a tsconfig with the options that the compiler takes. Packages of types are looked up from the real one. */
function writeFittedConfig({ settings, config }: LoadedProgram, scratch: string): Config {
  const { compilerOptions: fitted, rootFiles, references, configFolder } = settings;
  const modules = [...ancestors(configFolder)].map((folder) => path.join(folder, "node_modules"));
  const defaultRoots = modules.map((folder) => path.join(folder, "@types"));
  const { typeRoots = defaultRoots, types = [] } = fitted as Record<string, string[]>;
  const { noEmit, noEmitOnError } = config.compilerOptions;
  const compilerOptions = {
    ...fitted,
    noEmit: Boolean(noEmit || noEmitOnError) || !fitted.declaration,
    typeRoots: types.includes("*") ? typeRoots : [...typeRoots, ...modules],
    rootDir: fitted.rootDir ?? path.parse(configFolder).root,
  };
  const file = path.join(scratch, "tsconfig.json");
  const referred = references.map((reference) => ({ path: reference }));
  writeFileSync(file, JSON.stringify({ compilerOptions, files: rootFiles, references: referred }));
  return { file, compilerOptions };
}

async function inScratchFolder<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(path.join(tmpdir(), "recurse-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function flagsFor({ compiler, scope, method }: ProjectState, { compilerOptions }: Config, scratch: string): string[] {
  if (scope?.kind === "options") return ["--listFilesOnly"];
  const checksAll = method === "like-tsc" && compiler.executable ? ["--noCheck", "false"] : [];
  return [...checksAll, "--diagnostics", ...outputFlags(compilerOptions, scratch)];
}

/** `files` are those that count as checked if it checks any types. `tsc` does not say how far it got. */
async function runOn(
  state: ProjectState,
  config: Config,
  files: string[],
  limits: ProbeLimits,
  signal: AbortSignal | undefined,
): Promise<CheckResult> {
  const started = performance.now();
  const { diagnostics, output, silence } = await inScratchFolder((scratch) => {
    const args = ["-p", config.file, ...flagsFor(state, config, scratch)];
    return runTsc(state.compiler, args, { cwd: path.dirname(config.file), limits, signal });
  });
  const result = emptyResult(state);
  if (silence) {
    const cost = { ...result.cost, milliseconds: performance.now() - started };
    return { ...result, cost, unreachedFiles: files, ending: { kind: silence.outcome, message: silence.message } };
  }
  const seconds = Number(/^Check time:\s*([\d.]+)s/m.exec(output)?.[1] ?? Number.NaN);
  if (Number.isNaN(seconds)) {
    const optionErrors = diagnostics.filter(({ file }) => !file || file.endsWith(".json"));
    return { ...result, optionErrors, syntaxErrors: without(diagnostics, optionErrors), unreachedFiles: files };
  }
  // A native compiler prints the sum of all its checkers.
  const counted = /^Instantiations:\s*(\d+)/m.exec(output)?.[1];
  const cost = { ...result.cost, milliseconds: seconds * 1000, instantiations: counted ? Number(counted) : null };
  return { ...result, diagnostics, checkedFiles: files, cost };
}

const checkedAmong = (files: string[], { skipLibCheck }: Record<string, unknown>): string[] =>
  files.filter((file) => !(skipLibCheck && isDeclarationFile(file)));

/** Plain `tsc -p` on the real tsconfig. */
export function checkWithTsc(
  state: ProjectState,
  config: Tsconfig,
  limits: ProbeLimits,
  signal: AbortSignal | undefined,
): Promise<CheckResult> {
  return runOn(state, config, checkedAmong(config.files, config.compilerOptions), limits, signal);
}

function missingModules({ diagnostics }: CheckResult): number {
  return diagnostics.filter(({ code }) => code === NOT_BUILT || code === NO_MODULE).length;
}

/** On a native compiler: the executable where it can check the project, and the API where it cannot. */
export async function checkLikeTsc(
  state: ProjectState,
  loaded: LoadedProgram,
  withApi: () => Promise<CheckResult>,
  limits: ProbeLimits,
  { signal, keepsPartial }: CheckOptions,
): Promise<CheckResult> {
  const { config, settings, warning } = loaded;
  // The executable reads the disk, where the components are not converted.
  if (config.components) return withApi();

  const files = checkedAmong(settings.rootFiles, settings.compilerOptions);
  const checkedTypes = (result: CheckResult): boolean => isFinished(result) && result.unreachedFiles.length === 0;
  let result: CheckResult | undefined;
  try {
    if (!warning) result = await runOn(state, config, files, limits, signal);
    if (!result || (isFinished(result) && !checkedTypes(result)))
      result = await inScratchFolder((scratch) =>
        runOn(state, writeFittedConfig(loaded, scratch), files, limits, signal),
      );
  } catch (error) {
    if (!keepsPartial || !signal?.aborted) throw error;
    return { ...emptyResult(state), unreachedFiles: files, ending: { kind: "cancelled" } };
  }
  // Only the API says in which file a hang or a syntax error is.
  if (!checkedTypes(result)) return withApi();
  if (settings.references.length === 0 || missingModules(result) === 0) return result;

  // Only the API reads a referenced project that has not been built.
  const fromSource = await withApi();
  return !isFinished(fromSource) || missingModules(fromSource) < missingModules(result) ? fromSource : result;
}
