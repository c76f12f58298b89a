import { Option } from "commander";
import type { Progress } from "../../model/options.js";
import { rankScan } from "../../model/ranking.js";
import type { Shard } from "../../model/report.js";
import { readSavedScan } from "../../patterns/scan/saved-scan.js";
import { scanModules } from "../../patterns/scan/scan.js";
import { SCAN_DEFAULTS } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import { listOfWords } from "../../support/text.js";
import { probeFlags } from "../advice.js";
import type { Handler } from "../command.js";
import { commandLine, flag } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import { Output } from "../output.js";
import { PatternSaver } from "../save.js";
import { ScanProgress } from "../scan-progress.js";
import { inSession } from "../session.js";
import {
  compilerOption,
  filterOption,
  type MeasuringFlags,
  type OutputFlags,
  outputOptions,
  probeOptions,
  shardOption,
} from "../shared-options.js";

interface Flags extends Omit<MeasuringFlags, "builtin">, OutputFlags {
  save?: string;
  update?: boolean;
  shard?: Shard;
}

export const options: Option[] = [
  new Option("--save <name>", "write what was measured to NAME.recurse.ts, for baseline and check"),
  new Option("--update", "with --save, add what is new to that file, and name what is gone"),
  filterOption(),
  compilerOption(),
  ...probeOptions(SCAN_DEFAULTS),
  shardOption(),
  ...outputOptions(),
];

export const handler: Handler<Flags> = async (modules, given, terminal) => {
  const flags = { ...SCAN_DEFAULTS, ...given };
  const output = new Output(flags, terminal);
  const saver = flags.save === undefined ? undefined : new PatternSaver(flags.save, flags.update);
  if (flags.update && !saver) throw new UserError("--update goes with --save, as in: scan --save library --update");
  terminal.logSeconds = 10;
  terminal.status("Reading the exports");
  let progress: ScanProgress | undefined;
  const onProgress = (probe: Progress): void => progress?.measuring(probe);
  return inSession([], { ...flags, onProgress }, terminal, async (session) => {
    const compilers = await session.compilers.resolve(flags.ts ?? []);
    progress = new ScanProgress(terminal, compilers.length);
    const saved = saver?.isUpdate ? await readSavedScan(session, saver.file) : undefined;
    const report = await scanModules(session, {
      modules,
      compilers,
      shard: flags.shard,
      withWide: saver !== undefined,
      // The chart of a scan shows limits, and no counts.
      countAll: output.wants("csv"),
      onPrepared: saver?.onPrepared,
      skips: saved?.knows,
      onProgress: (done, total, id) => progress?.finding(done, total, id),
    });
    const first = rankScan(report.results).rows[0]?.at(-1);
    const spec = compilers.find(({ version }) => version === first?.compiler)?.spec;
    report.explain =
      first &&
      commandLine("explain", first.variant, ...flag("from", first.from), ...flag("ts", spec), ...probeFlags(given));
    await output.write(report);
    saver?.save(report, flags.maxDepth, flags, terminal);
    if (saved?.gone.length)
      terminal.notice(`No longer exported: ${listOfWords(saved.gone)}. Delete or rename each in ${saver?.file}.`);
    return report.problems.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
  });
};
