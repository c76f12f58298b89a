// Says what each failing line would need if its limit were higher.

import type { AskOptions, Checker } from "../check/checker.js";
import type { ProjectState } from "../check/state.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import { circleAt, needsOf } from "../experiments/lift.js";
import type { AuditLine } from "../model/audit.js";
import { causeKey } from "../model/audit.js";
import type { Place } from "../model/program.js";
import { nameOfLine, placeOf } from "../model/program.js";
import type { Focus, Gauging } from "../model/readings.js";
import { Budget, unlessOutOfTime } from "../support/budget.js";
import { groupBy, unique, uniqueBy } from "../support/collections.js";
import type { AuditOptions } from "./check-project.js";
import type { FailingLine } from "./project-lines.js";

/** More lines than these would not be read, and most share a cause with one of them. */
const MOST_LIFTED = 40;
/** In a small project, enough for a copy to start and lift a few lines. */
const LEAST_SECONDS = 10;
/** One line that takes for ever must leave time for another. */
const SHARE_FOR_ONE_LINE = 0.6;

/** For a circular error, the declarations in the circle as its stack. */
function stackOfCircle(gauging: Gauging | undefined, place: Place): Partial<AuditLine> {
  const circle = gauging && circleAt(gauging, place);
  if (!circle) return {};
  if (circle.cycle) return { stack: circle.stack, cycle: circle.cycle };
  const steps = uniqueBy(circle.steps, ({ name }) => name);
  return { stack: steps.map(({ name, file, line }) => ({ name, file, line, count: 1 })) };
}

async function lift(
  checker: Checker,
  { line, reading, state }: FailingLine,
  options: AskOptions,
): Promise<Partial<AuditLine>> {
  const files = [line.file];
  const copy: ProjectState = { ...state, gauges: {}, scope: { kind: "files", files } };
  const read = (focus?: Focus): Promise<Gauging> => checker.ask(copy, "readGauges", [files, focus], options);
  if (reading) return needsOf(read, { ...reading, alone: reading.span }, reading.gauge);
  return stackOfCircle(await unlessNoAnswer(read()), line);
}

/** Adds to failing lines what they need, one of each cause first, for as long as the check took. */
export async function liftLimits(
  checker: Checker,
  failing: FailingLine[],
  checkSeconds: number,
  options: AuditOptions,
): Promise<void> {
  const budget = new Budget(Math.max(LEAST_SECONDS, checkSeconds));
  const forOne = failing.length > 1 ? budget.seconds * SHARE_FOR_ONE_LINE : budget.seconds;
  const timeoutSeconds = Math.min(forOne, options.timeoutSeconds ?? forOne);
  const byReading = groupBy(failing, ({ line, reading }) => `${placeOf(reading ?? line)} ${line.gauge}`);
  const groups = [...byReading.values()] as [FailingLine, ...FailingLine[]][];
  const ordered = unique([...uniqueBy(groups, ([{ line }]) => causeKey(line)), ...groups]);
  for (const alike of ordered.slice(0, MOST_LIFTED)) {
    if (budget.isSpent) break;
    options.onProgress?.(`Lifting the limit at ${nameOfLine(alike[0].line)}`);
    const found = await lift(checker, alike[0], { timeoutSeconds, signal: budget.signal }).catch(unlessOutOfTime);
    for (const { line } of alike) Object.assign(line, found);
  }
}
