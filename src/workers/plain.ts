import path from "node:path";
import { execa } from "execa";
import type { Compiler } from "../compilers/installed.js";

export interface PlainRun {
  passed: boolean;
  output: string;
}

/** Runs `tsc -p` as a user would. `undefined` if it does not finish in time. */
export async function runPlainTsc(
  { executable, folder }: Compiler,
  project: string,
  timeoutSeconds: number,
  cancelSignal?: AbortSignal,
): Promise<PlainRun | undefined> {
  const script = executable ? [] : [path.join(folder, "lib", "tsc.js")];
  const { failed, timedOut, all } = await execa(
    executable ?? process.execPath,
    [...script, "-p", project, "--pretty", "false"],
    {
      all: true,
      reject: false,
      timeout: timeoutSeconds * 1000,
      killSignal: "SIGKILL",
      cancelSignal,
    },
  );
  cancelSignal?.throwIfAborted();
  return timedOut ? undefined : { passed: !failed, output: all };
}
