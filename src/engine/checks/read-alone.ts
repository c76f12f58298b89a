// Reads again, each in a new checker, the lines whose readings may be low only because of what was cached.

import type { Ask } from "../../check/protocol.js";
import type { CheckResult } from "../../check/result.js";
import type { Gauges } from "../../model/gauges.js";
import { NEAR_SHARE, shareOf } from "../../model/gauges.js";
import type { Place } from "../../model/program.js";
import { placeOf } from "../../model/program.js";
import type { LineReading } from "../../model/readings.js";
import { Budget } from "../../support/budget.js";
import { groupBy, unique, uniqueBy } from "../../support/collections.js";
import { isInPackage } from "../../support/paths.js";

type Suspect = LineReading & Required<Pick<LineReading, "suspected">>;
/** The suspects in one statement, the likeliest first. */
type Statement = [Suspect, ...Suspect[]];

/** Far from a limit, a reading matters only for the first screen of the ranking. */
const MOST_FAR_STATEMENTS = 20;
/** The lines near a limit get as long as the check took, and in a small project enough for a few heavy ones. */
const LEAST_SECONDS_NEAR = 10;
/** The far ones only refine a ranking, so they must not make an audit noticeably slower. */
const LEAST_SECONDS_FAR = 1.5;
const SHARE_OF_CHECK_FAR = 0.03;

const isSuspect = (reading: LineReading): reading is Suspect => reading.suspected !== undefined && !reading.isHit;

/** The lines that may be at some share of a limit, and have not been read alone. */
export function unreadFrom({ readings }: CheckResult, share: number): Suspect[] {
  return readings.filter(isSuspect).filter(({ file, suspected }) => suspected.share >= share && !isInPackage(file));
}

/** Whether the reading from the whole check says more than the one that was taken alone. */
function saysMore(warm: LineReading, alone: LineReading, limits: Gauges): boolean {
  // Control flow is read on the first line of a whole body, which is not checked here.
  return warm.isHit || (warm.gauge === "flowDepth" && shareOf(warm, limits) > shareOf(alone, limits));
}

/** `failAt` is a gate's share. The lines that could fail it are all read, unless one has failed it already. */
export async function readSuspectsAlone(
  ask: Ask,
  result: CheckResult,
  failAt: number | undefined,
  onLine?: (place: Place) => void,
): Promise<void> {
  const { limits } = result;
  const readings = new Map(result.readings.map((reading) => [placeOf(reading), reading]));
  const suspects = unreadFrom(result, 0).sort((a, b) => b.suspected.share - a.suspected.share);
  const statements = [...groupBy(suspects, ({ file, span }) => `${file} ${span.start}`).values()] as Statement[];
  const near = statements.filter(([{ suspected }]) => suspected.share >= Math.min(NEAR_SHARE, failAt ?? 1));
  const far = statements.slice(near.length, near.length + MOST_FAR_STATEMENTS);
  const fails = (reading: LineReading): boolean => reading.isHit || shareOf(reading, limits) >= (failAt ?? 1);
  let hasFailed = result.readings.some(fails);

  async function read(lines: Statement): Promise<void> {
    const longest = lines.map(({ span }) => span).reduce((a, b) => (b.end > a.end ? b : a));
    onLine?.(lines[0]);
    const found = await ask("readAlone", lines[0].file, longest);
    for (const line of lines) readings.set(placeOf(line), { ...line, suspected: undefined });
    for (const alone of found) {
      hasFailed ||= fails(alone);
      const warm = readings.get(placeOf(alone));
      if (warm && saysMore(warm, alone, limits)) continue;
      readings.set(placeOf(alone), { ...alone, gaveUp: alone.gaveUp ?? warm?.gaveUp, failsAlone: alone.isHit });
    }
  }

  const checkSeconds = result.cost.milliseconds / 1000;
  try {
    const nearBudget = new Budget(Math.max(LEAST_SECONDS_NEAR, checkSeconds));
    // One line of each cause comes first, so that many lines with one cause cannot use up the time.
    for (const lines of unique([...uniqueBy(near, ([{ suspected }]) => `${suspected.cause}`), ...near])) {
      const mayDecide = failAt !== undefined && !hasFailed && lines[0].suspected.share >= failAt;
      if (mayDecide || !nearBudget.isSpent) await read(lines);
    }
    const farBudget = new Budget(Math.max(LEAST_SECONDS_FAR, SHARE_OF_CHECK_FAR * checkSeconds));
    for (const lines of far) if (!farBudget.isSpent) await read(lines);
  } finally {
    result.readings = [...readings.values()];
  }
}
