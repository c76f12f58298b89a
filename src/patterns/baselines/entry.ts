import { countedDepths } from "../../model/depths.js";
import { countsOf } from "../../model/growth.js";
import { isApproximate } from "../../model/outcomes.js";
import type { Limit, Result } from "../../model/report.js";
import { compareVersions } from "../../support/versions.js";
import { digestOfLine } from "./limit-errors.js";

/** What a baseline holds of one variant on one compiler. */
export interface Entry extends Limit {
  pattern: string;
  variant: string;
}

/** How far two limits that both depend on the machine may lie apart and count as the same. */
const MACHINE_SLACK = 0.25;

export function limitOf({
  compiler,
  deepest,
  failure,
  probes,
  levelsOff,
  readsSealed,
  limitErrors = [],
  ownInstantiations,
  examples,
  generated,
  readsExactOptional,
  cases,
}: Result): Limit {
  return {
    compiler,
    deepest,
    outcome: failure?.outcome ?? null,
    code: failure?.code ?? null,
    instantiations: Object.fromEntries(countsOf(probes)),
    ...(levelsOff && { levelsOff }),
    ...(readsSealed && { readsSealed }),
    limitErrors,
    ...(limitErrors.length > 0 && { limitErrorLines: limitErrors.map(digestOfLine) }),
    ...(ownInstantiations && { ownInstantiations }),
    ...(examples && { examples }),
    ...(generated && { generated }),
    ...(readsExactOptional && { readsExactOptional }),
    // A message may hold a path of this machine.
    ...(cases && { cases: cases.map(({ message, ...kept }) => kept) }),
  };
}

/** Keeps the count at one modest depth, which every check can afford to take again. */
export function entryOf(result: Result): Entry {
  const { pattern, variant } = result;
  const limit = limitOf(result);
  const recorded = countedDepths(result.deepest).at(-1);
  const counts = Object.entries(limit.instantiations).filter(([depth]) => Number(depth) === recorded);
  return { pattern, variant, ...limit, instantiations: Object.fromEntries(counts) };
}

/** Of one variant's entries: that of the same compiler, else the newest older one, else the oldest. */
export function entryFor(entries: Entry[], compiler: string): Entry | undefined {
  const byAge = entries.toSorted((a, b) => compareVersions(a.compiler, b.compiler));
  return byAge.findLast((entry) => compareVersions(entry.compiler, compiler) <= 0) ?? byAge[0];
}

export function isWithinSlack(a: Limit, b: Limit): boolean {
  const apart = Math.abs(a.deepest - b.deepest);
  const slack = a.deepest > 0 && b.deepest > 0 ? Math.ceil(a.deepest * MACHINE_SLACK) : 0;
  return isApproximate(a.outcome) && isApproximate(b.outcome) && apart <= slack;
}
