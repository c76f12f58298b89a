import { Option } from "commander";
import { compareProjects } from "../../compare/compare.js";
import { CompilerChecker } from "../../engine/checker.js";
import { renderComparisonAnnotations } from "../../formats/compare-annotations.js";
import { verdictSentence } from "../../formats/compare-text.js";
import { COMPARISON_FORMATS } from "../../formats/formats.js";
import type { ComparisonReport } from "../../model/comparison.js";
import type { Shard } from "../../model/report.js";
import { DEFAULT_TOLERANCE_PERCENT, PROJECT_DEFAULTS } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import type { Handler } from "../command.js";
import { lineCommand } from "../command-line.js";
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
  new Option(
    "--tolerance <percent>",
    `how much instantiations may grow (default: ${DEFAULT_TOLERANCE_PERCENT})`,
  ).argParser(parsePercent),
  new Option("--budget <seconds>", "for the search for causes (default: 60, or 8 times the check's time)").argParser(
    bounded("timeout"),
  ),
  new Option(
    "--allow-unchecked",
    "let the gate pass though files of another language or with no tsconfig were left out",
  ),
  shardOption("a workspace's projects"),
  new Option("--timeout <seconds>", "for one check of a project")
    .default(PROJECT_DEFAULTS.timeout)
    .argParser(bounded("timeout")),
  new Option("--memory <mb>", "for one compiler").default(PROJECT_DEFAULTS.memory).argParser(bounded("memory")),
  new Option("--jobs <n>", "1 checks the two sides in turn, in half the memory").argParser(bounded("jobs")),
  ...outputOptions(Object.keys(COMPARISON_FORMATS)),
];

/** `explain` looks at the working tree, so it has nothing to say of a release that is not installed. */
function addExplainCommands(report: ComparisonReport, paths: string[], ts: string[]): void {
  if (report.with) return;
  const flags = { project: paths.length === 1 && report.projects.length === 1 && paths[0], ts };
  const isUpgrade = report.before.compiler !== report.after.compiler;
  const hasGrown = report.projects.some((project) => project.hasGrown);
  for (const line of isUpgrade || hasGrown ? report.lines : [])
    if (line.after > line.before) line.explain = lineCommand("explain", line, flags);
  for (const hang of report.hangs) {
    const { file, line } = hang;
    if (file && line) hang.explain = lineCommand("explain", { file, line }, flags);
  }
}

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { base, patch, ts = [], with: releases = [], tolerance = DEFAULT_TOLERANCE_PERCENT } = flags;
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
    addExplainCommands(report, paths, ts);
    await output.write(report);
    await reportToGitHub(report, renderComparisonAnnotations, output, terminal);
    return statusOfComparison(report);
  });
};
