// Workers are forked directly: loading execa first would hold up every command by a tenth of a second.

import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { NoAnswer, WorkerReply, WorkerSettings } from "../../check/protocol.js";
import type { Compiler } from "../../model/compiler.js";
import { bytecodeFolder } from "../../project/cache/folder.js";
import { CompilerError } from "../../support/errors.js";
import { endWindowsTree } from "../../support/process-tree.js";
import { truncate } from "../../support/text.js";

const WORKER = fileURLToPath(new URL("./inside/main.js", import.meta.url));
/** A start takes about a second. This is only for a process that will never answer. */
const START_TIMEOUT_SECONDS = 120;
/** The cause of a crash is in its first lines. */
const KEPT_STDERR_CHARACTERS = 8192;
const IS_WINDOWS = process.platform === "win32";

/** The compiler gave no answer. */
export class NoAnswerError extends Error {
  readonly outcome: NoAnswer["outcome"];
  /** The node that the compiler was last seen at, where it tells. Its offset is from before any comment that leads it. */
  readonly whereabouts: { file: string; offset: number } | undefined;

  constructor({ outcome, message }: NoAnswer, whereabouts?: NoAnswerError["whereabouts"]) {
    super(message);
    this.outcome = outcome;
    this.whereabouts = whereabouts;
  }
}

export async function unlessNoAnswer<Value>(answer: Promise<Value>): Promise<Value | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof NoAnswerError) return undefined;
    throw error;
  }
}

/** Goes by the words alone: a RangeError can as well be a string that grew too long. */
export function classifyNoAnswer(report: string, signal?: string): NoAnswer {
  if (/Maximum call stack size exceeded|goroutine stack exceeds|fatal error: stack overflow/.test(report)) {
    return { outcome: "stack-overflow", message: "The compiler overflowed its stack." };
  }
  // Nothing here sends SIGKILL unasked, but the system does when memory runs out.
  if (/out of memory|cannot allocate memory|allocation failed/i.test(report) || signal === "SIGKILL") {
    return { outcome: "out-of-memory", message: "The compiler ran out of memory." };
  }
  const cause = report.split("\n").find((line) => /\w/.test(line)) ?? signal ?? "it exited";
  return { outcome: "crash", message: `The compiler crashed: ${truncate(cause.trim(), 300)}` };
}

/** One child process that holds a compiler. It is not used again once it has failed to answer. */
export class CompilerProcess {
  residentMb = 0;
  wasUsed = false;

  /** The probe files whose programs it has read. */
  readonly loaded = new Set<string>();
  readonly #subprocess: ChildProcess;
  /** Settles once the process has ended and its output has been read. */
  readonly #closed: Promise<void>;
  readonly #ready: Promise<unknown>;
  readonly #scratchFolder: string = path.join(tmpdir(), `recurse-bench-${randomUUID()}`);
  #stderr = "";
  #stdout = "";
  #ended: NoAnswer | undefined;
  #onEnd: ((noAnswer: NoAnswer) => void) | undefined;
  #stopped: Promise<void> | undefined;

  constructor(compiler: Compiler, memoryMb: number, nodeOptions: string[], env: NodeJS.ProcessEnv = {}) {
    const { folder, executable, version, gauged, standsInFor } = compiler;
    const settings: WorkerSettings = {
      folder,
      executable,
      gauged,
      standsInFor,
      memoryMb,
      parentPid: process.pid,
      scratchFolder: this.#scratchFolder,
      bytecodeFolder: bytecodeFolder(),
    };
    const subprocess = fork(WORKER, [JSON.stringify(settings)], {
      execArgv: nodeOptions,
      // Node would parse the certificates at start-up, and a compiler makes no connection.
      env: { ...env, ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      // A group of its own lets one signal end the native child too, and keeps Ctrl-C from looking like a crash.
      detached: !IS_WINDOWS,
    });
    this.#subprocess = subprocess;
    subprocess.stderr?.on("data", (chunk: Buffer) => {
      if (this.#stderr.length < KEPT_STDERR_CHARACTERS) this.#stderr += chunk;
    });
    subprocess.stdout?.setEncoding("utf8").on("data", (chunk: string) => {
      this.#stdout = (this.#stdout + chunk).slice(-KEPT_STDERR_CHARACTERS);
    });
    // A native child that outlived the worker would hold its standard error open.
    subprocess.once("exit", () => this.#kill());
    this.#closed = new Promise<string | undefined>((resolve) => {
      subprocess.once("close", (_, signal) => resolve(signal ?? undefined));
      // It could not be started.
      subprocess.on("error", ({ message }) => subprocess.pid === undefined && resolve(message));
    }).then((signal) => {
      this.#ended = classifyNoAnswer(this.#stderr, signal);
      this.#onEnd?.(this.#ended);
    });
    this.#ready = this.#nextAnswer(START_TIMEOUT_SECONDS).catch((error: NoAnswerError) => {
      throw new CompilerError(`TypeScript ${version} cannot be started. ${error.message}`);
    });
    this.#ready.catch(() => {});
  }

  async request(name: string, args: unknown[], timeoutSeconds: number): Promise<unknown> {
    this.wasUsed = true;
    await this.#ready;
    const answer = this.#nextAnswer(timeoutSeconds);
    // If the process has gone, its exit says why.
    if (this.#subprocess.connected) this.#subprocess.send({ name, args }, () => {});
    return answer;
  }

  /** Resolves once the process, its children and its temporary files are gone. */
  stop(): Promise<void> {
    this.#stopped ??= (async (): Promise<void> => {
      this.#kill();
      await this.#closed;
      rmSync(this.#scratchFolder, { recursive: true, force: true, maxRetries: 5 });
    })();
    return this.#stopped;
  }

  #whereabouts(): NoAnswerError["whereabouts"] {
    try {
      return JSON.parse(this.#stdout.split("\n").at(-2) ?? "");
    } catch {
      return undefined;
    }
  }

  #kill(): void {
    const { pid, exitCode } = this.#subprocess;
    if (pid === undefined || this.#ended) return;
    if (IS_WINDOWS) {
      if (exitCode === null) void endWindowsTree(this.#subprocess);
      return;
    }
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      // The group is empty already.
    }
  }

  #nextAnswer(timeoutSeconds: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const stopListening = (): void => {
        clearTimeout(timer);
        this.#onEnd = undefined;
        this.#subprocess.off("message", onReply);
      };
      const fail = (noAnswer: NoAnswer): void => {
        stopListening();
        reject(new NoAnswerError(noAnswer, this.#whereabouts()));
      };
      const onReply = (message: unknown): void => {
        const reply = message as WorkerReply;
        stopListening();
        if ("answer" in reply) {
          this.residentMb = reply.residentMb;
          resolve(reply.answer);
          return;
        }
        // A native compiler leaves its last words on standard error, all read once the process is gone.
        void this.stop().then(() => fail(classifyNoAnswer(`${this.#stderr}\n${reply.thrown}`)));
      };
      const timer = setTimeout(
        () => fail({ outcome: "timeout", message: `The compiler did not answer within ${timeoutSeconds} s.` }),
        timeoutSeconds * 1000,
      );
      this.#subprocess.on("message", onReply);
      this.#onEnd = fail;
      if (this.#ended) fail(this.#ended);
    });
  }
}
