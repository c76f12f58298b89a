import { setTimeout as sleep } from "node:timers/promises";
import type { Answer, Ask, CountJob, Requests } from "../../check/protocol.js";
import type { Compiler } from "../../model/compiler.js";
import type { ProgramInput } from "../../model/program.js";
import { isRecord } from "../../support/collections.js";
import { MAX_TIMEOUT_SECONDS } from "../../support/defaults.js";
import { isAtLeast } from "../../support/versions.js";
import { bundledCompiler } from "../compilers/installed.js";
import { CompilerProcess, NoAnswerError } from "./process.js";

export interface ProbeLimits {
  timeoutSeconds: number;
  memoryMb: number;
  /** Its programs are mostly small, so a native compiler may take more memory to collect its garbage less often. */
  isRoomy?: boolean;
}

/** Node's own, which is what `tsc` has. */
export const PLAIN_STACK_KB = 984;
/** Room for ten times the nesting limit. */
export const LIFTED_STACK_KB = 5000;

// Optimised code has smaller frames, so a warm compiler recurses further than `tsc` can. A warm process gets
// a third of Node's stack, and whatever overflows that is judged by a new process with the whole of it.
const WARM_STACK_KB = 330;
/** Most of what the checker makes is garbage at once, and a larger nursery than Node's own collects it less often. */
const YOUNG_GENERATION_MB = 32;
/** Go's own is 100, at which a native compiler with a small program spends a quarter of its time on collecting. */
const ROOMY_HEAP = { GOGC: "400" };
/** A process does not give memory back, so past this a new one is cheaper than keeping it. */
const RECYCLE_ABOVE_MB = 768;
/** Reading a project is not the probe's cost, so a short `--timeout` does not apply to it. */
const PREPARATION_SECONDS = 20;
/** Longer than it takes to write the next probe. */
const IDLE_MS = 10;

/** The requests that evaluate types, and so are held to `--timeout`. */
const EVALUATING: (keyof Requests)[] = [
  "check",
  "diagnose",
  "planReading",
  "sample",
  "trials",
  "describe",
  "readGauges",
  "checkFile",
  "endCheck",
  "readAlone",

  "askTypes",
  "looseness",
];

export interface RequestLimits {
  /** Ends the process, and with it the work. */
  signal?: AbortSignal;
  /** For each request that evaluates types, in place of the worker's own limit. */
  timeoutSeconds?: number;
}

/** What tells one program from another whose files have to be read anew. */
const nameOfProgram = ({ probeFile, configFolder = "" }: Partial<ProgramInput>): string => probeFile ?? configFolder;

/** A warm compiler that takes one request at a time, and is replaced when it fails to answer. */
export class Worker {
  readonly compiler: Compiler;
  readonly #limits: ProbeLimits;
  readonly #stackKb: number | undefined;
  readonly #running = new Set<CompilerProcess>();
  /** For each program, the size of the smallest text that overflowed the warm stack. */
  readonly #overflowsFrom = new Map<string, number>();
  #warm: CompilerProcess | undefined;
  /** Until a process has needed much memory. */
  #isRoomy: boolean;
  #closed = false;
  #queue: Promise<unknown> = Promise.resolve();

  /** `stackKb` is for a worker whose stack is to be its own, and not judged by a new process when it overflows. */
  constructor(compiler: Compiler, limits: ProbeLimits, stackKb?: number) {
    this.#stackKb = stackKb;
    this.compiler = compiler;
    this.#limits = limits;
    this.#isRoomy = Boolean(limits.isRoomy && compiler.executable);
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

  /** Rejects with a `NoAnswerError` where the compiler does not answer. */
  ask<Name extends Exclude<keyof Requests, "count">>(
    name: Name,
    ...args: Parameters<Requests[Name]>
  ): Promise<Answer<Name>> {
    return this.converse(args[0] as Partial<ProgramInput>, (ask) => ask(name, ...args));
  }

  /** For requests about one program that build on each other, and so must go to one process. `work` may be run twice. */
  converse<Value>(
    program: Partial<ProgramInput>,
    work: (ask: Ask) => Promise<Value>,
    limits: RequestLimits = {},
  ): Promise<Value> {
    const workOn = async (target: CompilerProcess): Promise<Value> => {
      const stop = (): void => void this.#stop(target);
      limits.signal?.addEventListener("abort", stop);
      try {
        return await work((name, ...args) => this.#ask(target, name, args, limits) as never);
      } finally {
        limits.signal?.removeEventListener("abort", stop);
      }
    };
    return this.#inTurn(() => {
      limits.signal?.throwIfAborted();
      return this.#withEnoughStack(program, workOn);
    });
  }

