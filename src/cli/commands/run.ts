import type { Option } from "commander";
import type { Shard } from "../../model/report.js";
import type { Workload } from "../../patterns/measure/workload.js";
import { UserError } from "../../support/errors.js";
import { statOf } from "../../support/paths.js";
import { didYouMean } from "../../support/suggest.js";
import { fallsBackToCatalogue, noteCatalogue } from "../catalogue-notice.js";
import type { Handler } from "../command.js";
import { COMMANDS } from "../command-list.js";
import { isCatalogue, nextStepAfterRun } from "../next-step.js";
import {
  compilerOption,
  filterOptions,
  type MeasuringFlags,
  type OutputFlags,
  outputOptions,
  probeOptions,
  type SearchFlags,
  searchOptions,
  shardOption,
} from "../shared-options.js";

interface Flags extends MeasuringFlags, SearchFlags, OutputFlags {
  shard?: Shard;
}

export const options: Option[] = [
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
  ...searchOptions(),
  shardOption(),
  ...outputOptions(),
];

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  // This is the default command, so a misspelt one arrives as a path.
  const [first = "."] = paths;
  const advice = statOf(first)
    ? ""
    : didYouMean(
        first,
        COMMANDS.map(({ name }) => name),
      );
  if (advice) throw new UserError(`${first}: no such file, folder or command.${advice}`);
  // This file is loaded for --help too.
  const [{ measureAndPrint }, { workloadOf }] = await Promise.all([
    import("../measure-and-print.js"),
    import("../../patterns/measure/workload.js"),
  ]);
  let workload: Workload;
  return measureAndPrint(paths, flags, terminal, {
    async load(session) {
      workload = await workloadOf(session, flags.shard);
      if (fallsBackToCatalogue(session)) noteCatalogue(terminal);
      return workload;
    },
    view: (report) => ({
      isWholeCatalogue: isCatalogue(workload) && paths.length === 0 && !flags.filter?.length,
      next: nextStepAfterRun(report, workload, flags),
    }),
  });
};
