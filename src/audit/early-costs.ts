// A native compiler's gauges come from a stand-in, at the speed of 6.0. Its own counts come much sooner.

import type { Checker } from "../check/checker.js";
import type { ProjectState } from "../check/state.js";
import type { LineCost } from "../model/readings.js";
import { isInPackage, isLibraryFile } from "../support/paths.js";

/** The whole ranking follows, so this one only has to give the reader something to start on. */
const MOST_EARLY_COSTS = 5;

/** The user's most expensive statements. There are none if `signal` comes first, or on 7.0, which does not count them. */
export async function earlyCosts(checker: Checker, state: ProjectState, signal: AbortSignal): Promise<LineCost[]> {
  const { ending, cost } = await checker.check({ ...state, method: "statements" }, { signal, keepsPartial: true });
  await checker.release(state.compiler);
  if (ending.kind !== "finished") return [];
  const own = cost.byStatement.filter(({ file }) => !isInPackage(file) && !isLibraryFile(file));
  return own.sort((a, b) => b.instantiations - a.instantiations).slice(0, MOST_EARLY_COSTS);
}
