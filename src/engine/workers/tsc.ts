// The one place that starts `tsc`.

import { execFile } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { NoAnswer } from "../../check/protocol.js";
import type { Compiler } from "../../model/compiler.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import { cleanUpIfKilled } from "../../support/cleanup.js";
import { residentMbOf } from "./inside/memory.js";
import { classifyNoAnswer } from "./process.js";
import { diagnosticsPrinted } from "./tsc-output.js";

export interface TscOptions {
  cwd: string;
  /** A worker gives none, since its parent and its watchdog bound it already. */
  limits?: { timeoutSeconds: number; memoryMb: number };
  signal?: AbortSignal;
  env?: Record<string, string>;
  /** The script of a tool that runs the compiler, such as `vue-tsc`, to start in the place of `tsc`. */
  tool?: string;
}

export interface TscRun {
  output: string;
  /** Their files are absolute. */
  diagnostics: PlacedDiagnostic[];
  /** Where it did not come to an end by itself. */
  noAnswer?: NoAnswer;
}

const RUN_TOOL = fileURLToPath(new URL("./run-tool.js", import.meta.url));
/** A compiler grows by far less than its limit in this time. */
const MEMORY_POLL_MS = 250;
/** A million errors fit, and so does the text in one string. */
const MOST_OUTPUT_BYTES = 2 ** 28;

/** Node prints the line that threw before it prints what was thrown. */
function fromTheError(stderr: string): string {
  return stderr.slice(Math.max(0, stderr.search(/^\w*Error\b/m)));
}

export async function runTsc(
  { executable, folder }: Pick<Compiler, "executable" | "folder">,
  args: string[],
  { cwd, limits, signal, env, tool }: TscOptions,
): Promise<TscRun> {
  // A native compiler is started itself, as it would outlive a signal to its Node wrapper.
  const native = tool ? undefined : executable;
  const heap = limits ? [`--max-old-space-size=${limits.memoryMb}`] : [];
  const script = tool ? [RUN_TOOL, folder, tool] : [path.join(folder, "lib", "tsc.js")];
  // A tool has flags of its own.
  const flags = tool ? args : [...args, "--pretty", "false"];
  const options = {
    cwd,
    signal,
    env: { ...process.env, ...env },
    maxBuffer: MOST_OUTPUT_BYTES,
    windowsHide: true,
    killSignal: "SIGKILL",
  } as const;
  const timers: NodeJS.Timeout[] = [];
  let noAnswer: NoAnswer | undefined;
  const run = await new Promise<TscRun>((resolve) => {
    const child = execFile(
      native ?? process.execPath,
      native ? flags : [...heap, ...script, ...flags],
      options,
      (error, output, stderr) => {
        const diagnostics = diagnosticsPrinted(output, cwd);
        const hasDied = error && (diagnostics.length === 0 || error.signal || (native && stderr !== ""));
        if (hasDied) noAnswer ??= classifyNoAnswer(fromTheError(stderr) || error.message, error.signal);
        resolve({ output, diagnostics, noAnswer });
      },
    );
    if (!limits) return;
    if (child.pid) child.once("exit", cleanUpIfKilled({ pid: child.pid }));
    const endForTime = (): void => {
      noAnswer = { outcome: "timeout", message: `The compiler did not finish within ${limits.timeoutSeconds} s.` };
      child.kill("SIGKILL");
    };
    const endForMemory = (): void => {
      if (child.pid && residentMbOf(child.pid) > limits.memoryMb) child.kill("SIGKILL");
    };
    timers.push(setTimeout(endForTime, limits.timeoutSeconds * 1000), setInterval(endForMemory, MEMORY_POLL_MS));
  });
  for (const timer of timers) clearTimeout(timer);
  signal?.throwIfAborted();
  return run;
}