  /** Resolves once nothing has been asked of it for a moment, so that a chain of requests is not cut into. */
  async untilIdle(): Promise<void> {
    for (let last: Promise<unknown> | undefined; last !== this.#queue; ) {
      last = this.#queue;
      await last;
      await sleep(IDLE_MS);
    }
  }

  #inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const answer = this.#queue.then(work);
    this.#queue = answer.catch(() => {});
    return answer;
  }

  async #ask(target: CompilerProcess, name: keyof Requests, args: unknown[], limits: RequestLimits): Promise<unknown> {
    const { timeoutSeconds = this.#limits.timeoutSeconds, signal } = limits;
    const [first] = args;
    const program = isRecord(first) ? nameOfProgram(first) : undefined;
    try {
      if (!EVALUATING.includes(name)) return await this.#request(target, name, args, this.#preparationSeconds);
      if (program && !target.loaded.has(program)) await this.#request(target, "load", args, this.#preparationSeconds);
      const seconds = Math.min(timeoutSeconds, MAX_TIMEOUT_SECONDS);
      return await this.#request(target, name, args, seconds);
    } catch (error) {
      // Being stopped looks like a crash, and must not become an outcome.
      signal?.throwIfAborted();
      if (error instanceof NoAnswerError) await this.#stop(target);
      throw error;
    } finally {
      if (program) target.loaded.add(program);
    }
  }

  async #withEnoughStack<Value>(
    program: Partial<ProgramInput>,
    send: (target: CompilerProcess) => Promise<Value>,
  ): Promise<Value> {
    const { virtualFiles = {} } = program;
    const name = nameOfProgram(program);
    const size = Object.values(virtualFiles).reduce((sum, { length }) => sum + length, 0);
    if (size < (this.#overflowsFrom.get(name) ?? Number.POSITIVE_INFINITY)) {
      try {
        return await this.#withWarm(send);
      } catch (error) {
        const overflowed = error instanceof NoAnswerError && error.outcome === "stack-overflow";
        if (!overflowed || this.compiler.executable || this.#stackKb) throw error;
        this.#overflowsFrom.set(name, size);
      }
    }
    const cold = this.#start([]);
    try {
      return await send(cold);
    } finally {
      await this.#stop(cold);
    }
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

  async #withWarm<Value>(work: (warm: CompilerProcess) => Promise<Value>): Promise<Value> {
    const warm = this.warmUp();
    const { wasUsed } = warm;
    const recycleAboveMb = Math.min(RECYCLE_ABOVE_MB, this.#limits.memoryMb);
    try {
      const answer = await work(warm);
      if (warm.residentMb > recycleAboveMb) {
        this.#isRoomy = false;
        await this.#stop(warm);
      }
      return answer;
    } catch (error) {
      await this.#stop(warm);
      // Neither what earlier probes left in memory nor a roomy heap must be held against this one.
      const ranOut = error instanceof NoAnswerError && error.outcome === "out-of-memory";
      if (!ranOut || !(wasUsed || this.#isRoomy)) throw error;
      this.#isRoomy = false;
      return this.#withWarm(work);
    }
  }

  async #request(to: CompilerProcess, name: string, args: unknown[], seconds: number): Promise<unknown> {
    try {
      return await to.request(name, args, seconds);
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
    const options = [...nodeOptions, ...(this.compiler.executable ? ["--max-semi-space-size=2"] : heap)];
    const started = new CompilerProcess(this.compiler, memoryMb, options, this.#isRoomy ? ROOMY_HEAP : {});
    this.#running.add(started);
    return started;
  }

  async #stop(running: CompilerProcess): Promise<void> {
    if (this.#warm === running) this.#warm = undefined;
    await running.stop();
    this.#running.delete(running);
  }
}
