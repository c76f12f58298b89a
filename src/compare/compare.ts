// The steps of a comparison: build both sides, judge each project, and then look for the reasons.

import path from "node:path";
import type { Checker } from "../check/checker.js";
import type { FileTexts } from "../check/state.js";
import type { Session } from "../engine/session.js";
import type { ComparisonReport, Hang, UpgradePatch } from "../model/comparison.js";
import { InstallFaults } from "../project/install-faults.js";
import { wholeOfShard } from "../project/shards.js";
import { trailerSince } from "../project/trailers.js";
import { findProjects } from "../project/workspace.js";
import { allSettled } from "../support/collections.js";
import { DEFAULT_TOLERANCE_PERCENT } from "../support/defaults.js";
import { displayPath } from "../support/paths.js";
import { notesOn, uncheckedFiles, uncheckedPackages } from "./caveats.js";
import { CompilerUpgrade } from "./compiler/upgrade.js";
import { splitByStatement } from "./growth/count.js";
import { lessChecked } from "./less-checked.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import { compareProject, withoutErrorsThatMoved } from "./projects.js";
import type { Findings, GateSettings, Request } from "./report.js";
import { reportOf } from "./report.js";
import { findReasons } from "./search.js";
import type { SetUpRequest } from "./set-up.js";
import { realTsconfig, setUpComparison } from "./set-up.js";
import type { SidesRequest } from "./sides.js";
import { Sides } from "./sides.js";

const AFTER_HAS_OTHER_OPTIONS =
  'The figures under "After" are for a copy of the tsconfig, in which those options were set, changed or removed.';

export interface CompareRequest extends SidesRequest, Omit<SetUpRequest, "adjustState"> {
  /** A percentage. With it the total is gated, and without it the statements. */
  tolerance?: number;
  /** For all that follows the verdict. */
  budgetSeconds?: number;
  allowUnchecked?: boolean;
  /** With `--patch`: saves the edited tsconfig files, and says how to apply them. */
  savePatch?(files: FileTexts): Partial<UpgradePatch>;
  /** Told before the search for reasons, with a report that has none yet. */
  onVerdict(report: ComparisonReport): void;
}

function hangsIn(compared: ComparedProject[]): Hang[] {
  return compared.flatMap(({ tsconfig, verdict: { hang } }) =>
    hang ? { project: tsconfig, message: hang.message } : [],
  );
}

/** A total that has grown fails only for what its statements show. */
async function splitGrowthOf(
  compared: ComparedProject[],
  context: CheckContext,
  request: CompareRequest,
): Promise<void> {
  for (const project of compared.filter(({ verdict }) => verdict.hasGrown)) {
    request.onProgress(`Counting the statements of ${displayPath(project.tsconfig)}`);
    const split = await splitByStatement(project, context, {});
    if (typeof split === "string") project.verdict.whyNotSplit = split;
    else Object.assign(project.verdict, { split, hasGrown: split.faults.length > 0 });
  }
}

async function questionOf(
  { base, ts, releases, shard }: CompareRequest,
  { sides, allPairs }: CheckContext,
  cwd: string,
): Promise<Request> {
  const tsconfigs = allPairs.map(({ after }) => after.tsconfig);
  return {
    base: base === undefined ? undefined : { revision: base, commit: sides.commit as string },
    ts: ts[0],
    with: releases.length > 0 ? releases : undefined,
    prepare: sides.context.prepare?.command,
    shard,
    shardOf: shard && (await wholeOfShard(tsconfigs, cwd)),
  };
}

async function settingsOf(
  { tolerance, allowUnchecked }: CompareRequest,
  { commit, before }: Sides,
): Promise<GateSettings> {
  const repository = before.copy?.originalRoot;
  return {
    tolerance: tolerance ?? DEFAULT_TOLERANCE_PERCENT,
    isByStatement: tolerance === undefined,
    allowUnchecked,
    accepted: commit && repository ? await trailerSince(repository, commit, "Accept-Type-Cost") : null,
  };
}

export async function compareProjects(
  session: Session,
  checker: Checker,
  request: CompareRequest,
): Promise<ComparisonReport> {
  const { paths, base, releases, shard, allowUnchecked, onProgress } = request;
  const found = await findProjects(paths, session.cwd);
  const tsconfigs = found.tsconfigs.map(realTsconfig);
  // A workspace's first package may be a submodule, whose repository knows nothing of the others.
  const isWholeWorkspace = tsconfigs.length > 1 && paths.length === 0;
  const folders = [...(isWholeWorkspace ? [session.cwd] : []), ...tsconfigs.map((file) => path.dirname(file))];
  const sides = new Sides(session, checker, request, folders);
  const changesOnlyCompiler = base === undefined && releases.length === 0;
  const upgrade = new CompilerUpgrade(session, checker, sides, onProgress);
  try {
    onProgress("Preparing both sides");
    const adjustState = changesOnlyCompiler ? upgrade.withAcceptedOptions : undefined;
    const setUp = await setUpComparison(session, checker, sides, tsconfigs, { ...request, adjustState });
    const settings = await settingsOf(request, sides);
    const context = { ...setUp, tolerance: settings.tolerance, allowUnchecked, installFaults: new InstallFaults() };

    const compared: ComparedProject[] = [];
    const judged = await allSettled(setUp.pairs.map((pair) => compareProject(pair, context)));
    for (const project of withoutErrorsThatMoved(judged)) compared.push(await upgrade.withRefusals(project));
    if (settings.isByStatement) await splitGrowthOf(compared, context, request);

    const leftOut = [
      ...(await uncheckedFiles(compared, setUp)),
      ...(await uncheckedPackages(found.packages, setUp.allPairs)),
    ];
    const findings: Findings = {
      causes: [],
      lines: [],
      hangs: hangsIn(compared),
      lessChecked: lessChecked(compared, setUp, (shard?.index ?? 1) === 1),
      notes: notesOn(compared, setUp),
      warnings: [],
    };
    if (compared.some(({ after, verdict }) => after.state.options && verdict.refusedOptions.length > 0))
      findings.notes.push(AFTER_HAS_OTHER_OPTIONS);

    const question = await questionOf(request, context, session.cwd);
    const report = (): ComparisonReport =>
      reportOf(question, compared, { ...findings, warnings: [...session.warnings] }, settings, leftOut);
    request.onVerdict(report());

    const isCostAccepted = settings.accepted !== null;
    await findReasons(session, compared, context, findings, {
      ...request,
      upgrade,
      changesOnlyCompiler,
      isCostAccepted,
    });
    if (request.savePatch && !session.isAborted) findings.patch = await upgrade.patch(setUp, request.savePatch);
    return report();
  } finally {
    await checker.release();
    await sides.remove();
  }
}
