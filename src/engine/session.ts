import path from "node:path";
import type { Compiler } from "../model/compiler.js";
import type { MeasureOptions, Progress } from "../model/options.js";
import type { ProbePlace } from "../model/program.js";
import type { Releases } from "../project/cache/releases.js";
import { DEFAULT_MEMORY_MB, DEFAULT_TIMEOUT_SECONDS } from "../support/defaults.js";
import { CompilerResolver } from "./compilers/resolve.js";
import { FileCache } from "./file-cache.js";
import { type Project, Projects } from "./projects/projects.js";
import { defaultJobs } from "./workers/pool.js";
import { ProbeWorkers } from "./workers/probe-workers.js";
import { ProjectWorkers } from "./workers/project-workers.js";
import type { ProbeLimits, Worker } from "./workers/worker.js";

export interface SessionOptions extends MeasureOptions {
  /** News that is no part of the report, such as an install. */
  onNotice?(message: string): void;
  /** Keep every compiler's processes until the end, and not only the current one's. */
  keepWarm?: boolean;
}

/** The processes, threads and files read that one command's measurements share. */
export class Session {
  readonly options: SessionOptions;
  readonly cwd: string;
  readonly compilers: CompilerResolver;
  readonly warnings = new Set<string>();
  readonly workers: ProjectWorkers;
  readonly probeWorkers: ProbeWorkers;
  readonly #closing = new AbortController();
  #releases: Promise<Releases> | undefined;
  #cache: FileCache;

  constructor(options: SessionOptions) {
    const { signal, keepWarm } = options;
    this.options = options;
    this.cwd = path.resolve(options.cwd ?? ".");
    this.compilers = new CompilerResolver({ cwd: this.cwd, signal, onNotice: (message) => this.notify(message) });
    this.workers = new ProjectWorkers(this.limits, this.jobs);
    this.probeWorkers = new ProbeWorkers({ limits: this.limits, jobs: this.jobs, keepWarm, signal });
    this.#cache = this.#newCache(0);
    signal?.addEventListener("abort", () => void this.close(), { signal: this.#closing.signal });
  }

  get limits(): ProbeLimits {
    const { timeout, memory } = this.options;
    return { timeoutSeconds: timeout ?? DEFAULT_TIMEOUT_SECONDS, memoryMb: memory ?? DEFAULT_MEMORY_MB };
  }

  get cache(): FileCache {
    return this.#cache;
  }

  get isAborted(): boolean {
    return this.options.signal?.aborted ?? false;
  }

  /** A fetch that is still under way ends with the session. */
  releases(): Promise<Releases> {
    const context = {
      cwd: this.cwd,
      signal: this.#closing.signal,
      onNotice: (message: string) => this.notify(message),
    };
    this.#releases ??= import("../project/cache/releases.js").then(({ Releases }) => new Releases(context));
    return this.#releases;
  }

  /** Ends with the session, or before that with `signal`. */
  signalWith(signal?: AbortSignal): AbortSignal {
    return AbortSignal.any([this.options.signal, this.#closing.signal, signal].filter((each) => each !== undefined));
  }

  get projects(): Projects {
    return this.#cache.projects;
  }

  /** The copy that gives a compiler's gauges. Rejects with a `CompilerError` where there is none to be had. */
  async copyWithGauges(compiler: Compiler): Promise<Compiler> {
    const { gaugingCompiler } = await import("./gauges/stand-in.js");
    return gaugingCompiler(compiler, this.compilers, this.cwd);
  }

  get jobs(): number {
    return this.options.jobs ?? defaultJobs(this.limits.memoryMb);
  }

  projectFor({ folder, builtin, tsconfig, imports, importFrom = [] }: ProbePlace, worker: Worker): Promise<Project> {
    return this.projects.for(
      { folder, builtin, tsconfig, modules: [...imports.map(({ from }) => from), ...importFrom] },
      worker,
    );
  }

  notify(message: string): void {
    this.options.onNotice?.(message);
  }

  reportProgress(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  /** Forgets all that was read from disk. The compilers stay warm. */
  async refresh(): Promise<void> {
    await this.#cache.close();
    this.options.signal?.throwIfAborted();
    this.#cache = this.#newCache(this.#cache.generation + 1);
    this.warnings.clear();
  }

  #newCache(generation: number): FileCache {
    const projects = new Projects(this.options.project, this.cwd, generation, () => this.probeWorkers.bundled);
    return new FileCache(generation, projects);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([this.#cache.close(), this.probeWorkers.close(), this.workers.close()]);
  }
}

export async function withSession<Value>(
  options: SessionOptions,
  work: (session: Session) => Promise<Value>,
): Promise<Value> {
  options.signal?.throwIfAborted();
  const session = new Session(options);
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}
