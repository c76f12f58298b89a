import path from "node:path";
import { Option } from "commander";
import type { Session } from "../../engine/session.js";
import { renderAnnotations } from "../../formats/annotations.js";
import type { Shard } from "../../model/report.js";
import { type CheckedReport, Gate, unexplainedProblems } from "../../patterns/baselines/check.js";
import { type Entry, entryOf } from "../../patterns/baselines/entry.js";
import { goneTest } from "../../patterns/baselines/gone.js";
import { recording } from "../../patterns/baselines/record.js";
import { runVariants } from "../../patterns/measure/run.js";
import { type Workload, workloadOf } from "../../patterns/measure/workload.js";
import { patternsOf } from "../../patterns/session-patterns.js";
import { DEFAULT_BASELINE_FILE, DEFAULT_TOLERANCE_PERCENT, SCAN_DEFAULTS } from "../../support/defaults.js";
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
import type { Terminal } from "../terminal.js";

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
  const remedy = "Give --base main to compare with a branch, or write one with `recurse-bench baseline`.";
  throw new UserError([missing, remedy, ...problems.map(({ message }) => message)].join("\n"));
}

interface Flags extends MeasuringFlags, OutputFlags {
  baseline?: string;
  against?: string;
  base?: string;
  prepare?: string;
  tolerance?: number;
  shard?: Shard;
}

export const options: Option[] = [
  new Option("--base <revision>", "compare the working tree with its merge base with this git revision").conflicts([
    "baseline",
    "against",
    "builtin",
  ]),
  new Option("--prepare <command>", "with --base, run this in a copy of each side first, to generate files"),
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

async function checkRecorded(
  session: Session,
  paths: string[],
  flags: Flags,
  countAll: boolean,
  terminal: Terminal,
): Promise<CheckedReport> {
  const { baseline = DEFAULT_BASELINE_FILE, tolerance = DEFAULT_TOLERANCE_PERCENT, against, shard } = flags;
  const workload = await workloadOf(session, shard);
  if (fallsBackToCatalogue(session)) noteCatalogue(terminal);
  const report = await new Gate(session, workload, {
    reference: await (against === undefined
      ? savedEntries(session, workload, baseline)
      : measuredEntries(session, workload, against)),
    tolerancePercent: tolerance,
    // What is gone belongs to no shard, so the first speaks for it.
    isGone: (shard?.index ?? 1) === 1 ? await goneTest(session, workload) : () => false,
    countAll,
  }).run();
  report.check.advice = adviceFor(report.check.changes, paths, flags, workload.compilers);
  return report;
}

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { base, prepare, tolerance = DEFAULT_TOLERANCE_PERCENT, shard } = flags;
  if (prepare !== undefined && base === undefined) throw new UserError("--prepare goes with --base.");
  const output = new Output(flags, terminal);
  const countAll = output.wantsAllCounts;

  async function print(session: Session, report: CheckedReport): Promise<number> {
    report.shard = shard;
    await output.write(report);
    const files = new Map(
      patternsOf(session)
        .files.filter(({ builtin }) => !builtin)
        .map(({ name, file }) => [name, file]),
    );
    await reportToGitHub(report, (checked, placeOf) => renderAnnotations(checked, placeOf, files), output, terminal);
    if (unexplainedProblems(report).length > 0) return ExitStatus.unusable;
    return report.check.passed ? ExitStatus.ok : ExitStatus.gateFailed;
  }

  if (base === undefined) {
    return inSession(paths, flags, terminal, async (session) =>
      print(session, await checkRecorded(session, paths, flags, countAll, terminal)),
    );
  }
  const { checkBase, modulesToScan } = await import("../check-base.js");
  const modules = await modulesToScan(paths);
  const options = { revision: base, prepare, tolerancePercent: tolerance, shard, countAll };
  terminal.logSeconds = 15;
  return inSession(paths, modules ? { ...SCAN_DEFAULTS, ...flags } : flags, terminal, async (session) =>
    print(session, await checkBase(session, modules, options)),
  );
};
