// The steps of a comparison: get both sides onto the disk, check each project on both, and then look for the reasons.

import { realpathSync } from "node:fs";
import path from "node:path";
import type { Checker } from "../check/checker.js";
import type { FileTexts } from "../check/state.js";
import type { Compiler } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import { NoAnswerError } from "../engine/workers/process.js";
import type { ComparisonReport, Hang, UpgradePatch } from "../model/comparison.js";
import type { Shard } from "../model/report.js";
import { findProjects } from "../project/workspace.js";
import { Budget, unlessOutOfTime } from "../support/budget.js";
import { sumOf, unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath, toPosix } from "../support/paths.js";
import { plural } from "../support/text.js";
import { notesOn, uncheckedFiles, uncheckedPackages } from "./caveats.js";
import { peerConflicts } from "./compiler/peer-ranges.js";
import { CompilerUpgrade } from "./compiler/upgrade.js";
import { experimentsOn, packagesRead, timeoutFor } from "./experiments.js";
import { largestLines } from "./lines.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import { compareProject, inShard, listProjects } from "./projects.js";
import { findCauses, findSymptoms } from "./reasons.js";
import type { Findings } from "./report.js";
import { reportOf } from "./report.js";
import type { SidesRequest } from "./sides.js";
import { Sides } from "./sides.js";

export interface CompareRequest extends SidesRequest {
  paths: string[];
  /** The values of `--ts`. */
  ts: string[];
  shard?: Shard;
  /** A percentage. */
  tolerance: number;
  /** For all that follows the verdict. */
  budgetSeconds?: number;
  allowUnchecked?: boolean;
  /** With `--patch`: saves the edited tsconfig files, and says how to apply them. */
  savePatch?(files: FileTexts): Partial<UpgradePatch>;
  onProgress(text: string): void;
  /** Told before the search for reasons, with a report that has none yet. */
  onVerdict(report: ComparisonReport): void;
}

/** Halving 20 hunks takes five checks, and finding the lines two more. A small project can afford many more. */
const BUDGET_IN_CHECKS = 8;
const LEAST_BUDGET_SECONDS = 60;

const libraryFolderOf = ({ executable, folder }: Compiler): string =>
  toPosix(executable ? path.dirname(executable) : folder);

function needsCause({ verdict, isNew }: ComparedProject): boolean {
  const { hang, hasGrown, newErrors, refusedOptions } = verdict;
  return !isNew && (hang !== undefined || hasGrown || newErrors.length + refusedOptions.length > 0);
}

/** Fills in `findings` as it goes. */
async function findReasons(
  compared: ComparedProject[],
  context: CheckContext,
  findings: Findings,
  upgrade: CompilerUpgrade | undefined,
  { signal, mostSeconds, onProgress }: { signal: AbortSignal; mostSeconds: number; onProgress(text: string): void },
): Promise<void> {
  await upgrade?.findCauses(findings.causes, signal);
  // All that needs the "before" side comes first, as the experiments may write to its copy.
  const searches = [];
  for (const project of compared) {
    const timeoutSeconds = timeoutFor(project, mostSeconds);
    const onFile = (file: string, done: number, total: number): void =>
      onProgress(`Counting statements [${done}/${total}] ${path.basename(file)}`);
    const symptoms = await findSymptoms(project, context, { signal, timeoutSeconds, onFile });
    findings.lines = largestLines([...findings.lines, ...symptoms.lines]);
    Object.assign(findings.hangs.find((hang) => hang.project === project.tsconfig) ?? {}, symptoms.hangAt);
    if (needsCause(project) && !upgrade)
      searches.push({ project, symptoms, timeoutSeconds, packages: await packagesRead(project, context) });
  }

  for (const { project, symptoms, timeoutSeconds, packages } of searches) {
    // The processes that have checked a whole project hold much memory, and the experiments have their own.
    await context.checker.release();
    const onCheck = (undone: unknown[]): void =>
      onProgress(
        `Looking for the cause in ${displayPath(project.tsconfig)}: undoing ${plural(undone.length, "change")}`,
      );
    const experiments = experimentsOn(project, packages, context, { signal, timeoutSeconds, onCheck });
    await findCauses(project, symptoms, experiments, context, findings.causes);
  }
}

