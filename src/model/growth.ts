import type { ProbeResult, Result } from "./report.js";

export type Growth = "constant" | "linear" | "quadratic" | "cubic" | "polynomial" | "exponential";

type Counted = Pick<ProbeResult, "depth" | "outcome" | "instantiations">;

/** The counts of the probes that resolved, by depth. */
export function countsOf(probes: Counted[]): Map<number, number> {
  return new Map(
    probes.flatMap(({ depth, outcome, instantiations }): [number, number][] =>
      outcome === "resolved" && instantiations !== null ? [[depth, instantiations]] : [],
    ),
  );
}

/**
 * Names the growth from the deepest counts at depths d, 2d and 4d. Their differences cancel the fixed cost, and
 * grow by 2^k for a cost of degree k.
 */
export function growthOf(probes: Counted[]): Growth | undefined {
  const counts = countsOf(probes);
  const depths = [...counts.keys()].sort((a, b) => b - a);
  const ratioAt = (depth: number): number | undefined => {
    const [low, middle, high] = [counts.get(depth / 4), counts.get(depth / 2), counts.get(depth)];
    if (low === undefined || middle === undefined || high === undefined) return undefined;
    return high <= middle ? 0 : (high - middle) / Math.max(1, middle - low);
  };
  const depth = depths.find((candidate) => ratioAt(candidate) !== undefined);
  if (depth === undefined) return undefined;
  const ratio = ratioAt(depth) as number;
  if (ratio === 0) return "constant";
  const degree = Math.log2(ratio);
  // A polynomial's degree settles as the depth doubles; an exponential's doubles too.
  const earlierDegree = Math.log2(ratioAt(depth / 2) || ratio);
  if (degree > 3.5) return degree > earlierDegree * 1.5 || degree > 6 ? "exponential" : "polynomial";
  if (degree > 2.5) return "cubic";
  return degree > 1.15 ? "quadratic" : "linear";
}

/** Short of this depth, fixed costs and first steps can make any growth look like another. */
const SHALLOWEST_NAMED = 8;

/** The word for a report, where there are grounds for one. */
export function namedGrowth({ probes, isExponential }: Pick<Result, "probes" | "isExponential">): Growth | undefined {
  if (isExponential) return "exponential";
  return countsOf(probes).has(SHALLOWEST_NAMED) ? growthOf(probes) : undefined;
}

/** A guess at the count at a depth, from the two deepest counts. */
export function projectedCount(probes: Counted[], target: number): number {
  const [upper, lower] = [...countsOf(probes)].reverse();
  if (!upper) return 0;
  const degree = lower?.[1] ? Math.log(upper[1] / lower[1]) / Math.log(upper[0] / lower[0]) : 1;
  return upper[1] * (target / upper[0]) ** degree;
}

/** Two runs of one check differ by up to a half, so only a multiple of that is a change. */
const MUCH_SLOWER_TIMES = 3;
/** A smaller difference may be no more than a busy machine. */
const TELLING_MILLISECONDS = 200;

export function isMuchSlower(milliseconds: number, than: number): boolean {
  return milliseconds >= MUCH_SLOWER_TIMES * than && milliseconds - than >= TELLING_MILLISECONDS;
}
