import { Worker } from "node:worker_threads";
import { PATTERN_TIMEOUT_SECONDS } from "../support/defaults.js";
import { messageOf, UserError } from "../support/errors.js";
import type { PatternOutline, RunnerReply, RunnerRequest } from "./runner-thread.js";
import type { Probe } from "./variant.js";

type PatternModule = Omit<RunnerRequest, "probe">;

/** Asks pattern files for their contents, one question at a time. Each runner reads them afresh. */
export class PatternRunner {
  #thread: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #closed = false;

  outline(module: PatternModule): Promise<PatternOutline> {
    return this.#enqueue(module) as Promise<PatternOutline>;
  }

  probe(module: PatternModule, variant: string, depth: number): Promise<Probe> {
    return this.#enqueue({ ...module, probe: { variant, depth } }) as Promise<Probe>;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#thread?.terminate();
  }

  #enqueue(request: RunnerRequest): Promise<unknown> {
    const answer = this.#queue.then(() => this.#ask(request));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  #start(): Worker {
    const thread = new Worker(new URL("./runner-thread.js", import.meta.url), {
      execArgv: ["--no-warnings"],
      stdout: true,
      resourceLimits: { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 6 },
    });
    // Standard output is for results, whatever a pattern logs.
    thread.stdout.on("data", (chunk: Buffer) => process.stderr.write(chunk));
    const forget = (): void => this.#forget(thread);
    return thread.on("error", forget).on("exit", forget);
  }

  #forget(thread: Worker): void {
    if (this.#thread === thread) this.#thread = undefined;
    void thread.terminate();
  }

  async #ask(request: RunnerRequest): Promise<unknown> {
    if (this.#closed) throw new UserError("the run has ended.");
    this.#thread ??= this.#start();
    const thread = this.#thread;
    const work = request.probe ? `probe(${request.probe.depth})` : "loading it";
    const reply = await new Promise<RunnerReply>((resolve) => {
      const settle = (outcome: RunnerReply): void => {
        clearTimeout(timer);
        thread.off("message", settle).off("error", onError).off("exit", onExit);
        resolve(outcome);
      };
      const onError = (error: unknown): void => settle({ error: `${work} failed: ${messageOf(error)}` });
      const onExit = (): void => settle({ error: `${work} called process.exit.` });
      const timer = setTimeout(() => {
        this.#forget(thread);
        settle({ error: `${work} timed out: it did not return within ${PATTERN_TIMEOUT_SECONDS} seconds.` });
      }, PATTERN_TIMEOUT_SECONDS * 1000);
      thread.on("message", settle).on("error", onError).on("exit", onExit).postMessage(request);
    });
    if ("error" in reply) throw new UserError(reply.error);
    return reply.value;
  }
}
