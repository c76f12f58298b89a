// `check --base`: makes the two sides, and chooses what to compare on them.

import { bundledCompiler } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import { listOf } from "../model/options.js";
import { ACCEPTED_BY, ACCEPTING_TRAILERS, type CheckSummary, type Shard } from "../model/report.js";
import { checkAgainstBase } from "../patterns/base/check-base.js";
import { Side } from "../patterns/base/side.js";
import type { CheckedReport } from "../patterns/baselines/check.js";
import { discoverPatterns, isPatternFile } from "../patterns/discover.js";
import { workloadOf } from "../patterns/measure/workload.js";
import { copyOfBase } from "../project/copy/base.js";
import type { CopyContext, ProjectCopy } from "../project/copy/project-copy.js";
import { copyOfWorkingTree } from "../project/copy/working-copy.js";
import { trailerSince } from "../project/trailers.js";
import { unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { isFile, isScript } from "../support/paths.js";

interface BaseOptions {
  revision: string;
  prepare?: string;
  tolerancePercent: number;
  shard?: Shard;
  countAll: boolean;
}

/** The modules whose exports are compared, which may be none for the package's own. `undefined` for pattern files. */
export async function modulesToScan(paths: string[]): Promise<string[] | undefined> {
  const modules = paths.filter((file) => isScript(file) && isFile(file) && !isPatternFile(file));
  if (modules.length > 0 && modules.length < paths.length)
    throw new UserError(`${modules[0]} is no pattern file. Give check --base modules or pattern files, and not both.`);
  if (modules.length > 0) return modules;
  const found = await discoverPatterns(paths, false, process.cwd());
  return found.every(({ builtin }) => builtin) ? [] : undefined;
}

function trailerAdvice({ changes }: CheckSummary): CheckSummary["advice"] {
  const wanted = unique(changes.filter(({ fails }) => fails).flatMap(({ kind }) => ACCEPTED_BY[kind] ?? []));
  return wanted.map((kind) => ({
    purpose: `If the ${kind} is wanted, put this line in the message of one of the branch's commits`,
    command: `${ACCEPTING_TRAILERS[kind]}: REASON`,
  }));
}

export async function checkBase(
  session: Session,
  modules: string[] | undefined,
  options: BaseOptions,
): Promise<CheckedReport> {
  const {
    cwd,
    options: { signal },
  } = session;
  const { revision, prepare, ...rules } = options;
  const context: CopyContext = {
    signal,
    onNotice: (message) => session.notify(message),
    prepare: prepare === undefined ? undefined : { command: prepare, cwd },
  };
  const pool = await session.probeWorkers.poolFor(bundledCompiler());
  pool.warmUp(2);
  const copies: ProjectCopy[] = [];
  try {
    const { commit, copy } = await copyOfBase(cwd, revision, context);
    copies.push(copy);
    if (context.prepare) copies.push(await copyOfWorkingTree([cwd], context));
    for (const note of copies.flatMap(({ notes }) => notes)) session.warnings.add(note);
    const report = await checkAgainstBase(session, {
      ...rules,
      revision,
      commit,
      accepted: {
        change: await trailerSince(cwd, commit, ACCEPTING_TRAILERS.change, signal),
        cost: await trailerSince(cwd, commit, ACCEPTING_TRAILERS.cost, signal),
      },
      sides: { before: new Side(session, copy), after: new Side(session, copies[1]) },
      compilers: await session.compilers.resolve(listOf(session.options.ts)),
      scope: modules ? { modules } : { workload: await workloadOf(session) },
    });
    report.check.advice = trailerAdvice(report.check);
    return report;
  } finally {
    // Windows cannot remove a folder that a compiler has open.
    await session.probeWorkers.close();
    for (const copy of copies) copy.remove();
  }
}
