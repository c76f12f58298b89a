import path from "node:path";
import type { MeasureOptions, Progress } from "../model/options.js";
import type { Diagnostic } from "../model/program.js";
import { discoverPatterns, type PatternFile } from "../patterns/discover.js";
import { type LoadedPatterns, loadPatterns } from "../patterns/load.js";
import { PatternRunner } from "../patterns/runner.js";
import type { ProbePlace } from "../patterns/variant.js";
import { type Project, Projects } from "../project/project.js";
import { getOrCreate } from "../support/collections.js";
import { DEFAULT_MEMORY_MB, DEFAULT_TIMEOUT_SECONDS } from "../support/defaults.js";
import { bundledCompiler, type Compiler } from "./compilers/installed.js";
import type { Releases } from "./compilers/releases.js";
import { CompilerResolver } from "./compilers/resolve.js";
import { CompilerPool, defaultJobs } from "./workers/pool.js";
import { ProjectWorkers } from "./workers/project-workers.js";
import { type ProbeLimits, Worker } from "./workers/worker.js";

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
  /** Those last found, whether or not they loaded. */
  patternFiles: PatternFile[] = [];
  readonly limits: ProbeLimits;
  readonly #pools = new Map<string, CompilerPool>();
  /** The diagnostics of imported files, which are the same for every variant that imports them. */
  readonly diagnosed = new Map<string, Promise<Diagnostic[]>>();
  readonly workers: ProjectWorkers;
  readonly #closing = new AbortController();
  #releases: Promise<Releases> | undefined;
  #bundledWorker: Worker | undefined;
  readonly #onAbort = (): void => void this.close();
  #runner = new PatternRunner();
  #projects: Projects;

  #generation = 0;

  constructor(options: SessionOptions) {
    const { signal, timeout, memory } = options;
    this.options = options;
    this.cwd = path.resolve(options.cwd ?? ".");
    this.compilers = new CompilerResolver({ cwd: this.cwd, signal, onNotice: (message) => this.notify(message) });
    this.limits = { timeoutSeconds: timeout ?? DEFAULT_TIMEOUT_SECONDS, memoryMb: memory ?? DEFAULT_MEMORY_MB };
    this.workers = new ProjectWorkers(this.limits, this.jobs);
    this.#projects = this.#newProjects();
    signal?.addEventListener("abort", this.#onAbort);
  }

  get isAborted(): boolean {
    return this.options.signal?.aborted ?? false;
  }

  /** Every pattern that the options name, before any filter. `meanwhile` runs once their files are found. */
  async loadPatterns(meanwhile?: () => Promise<void>): Promise<LoadedPatterns> {
    const { paths = [], builtin = false, signal } = this.options;
    const sources = await discoverPatterns(paths, builtin, this.cwd);
    this.patternFiles = sources;
    const [loaded] = await Promise.all([loadPatterns(sources, this.#runner), meanwhile?.()]);
    signal?.throwIfAborted();
    return loaded;
  }

  /** Only one compiler's processes run at a time, so that `jobs` bounds the memory. */
  async poolFor(compiler: Compiler): Promise<CompilerPool> {
    for (const [folder, pool] of this.#pools) {
      if (folder === compiler.folder || this.options.keepWarm) continue;
      await pool.close();
      this.#pools.delete(folder);
    }
    this.options.signal?.throwIfAborted();
    return getOrCreate(this.#pools, compiler.folder, () => new CompilerPool(compiler, this.limits, this.jobs));
  }

  /** A fetch that is still under way ends with the session. */
  releases(): Promise<Releases> {
    const context = {
      cwd: this.cwd,
      signal: this.#closing.signal,
      onNotice: (message: string) => this.notify(message),
    };
    this.#releases ??= import("./compilers/releases.js").then(({ Releases }) => new Releases(context));
    return this.#releases;
  }

  /** Ends with the session, or before that with `signal`. */
  signalWith(signal?: AbortSignal): AbortSignal {
    return AbortSignal.any([this.options.signal, this.#closing.signal, signal].filter((each) => each !== undefined));
  }

  get projects(): Projects {
    return this.#projects;
  }

  /** For what the compiler under test cannot do, and that does not depend on the version. It starts on first use. */
  get bundledWorker(): Worker {
    this.options.signal?.throwIfAborted();
    this.#bundledWorker ??= new Worker(bundledCompiler(), this.limits);
    return this.#bundledWorker;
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
    return this.#projects.for(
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
    await this.#runner.close();
    this.options.signal?.throwIfAborted();
    this.#generation += 1;
    this.#runner = new PatternRunner();
    this.diagnosed.clear();
    this.warnings.clear();

    this.#projects = this.#newProjects();
  }

  #newProjects(): Projects {
    return new Projects(this.options.project, this.cwd, this.#generation, () => this.bundledWorker);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.options.signal?.removeEventListener("abort", this.#onAbort);
    await Promise.all([
      this.#runner.close(),
      this.#bundledWorker?.close(),
      ...[...this.#pools.values(), this.workers].map((processes) => processes.close()),
    ]);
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
