import { availableParallelism, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Compiler } from "../compilers/installed.js";
import { Lane, type ProbeLimits } from "./lane.js";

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

export type Task = (lane: Lane, spare?: Lane) => Promise<void>;

/** The processes of one compiler. Each starts when it first has work. */
export class CompilerPool {
  readonly #lanes: Lane[];

  constructor(compiler: Compiler, limits: ProbeLimits, jobs: number) {
    this.#lanes = Array.from({ length: jobs }, () => new Lane(compiler, limits));
  }

  /** Starts some processes ahead of their work, while the patterns load. */
  warmUp(lanes: number): void {
    for (const lane of this.#lanes.slice(0, lanes)) lane.warmUp();
  }

  /**
   * Works through the items in order, each on the first lane that is free. With few items, some get a spare lane.
   * A lane with no process yet joins only once the work that is left would pay for starting one.
   */
  async forEach<Item>(items: Item[], work: (item: Item, lane: Lane, spare?: Lane) => Promise<void>): Promise<void> {
    let [taken, done, spentMs, latestStart] = [0, 0, 0, performance.now()];
    const isWorthStarting = (lane: Lane): boolean => {
      const itemMs = Math.max(
        done > 1 ? spentMs / done : 0,
        performance.now() - latestStart - (done === 0 ? lane.startUpMs : 0),
      );
      return items.length - taken >= MANY_ITEMS || (items.length - taken) * itemMs > lane.startUpMs;
    };
    const run = async (lane: Lane, index: number): Promise<void> => {
      while (index > 0 && taken < items.length && !lane.isStarted && !isWorthStarting(lane)) await sleep(POLL_MS);
      while (taken < items.length) {
        const started = performance.now();
        latestStart = started;
        await work(items[taken++] as Item, lane, this.#lanes[items.length + index]);
        // The first item has the start-up in it.
        spentMs += done++ > 0 ? performance.now() - started : 0;
      }
    };
    await Promise.all(this.#lanes.map(run)).finally(() => {
      taken = items.length;
    });
  }

  perform(tasks: Task[]): Promise<void> {
    return this.forEach(tasks, (task, lane, spare) => task(lane, spare));
  }

  get size(): number {
    return this.#lanes.length;
  }

  /** For work that has the pool to itself. */
  get firstLane(): Lane {
    return this.#lanes[0] as Lane;
  }

  async close(): Promise<void> {
    await Promise.all(this.#lanes.map((lane) => lane.close()));
  }
}
