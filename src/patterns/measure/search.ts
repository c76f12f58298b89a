/** What is known so far: `passed` resolves (0 stands for none), and `failed` does not. */
export interface Bracket {
  passed: number;
  failed: number | undefined;
}

export interface SearchPlan {
  ceiling: number;
  /** Depths to try before halving, in order. A wrong one costs time and nothing else. */
  hints: number[];
}

/**
 * The first climb, where probes are cheap. Its last steps are the commonest first failures: a probe far past a limit
 * can take a thousand times as long as one just past it.
 */
export const CLIMB: number[] = [1, 2, 4, 8, 16, 32, 49, 51, 101];

/** Limits cluster under the compiler's constants (50 and 100 nested instantiations, 1000 tail calls) and their halves. */
export const LIKELY_EDGES: number[] = [
  ...[48, 47, 46, 23, 24, 22, 25, 50, 51, 100, 99, 96, 97, 95, 98],
  ...[1000, 999, 1001, 998, 500, 499, 501, 333, 334, 332],
];

export function record(bracket: Bracket, depth: number, resolved: boolean): Bracket {
  return resolved ? { ...bracket, passed: depth } : { ...bracket, failed: depth };
}

/** The depth to probe next, or `undefined` once the limit is exact. Assumes that failure is monotonic. */
export function nextDepth({ passed, failed }: Bracket, { ceiling, hints }: SearchPlan): number | undefined {
  const beyond = failed ?? ceiling + 1;
  if (beyond - passed <= 1) return undefined;
  const hint = hints.map((depth) => Math.min(depth, ceiling)).find((depth) => depth > passed && depth < beyond);
  if (hint !== undefined) return hint;
  return failed === undefined ? Math.min(Math.max(1, passed * 2), ceiling) : Math.floor((passed + failed) / 2);
}
