import path from "node:path";
import { execa } from "execa";
import type { Compiler } from "../compilers/installed.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { residentMbOf } from "./inside/memory.js";
import { classifySilence } from "./process.js";
import type { Silence } from "./protocol.js";
import { diagnosticsPrinted } from "./tsc-output.js";
import type { ProbeLimits } from "./worker.js";

export interface PlainRun {
  /** Their files are absolute. */
  diagnostics: PlacedDiagnostic[];
  /** Where it did not come to an end by itself. */
  silence?: Silence;
}

const MEMORY_POLL_MS = 250;

/** Runs `tsc -p` on a folder as a user would, within some time and memory. */
export async function runPlainTsc(
  { executable, folder }: Compiler,
  project: string,
  { timeoutSeconds, memoryMb }: ProbeLimits,
  cancelSignal?: AbortSignal,
): Promise<PlainRun> {
  const script = executable ? [] : [path.join(folder, "lib", "tsc.js")];
  const running = execa(executable ?? process.execPath, [...script, "-p", ".", "--pretty", "false"], {
    cwd: project,
    reject: false,
    timeout: timeoutSeconds * 1000,
    killSignal: "SIGKILL",
    cancelSignal,
  });
  const watch = setInterval(
    () => running.pid && residentMbOf(running.pid) > memoryMb && running.kill("SIGKILL"),
    MEMORY_POLL_MS,
  );
  const { failed, timedOut, stdout, stderr, signal } = await running.finally(() => clearInterval(watch));
  cancelSignal?.throwIfAborted();
  const diagnostics = diagnosticsPrinted(stdout, project);
  if (timedOut)
    return {
      diagnostics,
      silence: { outcome: "timeout", message: `The compiler did not finish within ${timeoutSeconds} s.` },
    };
  return { diagnostics, silence: failed && diagnostics.length === 0 ? classifySilence(stderr, signal) : undefined };
}
