import type { ProbeProgram } from "../../model/program.js";
import { isProgram } from "../../model/program.js";
import { MAX_TIMEOUT_SECONDS } from "../../support/defaults.js";
import { isAtLeast } from "../../support/versions.js";
import { bundledCompiler, type Compiler } from "../compilers/installed.js";
import { CompilerProcess, NoAnswerError } from "./process.js";
import type { Answer, CountJob, Requests } from "./protocol.js";

export interface ProbeLimits {
  timeoutSeconds: number;
  memoryMb: number;
}

export type Ask = <Name extends keyof Requests>(
  name: Name,
  ...args: Parameters<Requests[Name]>
) => Promise<Answer<Name>>;

/** Node's own, which is what `tsc` has. */
export const PLAIN_STACK_KB = 984;
/** Room for ten times the nesting limit. */
export const LIFTED_STACK_KB = 5000;

// Optimised code has smaller frames, so a warm compiler recurses further than `tsc` can. A warm process gets
// a third of Node's stack, and whatever overflows that is judged by a new process with the whole of it.
const WARM_STACK_KB = 330;
const YOUNG_GENERATION_MB = 32;
const RECYCLE_ABOVE_MB = 768;
/** Reading a project is not the probe's cost, so a short `--timeout` does not apply to it. */
const PREPARATION_SECONDS = 20;

/** Trials are at depths of a few levels, so one that takes this long will not end. */
const TRIALS_SECONDS = 4;
/** The requests that evaluate types, and so are held to `--timeout`. */
const EVALUATING: (keyof Requests)[] = [
  "check",
  "diagnose",
  "planReading",
  "sample",
  "trials",
  "readGauges",
  "examine",
  "askTypes",
  "looseness",
];

/** A warm compiler that takes one request at a time, and is replaced when it fails to answer. */
export class Worker {
  readonly compiler: Compiler;
  #limits: ProbeLimits;
  readonly #stackKb: number | undefined;
  readonly #running = new Set<CompilerProcess>();
  /** For each probe file, the size of the smallest probe that overflowed the warm stack. */
  readonly #overflowsFrom = new Map<string, number>();
  #warm: CompilerProcess | undefined;
  #closed = false;
  #queue: Promise<unknown> = Promise.resolve();

  /** `stackKb` is for a worker whose stack is to be its own, and not judged by a new process when it overflows. */
  constructor(compiler: Compiler, limits: ProbeLimits, stackKb?: number) {
    this.#stackKb = stackKb;
    this.compiler = compiler;
    this.#limits = limits;
  }

  /** Whether `check` gives instantiations, or they take a `count`. */
  get countsWhileChecking(): boolean {
    return !this.compiler.executable;
  }

  get isStarted(): boolean {
    return this.#warm !== undefined;
  }

  /** Roughly what a new process takes before its first probe, with the standard library to parse. */
  get startUpMs(): number {
    return this.compiler.executable ? 400 : 1200;
  }

  get isBundled(): boolean {
    return this.compiler.folder === bundledCompiler().folder;
  }

  /** Whether its API counts the work that a `sample` takes. */
  get takesSamples(): boolean {
    return isAtLeast(this.compiler.version, this.compiler.executable ? "7.1" : "3.9");
  }

  get timeoutSeconds(): number {
    return this.#limits.timeoutSeconds;
  }

  /** For the requests from now on. */
  limitTime(timeoutSeconds: number): void {
    this.#limits = { ...this.#limits, timeoutSeconds };
  }

  /** Rejects with a `NoAnswerError` where the compiler does not answer. */
  ask<Name extends Exclude<keyof Requests, "count">>(
    name: Name,
    ...args: Parameters<Requests[Name]>
  ): Promise<Answer<Name>> {
    return this.#inTurn(() => this.#ask(name, args));
  }

  /** As `ask`, for one request that may take `seconds` where the worker's own limit is less. */
  askPatiently<Name extends Exclude<keyof Requests, "count">>(
    seconds: number,
    name: Name,
    ...args: Parameters<Requests[Name]>
  ): Promise<Answer<Name>> {
    return this.#inTurn(() => this.#ask(name, args, Math.min(Math.ceil(seconds), MAX_TIMEOUT_SECONDS)));
  }

