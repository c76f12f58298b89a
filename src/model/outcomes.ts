import type { Limit, Outcome, Result } from "./report.js";

export const OUTCOME_MEANINGS: Record<Outcome, string> = {
  resolved: "no error, and the result is the expected one",
  "too-deep": "the compiler gave up instantiating or comparing",
  circular: "the compiler refuses a type that depends on itself",
  "too-complex": "a union, tuple or declaration grew too large",
  "wrong-result": "no error, but the result is not the expected one",
  "stack-overflow": "the compiler ran out of stack",
  timeout: "the compiler did not answer within --timeout",
  "out-of-memory": "the compiler needed more than --memory",
  crash: "the compiler failed in some other way",
  error: "an ordinary compile error",
  unsupported: "the compiler is older than the variant's `since`",
};

export function outcomeLabel(outcome: Outcome): string {
  return outcome.replaceAll("-", " ");
}

export function isApproximate(outcome: Outcome | null | undefined): boolean {
  return outcome === "stack-overflow" || outcome === "timeout" || outcome === "out-of-memory" || outcome === "crash";
}

export function isCompilerLimit(outcome: Outcome | null | undefined): boolean {
  return outcome === "too-deep" || outcome === "too-complex" || outcome === "circular";
}

/** `48`, `≥1024` at the ceiling, or `~812` where the limit depends on the machine. */
export function depthText(deepest: number, outcome: Outcome | null | undefined): string {
  if (outcome === "unsupported") return "";
  return `${outcome ? "" : "≥"}${isApproximate(outcome) ? "~" : ""}${deepest}`;
}

const ALWAYS_FAILS = "always fails";

/** Whether the compiler refuses even the smallest input. With `--depths`, that one may not have been tried. */
export function failsAlways({ failure }: Pick<Result, "failure">): boolean {
  return failure?.depth === 1 && failure.outcome !== "unsupported" && !failure.approximate;
}

function alwaysText(outcome: Outcome): string {
  if (outcome === "wrong-result") return "always wrong";
  return outcome === "circular" || outcome === "too-complex" ? `always ${outcomeLabel(outcome)}` : ALWAYS_FAILS;
}

/** For a limit that a search found: "48 too deep", "≥1024" or "always fails". */
export function limitText(deepest: number, outcome: Outcome | null | undefined): string {
  if (!outcome) return depthText(deepest, outcome);
  if (outcome === "unsupported") return outcomeLabel(outcome);
  if (deepest === 0 && !isApproximate(outcome)) return alwaysText(outcome);
  return `${depthText(deepest, outcome)} ${outcomeLabel(outcome)}`;
}

export const cappedText = (depth: number | string): string => `capped at ${depth}`;

/** The number that a user needs: the type's own cap, if it has one, and else the compiler's limit. */
export function headline(limit: Pick<Limit, "deepest" | "outcome" | "levelsOff"> | Result): string {
  if (limit.levelsOff) return cappedText(limit.levelsOff);
  if (!("failure" in limit)) return limitText(limit.deepest, limit.outcome);
  const { deepest, failure } = limit;
  if (failure && deepest === 0 && failure.depth > 1) return `${outcomeLabel(failure.outcome)} at ${failure.depth}`;
  return limitText(deepest, failure?.outcome);
}

/** How deep it follows its input. */
export function usefulDepth({ deepest, levelsOff }: Pick<Result, "deepest" | "levelsOff">): number {
  return levelsOff ?? deepest;
}

/** "too deep (TS2589)". */
export function describeError({ outcome, code }: { outcome: Outcome; code: number | null }): string {
  return `${outcomeLabel(outcome)}${code ? ` (TS${code})` : ""}`;
}
