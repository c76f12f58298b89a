import path from "node:path";
import type { Option } from "commander";
import { DamagedFileError } from "../../formats/saved-file.js";
import { resultId } from "../../model/results.js";
import { baselineText, readBaseline, updateEntries } from "../../patterns/baselines/baseline.js";
import { type Entry, entryOf } from "../../patterns/baselines/entry.js";
import { goneTest } from "../../patterns/baselines/gone.js";
import { recording } from "../../patterns/baselines/record.js";
import { runVariants } from "../../patterns/measure/run.js";
import { workloadOf } from "../../patterns/measure/workload.js";
import { unique } from "../../support/collections.js";
import { DEFAULT_BASELINE_FILE } from "../../support/defaults.js";
import { writeText } from "../../support/files.js";
import { statOf } from "../../support/paths.js";
import { plural } from "../../support/text.js";
import { fallsBackToCatalogue, noteCatalogue } from "../catalogue-notice.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { Output, requireWritablePlace } from "../output.js";
import { inSession } from "../session.js";
import {
  baselineOption,
  compilerOption,
  filterOptions,
  type MeasuringFlags,
  type OutputFlags,
  outputOptions,
  probeOptions,
} from "../shared-options.js";
import type { Terminal } from "../terminal.js";

/** Measuring everything afresh is the way out of a merge conflict. With a filter, entries would be lost. */
function oldEntries(file: string, isFiltered: boolean, terminal: Terminal): Entry[] {
  try {
    return statOf(file) ? readBaseline(file) : [];
  } catch (error) {
    if (isFiltered || !(error instanceof DamagedFileError) || !file.endsWith(".json")) throw error;
    terminal.warn(`${error.message} None of its entries will be kept.`);
    return [];
  }
}

interface Flags extends MeasuringFlags, OutputFlags {
  baseline?: string;
}

export const options: Option[] = [
  baselineOption(),
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
  ...outputOptions(),
];

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { baseline: name = DEFAULT_BASELINE_FILE, filter = [] } = flags;
  const file = path.resolve(name);
  const output = new Output(flags, terminal);
  requireWritablePlace(name, "--baseline");
  const old = oldEntries(file, filter.length > 0, terminal);
  return inSession(paths, flags, terminal, async (session) => {
    const workload = await workloadOf(session);
    if (fallsBackToCatalogue(session)) noteCatalogue(terminal);
    const report = await runVariants(session, { ...workload, ...recording(session), countAll: output.wantsAllCounts });
    await output.write(report);
    if (report.problems.length > 0 || session.isAborted) {
      terminal.notice(`${name} was not written.`);
      return ExitStatus.unusable;
    }
    const isGone = await goneTest(session, workload);
    const entries = updateEntries(old, report.results.map(entryOf), isGone);
    writeText(file, baselineText(entries));
    const dropped = unique(old.map(resultId).filter(isGone));
    const kept = entries.length - report.results.length;
    terminal.notice(
      `Wrote ${plural(report.results.length, "result")} to ${name}${kept > 0 ? `, and kept ${kept} from before` : ""}.`,
    );
    if (dropped.length > 0) terminal.notice(`Dropped what is gone: ${dropped.join(", ")}.`);
    return ExitStatus.ok;
  });
};
