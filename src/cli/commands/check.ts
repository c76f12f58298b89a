import path from "node:path";
import { Option } from "commander";
import type { Session } from "../../engine/session.js";
import { renderAnnotations } from "../../formats/annotations.js";
import type { Shard } from "../../model/report.js";
import { Gate, unexplainedProblems } from "../../patterns/baselines/check.js";
import { type Entry, entryOf } from "../../patterns/baselines/entry.js";
import { goneTest } from "../../patterns/baselines/gone.js";
import { recording } from "../../patterns/baselines/record.js";
import { runVariants } from "../../patterns/measure/run.js";
import { type Workload, workloadOf } from "../../patterns/measure/workload.js";
import { DEFAULT_BASELINE_FILE, DEFAULT_TOLERANCE_PERCENT } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import { statOf } from "../../support/paths.js";
import { adviceFor } from "../advice.js";
import { fallsBackToCatalogue, noteCatalogue } from "../catalogue-notice.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { reportToGitHub } from "../github.js";
import { Output } from "../output.js";
import { inSession } from "../session.js";
import {
  baselineOption,
  compilerOption,
  filterOptions,
  type MeasuringFlags,
  type OutputFlags,
  outputOptions,
  parsePercent,
  probeOptions,
  shardOption,
} from "../shared-options.js";

async function measuredEntries(session: Session, { variants }: Workload, spec: string): Promise<Entry[]> {
  const compilers = [await session.compilers.resolveOne([spec], "--against")];
  const { results } = await runVariants(session, { variants, compilers, ...recording(session, "examples") });
  session.options.signal?.throwIfAborted();
  return results.map(entryOf);
}

async function savedEntries(
  session: Session,
  { selected, problems }: Workload,
  name: string,
): Promise<Entry[] | undefined> {
  if (statOf(name)) return (await import("../../patterns/baselines/baseline.js")).readBaseline(path.resolve(name));
  const hasEquals = selected.some(({ cases = {} }) => Object.values(cases).some(({ equals }) => equals));
  if (hasEquals || selected.some(({ minDepth }) => minDepth)) {
    const checked = hasEquals ? "minDepth and the `equals` of cases are" : "minDepth is";
    session.warnings.add(`There is no ${name}, so only ${checked} checked.`);
    return undefined;
  }
  const missing = `${name}: no such baseline, and no variant has a minDepth, so there is nothing to check against.`;
  const remedy = "Write one with `recurse-bench baseline`, or give --against.";
  throw new UserError([missing, remedy, ...problems.map(({ message }) => message)].join("\n"));
}

interface Flags extends MeasuringFlags, OutputFlags {
  baseline?: string;
  against?: string;
  tolerance?: number;
  shard?: Shard;
}

export const options: Option[] = [
  baselineOption(),
  new Option("--against <spec>", "compare with this compiler, measured now").conflicts("baseline"),
  new Option(
    "--tolerance <percent>",
    `how much instantiations may grow (default: ${DEFAULT_TOLERANCE_PERCENT})`,
  ).argParser(parsePercent),
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
  shardOption(),
  ...outputOptions(),
];

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { baseline = DEFAULT_BASELINE_FILE, tolerance = DEFAULT_TOLERANCE_PERCENT, against, shard } = flags;
  const output = new Output(flags, terminal);
  return inSession(paths, flags, terminal, async (session) => {
    const workload = await workloadOf(session, shard);
    if (fallsBackToCatalogue(session)) noteCatalogue(terminal);
    const report = await new Gate(session, workload, {
      reference: await (against === undefined
        ? savedEntries(session, workload, baseline)
        : measuredEntries(session, workload, against)),
      tolerancePercent: tolerance,
      // What is gone belongs to no shard, so the first speaks for it.
      isGone: (shard?.index ?? 1) === 1 ? await goneTest(session, workload) : () => false,
      countAll: output.wantsAllCounts,
    }).run();
    report.shard = shard;
    report.check.advice = adviceFor(report.check.changes, paths, flags, workload.compilers);
    await output.write(report);
    const files = new Map(
      session.cache.patternFiles.filter(({ builtin }) => !builtin).map(({ name, file }) => [name, file]),
    );
    await reportToGitHub(report, (checked, placeOf) => renderAnnotations(checked, placeOf, files), output, terminal);
    if (unexplainedProblems(report).length > 0) return ExitStatus.unusable;
    return report.check.passed ? ExitStatus.ok : ExitStatus.gateFailed;
  });
};
