// Finds the types whose cost multiplies with each level. Such a type is slow long before it fails, and often fails
// too soon for `growthOf`, which needs depths that double.

import type { ResultSample } from "../../check/protocol.js";
import { range } from "../../support/collections.js";

/** An exponential cost has used up a statement's budget by then, so a type that goes deeper needs no look. */
const BEYOND_EXPONENTIAL = 32;
/** Five costs give three factors, which is enough to see whether those fall. */
const SAMPLES = 5;
const FEWEST_SAMPLES = 4;
/** Deep enough for the fixed cost not to matter, and still cheap. */
const DEEPEST_SAMPLE = 8;
/** Just under the factor of a Fibonacci recursion, the slowest exponential that is common. */
const LEAST_FACTOR = 1.5;
/** At these depths, a polynomial that is steep enough to reach that factor loses a fifth of it or more. */
const MOST_FALL = 0.1;

const neighboursIn = (values: number[]): [number, number][] =>
  values.slice(1).map((value, index) => [values[index] as number, value]);

/** Of costs at consecutive depths. What a level adds grows by a steady factor, where for a polynomial that falls. */
export function isExponential(costs: number[]): boolean {
  const added = neighboursIn(costs).map(([before, after]) => after - before);
  if (added.some((cost) => cost <= 0)) return false;
  const factors = neighboursIn(added).map(([before, after]) => after / before);
  const [first = 0, last = 0] = [factors[0], factors.at(-1)];
  return Math.min(...factors) >= LEAST_FACTOR && last >= first * (1 - MOST_FALL);
}

/** Building a union takes no instantiations, so the size of the result counts beside the work. */
export async function growsExponentially(
  deepest: number,
  sample: (depth: number) => Promise<ResultSample | undefined>,
): Promise<boolean> {
  if (deepest < FEWEST_SAMPLES || deepest >= BEYOND_EXPONENTIAL) return false;
  const last = Math.min(deepest, DEEPEST_SAMPLE);
  const [work, sizes]: [number[], number[]] = [[], []];
  for (const depth of range(Math.max(1, last - SAMPLES + 1), last)) {
    const taken = await sample(depth);
    if (!taken) return false;
    work.push(taken.work);
    sizes.push(taken.size);
    // Most types show with three samples that they are not.
    if (work.length >= 3 && !isExponential(work) && !isExponential(sizes)) return false;
  }
  return true;
}