function hangsIn(compared: ComparedProject[]): Hang[] {
  return compared.flatMap(({ tsconfig, verdict: { hang } }) =>
    hang ? { project: tsconfig, message: hang.message } : [],
  );
}

export async function compareProjects(
  session: Session,
  checker: Checker,
  request: CompareRequest,
): Promise<ComparisonReport> {
  const { paths, ts, base, releases, shard, tolerance, onProgress } = request;
  const found = await findProjects(paths, session.cwd);
  const tsconfigs = found.tsconfigs.map((file) =>
    toPosix(path.join(realpathSync(path.dirname(file)), path.basename(file))),
  );
  const isWholeWorkspace = tsconfigs.length > 1 && paths.length === 0;
  const sides = new Sides(session, isWholeWorkspace ? session.cwd : path.dirname(tsconfigs[0] as string));
  const changesOnlyCompiler = base === undefined && releases.length === 0;
  const upgrade = changesOnlyCompiler ? new CompilerUpgrade(session, checker, onProgress) : undefined;
  try {
    onProgress("Preparing both sides");
    await sides.prepare(request);
    const projects = await listProjects(session, sides, tsconfigs, ts);
    const differences = await sides.differences(
      projects.flatMap(({ config }) => config.files),
      unique(projects.flatMap(({ before, after }) => [before.compiler, after.compiler]).map(libraryFolderOf)),
    );
    const context = { checker, sides, differences, tolerance, jobs: session.jobs };

    const compared: ComparedProject[] = [];
    for (const project of inShard(projects, shard)) {
      onProgress(`Checking ${displayPath(project.tsconfig)} before and after`);
      compared.push(await (upgrade ? upgrade.compareProject(project, context) : compareProject(project, context)));
    }
    const leftOut = [
      ...(await uncheckedFiles(checker, sides, compared)),
      ...(await uncheckedPackages(sides, found.packages, projects)),
    ];
    const findings: Findings = {
      causes: [],
      lines: [],
      hangs: hangsIn(compared),
      peerConflicts: ts.length > 0 ? peerConflicts(inShard(projects, shard)) : undefined,
      notes: notesOn(sides, compared),
      warnings: [],
    };
    if (request.allowUnchecked) for (const clause of leftOut.splice(0)) session.warnings.add(`${clause}.`);

    const question = {
      base: base === undefined ? undefined : { revision: base, commit: sides.commit as string },
      ts: ts[0],
      with: releases.length > 0 ? releases : undefined,
      shard,
    };
    const report = (): ComparisonReport =>
      reportOf(question, compared, { ...findings, warnings: [...session.warnings] }, tolerance, leftOut);
    request.onVerdict(report());

    const usualSeconds = Math.max(
      LEAST_BUDGET_SECONDS,
      BUDGET_IN_CHECKS * sumOf(compared.map(({ seconds }) => seconds)),
    );
    const budget = new Budget(request.budgetSeconds ?? usualSeconds);
    const limits = { signal: budget.signal, mostSeconds: session.limits.timeoutSeconds, onProgress };
    await findReasons(compared, context, findings, upgrade, limits).catch((error: unknown) => {
      if (session.isAborted) return void session.warnings.add("The search for causes was interrupted.");
      // The verdict stands, whatever becomes of the search.
      if (error instanceof UserError || error instanceof NoAnswerError)
        return void session.warnings.add(`The search for causes stopped: ${error.message}`);
      unlessOutOfTime(error);
      findings.notes.push(
        `The search for causes was stopped after ${Math.round(budget.seconds)} s. Give it longer with --budget SECONDS.`,
      );
    });
    if (upgrade && request.savePatch && !session.isAborted) findings.patch = await upgrade.patch(request.savePatch);
    return report();
  } finally {
    await checker.release();
    await upgrade?.close();
    await sides.remove();
  }
}
