import { Option } from "commander";
import { rankScan } from "../../model/ranking.js";
import type { Shard } from "../../model/report.js";
import { scanModules } from "../../patterns/scan/scan.js";
import { SCAN_DEFAULTS } from "../../support/defaults.js";
import { probeFlags } from "../advice.js";
import type { Handler } from "../command.js";
import { commandLine, flag } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import { Output } from "../output.js";
import { PatternSaver } from "../save.js";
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
  shard?: Shard;
}

export const options: Option[] = [
  new Option("--save <name>", "write what was measured to NAME.recurse.ts, for baseline and check"),
  filterOption(),
  compilerOption(),
  ...probeOptions(SCAN_DEFAULTS),
  shardOption(),
  ...outputOptions(),
];

export const handler: Handler<Flags> = async (modules, given, terminal) => {
  const flags = { ...SCAN_DEFAULTS, ...given };
  const output = new Output(flags, terminal);
  const saver = flags.save === undefined ? undefined : new PatternSaver(flags.save);
  terminal.logSeconds = 15;
  return inSession([], flags, terminal, async (session) => {
    const compilers = await session.compilers.resolve(flags.ts ?? []);
    const report = await scanModules(session, {
      modules,
      compilers,
      shard: flags.shard,
      withWide: saver !== undefined,
      // The chart of a scan shows limits, and no counts.
      countAll: output.wants("csv"),
      onPrepared: saver?.onPrepared,
      onProgress: (done, total, id) => terminal.status(`[${done}/${total}] Finding arguments for ${id}`),
    });
    const first = rankScan(report.results).rows[0]?.at(-1);
    const spec = compilers.find(({ version }) => version === first?.compiler)?.spec;
    report.explain =
      first &&
      commandLine("explain", first.variant, ...flag("from", first.from), ...flag("ts", spec), ...probeFlags(given));
    await output.write(report);
    saver?.save(report, flags.maxDepth, flags, terminal);
    return report.problems.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
  });
};
