/** Each is twice the last, which is what naming a growth takes. */
export const LADDER: number[] = [1, 2, 4, 8, 16, 32, 64, 128];

/** Deep enough to tell variants apart by their cost, and within reach of most. */
export const DEEPEST_COUNTED = 32;

/** The depths that have a count on every compiler that gives counts: 1, and three rungs to tell the growth from. */
export function countedDepths(deepest: number): number[] {
  const rungs = LADDER.filter((depth) => depth <= Math.min(deepest, DEEPEST_COUNTED));
  return rungs.filter((depth, index) => depth === 1 || index >= rungs.length - 3);
}
