// Checks a state with `tsc` itself. The native one shares a project out among several checkers, and its API has only
// one. An error that a checker reports once can so appear several times, and only the executable shows what users see.

import { writeFileSync } from "node:fs";
import path from "node:path";
import type { CheckOptions } from "../../check/checker.js";
import { compareErrors } from "../../check/compare-errors.js";
import type { CheckCost, CheckResult } from "../../check/result.js";
import { checkedTypes, emptyResult, errorsOf, isFinished } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { Tsconfig } from "../../check/tsconfig.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import { allSettled, without } from "../../support/collections.js";
import { ancestors, isBuildInfo, isDeclarationFile } from "../../support/paths.js";
import { inScratchFolder } from "../../support/scratch-folder.js";
import { shortMessage } from "../workers/inside/backend.js";
import { runTsc } from "../workers/tsc.js";
import { filesListed, filesWritten } from "../workers/tsc-output.js";
import type { ProbeLimits } from "../workers/worker.js";
import { outputFlags } from "./output-flags.js";
import type { LoadedProgram } from "./program-loader.js";

const NOT_BUILT = 6305;
const NO_MODULE = 2307;

/** A tsconfig with the options that it gives. */
type Config = Pick<Tsconfig, "file" | "compilerOptions">;
type Options = Config["compilerOptions"];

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

function argumentsFor({ state, config, tool, hasOneChecker }: Run, scratch: string): string[] {
  const { compiler, scope, method, output } = state;
  const { file, compilerOptions } = config;
  if (scope?.kind === "references") return ["-b", file, "--dry"];
  if (scope?.kind === "options") return ["-p", file, "--listFilesOnly"];
  // Files are still parsed side by side with one checker. So is output written, and its order would change the count.
  const oneChecker = output || compilerOptions.declaration ? ["--singleThreaded"] : ["--checkers", "1"];
  return [
    ...["-p", file, "--extendedDiagnostics"],
    ...(method === "like-tsc" && compiler.executable ? ["--noCheck", "false"] : []),
    ...(method === "tsc" ? ["--listFiles"] : []),
    ...(compilerOptions.explainFiles ? ["--explainFiles", "false"] : []),
    ...(hasOneChecker ? oneChecker : []),
    ...(tool ? ["--pretty", "false"] : []),
    ...outputFlags(state, compilerOptions, scratch),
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
  const cwd = path.dirname(config.file);
  const { diagnostics, output, noAnswer } = await inScratchFolder((scratch) =>
    runTsc(state.compiler, argumentsFor(run, scratch), { cwd, limits, signal, tool }),
  );
  const result = emptyResult(state);
  // These are compared with messages from the API, which are cut short.
  if (state.method === "like-tsc") for (const each of diagnostics) each.message = shortMessage(0, each.message);
  else if (!state.scope && !noAnswer) result.programFiles = filesListed(output);
  if (state.output === "in-place") result.outputFiles = filesWritten(output).filter((file) => !isBuildInfo(file));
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

/** An error in the options or in the syntax, after which `tsc` reports no other. */
const mayEndCheck = ({ code, file }: PlacedDiagnostic): boolean =>
  file === undefined || file.endsWith(".json") || code < 2000 || (code >= 8000 && code < 18040);

/** Writing output takes check time even where no type error is looked for, so only a run without it tells. */
async function runOnProject(run: Run): Promise<CheckResult> {
  const result = await runOn(run);
  if (!run.state.output || !isFinished(result) || !errorsOf(result).some(mayEndCheck)) return result;
  const unwritten = await runOn({ ...run, state: { ...run.state, output: undefined } });
  if (!checkedTypes(unwritten)) return { ...unwritten, outputFiles: result.outputFiles };
  // Only the output was refused, as with TS5055, and that must not hide the errors in the types.
  const ofOutput = compareErrors(unwritten.diagnostics, errorsOf(result)).newErrors;
  const cost = checkedTypes(result) ? result.cost : unwritten.cost;
  return { ...unwritten, cost, outputFiles: result.outputFiles, diagnostics: [...ofOutput, ...unwritten.diagnostics] };
}

/** Where `include` takes in the folder of the output, a run may see what the one beside it has just written. */
function readsOwnOutput({ programFiles = [] }: CheckResult, { outputFiles }: CheckResult): boolean {
  const written = new Set(outputFiles);
  return programFiles.some((file) => written.has(file));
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
  if (state.hasOneChecker || compilerOptions.checkers === 1 || compilerOptions.singleThreaded)
    return runOnProject(counting);
  const [result, counted] = await allSettled([runOnProject(run), runOnProject(counting)]);
  if (readsOwnOutput(result, counted)) return counted;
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
