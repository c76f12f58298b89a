// Gives the findings nearest to a limit their room, in the user's own terms.

import path from "node:path";
import type { Compiler } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import type { Worker } from "../engine/workers/worker.js";
import { growingParts } from "../experiments/find-parts.js";
import { type Line, openLine } from "../experiments/line.js";
import { PartSearch } from "../experiments/part-search.js";
import { ceilingOf } from "../experiments/room.js";
import type { AuditLine } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import { nameOfLine } from "../model/program.js";
import { Budget } from "../support/budget.js";
import { getOrCreate } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { toPosix } from "../support/paths.js";
import type { Audited } from "./audit.js";

const MOST_FINDINGS = 5;
const MOST_PARTS = 3;
const LEAST_SECONDS = 20;

async function leastRoom(session: Session, line: Line): Promise<AuditLine["room"]> {
  const first = await line.firstVerdict();
  let least: AuditLine["room"];
  for (const part of first.limit
    ? []
    : growingParts(line)
        .sort((a, b) => b.size - a.size)
        .slice(0, MOST_PARTS)) {
    // Only less room than another part has is news.
    const ceiling = least ? part.size + least.deepest - least.current : ceilingOf(part, session);
    const found = await new PartSearch(line, part, first).run(ceiling, LEAST_SECONDS);
    if (typeof found !== "string" && found.failed?.verdict.limit?.code)
      least = { part: part.name, current: part.size, deepest: found.deepest };
  }
  return least;
}

/** `projectOf` gives the tsconfig and the compiler that a line was checked with. It takes no longer than the check did. */
export async function addRoom(
  session: Session,
  findings: AuditLine[],
  projectOf: Audited["projectOf"],
  checkSeconds: number,
  onProgress: (text: string) => void,
): Promise<void> {
  const near = findings.filter(
    ({ error, suppressed, orderDependent, share }) => !error && !suppressed && !orderDependent && share >= NEAR_SHARE,
  );
  const budget = new Budget(Math.max(LEAST_SECONDS, checkSeconds));
  const workers = new Map<Compiler, Worker>();
  for (const finding of near.slice(0, MOST_FINDINGS)) {
    const project = projectOf(finding);
    if (!project || budget.isSpent) continue;
    const place = { file: toPosix(path.resolve(session.cwd, finding.file)), line: finding.line };
    onProgress(`Finding the room at ${nameOfLine(place)}`);
    try {
      const worker = getOrCreate(workers, project.compiler, () =>
        session.ownWorker(project.compiler, undefined, { timeoutSeconds: LEAST_SECONDS }),
      );
      finding.room = await budget.within(
        openLine(session, place, worker, project.config).then((line) => leastRoom(session, line)),
      );
    } catch (error) {
      if (session.isAborted) break;
      if (!(error instanceof UserError)) throw error;
    }
  }
  if (budget.isSpent)
    session.warnings.add("There was no time to find the room of every line near a limit. `try FILE:LINE` gives it.");
  await Promise.all([...workers.values()].map((worker) => worker.close()));
}
