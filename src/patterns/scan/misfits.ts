import type { Report, Result } from "../../model/report.js";
import { isIdleWide, isSelfReferring, resultId } from "../../model/results.js";
import { groupBy } from "../../support/collections.js";
import { compareText } from "../../support/text.js";
import { inputsNamedIn } from "../inputs.js";
import type { FoundExpressions } from "./find-expressions.js";

/** Arguments that fail from the start, a union that runs out of new values, or a number that outgrows a fixed text. */
function isBesideThePoint({ variant, deepest, levelsOff }: Result): boolean {
  const countsInFixedText = inputsNamedIn(variant).join() === "Depth" && variant.includes('"a"');
  const runsOut = countsInFixedText || /Input\.(?:Keys|Union)\b/.test(variant);
  return !isSelfReferring(variant) && (deepest === 0 || (levelsOff !== undefined && runsOut));
}

/** Measuring has the last word on whether an expression fits and drives its type. */
export function withoutMisfits(report: Report, found: FoundExpressions): Report {
  const faultIn = ({ failure, levelsOff, variant }: Result): string | undefined => {
    if (failure?.depth === 1 && failure.outcome === "error") return `it does not compile: ${failure.message}`;
    if (isSelfReferring(variant)) return undefined;
    if (failure?.depth === 1 && failure.outcome === "wrong-result")
      return "its result is `any` for the inputs that fit";
    return levelsOff === 1 ? "no input that fits makes its work grow" : undefined;
  };
  const unmeasured = [...found.unmeasured];
  const results = [...groupBy(report.results, ({ pattern }) => pattern)].flatMap(([name, all]) => {
    const ofType = all.filter((result) => !isIdleWide(result));
    const fitting = [...groupBy(ofType, resultId).values()].filter((row) => !row.every(faultIn));
    const telling = fitting.filter((row) => !row.every(isBesideThePoint));
    const rows = (telling.some(([first]) => !isSelfReferring(first?.variant ?? "")) ? telling : fitting).flat();
    const isPending = report.unfinished?.some(({ pattern }) => pattern === name);
    const isDriven =
      rows.some(({ variant, failure }) => !isSelfReferring(variant) || failure) ||
      ofType.every(({ variant }) => isSelfReferring(variant));
    if (isDriven && rows.length > 0)
      return [...rows, ...all.filter(isIdleWide)].map((result) => ({ ...result, from: found.from.get(name) }));
    if (!isPending) unmeasured.push({ name, reason: ofType.map(faultIn).find(Boolean) ?? "" });
    return [];
  });
  // An expression that does not compile is the scan's own misfit, and no fault of the user's.
  const problems = report.problems.filter(({ variant }) => variant === undefined);
  return { ...report, results, problems, unmeasured: unmeasured.sort((a, b) => compareText(a.name, b.name)) };
}
