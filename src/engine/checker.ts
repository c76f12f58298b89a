// The Checker that runs real compilers. It alone knows of workers, caching, components, and which back end runs.

import { createHash } from "node:crypto";
import type { ArgumentsOf, AskOptions, Checker, CheckOptions, LoadedProject, Question } from "../check/checker.js";
import type { Answer, Ask, Requests } from "../check/protocol.js";
import type { CheckResult } from "../check/result.js";
import { emptyResult, isFinished } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import type { Tsconfig } from "../check/tsconfig.js";
import { emptyConfig } from "../check/tsconfig.js";
import type { Compiler } from "../model/compiler.js";
import type { ProgramInput } from "../model/program.js";
import { isRecord } from "../support/collections.js";
import { unlessUserError } from "../support/errors.js";
import { compareText } from "../support/text.js";
import { readOutput } from "./checks/output-files.js";
import type { LoadedProgram } from "./checks/program-loader.js";
import { ProgramLoader, programOf, purposeOf } from "./checks/program-loader.js";
import { checkWithApi, failureAt } from "./checks/with-api.js";
import { checkComponents } from "./checks/with-framework.js";
import { checkLikeTsc, checkWithTsc } from "./checks/with-tsc.js";
import type { Session } from "./session.js";
import { NoAnswerError, unlessNoAnswer } from "./workers/process.js";

/** A search that goes on in a second round asks these again, and their answers are small. */
const ASKED_AGAIN: Question[] = ["fileNames", "augmentations", "looseness", "askTypes"];

interface KnownResult {
  result: CheckResult;
  /** A check that ran out of time says nothing of one that is given more. */
  timeoutSeconds: number;
}

/** `undefined` takes an option away, so it must not be lost as JSON would lose it. */
function keyOfState(state: ProjectState, ...asked: unknown[]): string {
  const options = Object.entries(state.options ?? {});
  const text = JSON.stringify({ ...state, asked, options, compiler: state.compiler.folder }, (_, value) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value,
  );
  return createHash("sha256").update(text).digest("hex");
}

function requireOnDisk({ method = "api", files = {}, options, packages, inMemory, gauges, scope }: ProjectState): void {
  const isChanged = Object.keys(files).length > 0 || options || packages || inMemory || gauges;
  const isInScope = !scope || ["options", "references", "output"].includes(scope.kind);
  if ((method === "tsc" || method === "like-tsc") && (isChanged || !isInScope))
    throw new Error(`The method ${method} checks only a whole project, as it is on disk.`);
}

export class CompilerChecker implements Checker {
  readonly #session: Session;
  readonly #programs: ProgramLoader;
  readonly #answers = new Map<string, unknown>();
  readonly #known = new Map<string, KnownResult>();

  constructor(session: Session) {
    this.#session = session;
    this.#programs = new ProgramLoader(session);
  }

