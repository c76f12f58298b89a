// A limit that time or memory sets is approximate, and every probe past it costs a whole timeout. So the search
// foresees it from the times so far, and stops once it is known as well as the gate needs.
import type { ProbeResult } from "../../model/report.js";
import type { Bracket } from "./search.js";

/** Two runs that are each this close stay within the gate's 25% of each other. */
const PRECISION = 0.15;
/** Shorter times are mostly the cost of starting a checker. */
const SHORTEST_TELLING_MS = 100;
/** Until a probe takes this share of the timeout, times steer nothing, so that two runs probe the same depths. */
const TELLING_SHARE = 0.1;
/** Aiming a little short makes the first expensive probe one that resolves. */
const AIM = 0.92;
/** A walk up to a sudden hang takes so many steps, and then finer ones. */
const WALK_STEPS = 32;

/** The deepest failure that leaves a limit at `depth` known well enough. */
export function stepPast(depth: number): number {
  return depth + Math.max(1, Math.floor(depth * PRECISION));
}

/** The depth at which a probe will take `timeoutMs`, going by the two deepest that resolved. */
function foreseenEdge(probes: ProbeResult[], passed: number, timeoutMs: number): number | undefined {
  const resolved = probes.filter(({ outcome, depth }) => outcome === "resolved" && depth <= passed);
  const upper = resolved.at(-1);
  // Depths that lie close say more about noise than about growth.
  const lower = resolved.findLast(({ depth }) => depth <= (upper?.depth ?? 0) * 0.75);
  if (!upper || !lower || upper.milliseconds < SHORTEST_TELLING_MS) return undefined;
  const overhead = Math.min(...resolved.map(({ milliseconds }) => milliseconds)) * 0.9;
  const [short, long] = [lower.milliseconds - overhead, upper.milliseconds - overhead];
  const degree = Math.log(long / short) / Math.log(upper.depth / lower.depth);
  return degree > 0.5 ? upper.depth * ((timeoutMs - overhead) / long) ** (1 / degree) : undefined;
}

/** The depth to probe in place of `wanted`, or `undefined` where the limit is known well enough. */
export function withinTime(
  wanted: number,
  { passed, failed }: Bracket,
  probes: ProbeResult[],
  timeoutMs: number,
): number | undefined {
  const outcome = probes.find(({ depth }) => depth === failed)?.outcome;
  const isRough = outcome === "timeout" || outcome === "out-of-memory";
  if (failed !== undefined && !isRough) return wanted;
  const lastMs = probes.find(({ depth }) => depth === passed)?.milliseconds ?? timeoutMs;
  if (failed === undefined && lastMs < timeoutMs * TELLING_SHARE) return wanted;
  if (failed !== undefined) {
    // While probes are quick, many that resolve cost less than one more that hangs.
    const steps = Math.min(failed - passed, WALK_STEPS);
    const isQuick = lastMs < timeoutMs * TELLING_SHARE && steps * lastMs < timeoutMs;
    const isSudden = (foreseenEdge(probes, passed, timeoutMs) ?? Number.POSITIVE_INFINITY) > 2 * failed;
    if (isQuick && isSudden) return passed + Math.ceil((failed - passed) / steps);
    if (failed <= stepPast(passed)) return undefined;
  }
  const edge = outcome === "out-of-memory" ? undefined : foreseenEdge(probes, passed, timeoutMs);
  if (edge === undefined) return wanted;
  const aimed = Math.max(Math.floor(edge * AIM), stepPast(passed));
  if (failed === undefined) return Math.min(wanted, aimed);
  // Where the forecast lies past a failure, the cost is steeper than it seemed, and halving is safer.
  return edge >= failed
    ? wanted
    : Math.min(aimed, Math.max(passed + 1, Math.ceil(failed / (1 + PRECISION))), failed - 1);
}
