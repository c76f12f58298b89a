// The cells and columns that the tables of limits share. Each should read without a legend.

import { DEEPEST_COUNTED } from "../model/depths.js";
import { countsOf } from "../model/growth.js";
import { cappedText, depthText, failsAlways, headline, OUTCOME_MEANINGS, outcomeLabel } from "../model/outcomes.js";
import type { Outcome, Result } from "../model/report.js";
import { groupBy, unique } from "../support/collections.js";
import { formatNumber } from "../support/text.js";
import type { Cell, Column, Legend, Tone } from "./document.js";

export const DEPTH_COLUMN: Column = {
  title: "Depth",
  numeric: true,
  legend: [["Depth", "the size of the input, such as a tuple's elements or an object's levels"]],
};
export const STOP_COLUMN: Column = { title: "Stops with" };
export const CODE_COLUMN: Column = { title: "Code", drops: "first" };

/** The outcomes whose names do not say it all. */
const EXPLAINED: Partial<Record<Outcome, string>> = {
  "too-deep": 'one level deeper, the compiler gives up ("excessively deep")',
  "too-complex": OUTCOME_MEANINGS["too-complex"],
  circular: OUTCOME_MEANINGS.circular,
  "wrong-result": OUTCOME_MEANINGS["wrong-result"],
  timeout: OUTCOME_MEANINGS.timeout,
  "out-of-memory": OUTCOME_MEANINGS["out-of-memory"],
  unsupported: OUTCOME_MEANINGS.unsupported,
};

export function toneOf(outcome: Outcome | undefined): Tone {
  if (!outcome || outcome === "resolved") return "good";
  if (outcome === "unsupported") return "quiet";
  return outcome === "too-deep" || outcome === "too-complex" ? "limit" : "bad";
}

export const outcomeText = (outcome: Outcome): string => (outcome === "error" ? "type error" : outcomeLabel(outcome));

function oldBesideNew(before: string | undefined, after: string): string {
  return before && before !== after ? `${before} → ${after}` : after;
}

function depthOf(result: Result): string {
  if (result.levelsOff) return cappedText(result.levelsOff);
  // A longer word would widen the column of every row, and the catalogue has no room for that.
  return failsAlways(result) ? "fails" : depthText(result.deepest, result.failure?.outcome);
}

export function stopCell({ failure, levelsOff }: Result): Cell {
  if (levelsOff) return { text: "", tone: "limit" };
  return { text: failure ? outcomeText(failure.outcome) : "", tone: toneOf(failure?.outcome) };
}

/** `before` is an earlier result, which is shown beside this one where they differ. */
export function depthCell(result: Result, before?: Result): Cell {
  return { text: oldBesideNew(before && depthOf(before), depthOf(result)), tone: stopCell(result).tone };
}

export const codeCell = ({ failure, levelsOff }: Result): Cell => ({
  text: failure?.code && !levelsOff ? `TS${failure.code}` : "",
});

/** The depth and the outcome together, for a table with a column for each compiler. */
export function limitCell(result: Result | undefined, before?: Result): Cell {
  if (!result) return { text: "" };
  const { text, tone } = stopCell(result);
  if (failsAlways(result)) return { text: oldBesideNew(before && headline(before), headline(result)), tone };
  return { text: `${depthCell(result, before).text} ${text}`.trim(), tone };
}

/** A count of instantiations, and the depth at which it was taken. */
export interface Cost {
  depth: number;
  text: string;
}

/** At the deepest depth at which this result and its siblings all have a count. */
export function costOf(
  result: Result,
  siblings: Result[],
  before?: Result,
  deepest = DEEPEST_COUNTED,
): Cost | undefined {
  // A sibling that soon goes wrong would hold the others at a depth where their costs say nothing.
  const isSound = ({ failure }: Result): boolean => failure?.outcome !== "wrong-result" && failure?.outcome !== "error";
  const own = countsOf(result.probes);
  const others = siblings
    .filter(isSound)
    .map(({ probes }) => countsOf(probes))
    .filter((counts) => counts.size > 0);
  const depth = [...own.keys()].findLast(
    (each) => each <= deepest && Number.isInteger(Math.log2(each)) && others.every((counts) => counts.has(each)),
  );
  if (depth === undefined) return undefined;
  const was = countsOf(before?.probes ?? []).get(depth);
  return { depth, text: oldBesideNew(was ? formatNumber(was) : undefined, formatNumber(own.get(depth) ?? 0)) };
}

/** The depth that most of the costs are at goes in the heading, and any other in its cell. */
export function commonDepthOf(costs: (Cost | undefined)[]): number {
  const known = costs.filter((cost) => cost !== undefined);
  const byDepth = [...groupBy(known, ({ depth }) => depth)];
  return byDepth.sort(([a, atA], [b, atB]) => atB.length - atA.length || b - a)[0]?.[0] ?? DEEPEST_COUNTED;
}

export function costCell(cost: Cost | undefined, commonDepth: number, unit = "depth"): Cell {
  if (!cost) return { text: "" };
  return { text: cost.depth === commonDepth ? cost.text : `${cost.text} (${unit} ${cost.depth})` };
}

export function outcomeLegend(outcomes: (Outcome | undefined)[]): Legend {
  return Object.entries(EXPLAINED)
    .filter(([outcome]) => outcomes.includes(outcome as Outcome))
    .map(([outcome, meaning]) => [outcomeText(outcome as Outcome), meaning]);
}

/** Explains the marks and the outcomes that the cells of these results have. */
export function limitLegend(results: Result[]): Legend {
  const uncapped = results.filter(({ levelsOff }) => !levelsOff);
  const ceilings = unique(uncapped.filter(({ failure }) => !failure).map(({ deepest }) => deepest));
  const entries: [isShown: boolean, term: string, meaning: string][] = [
    [
      ceilings.length > 0,
      `≥${ceilings.length === 1 ? ceilings[0] : "N"}`,
      "it still works at the greatest depth tried, which --max-depth sets",
    ],
    [uncapped.some(({ failure }) => failure?.approximate), "~N", "about N, as it depends on the machine"],
    [uncapped.length < results.length, cappedText("N"), "it compiles at greater depths, but ignores what lies past N"],
  ];
  return [
    ...entries.filter(([isShown]) => isShown).map(([, term, meaning]): Legend[number] => [term, meaning]),
    ...outcomeLegend(uncapped.map(({ failure }) => failure?.outcome)),
  ];
}
