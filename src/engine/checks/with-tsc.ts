// Checks a state with `tsc` itself. The native one shares a project out among several checkers, and its API has only
// one. An error that a checker reports once can so appear several times, and only the executable shows what users see.

import { writeFileSync } from "node:fs";
import path from "node:path";
import type { CheckOptions } from "../../check/checker.js";
import type { CheckCost, CheckResult } from "../../check/result.js";
import { checkedTypes, emptyResult, isFinished } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { Tsconfig } from "../../project/read-config.js";
import { without } from "../../support/collections.js";
import { ancestors, isDeclarationFile } from "../../support/paths.js";
import { inScratchFolder } from "../../support/scratch-folder.js";
import { runTsc } from "../workers/tsc.js";
import type { ProbeLimits } from "../workers/worker.js";
import type { LoadedProgram } from "./program-loader.js";

export const NOT_BUILT = 6305;
const NO_MODULE = 2307;

/** A tsconfig with the options that it gives. */
type Config = Pick<Tsconfig, "file" | "compilerOptions">;
type Options = Config["compilerOptions"];

/** Under --noEmit, declarations are looked at only if there is no other error. */
function writesDeclarations({ declaration, composite, noEmit, declarationDir, outFile }: Options): boolean {
  return Boolean(declaration || composite) && !noEmit && !declarationDir && !outFile;
}

/** Whatever would be written goes to the scratch folder, or is not written. */
function outputFlags(options: Options, scratch: string): string[] {
  const { composite, incremental, emitDeclarationOnly } = options;
  const buildInfo = composite || incremental ? ["--tsBuildInfoFile", path.join(scratch, "check.tsbuildinfo")] : [];
  if (writesDeclarations(options))
    return [...buildInfo, "--emitDeclarationOnly", "--declarationDir", path.join(scratch, "types")];
  return [...buildInfo, "--noEmit", ...(emitDeclarationOnly ? ["--emitDeclarationOnly", "false"] : [])];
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

interface Run {
  state: ProjectState;
  config: Config;
  /** Those that count as checked if it checks any types. `tsc` does not say how far it got. */
  files: string[];
  limits: ProbeLimits;
  signal: AbortSignal | undefined;
  /** The script of `vue-tsc`, which takes the same flags. */
  tool?: string;
  hasOneChecker?: boolean;
}

function flagsFor({ state, config, tool, hasOneChecker }: Run, scratch: string): string[] {
  const { compiler, scope, method } = state;
  if (scope?.kind === "options") return ["--listFilesOnly"];
  return [
    ...(method === "like-tsc" && compiler.executable ? ["--noCheck", "false"] : []),
    ...(hasOneChecker ? ["--singleThreaded"] : []),
    ...(tool ? ["--pretty", "false"] : []),
    "--extendedDiagnostics",
    ...outputFlags(config.compilerOptions, scratch),
  ];
}

function statistic(output: string, name: string): number | undefined {
  const [, value] = new RegExp(`^${name}: +([\\d.]+)s?\\r?$`, "m").exec(output) ?? [];
  return value === undefined ? undefined : Number(value);
}

function costIn(output: string, { state, hasOneChecker }: Run): Partial<CheckCost> {
  const milliseconds = (statistic(output, "Check time") ?? 0) * 1000;
  const countedBy = state.compiler.executable && !hasOneChecker ? "several checkers" : "tsc";
  const instantiations = statistic(output, "Instantiations") ?? null;
  return { milliseconds, instantiations, types: statistic(output, "Types"), countedBy };
}

async function runOn(run: Run): Promise<CheckResult> {
  const { state, config, files, limits, signal, tool } = run;
  const started = performance.now();
  const { diagnostics, output, noAnswer } = await inScratchFolder((scratch) => {
    const args = ["-p", config.file, ...flagsFor(run, scratch)];
    return runTsc(state.compiler, args, { cwd: path.dirname(config.file), limits, signal, tool });
  });
  const result = emptyResult(state);
  if (noAnswer) {
    const cost = { ...result.cost, milliseconds: performance.now() - started };
    return { ...result, cost, unreachedFiles: files, ending: { kind: noAnswer.outcome, message: noAnswer.message } };
  }
  const skipsTypes = state.method === "tsc" && config.compilerOptions.noCheck;
  if (skipsTypes || statistic(output, "Check time") === undefined) {
    const optionErrors = diagnostics.filter(({ file }) => !file || file.endsWith(".json"));
    return { ...result, optionErrors, syntaxErrors: without(diagnostics, optionErrors), unreachedFiles: files };
  }
  return { ...result, diagnostics, checkedFiles: files, cost: { ...result.cost, ...costIn(output, run) } };
}

const checkedAmong = (files: string[], { skipLibCheck }: Options): string[] =>
  files.filter((file) => !(skipLibCheck && isDeclarationFile(file)));

/** Only the checker gives codes from 2000 to 4999 to a place in a source file. */
const isFromChecker = ({ code, file }: PlacedDiagnostic): boolean => code >= 2000 && code < 5000 && file !== undefined;

/** After a syntax error, writing declarations still takes check time, though no type error is reported. */
async function runOnProject(run: Run): Promise<CheckResult> {
  const result = await runOn(run);
  const { diagnostics } = result;
  const { file, compilerOptions } = run.config;
  if (!writesDeclarations(compilerOptions) || diagnostics.length === 0 || diagnostics.some(isFromChecker))
    return result;
  const unwritten = await runOn({ ...run, config: { file, compilerOptions: { ...compilerOptions, noEmit: true } } });
  return checkedTypes(unwritten) ? result : unwritten;
}

/** Plain `tsc -p` on the real tsconfig. On a native compiler, counts come from a second run with one checker. */
export async function checkWithTsc(
  state: ProjectState,
  config: Tsconfig,
  limits: ProbeLimits,
  signal: AbortSignal | undefined,
  tool?: string,
): Promise<CheckResult> {
  const { compilerOptions } = config;
  const sources = checkedAmong(config.files, compilerOptions);
  // With no file among those that were not reached, a check that stopped early would seem whole.
  const files = sources.length > 0 ? sources : [config.file];
  const run = { state, config, files, limits, signal, tool };
  if (!state.compiler.executable || !state.counts || state.scope || tool) return runOnProject(run);

  const counting = { ...run, hasOneChecker: true };
  if (compilerOptions.checkers === 1 || compilerOptions.singleThreaded) return runOnProject(counting);
  const [result, counted] = await Promise.all([runOnProject(run), runOn(counting)]);
  return checkedTypes(result) && checkedTypes(counted) ? { ...result, cost: counted.cost } : result;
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
  const run = { state, config, files, limits, signal };
  let result: CheckResult | undefined;
  try {
    if (!warning) result = await runOn(run);
    if (!result || (isFinished(result) && !checkedTypes(result)))
      result = await inScratchFolder((scratch) => runOn({ ...run, config: writeFittedConfig(loaded, scratch) }));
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
