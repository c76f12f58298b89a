// The tables of a report as plain cells, which each format lays out and escapes in its own way.

import { DEEPEST_COUNTED } from "../model/depths.js";
import { countsOf, namedGrowth } from "../model/growth.js";
import {
  ALWAYS_FAILS,
  cappedText,
  depthText,
  failsAlways,
  headline,
  outcomeLabel,
  usefulDepth,
} from "../model/outcomes.js";
import { rankScan } from "../model/ranking.js";
import type { Outcome, Report, Result } from "../model/report.js";
import { compilersOf, isExpression, isOneJob, isScan, resultKey, sortResults } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { formatNumber } from "../support/text.js";

export type Tone = "good" | "limit" | "bad" | "quiet";

export interface Cell {
  text: string;
  tone?: Tone;
}

export interface Column {
  title: string;
  /** For where there is little room. */
  shortTitle?: string;
  numeric?: boolean;
  /** A terminal drops it before it breaks a name. */
  isDispensable?: boolean;
}

export interface Grid {
  caption?: string;
  columns: Column[];
  /** Rows that belong together. Where a group has a name, it is a pattern and the first column is its variants. */
  groups: { name?: string; rows: Cell[][] }[];
}

const EMPTY: Cell = { text: "" };

function toneOf(outcome: Outcome | undefined): Tone {
  if (!outcome || outcome === "resolved") return "good";
  if (outcome === "unsupported") return "quiet";
  return outcome === "too-deep" || outcome === "too-complex" ? "limit" : "bad";
}

function oldBesideNew(before: string | undefined, after: string): string {
  return before && before !== after ? `${before} → ${after}` : after;
}

/** The limit without the outcome, which has a column of its own. */
function limitOf(result: Result): string {
  if (result.levelsOff) return cappedText(result.levelsOff);
  if (!failsAlways(result)) return depthText(result.deepest, result.failure?.outcome);
  // The catalogue's table has circular types, and no room for more than this.
  return result.failure?.outcome === "circular" ? "fails" : ALWAYS_FAILS;
}

function depthOf(result: Result, before: Result | undefined): string {
  const mark = isUnverified(result) && !result.levelsOff ? "?" : "";
  return oldBesideNew(before && limitOf(before), limitOf(result)) + mark;
}

function stopOf({ failure, levelsOff }: Result): Required<Cell> {
  if (levelsOff) return { text: "", tone: "limit" };
  return { text: failure ? outcomeLabel(failure.outcome) : "", tone: toneOf(failure?.outcome) };
}

/** A variant that has nothing but cases has no row in a table of limits. */
export const hasLimit = ({ hasOneDepth, cases }: Result): boolean => !(hasOneDepth && cases);

export function isUnverified({ verified, deepest }: Result): boolean {
  return !verified && deepest > 0;
}

function gainOf(result: Result, first: Result): string {
  const [stops, firstStops] = [result, first].map(({ failure, levelsOff }) => failure || levelsOff);
  if (result === first || result.deepest === 0 || first.deepest === 0 || (!stops && !firstStops)) return "";
  const gain = usefulDepth(result) / usefulDepth(first);
  const bound = (stops ? "" : "≥") + (firstStops ? "" : "≤");
  return `${bound}${gain >= 10 ? Math.round(gain) : Number(gain.toPrecision(gain < 0.1 ? 1 : 2))}×`;
}

/** The deepest depth at which this result and its siblings all have a count. */
function sharedDepthOf(result: Result, siblings: Result[], deepest: number): number | undefined {
  // A sibling that soon goes wrong would hold the others at a depth where their costs say nothing.
  const isSound = ({ failure }: Result): boolean => failure?.outcome !== "wrong-result" && failure?.outcome !== "error";
  const counted = [result, ...siblings.filter(isSound)]
    .map(({ probes }) => countsOf(probes))
    .filter((counts) => counts.size > 0);
  return [...(counted[0]?.keys() ?? [])].findLast(
    (depth) => depth <= deepest && Number.isInteger(Math.log2(depth)) && counted.every((counts) => counts.has(depth)),
  );
}

/** The results that do one job with this one: a pattern's variants, or the expressions that were seen to agree. */
export function siblingsOf(result: Result, { results, agreements = [] }: Report): Result[] {
  const all = results.filter(
    ({ pattern, compiler, hasOneDepth }) => pattern === result.pattern && compiler === result.compiler && !hasOneDepth,
  );
  if (!isExpression(result.variant)) return all.filter(({ variant }) => !isExpression(variant));
  const agreeing = agreements.filter((each) => (each.pattern ?? "try") === result.pattern && isOneJob(each));
  const related = new Set(agreeing.flatMap(({ variants }) => variants));
  return related.has(result.variant) ? all.filter(({ variant }) => related.has(variant)) : [result];
}

