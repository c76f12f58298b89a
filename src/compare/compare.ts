// The steps of a comparison: get both sides onto the disk, check each project on both, and then look for the reasons.

import { realpathSync } from "node:fs";
import path from "node:path";
import type { Checker } from "../check/checker.js";
import type { FileTexts } from "../check/state.js";
import type { Compiler } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import type { ComparisonReport, Hang, UpgradePatch } from "../model/comparison.js";
import type { Shard } from "../model/report.js";
import { findProjects } from "../project/workspace.js";
import { unique } from "../support/collections.js";
import { displayPath, toPosix } from "../support/paths.js";
import { notesOn, uncheckedFiles, uncheckedPackages } from "./caveats.js";
import { peerConflicts } from "./compiler/peer-ranges.js";
import { CompilerUpgrade } from "./compiler/upgrade.js";
import type { ComparedProject } from "./projects.js";
import { compareProject, inShard, listProjects } from "./projects.js";
import type { Findings } from "./report.js";
import { reportOf } from "./report.js";
import { findReasons } from "./search.js";
import type { SidesRequest } from "./sides.js";
import { Sides } from "./sides.js";

const AFTER_HAS_OTHER_OPTIONS =
  'The figures under "After" are for a copy of the tsconfig, in which those options were set, changed or removed.';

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

const libraryFolderOf = ({ executable, folder }: Compiler): string =>
  toPosix(executable ? path.dirname(executable) : folder);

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
  const upgrade = new CompilerUpgrade(session, checker, onProgress);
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
      compared.push(
        await (changesOnlyCompiler ? upgrade.compareProject(project, context) : compareProject(project, context)),
      );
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
    if (changesOnlyCompiler && compared.some(({ verdict }) => verdict.refusedOptions.length > 0))
      findings.notes.push(AFTER_HAS_OTHER_OPTIONS);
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

    await findReasons(session, compared, context, findings, { ...request, upgrade, changesOnlyCompiler });
    if (request.savePatch && !session.isAborted) findings.patch = await upgrade.patch(request.savePatch);
    return report();
  } finally {
    await checker.release();
    await upgrade.close();
    await sides.remove();
  }
}