  async check(state: ProjectState, options: CheckOptions = {}): Promise<CheckResult> {
    requireOnDisk(state);
    // A classic `tsc` has one checker too, so one run serves both methods.
    if (state.method === "like-tsc" && !state.compiler.executable)
      return { ...(await this.check({ ...state, method: "api" }, options)), method: state.method };

    // Only the copy of a classic compiler tells one statement from the next.
    if (state.method === "statements" && !state.compiler.executable && !state.gauges)
      return this.check({ ...state, gauges: {} }, options);

    const { timeoutSeconds = this.#session.limits.timeoutSeconds, again } = options;
    const key = keyOfState({ method: "api", ...state });
    const known = again ? undefined : this.#known.get(key);
    if (known && (known.result.ending.kind !== "timeout" || known.timeoutSeconds >= timeoutSeconds))
      return known.result;

    const signal = this.#session.signalWith(options.signal);
    const result = await this.#run(state, { ...options, timeoutSeconds, signal });
    // The readings of a whole project are large, and are asked for only once.
    if (result.ending.kind !== "cancelled" && result.readings.length === 0)
      this.#known.set(key, { result, timeoutSeconds });
    return result;
  }

  async #run(state: ProjectState, options: CheckOptions): Promise<CheckResult> {
    const { method = "api", counts, ...rest } = state;
    const withApi = (): Promise<CheckResult> => this.#checkWithApi(state, options);
    if (method === "api" && counts) return this.#withCount(state, await this.check(rest, options), options);
    if (method === "api" || method === "statements") return withApi();

    const limits = { ...this.#session.limits, timeoutSeconds: options.timeoutSeconds as number };

    if (state.scope?.kind === "output")
      return readOutput(state, await this.#programs.configOf(state), limits, options.signal);
    if (method === "like-tsc") return checkLikeTsc(state, await this.#programs.load(state), withApi, limits, options);

    // The tsconfig may have been edited since, and it decides what `tsc` must be kept from writing.
    if (options.again) this.#session.projects.forget(state.tsconfig, state.compiler);
    // Plain `tsc` has its own words for a tsconfig that cannot be read.
    const config = (await this.#programs.configOf(state).catch(unlessUserError)) ?? emptyConfig(state.tsconfig);
    if (!config.components || state.scope) return checkWithTsc(state, config, limits, options.signal);
    const standIn = (): Promise<CheckResult> => this.check({ ...state, method: "api" }, options);
    const result = await checkComponents(state, config, standIn, limits, options.signal);
    if (result.programFiles || !isFinished(result)) return result;
    return { ...result, programFiles: await unlessNoAnswer(this.ask({ ...state, method: "api" }, "fileNames", [])) };
  }

  async #checkWithApi(state: ProjectState, options: CheckOptions): Promise<CheckResult> {
    const loaded = await this.#programs.load(state);
    let result = emptyResult(state);
    const started = performance.now();
    try {
      await this.#converse(state, loaded, options, (ask, program) => {
        // The work starts anew where a warm process has run out of stack or memory.
        result = { ...emptyResult(state), compiler: loaded.compiler.version };
        return checkWithApi(ask, { state, program, config: loaded.config, options }, result);
      });
    } catch (error) {
      const isCancelled = options.keepsPartial && options.signal?.aborted;
      if (isCancelled) return { ...result, ending: { kind: "cancelled" } };
      if (!(error instanceof NoAnswerError)) throw error;
      const cost = { ...result.cost, milliseconds: performance.now() - started, instantiations: null };
      return { ...result, cost, ending: failureAt(error, result.unreachedFiles[0], state) };
    }
    return result;
  }

  /** The native API counts nothing for a check, so the executable checks a copy of the same files. */
  async #withCount(state: ProjectState, result: CheckResult, options: CheckOptions): Promise<CheckResult> {
    if (!state.compiler.executable || state.gauges || !isFinished(result)) return result;
    const instantiations = await unlessNoAnswer(this.ask(state, "countFiles", [result.checkedFiles], options));
    return { ...result, cost: { ...result.cost, instantiations: instantiations ?? null } };
  }

  async ask<Name extends Question>(
    state: ProjectState,
    question: Name,
    args: ArgumentsOf<Name>,
    options: AskOptions = {},
  ): Promise<Answer<Name>> {
    if (!ASKED_AGAIN.includes(question)) return this.#askCompiler(state, question, args, options);
    const key = keyOfState(state, question, args);
    if (!this.#answers.has(key)) this.#answers.set(key, await this.#askCompiler(state, question, args, options));
    return this.#answers.get(key) as Answer<Name>;
  }

  async #askCompiler<Name extends Question>(
    state: ProjectState,
    question: Name,
    args: ArgumentsOf<Name>,
    options: AskOptions = {},
  ): Promise<Answer<Name>> {
    const loaded = await this.#programs.load(state);
    const limits = { ...options, signal: this.#session.signalWith(options.signal) };
    return this.#converse(state, loaded, limits, (ask, program) =>
      ask(question, ...([program, ...args] as unknown as Parameters<Requests[Name]>)),
    );
  }

  /** Every request about a project passes through here, so none can forget its components. */
  #converse<Value>(
    state: ProjectState,
    loaded: LoadedProgram,
    { signal, timeoutSeconds, again }: CheckOptions,
    work: (ask: Ask, program: ProgramInput) => Promise<Value>,
  ): Promise<Value> {
    const program = programOf(state, loaded);
    const translation = loaded.config.components?.translationOf(program);

    return this.#session.workers.use(loaded.compiler, purposeOf(state), async (worker) => {
      if (again === "new-process") await worker.rest();
      return worker.converse(program, (ask) => work(translation?.around(ask) ?? ask, program), {
        signal,
        timeoutSeconds,
      });
    });
  }

  async load(state: ProjectState): Promise<LoadedProject> {
    const loaded = await this.#programs.load(state);
    const { compilerOptions, rootFiles } = programOf(state, loaded);
    const { compiler, config, warning } = loaded;
    return { version: compiler.version, compilerOptions, rootFiles, config, warning };
  }

  configOf(state: ProjectState): Promise<Tsconfig> {
    return this.#programs.configOf(state);
  }

  warmUp(state: ProjectState): void {
    const session = this.#session;
    const start = async (): Promise<unknown> => {
      const compiler = state.gauges ? await session.copyWithGauges(state.compiler) : state.compiler;
      return session.workers.use(compiler, purposeOf(state), async (worker) => worker.warmUp());
    };
    // The check itself says why a compiler cannot be had.
    start().catch(() => {});
  }

  release(compiler?: Compiler): Promise<void> {
    return this.#session.workers.release(compiler);
  }
}
