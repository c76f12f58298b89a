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

export function limitText(deepest: number, outcome: Outcome | null | undefined): string {
  return `${depthText(deepest, outcome)} ${outcome ? outcomeLabel(outcome) : ""}`.trim();
}

export const LEVELS_OFF = "levels off";

/** The number that a user needs: where it levels off, if it does, and else the compiler's limit. */
export function headline(limit: Pick<Limit, "deepest" | "outcome" | "levelsOff"> | Result): string {
  if (limit.levelsOff) return `${limit.levelsOff} ${LEVELS_OFF}`;
  return limitText(limit.deepest, "failure" in limit ? limit.failure?.outcome : limit.outcome);
}

/** How deep it follows its input. */
export function usefulDepth({ deepest, levelsOff }: Pick<Result, "deepest" | "levelsOff">): number {
  return levelsOff ?? deepest;
}

/** "too deep (TS2589)". */
export function describeError({ outcome, code }: { outcome: Outcome; code: number | null }): string {
  return `${outcomeLabel(outcome)}${code ? ` (TS${code})` : ""}`;
}
