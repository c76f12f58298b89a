// Gives the findings nearest to a limit their room, in the user's own terms.

import path from "node:path";
import type { Checker } from "../check/checker.js";
import type { Session } from "../engine/session.js";
import { checkLine, tryChange } from "../experiments/check-line.js";
import { growingParts } from "../experiments/find-parts.js";
import type { Line } from "../experiments/line.js";
import { openLine } from "../experiments/line.js";
import { PartSearch } from "../experiments/part-search.js";
import { ceilingOf } from "../experiments/room.js";
import type { AuditLine } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import { nameOfLine, placeOf } from "../model/program.js";
import { Budget, OutOfTime } from "../support/budget.js";
import { UserError } from "../support/errors.js";
import { toPosix } from "../support/paths.js";
import type { Audited } from "./audit.js";

/** Each takes a search of its own, so only the top of the ranking gets one, and only for its largest parts. */
const MOST_FINDINGS = 5;
const MOST_PARTS = 3;
/** In a small project, enough for the compiler to start and search a few parts. */
const LEAST_SECONDS = 20;

async function leastRoom(session: Session, checker: Checker, line: Line, budget: Budget): Promise<AuditLine["room"]> {
  const options = { timeoutSeconds: LEAST_SECONDS, signal: budget.signal };
  const checked = await checkLine(checker, line, options);
  if (checked.first.limit) return undefined;
  const largest = growingParts(line).sort((a, b) => b.size - a.size);
  let least: AuditLine["room"];
  for (const part of largest.slice(0, MOST_PARTS)) {
    // Only less room than another part has is news.
    const ceiling = least ? part.size + least.deepest - least.current : ceilingOf(part, session);
    const search = new PartSearch((edits) => tryChange(checked, { edits }, options), part, checked.first);
    const found = await search.run(ceiling, LEAST_SECONDS);
    if (typeof found !== "string" && found.failed?.result.limit?.code)
      least = { part: part.name, current: part.size, deepest: found.deepest };
  }
  return least;
}

function isNearLimit({ error, suppressed, orderDependent, share }: AuditLine): boolean {
  const hasHitLimit = error || suppressed || orderDependent;
  return !hasHitLimit && share >= NEAR_SHARE;
}

/** `findings` are lines of the report. It takes no longer than the check did. */
export async function addRoom(
  session: Session,
  checker: Checker,
  findings: AuditLine[],
  { projects, report }: Audited,
  onProgress: (text: string) => void,
): Promise<void> {
  const budget = new Budget(Math.max(LEAST_SECONDS, report.checkMilliseconds / 1000));
  for (const finding of findings.filter(isNearLimit).slice(0, MOST_FINDINGS)) {
    const place = { file: toPosix(path.resolve(session.cwd, finding.file)), line: finding.line };
    const project = projects.find(({ lines }) =>
      lines.some((line) => placeOf(line) === placeOf(place) && isNearLimit(line)),
    );
    if (!project || budget.isSpent) continue;
    onProgress(`Finding the room at ${nameOfLine(place)}`);
    try {
      finding.room = await leastRoom(session, checker, await openLine(checker, project.state, place), budget);
    } catch (error) {
      if (session.isAborted) break;
      if (!(error instanceof UserError || error instanceof OutOfTime)) throw error;
    }
  }
  if (budget.isSpent)
    session.warnings.add("There was no time to find the room of every line near a limit. `try FILE:LINE` gives it.");
}
