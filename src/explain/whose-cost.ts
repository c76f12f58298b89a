// Says whose types make a slow line's instantiations, so that the search can start there.

import type { DetailedReading } from "../model/readings.js";
import { sumOf } from "../support/collections.js";
import { isInPackage } from "../support/paths.js";

/** A cause has to account for half of the cost, so with more than that the other side can hardly hold one. */
const MOST_PERCENT = 50;

export function whoseCost(reading: DetailedReading | undefined): "user" | "package" | undefined {
  const percentOf = (isPackage: boolean): number =>
    sumOf((reading?.busiest ?? []).filter(({ file }) => isInPackage(file) === isPackage).map(({ count }) => count));
  if (percentOf(false) > MOST_PERCENT) return "user";
  return percentOf(true) > MOST_PERCENT ? "package" : undefined;
}
