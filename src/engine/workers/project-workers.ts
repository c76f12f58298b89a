// The workers that check projects. Each starts when it first has work, and stays warm for the next.

import type { Compiler } from "../../model/compiler.js";
import { getOrCreate } from "../../support/collections.js";
import type { ProbeLimits } from "./worker.js";
import { LIFTED_STACK_KB, PLAIN_STACK_KB, Worker } from "./worker.js";

/** A whole project is checked with the stack that `tsc` has. Experiments are many, and share a warm process. */
export type Purpose = "projects" | "experiments";

interface Group {
  compiler: Compiler;
  /** The one that was used last comes last, and is used next. */
  idle: Worker[];
  all: Worker[];
  waiting: ((worker: Worker) => void)[];
}

function stackFor({ gauged }: Compiler, purpose: Purpose): number | undefined {
  if (purpose === "projects") return PLAIN_STACK_KB;
  // An experiment on a copy with gauges may have its limits lifted.
  return gauged ? LIFTED_STACK_KB : undefined;
}

export class ProjectWorkers {
  readonly #limits: ProbeLimits;
  /** How many workers one compiler may have for one purpose. */
  readonly #jobs: number;
  readonly #groups = new Map<string, Group>();
  #isClosed = false;

  constructor(limits: ProbeLimits, jobs: number) {
    this.#limits = limits;
    this.#jobs = jobs;
  }

  async use<Value>(compiler: Compiler, purpose: Purpose, work: (worker: Worker) => Promise<Value>): Promise<Value> {
    if (this.#isClosed) throw new Error("The compiler has been shut down.");
    const key = JSON.stringify([compiler.folder, compiler.gauged, compiler.standsInFor, purpose]);
    const group = getOrCreate(this.#groups, key, (): Group => ({ compiler, idle: [], all: [], waiting: [] }));
    const worker = await this.#take(group, purpose);
    try {
      return await work(worker);
    } finally {
      const next = group.waiting.shift();
      if (next) next(worker);
      else if (worker.isStarted) group.idle.push(worker);
      else group.idle.unshift(worker);
    }
  }

  #take(group: Group, purpose: Purpose): Worker | Promise<Worker> {
    const idle = group.idle.pop();
    if (idle) return idle;
    if (group.all.length >= this.#jobs) return new Promise((resolve) => group.waiting.push(resolve));
    const worker = new Worker(group.compiler, this.#limits, stackFor(group.compiler, purpose));
    group.all.push(worker);
    return worker;
  }

  /** Ends the processes that are idle: those of one compiler, or all. */
  async release(compiler?: Compiler): Promise<void> {
    const isOfCompiler = ({ folder, gauged }: Compiler): boolean => folder === compiler?.folder && !gauged;
    const groups = [...this.#groups.values()].filter((group) => !compiler || isOfCompiler(group.compiler));
    await Promise.all(groups.flatMap(({ idle }) => idle.map((worker) => worker.rest())));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#groups.values()].flatMap(({ all }) => all.map((worker) => worker.close())));
  }
}
