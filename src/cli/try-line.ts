import path from "node:path";
import { measureRoom } from "../experiments/room.js";
import type { Place } from "../model/program.js";
import type { Result } from "../model/report.js";
import { FileWatch } from "../patterns/watch/changed-files.js";
import { PROJECT_DEFAULTS } from "../support/defaults.js";
import { UserError } from "../support/errors.js";
import { lineCommand } from "./command-line.js";
import { ExitStatus } from "./exit-status.js";
import { Output } from "./output.js";
import { inSession } from "./session.js";
import type { MeasuringFlags, OutputFlags, SearchFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

/** Measures a line's room and prints it, once or on every change. */
export function tryLine(
  place: Place,
  flags: MeasuringFlags & SearchFlags & OutputFlags,
  terminal: Terminal,
): Promise<number> {
  const output = new Output(flags, terminal);
  const { ts = [], filter = [], depths, watch } = flags;
  terminal.logSeconds = 2;
  return inSession([], { memory: PROJECT_DEFAULTS.memory, ...flags }, terminal, async (session) => {
    const compilers = await session.compilers.resolve(ts, path.dirname(place.file));
    let [previous, watched]: [Result[] | undefined, string[]] = [undefined, []];
    async function measure(): Promise<number> {
      const { report, files, fails } = await measureRoom(session, {
        place,
        compilers,
        filter,
        depths,
        countAll: output.wantsAllCounts,
      });
      if (fails && !depths) report.explain = lineCommand("explain", place, { ...flags, ts: ts.slice(-1) });
      await output.write(report, { previous });
      [previous, watched] = [report.results, files];
      return report.problems.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
    }

    let started = Date.now();
    const status = await measure();
    const changes = new FileWatch();
    while (watch && !terminal.isClosed) {
      changes.watch(
        watched.map((file) => path.resolve(file)),
        started,
      );
      terminal.notice("Watching for changes; Ctrl-C stops.");
      await changes.nextChanges(terminal.signal);
      await session.refresh();
      started = Date.now();
      await measure().catch((error: unknown) => {
        if (!(error instanceof UserError)) throw error;
        terminal.error(error.message);
      });
    }
    return status;
  });
}
