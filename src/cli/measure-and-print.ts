import type { Session } from "../engine/session.js";
import type { View } from "../formats/view.js";
import type { Compiler } from "../model/compiler.js";
import type { Report, Shard } from "../model/report.js";
import { VariantComparer } from "../patterns/compare/compare-variants.js";
import type { Prober } from "../patterns/measure/prober.js";
import { type RunRequest, runVariants } from "../patterns/measure/run.js";
import { idOf } from "../patterns/variant.js";
import { UserError } from "../support/errors.js";
import { ExitStatus } from "./exit-status.js";
import { Output } from "./output.js";
import { inSession } from "./session.js";
import type { MeasuringFlags, OutputFlags, SearchFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

export interface Job {
  load(session: Session): Promise<RunRequest>;
  /** Otherwise variants are compared on the last compiler alone. */
  comparesOnAll?: boolean;
  /** What the report should know of the run besides its results. */
  view?(report: Report): View;
  /** Comes after the report is printed. */
  finish?(report: Report): void;
}

async function sourcesOf(session: Session, probers: Map<string, Prober>): Promise<View["sources"]> {
  const { sourceOf } = await import("../patterns/variant-source.js");
  const sources: View["sources"] = new Map();
  for (const [id, prober] of probers) {
    const source = await sourceOf(session, prober).catch((error: unknown) => {
      // The report has said already what is wrong with such a variant.
      if (!(error instanceof UserError) && !session.isAborted) throw error;
      return "";
    });
    sources.set(id, { source, description: prober.variant.description });
  }
  return sources;
}

/** What `run` and `try` share: measure and print, once or on every change. */
export function measureAndPrint(
  paths: string[],
  flags: MeasuringFlags & SearchFlags & OutputFlags & { shard?: Shard },
  terminal: Terminal,
  job: Job,
): Promise<number> {
  const output = new Output(flags, terminal);
  return inSession(paths, flags, terminal, async (session) => {
    const comparer = new VariantComparer(session);
    const probers = new Map<string, Prober>();
    const viewOf = async (report: Report): Promise<View> => ({
      ...job.view?.(report),
      sources: output.wants("html") && !session.isAborted ? await sourcesOf(session, probers) : undefined,
    });
    const load = async (): Promise<RunRequest> => {
      const request = await job.load(session);
      const onPrepared = (prober: Prober): void => {
        request.onPrepared?.(prober);
        comparer.onPrepared(prober);
        probers.set(idOf(prober.variant), prober);
      };
      return { ...request, depths: flags.depths, countAll: output.wantsAllCounts, withCases: true, onPrepared };
    };
    const comparedOn = ({ compilers }: RunRequest): Compiler[] => (job.comparesOnAll ? compilers : compilers.slice(-1));
    const extended = async (report: Report, request: RunRequest): Promise<Report> => ({
      ...(await comparer.addTo(report, comparedOn(request))),
      shard: flags.shard,
    });
    if (!flags.watch) {
      const request = await load();
      output.prepare();
      const meanwhile: RunRequest["meanwhile"] = async (pool, soFar) => {
        if (comparedOn(request).some(({ folder }) => folder === pool.firstWorker.compiler.folder))
          await comparer.startEarly(pool, soFar);
      };
      const report = await extended(await runVariants(session, { ...request, meanwhile }), request);
      await output.write(report, await viewOf(report));
      job.finish?.(report);
      return report.problems.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
    }

    const { Watch } = await import("../patterns/watch/watch.js");
    await new Watch(session, {
      load,
      onError: ({ message }) => terminal.error(message),
      async onReport(report, { request, measured, previous }) {
        await output.write(await extended(report, request), { ...(await viewOf(report)), previous });
        terminal.notice(
          `Measured ${measured.length} of ${request.variants.length}. Watching for changes; Ctrl-C stops.`,
        );
      },
      shouldStop: () => terminal.isClosed,
    }).run();
    return ExitStatus.ok;
  });
}