function detailCells(
  result: Result,
  siblings: Result[],
  before: Result | undefined,
  deepestCounted = DEEPEST_COUNTED,
): Cell[] {
  const { failure, probes } = result;
  const stop = stopOf(result);
  const shared = sharedDepthOf(result, siblings, deepestCounted) ?? 0;
  const [was, now] = [before?.probes ?? [], probes]
    .map((entries) => countsOf(entries).get(shared))
    .map((count) => (count === undefined ? undefined : formatNumber(count)));
  return [
    { text: depthOf(result, before), tone: stop.tone },
    stop,
    { text: failure?.code && !result.levelsOff ? `TS${failure.code}` : "" },
    { text: gainOf(result, siblings[0] ?? result) },
    { text: now ? `${oldBesideNew(was, now)} @${shared}` : "" },
    { text: namedGrowth(result) ?? "" },
  ];
}

function limitCell(result: Result, before: Result | undefined): Cell {
  const { text, tone } = stopOf(result);
  if (failsAlways(result)) return { text: oldBesideNew(before && headline(before), headline(result)), tone };
  return { text: `${depthOf(result, before).padStart(4)} ${text}`.trimEnd(), tone };
}

const DETAIL_COLUMNS: Column[] = [
  { title: "Limit", numeric: true },
  { title: "Stops with" },
  { title: "Code", isDispensable: true },
  { title: "Gain", numeric: true },
  { title: "Instantiations", shortTitle: "Inst.", numeric: true },
  { title: "Growth", isDispensable: true },
];

function limitsGrid(report: Report, previous: Result[]): Grid {
  const compilers = compilersOf(report);
  const isDetailed = compilers.length === 1;
  const earlier = new Map(previous.map((result) => [resultKey(result), result]));
  const entries = sortResults([...report.results, ...(report.unfinished ?? [])], compilers);
  const isResult = (entry: (typeof entries)[number]): entry is Result => "probes" in entry;

  const isTry = entries.every(({ pattern, variant }) => pattern === "try" && variant.includes("Input"));

  const groups = [...groupBy(entries, ({ pattern }) => pattern)].map(([name, inPattern]) => ({
    name: isTry ? undefined : name,
    rows: [...groupBy(inPattern, ({ variant }) => variant)].map(([variant, inVariant]) => {
      const cells = compilers.flatMap((compiler): Cell[] => {
        const entry = inVariant.find((candidate) => candidate.compiler === compiler);
        if (!entry) return [EMPTY];
        if (!isResult(entry)) {
          const parts = [`≥${entry.deepest}`, "interrupted"];
          const texts = isDetailed ? [...parts, "", "", "", ""] : [parts.join(" ")];
          return texts.map((text) => ({ text, tone: "quiet" }));
        }
        const before = earlier.get(resultKey(entry));
        return isDetailed ? detailCells(entry, siblingsOf(entry, report), before) : [limitCell(entry, before)];
      });
      return [{ text: variant }, ...cells];
    }),
  }));
  return {
    caption: isDetailed ? `TypeScript ${compilers[0]}` : undefined,
    columns: [
      { title: isTry ? "Expression" : "Variant" },
      ...(isDetailed ? DETAIL_COLUMNS : compilers.map((title) => ({ title }))),
    ],
    groups,
  };
}

function scanGrids(report: Report): Grid[] {
  const compilers = compilersOf(report);
  const isSingle = compilers.length === 1;
  const cellsOf = (measured: Result | undefined): Cell[] => {
    if (!measured) return [EMPTY];
    // The `?` would stand on every row.
    const result = { ...measured, verified: true };
    const stop = stopOf(result);
    const limit = failsAlways(result) ? ALWAYS_FAILS : limitOf(result);
    return isSingle ? [{ text: limit, tone: stop.tone }, stop] : [limitCell(result, undefined)];
  };
  const rows = rankScan(report.results).rows.map((row) => [
    { text: row[0]?.pattern ?? "" },
    { text: row[0]?.variant ?? "" },
    ...compilers.flatMap((version) => cellsOf(row.find(({ compiler }) => compiler === version))),
  ]);
  if (rows.length === 0) return [];
  const columns: Column[] = [
    { title: "Type", isDispensable: true },
    { title: "Expression" },
    ...(isSingle ? DETAIL_COLUMNS.slice(0, 2) : compilers.map((title) => ({ title }))),
  ];
  const caption = isSingle ? `TypeScript ${compilers[0]}, shallowest first` : "Shallowest first";
  return [{ caption, columns, groups: [{ rows }] }];
}

