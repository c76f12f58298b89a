// The words for a line that compiles.

import type { Cost } from "../../experiments/cost.js";
import type { Experiments } from "../../experiments/experiments.js";
import { describeFault, describeUntypedImport, type Line } from "../../experiments/line.js";
import type { LineResult } from "../../experiments/line-result.js";
import type { Effect } from "../../experiments/project-effects.js";
import { NEAR_SHARE, shareOf } from "../../model/gauges.js";
import { LIMITS } from "../../model/limits.js";
import { formatSeconds, plural } from "../../support/text.js";
import type { Cause, Diagnosis } from "./cause.js";
import { nameWithPackage } from "./limits.js";

/** A change that saves the project less than this share of the line's cost has only moved it. */
const LEAST_SAVED_SHARE = 0.2;

export const ONLY_MOVES_COST =
  "Other lines need the same work, so a change here only moves the cost to the next of them.";

/** `tsc` prints no count of comparisons, so where the work is in those, only the project's time can show a saving. */
export function isJudgedByTime({ ceiling }: Experiments): boolean {
  return ceiling !== undefined && !("instantiations" in ceiling);
}

export function isSaving({ saves, milliseconds }: Effect, experiments: Experiments): boolean {
  const { first } = experiments.search;
  if (isJudgedByTime(experiments)) return milliseconds.before - milliseconds.after >= first.milliseconds / 2;
  return saves !== undefined && saves.before - saves.after >= LEAST_SAVED_SHARE * (first.instantiations ?? 0);
}

export function describeCost(
  line: Line,
  first: LineResult,
  { instantiations, milliseconds, experiments }: Cost,
  diagnosis: Diagnosis,
  cause: Cause,
): string[] {
  const { reading, limits = {}, gaugedWith, compiler } = diagnosis;
  const ordinary = line.hasHidingComment ? undefined : line.errorInStatement(first.diagnostics);
  const time = milliseconds < 10 ? "under 0.01 s" : formatSeconds(milliseconds);
  const count = instantiations === null ? "" : ` and ${plural(instantiations, "instantiation")}`;
  const counter = count && gaugedWith && gaugedWith !== compiler ? `, as ${gaugedWith} counts them` : "";
  const share = reading ? shareOf(reading, limits) : 0;
  const [busiest] = reading?.busiest ?? [];
  return [
    ...line.code.unresolved.slice(0, 1).map((name) => `But ${describeUntypedImport(name)}`),
    ordinary && `It has an ordinary error, ${describeFault(ordinary, false)}.`,
    `${experiments ? "Alone," : "It is cheap: alone,"} it takes ${time}${count}${counter}.`,
    experiments && busiest && `${nameWithPackage([busiest])} makes about ${busiest.count}% of them.`,

    reading &&
      share >= NEAR_SHARE &&
      `It is at ${Math.floor(100 * share)}% of the limit on ${LIMITS[reading.gauge].name}.`,
    ...(diagnosis.gaveUp ? cause.facts : []),
  ].filter((sentence) => typeof sentence === "string");
}
