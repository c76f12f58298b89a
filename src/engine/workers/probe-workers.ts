import type { Compiler } from "../../model/compiler.js";
import { getOrCreate } from "../../support/collections.js";
import { bundledCompiler } from "../compilers/installed.js";
import { CompilerPool } from "./pool.js";
import { type ProbeLimits, Worker } from "./worker.js";

export interface ProbeWorkerOptions {
  limits: ProbeLimits;
  jobs: number;
  /** Keep every compiler's processes until the end, and not only the current one's. */
  keepWarm?: boolean;
  signal?: AbortSignal;
}

/** The compiler processes that probe patterns. Each starts on first use. */
export class ProbeWorkers {
  readonly #options: ProbeWorkerOptions;
  readonly #pools = new Map<string, CompilerPool>();
  #bundled: Worker | undefined;

  constructor(options: ProbeWorkerOptions) {
    this.#options = options;
  }

  /** Only one compiler's processes run at a time, so that `jobs` bounds the memory. */
  async poolFor(compiler: Compiler): Promise<CompilerPool> {
    const { limits, jobs, keepWarm, signal } = this.#options;
    for (const [folder, pool] of this.#pools) {
      if (folder === compiler.folder || keepWarm) continue;
      await pool.close();
      this.#pools.delete(folder);
    }
    signal?.throwIfAborted();
    return getOrCreate(this.#pools, compiler.folder, () => new CompilerPool(compiler, limits, jobs));
  }

  /** For what the compiler under test cannot do, and that does not depend on the version. */
  get bundled(): Worker {
    this.#options.signal?.throwIfAborted();
    this.#bundled ??= new Worker(bundledCompiler(), this.#options.limits);
    return this.#bundled;
  }

  async close(): Promise<void> {
    const closing = [...this.#pools.values()].map((pool) => pool.close());
    await Promise.all([this.#bundled?.close(), ...closing]);
  }
}