function roomText({ deepest, current = 0, failure }: Result): string {
  return failure ? `${failure.approximate ? "~" : ""}${deepest - current}` : "";
}

function roomGrids({ results }: Report, previous: Result[]): Grid[] {
  const earlier = new Map(previous.map((result) => [resultKey(result), result]));
  return [...groupBy(results, ({ pattern }) => pattern)].map(([place, ofLine]) => {
    const compilers = unique(ofLine.map(({ compiler }) => compiler));
    const isSingle = compilers.length === 1;
    const cellsOf = (result: Result | undefined): Cell[] => {
      if (!result) return [EMPTY];
      const [limit, stop, code, , ...cost] = detailCells(
        result,
        [result],
        earlier.get(resultKey(result)),
        Number.POSITIVE_INFINITY,
      ) as [Cell, Cell, Cell, Cell, ...Cell[]];
      if (isSingle) return [limit, { text: roomText(result), tone: limit.tone }, stop, code, ...cost];
      return [
        {
          text: result.failure ? `${`${limit.text} ${stop.text}`.trim()}, room ${roomText(result)}` : limit.text,
          tone: limit.tone,
        },
      ];
    };
    const rows = [...groupBy(ofLine, ({ variant }) => variant)].map(([part, alike]) => [
      { text: part },
      { text: `${alike[0]?.current}` },
      ...compilers.flatMap((version) => cellsOf(alike.find(({ compiler }) => compiler === version))),
    ]);
    const [, stop, code, , count, growth] = DETAIL_COLUMNS as [Column, Column, Column, Column, Column, Column];
    const numbers = ["Limit", "Room"].map((title) => ({ title, numeric: true }));
    const columns = isSingle
      ? [...numbers, stop, code, count, { ...growth, isDispensable: false }]
      : compilers.map((title) => ({ title }));
    return {
      caption: isSingle ? `${place} on TypeScript ${compilers[0]}` : place,
      columns: [{ title: "Part" }, { title: "Now", numeric: true }, ...columns],
      groups: [{ rows }],
    };
  });
}

function probeCell({ probes, failure, verified }: Result, depth: number): Cell {
  const probe = probes.find((candidate) => candidate.depth === depth);
  const outcome = probe?.outcome ?? failure?.outcome;
  if (!outcome) return EMPTY;
  const count = outcome === "resolved" && probe?.instantiations ? ` ${formatNumber(probe.instantiations)}` : "";
  const mark = outcome === "resolved" && !verified ? "?" : "";
  return { text: outcomeLabel(outcome) + mark + count, tone: toneOf(outcome) };
}

function depthGrids({ results }: Report, depths: number[]): Grid[] {
  const tables = groupBy(results, ({ pattern, compiler }) => `${pattern} on TypeScript ${compiler}`);
  return [...tables].map(([caption, variants]) => ({
    caption,
    columns: [{ title: "Depth", numeric: true }, ...variants.map(({ variant }) => ({ title: variant }))],
    groups: [
      { rows: depths.map((depth) => [{ text: `${depth}` }, ...variants.map((result) => probeCell(result, depth))]) },
    ],
  }));
}

/** `previous` holds earlier results to show beside those that have changed. */
export function resultGrids(whole: Report, previous: Result[] = []): Grid[] {
  const report = { ...whole, results: whole.results.filter(hasLimit) };
  if (isScan(report)) return scanGrids(report);
  if (report.depths) return depthGrids(report, report.depths);
  if (report.place) return roomGrids(report, previous);
  return report.results.length > 0 || report.unfinished?.length ? [limitsGrid(report, previous)] : [];
}

/** For formats that cannot group rows: the pattern becomes a column. */
export function flatten({ columns, groups }: Grid): { columns: Column[]; rows: Cell[][] } {
  const isNamed = groups.some(({ name }) => name !== undefined);
  return {
    columns: isNamed ? [{ title: "Pattern" }, ...columns] : columns,
    rows: groups.flatMap(({ name, rows }) => rows.map((row) => (isNamed ? [{ text: name ?? "" }, ...row] : row))),
  };
}
