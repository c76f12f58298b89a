import type { Session } from "../engine/session.js";
import type { Report } from "../model/report.js";
import { type RunRequest, runVariants } from "../patterns/measure/run.js";
import { ExitStatus } from "./exit-status.js";
import { Output } from "./output.js";
import { inSession } from "./session.js";
import type { MeasuringFlags, OutputFlags, SearchFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

export interface Job {
  load(session: Session): Promise<RunRequest>;
  /** What the command adds to the report. */
  extend(session: Session, report: Report, request: RunRequest): Promise<Partial<Report>>;
  /** Comes after the report is printed. */
  finish?(report: Report): void;
}

/** What `run` and `try` share: measure and print, once or on every change. */
export function measureAndPrint(
  paths: string[],
  flags: MeasuringFlags & SearchFlags & OutputFlags,
  terminal: Terminal,
  job: Job,
): Promise<number> {
  const output = new Output(flags, terminal);
  return inSession(paths, flags, terminal, async (session) => {
    const load = async (): Promise<RunRequest> => ({
      ...(await job.load(session)),
      depths: flags.depths,
      countAll: output.wantsAllCounts,
    });
    const extended = async (report: Report, request: RunRequest): Promise<Report> => ({
      ...report,
      ...(await job.extend(session, report, request)),
    });
    if (!flags.watch) {
      const request = await load();
      output.prepare();
      const report = await extended(await runVariants(session, request), request);
      await output.write(report);
      job.finish?.(report);
      return report.problems.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
    }

    const { Watch } = await import("../patterns/watch/watch.js");
    await new Watch(session, {
      load,
      onError: ({ message }) => terminal.error(message),
      async onReport(report, { request, measured, previous }) {
        await output.write(await extended(report, request), { previous });
        terminal.notice(
          `Measured ${measured.length} of ${request.variants.length}. Watching for changes; Ctrl-C stops.`,
        );
      },
      shouldStop: () => terminal.isClosed,
    }).run();
    return ExitStatus.ok;
  });
}
