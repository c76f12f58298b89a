// Where a check's time goes: the most expensive lines, whose cost it is, and the sum for each file.

import { groupBy, uniqueBy } from "../support/collections.js";
import type { Place } from "./program.js";
import { placeOf } from "./program.js";
import type { FileCost, LineCost, Taken } from "./readings.js";
import { totalOf } from "./readings.js";

const MOST_SLOWEST = 10;
const MOST_LINES_A_FILE = 10;

const byTime = (a: Taken, b: Taken): number => b.milliseconds - a.milliseconds;

const rounded = ({ milliseconds, instantiations }: Taken): Taken => ({
  milliseconds: Math.round(10 * milliseconds) / 10,
  instantiations,
});

export function slowestOf(costs: LineCost[]): LineCost[] {
  return uniqueBy(costs.toSorted(byTime), placeOf)
    .slice(0, MOST_SLOWEST)
    .map((cost) => ({ ...cost, milliseconds: Math.round(cost.milliseconds) }));
}

/** A file may come more than once in either list. The most expensive is first. */
export function costsByFile(files: FileCost[], lines: (Place & Taken)[]): FileCost[] {
  const linesByFile = groupBy(lines, ({ file }) => file);
  const linesIn = (file: string): FileCost["lines"] =>
    [...groupBy(linesByFile.get(file) ?? [], ({ line }) => line)]
      .map(([line, alike]) => ({ line, ...rounded(totalOf(alike)) }))
      .sort(byTime)
      .slice(0, MOST_LINES_A_FILE);
  return [...groupBy(files, ({ file }) => file)]
    .map(([file, alike]) => ({ file, ...rounded(totalOf(alike)), lines: linesIn(file) }))
    .sort(byTime);
}
