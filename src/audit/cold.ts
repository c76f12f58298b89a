// Reads again, each in a new checker, the lines whose readings may be low only because of what was cached.

import type { ProjectCheck } from "../engine/workers/project-check.js";
import type { Ask } from "../engine/workers/worker.js";
import { NEAR_SHARE, shareOf } from "../model/gauges.js";
import type { Place } from "../model/program.js";
import { placeOf } from "../model/program.js";
import type { LineReading } from "../model/readings.js";
import { Budget } from "../support/budget.js";
import { groupBy, unique, uniqueBy } from "../support/collections.js";
import { isInPackage } from "../support/paths.js";

type Suspect = LineReading & Required<Pick<LineReading, "suspected">>;

/** Far from a limit, a reading matters only for the first screen of the ranking. */
const MOST_FAR_STATEMENTS = 20;
const LEAST_SECONDS_NEAR = 10;
const LEAST_SECONDS_FAR = 1.5;
const SHARE_OF_CHECK_FAR = 0.03;

const isSuspect = (reading: LineReading): reading is Suspect => reading.suspected !== undefined && !reading.isHit;

/** The lines that may be at some share of a limit, and have not been read alone. */
export function unreadFrom(copy: ProjectCheck, share: number): LineReading[] {
  return [...copy.readings.values()]
    .filter(isSuspect)
    .filter(({ file, suspected }) => suspected.share >= share && !isInPackage(file));
}

/** `failAt` is a gate's share. The lines that could fail it are all read, unless one has failed it already. */
export async function readCold(
  ask: Ask,
  copy: ProjectCheck,
  failAt: number | undefined,
  onLine: (place: Place) => void,
): Promise<void> {
  const suspects = (unreadFrom(copy, 0) as Suspect[]).sort((a, b) => b.suspected.share - a.suspected.share);
  const statements = [...groupBy(suspects, ({ file, span }) => `${file} ${span.start}`).values()] as [
    Suspect,
    ...Suspect[],
  ][];
  const near = statements.filter(([{ suspected }]) => suspected.share >= Math.min(NEAR_SHARE, failAt ?? 1));
  const far = statements.slice(near.length, near.length + MOST_FAR_STATEMENTS);
  const fails = (reading: LineReading): boolean => reading.isHit || shareOf(reading, copy.limits) >= (failAt ?? 1);
  let hasFailed = [...copy.readings.values()].some(fails);

  async function read(lines: [Suspect, ...Suspect[]]): Promise<void> {
    const [{ file }] = lines;
    const longest = lines.map(({ span }) => span).reduce((a, b) => (b.end > a.end ? b : a));
    onLine(lines[0]);
    const cold = await ask("readAlone", file, longest);
    for (const line of lines) copy.readings.set(placeOf(line), { ...line, suspected: undefined });
    for (const reading of cold) {
      const warm = copy.readings.get(placeOf(reading));
      // Control flow is read on the first line of a whole body, which is not checked here.
      const isKept =
        warm?.isHit || (warm?.gauge === "flowDepth" && shareOf(warm, copy.limits) > shareOf(reading, copy.limits));
      if (!isKept)
        copy.readings.set(placeOf(reading), {
          ...reading,
          gaveUp: reading.gaveUp ?? warm?.gaveUp,
          failsAlone: reading.isHit,
        });
      hasFailed ||= fails(reading);
    }
  }

  const nearBudget = new Budget(Math.max(LEAST_SECONDS_NEAR, copy.milliseconds / 1000));
  // One line of each cause comes first, so that many lines with one cause cannot use up the time.
  for (const lines of unique([...uniqueBy(near, ([{ suspected }]) => `${suspected.cause}`), ...near])) {
    const mayDecide = failAt !== undefined && !hasFailed && lines[0].suspected.share >= failAt;
    if (mayDecide || !nearBudget.isSpent) await read(lines);
  }
  const farBudget = new Budget(Math.max(LEAST_SECONDS_FAR, (SHARE_OF_CHECK_FAR * copy.milliseconds) / 1000));
  for (const lines of far) if (!farBudget.isSpent) await read(lines);
}
