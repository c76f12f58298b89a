import type { GaugeName } from "./limits.js";

/** A compiler has only some of them. */
export type Gauges = Partial<Record<GaugeName, number>>;

/** How many times its size a limit is lifted to. What needs more is called endless. */
export const LIFT = 10;

export interface Declared {
  name: string;
  file: string;
  line: number;
}

/** A named type that was open, and how many times over. */
export interface StackFrame extends Declared {
  count: number;
}

/** A type in the input, and the property through which it leads to the next. The last leads back to the first. */
export interface CycleStep extends Declared {
  through: string;
}

export function describeCycle(cycle: CycleStep[]): string {
  const [first] = cycle as [CycleStep];
  if (cycle.length === 1) return `${first.name} refers to itself through ${first.through}`;
  // A member of a union is named by the type that it leads to.
  const way = [...cycle.flatMap(({ name, through }) => [name, through]), first.name];
  return `${first.name} refers to itself: ${way.filter((step, at) => step !== way[at - 1]).join(" → ")}`;
}

/** The types that fill a stack: those that are open nearly as often as the commonest, or all if none repeats. */
export function repeatedIn(stack: StackFrame[]): StackFrame[] {
  const most = Math.max(0, ...stack.map(({ count }) => count));
  return most > 1 ? stack.filter(({ count }) => count > 1 && count >= most / 4) : stack;
}

/** From this share of a limit, a line is near it. */
export const NEAR_SHARE = 0.5;

export function shareOf({ gauge, gauges }: { gauge: GaugeName; gauges: Gauges }, limits: Gauges): number {
  return (gauges[gauge] ?? 0) / (limits[gauge] ?? 1);
}