  #inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const answer = this.#queue.then(work);
    this.#queue = answer.catch(() => {});
    return answer;
  }

  async #ask<Name extends keyof Requests>(name: Name, args: unknown[], leastSeconds = 0): Promise<Answer<Name>> {
    const { probeFile = "", virtualFiles = {} } = args[0] as Partial<ProbeProgram>;
    const isTimed = EVALUATING.includes(name);
    const send = async (to: CompilerProcess): Promise<Answer<Name>> => {
      if (isTimed && !to.loaded.has(probeFile)) await this.#request(to, "load", args, this.#preparationSeconds);
      to.loaded.add(probeFile);
      const seconds = isTimed
        ? Math.min(this.#limits.timeoutSeconds, name === "trials" ? TRIALS_SECONDS : Number.POSITIVE_INFINITY)
        : this.#preparationSeconds;
      return (await this.#request(to, name, args, Math.max(seconds, leastSeconds))) as Answer<Name>;
    };
    const size = Object.values(virtualFiles).reduce((sum, { length }) => sum + length, 0);
    if (size < (this.#overflowsFrom.get(probeFile) ?? Number.POSITIVE_INFINITY)) {
      try {
        return await this.#withWarm(send);
      } catch (error) {
        const overflowed = error instanceof NoAnswerError && error.outcome === "stack-overflow";
        if (!overflowed || this.compiler.executable || this.#stackKb) throw error;
        this.#overflowsFrom.set(probeFile, size);
      }
    }
    const cold = this.#start([]);
    try {
      return await send(cold);
    } finally {
      await this.#stop(cold);
    }
  }

  /** For requests that build on each other, and so must go to one process. */
  converse<Value>(work: (ask: Ask) => Promise<Value>): Promise<Value> {
    const askOf =
      (warm: CompilerProcess): Ask =>
      (name, ...args) =>
        this.#request(
          warm,
          name,
          args,
          name === "beginProject" || name === "fileGraph" ? this.#preparationSeconds : this.#limits.timeoutSeconds,
        ) as never;
    return this.#inTurn(() => this.#withWarm((warm) => work(askOf(warm)), false));
  }

  count(jobs: CountJob[]): Promise<number[][]> {
    const probes = jobs.reduce((sum, job) => sum + job.probes.length + 1, 0);
    const seconds = Math.min(probes * this.#limits.timeoutSeconds + PREPARATION_SECONDS, MAX_TIMEOUT_SECONDS);
    return this.#inTurn(() => this.#withWarm((warm) => this.#request(warm, "count", [jobs], seconds))) as Promise<
      number[][]
    >;
  }

  warmUp(): CompilerProcess {
    this.#warm ??= this.#start(this.compiler.executable ? [] : [`--stack-size=${this.#stackKb ?? WARM_STACK_KB}`]);
    return this.#warm;
  }

  /** Frees its memory. The next request starts a new process. */
  async rest(): Promise<void> {
    if (this.#warm) await this.#stop(this.#warm);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#running].map((running) => this.#stop(running)));
  }

  async #withWarm<Value>(work: (warm: CompilerProcess) => Promise<Value>, canRepeat = true): Promise<Value> {
    const warm = this.warmUp();
    const { wasUsed } = warm;
    const recycleAboveMb = Math.min(RECYCLE_ABOVE_MB, this.#limits.memoryMb);
    try {
      const answer = await work(warm);
      if (warm.residentMb > recycleAboveMb) await this.#stop(warm);
      return answer;
    } catch (error) {
      await this.#stop(warm);
      // What earlier probes left in memory must not be held against this one.
      const ranOut = error instanceof NoAnswerError && error.outcome === "out-of-memory";
      if (ranOut && wasUsed && canRepeat) return this.#withWarm(work);
      throw error;
    }
  }

  async #request(to: CompilerProcess, name: string, args: unknown[], seconds: number): Promise<unknown> {
    const [program] = args;
    if (isProgram(program)) to.translation = program.components?.translationOf(program);
    const send = (sent: unknown[]): Promise<unknown> => to.request(name, sent, seconds);
    try {
      return await (to.translation?.ask(name, args, send) ?? send(args));
    } finally {
      // Being shut down looks like a crash, and must not become a probe's outcome.
      this.#requireOpen();
    }
  }

  get #preparationSeconds(): number {
    return 2 * this.#limits.timeoutSeconds + PREPARATION_SECONDS;
  }

  #requireOpen(): void {
    if (this.#closed) throw new Error("The compiler has been shut down.");
  }

  #start(nodeOptions: string[]): CompilerProcess {
    this.#requireOpen();
    const { memoryMb } = this.#limits;
    const heap = ["--expose-gc", `--max-old-space-size=${memoryMb}`, `--max-semi-space-size=${YOUNG_GENERATION_MB}`];
    const started = new CompilerProcess(this.compiler, memoryMb, [
      ...nodeOptions,
      ...(this.compiler.executable ? ["--max-semi-space-size=2"] : heap),
    ]);
    this.#running.add(started);
    return started;
  }

  async #stop(running: CompilerProcess): Promise<void> {
    if (this.#warm === running) this.#warm = undefined;
    await running.stop();
    this.#running.delete(running);
  }
}
