import type { Outcome } from "./report.js";

export const OUTCOME_MEANINGS: Record<Outcome, string> = {
  resolved: "no error, and the result is the expected one",
  "too-deep": "the compiler gave up instantiating or comparing",
  circular: "the compiler refuses a type that depends on itself",
  "too-complex": "a union or tuple grew too large",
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

/** `48`, `≥1024` at the ceiling, or `~812` where the limit depends on the machine. */
export function depthText(deepest: number, outcome: Outcome | null | undefined): string {
  if (outcome === "unsupported") return "";
  return `${outcome ? "" : "≥"}${isApproximate(outcome) ? "~" : ""}${deepest}`;
}

export function limitText(deepest: number, outcome: Outcome | null | undefined): string {
  return `${depthText(deepest, outcome)} ${outcome ? outcomeLabel(outcome) : ""}`.trim();
}
