import { availableParallelism, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Compiler } from "../../model/compiler.js";
import { type ProbeLimits, Worker } from "./worker.js";

/** Each is a compiler with its own copy of the project, so more would cost memory for little gain. */
const MOST_DEFAULT_JOBS = 4;
/** So many items pay for a process, however small they are. */
const MANY_ITEMS = 6;
const POLL_MS = 10;

/** As many as there are cores, up to four, and no more than fit in half of the memory. */
export function defaultJobs(memoryMb: number): number {
  const availableBytes = Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY);
  const fitting = Math.floor(availableBytes / 2 ** 20 / 2 / memoryMb);
  return Math.max(1, Math.min(availableParallelism(), MOST_DEFAULT_JOBS, fitting));
}

export type Task = (worker: Worker, spare?: Worker) => Promise<void>;

/** The processes of one compiler. Each starts when it first has work. */
export class CompilerPool {
  readonly #workers: Worker[];

  constructor(compiler: Compiler, limits: ProbeLimits, jobs: number) {
    this.#workers = Array.from({ length: jobs }, () => new Worker(compiler, { ...limits, isRoomy: true }));
  }

  /** Starts some processes ahead of their work, while the patterns load. */
  warmUp(workers: number): void {
    for (const worker of this.#workers.slice(0, workers)) worker.warmUp();
  }

  /**
   * Works through the items in order, each on the first worker that is free. With few items, some get a spare worker.
   * A worker with no process yet joins only once the work that is left would pay for starting one.
   */
  async forEach<Item>(
    items: Item[],
    work: (item: Item, worker: Worker, spare?: Worker) => Promise<void>,
  ): Promise<void> {
    let [taken, done, spentMs, latestStart] = [0, 0, 0, performance.now()];
    const isWorthStarting = (worker: Worker): boolean => {
      const itemMs = Math.max(
        done > 1 ? spentMs / done : 0,
        performance.now() - latestStart - (done === 0 ? worker.startUpMs : 0),
      );
      return items.length - taken >= MANY_ITEMS || (items.length - taken) * itemMs > worker.startUpMs;
    };
    const run = async (worker: Worker, index: number): Promise<void> => {
      while (index > 0 && taken < items.length && !worker.isStarted && !isWorthStarting(worker)) await sleep(POLL_MS);
      while (taken < items.length) {
        const started = performance.now();
        latestStart = started;
        await work(items[taken++] as Item, worker, this.#workers[items.length + index]);
        // The first item has the start-up in it.
        spentMs += done++ > 0 ? performance.now() - started : 0;
      }
    };
    await Promise.all(this.#workers.map(run)).finally(() => {
      taken = items.length;
    });
  }

  /** Gives the items to running workers that other work has left waiting. It starts none. */
  async whileIdle<Item>(items: Item[], work: (item: Item, worker: Worker) => Promise<void>): Promise<void> {
    const left = [...items];
    const run = async (worker: Worker): Promise<void> => {
      if (left.length > 0) await worker.untilIdle();
      while (left.length > 0) await work(left.shift() as Item, worker);
    };
    await Promise.all(this.#workers.filter(({ isStarted }) => isStarted).map(run));
  }

  perform(tasks: Task[]): Promise<void> {
    return this.forEach(tasks, (task, worker, spare) => task(worker, spare));
  }

  get size(): number {
    return this.#workers.length;
  }

  /** For work that has the pool to itself. */
  get firstWorker(): Worker {
    return this.#workers[0] as Worker;
  }

  /** For a few pieces of work that run side by side. */
  workerAt(index: number): Worker {
    return this.#workers[index % this.size] as Worker;
  }

  async close(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.close()));
  }
}
