import { inspect } from "node:util";
import { CommanderError } from "commander";
import { messageOf, UserError } from "../support/errors.js";
import { ExitStatus } from "./exit-status.js";
import { createProgram } from "./program.js";
import { Terminal } from "./terminal.js";

const SIGNALS = { SIGINT: ExitStatus.interrupted, SIGTERM: 143, SIGHUP: 129 };

export async function main(argv: string[]): Promise<void> {
  const interruption = new AbortController();
  let signalStatus: number | undefined;
  for (const [name, status] of Object.entries(SIGNALS)) {
    // npx passes on the Ctrl-C that the terminal has sent already, so a second one is no reason to hurry.
    process.on(name, () => {
      signalStatus ??= status;
      interruption.abort();
    });
  }

  const terminal = new Terminal(interruption.signal);
  let status: number = ExitStatus.ok;
  try {
    const program = await createProgram(argv, terminal, (returned) => {
      status = returned;
    });
    await program.parseAsync(argv);
  } catch (error) {
    status = error instanceof CommanderError && error.exitCode === 0 ? ExitStatus.ok : ExitStatus.unusable;
    if (error instanceof UserError && !signalStatus) terminal.error(error.message);
    else if (!(error instanceof CommanderError) && !signalStatus) {
      terminal.error(`${messageOf(error)}\nThis is a fault in recurse-bench. RECURSE_BENCH_DEBUG=1 shows where.`);
      if (process.env.RECURSE_BENCH_DEBUG) terminal.printAside(`${inspect(error)}\n`);
    }
  }
  terminal.clearProgress();
  process.exitCode = signalStatus ?? status;
}
