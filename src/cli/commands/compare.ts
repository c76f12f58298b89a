import { Option } from "commander";
import { compareProjects } from "../../compare/compare.js";
import { CompilerChecker } from "../../engine/checker.js";
import { renderComparisonAnnotations } from "../../formats/compare-annotations.js";
import { verdictSentence } from "../../formats/compare-verdict.js";
import { COMPARISON_FORMATS } from "../../formats/formats.js";
import type { ComparisonReport } from "../../model/comparison.js";
import type { Shard } from "../../model/report.js";
import { PROJECT_DEFAULTS } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import type { Handler } from "../command.js";
import { addNextSteps } from "../compare-next-steps.js";
import { statusOfComparison } from "../exit-status.js";
import { reportToGitHub } from "../github.js";
import { Output } from "../output.js";
import { requirePatchPlace, writePatch } from "../save-patch.js";
import { inSession } from "../session.js";
import type { OutputFlags, ProbeFlags } from "../shared-options.js";
import { bounded, outputOptions, parsePercent, repeatable, shardOption } from "../shared-options.js";

interface Flags extends OutputFlags, Pick<ProbeFlags, "timeout" | "memory" | "jobs"> {
  base?: string;
  ts?: string[];
  with?: string[];
  patch?: string;
  prepare?: string;
  tolerance?: number;
  budget?: number;
  allowUnchecked?: boolean;
  shard?: Shard;
}

/** A report that follows within this time makes an early verdict needless. */
const EARLY_VERDICT_MS = 100;

export const options: Option[] = [
  new Option("--base <revision>", "compare the working tree with its merge base with this git revision"),
  new Option("--ts <spec>", "try this compiler: a version, tag, range, alias or folder").argParser(
    (value, earlier: string[] = []) => [...earlier, value],
  ),
  repeatable("--with <package>", "try this release of a package, such as zod@4"),
  new Option("--patch <file>", "with --ts, save the smallest tsconfig edit that keeps today's behaviour"),
  new Option("--prepare <command>", "run this code generation or build in a copy of each side, before it is checked"),
  new Option(
    "--tolerance <percent>",
    "fail if the total of instantiations grows by more, even through new code",
  ).argParser(parsePercent),
  new Option("--budget <seconds>", "for the search for causes (default: 60, or 8 times the check's time)").argParser(
    bounded("timeout"),
  ),
  new Option(
    "--allow-unchecked",
    "let the gate pass though imports do not resolve, the install is stale, or files were left out",
  ),
  shardOption("a workspace's projects"),
  new Option("--timeout <seconds>", "for one check of a project")
    .default(PROJECT_DEFAULTS.timeout)
    .argParser(bounded("timeout")),
  new Option("--memory <mb>", "for one compiler").default(PROJECT_DEFAULTS.memory).argParser(bounded("memory")),
  new Option("--jobs <n>", "1 checks the two sides in turn, in half the memory").argParser(bounded("jobs")),
  ...outputOptions(Object.keys(COMPARISON_FORMATS)),
];

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { base, patch, ts = [], with: releases = [], tolerance, prepare } = flags;
  if (base === undefined && ts.length + releases.length === 0)
    throw new UserError(
      "Say what to compare: --base main for this branch, --ts 7.1 for a compiler, or --with zod@4 for a release.",
    );
  if (patch !== undefined && (base !== undefined || releases.length > 0))
    throw new UserError(
      "--patch edits a tsconfig for another compiler. Give it with --ts, and without --base or --with.",
    );
  if (patch !== undefined) requirePatchPlace(patch);
  const output = new Output<ComparisonReport>(flags, terminal, COMPARISON_FORMATS);
  terminal.logSeconds = 10;
  return inSession([], flags, terminal, async (session) => {
    const report = await compareProjects(session, new CompilerChecker(session), {
      paths,
      base,
      ts,
      releases,
      tolerance,
      prepare,
      shard: flags.shard,
      budgetSeconds: flags.budget,
      allowUnchecked: flags.allowUnchecked,
      savePatch: patch === undefined ? undefined : (files) => ({ file: patch, ...writePatch(patch, files) }),
      onProgress: (text) => terminal.status(text),
      onVerdict(early) {
        if (early.gate.failures > 0)
          terminal.meanwhile([`${verdictSentence(early)} Looking for the cause.`], EARLY_VERDICT_MS);
      },
    });
    terminal.dropMeanwhile();
    addNextSteps(report, { paths, ts });
    await output.write(report);
    await reportToGitHub(report, renderComparisonAnnotations, output, terminal);
    return statusOfComparison(report);
  });
};
