// The report of `try FILE:LINE`, whose results are the parts of the line.

import { namedGrowth } from "../model/growth.js";
import type { Report, Result } from "../model/report.js";
import { resultKey } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { listOfWords, plural, truncate } from "../support/text.js";
import { type Block, type Cell, type Column, heading, type Table, table } from "./document.js";
import {
  CODE_COLUMN,
  codeCell,
  commonDepthOf,
  costCell,
  costOf,
  depthCell,
  limitLegend,
  STOP_COLUMN,
  stopCell,
} from "./result-cells.js";

type Earlier = (result: Result) => Result | undefined;

const PART_COLUMNS: Column[] = [{ title: "Part" }, { title: "Now", numeric: true }];

function roomText({ deepest, current = 0, failure }: Result): string {
  return failure ? `${failure.approximate ? "~" : ""}${deepest - current}` : "";
}

function tableOfOneCompiler(results: Result[], earlier: Earlier): Table {
  const costs = results.map((result) => costOf(result, [], earlier(result), Number.POSITIVE_INFINITY));
  const size = commonDepthOf(costs);
  const columns: Column[] = [
    ...PART_COLUMNS,
    { title: "Limit", numeric: true, legend: [["Limit", "the most that compile, with the other parts as they are"]] },
    { title: "Room", numeric: true },
    STOP_COLUMN,
    CODE_COLUMN,
    {
      title: "Cost",
      subtitle: `with ${size}`,
      numeric: true,
      legend: [["Cost", "instantiations in the line's files, with that many of the part"]],
    },
    { title: "Growth", subtitle: "of cost", drops: "first" },
  ];
  const rows = results.map((result, index) => {
    const limit = depthCell(result, earlier(result));
    const room = { text: roomText(result), tone: limit.tone };
    const cost = costCell(costs[index], size, "with");
    return [
      result.variant,
      `${result.current}`,
      limit,
      room,
      stopCell(result),
      codeCell(result),
      cost,
      namedGrowth(result) ?? "",
    ];
  });
  return table(columns, rows);
}

function tableOfCompilers(results: Result[], compilers: string[], earlier: Earlier): Table {
  const cellOf = (result: Result | undefined): Cell => {
    if (!result) return { text: "" };
    const limit = depthCell(result, earlier(result));
    return result.failure
      ? { ...limit, text: `${limit.text} ${stopCell(result).text}, room ${roomText(result)}` }
      : limit;
  };
  const rows = [...groupBy(results, ({ variant }) => variant)].map(([part, alike]) => [
    part,
    `${alike[0]?.current}`,
    ...compilers.map((version) => cellOf(alike.find(({ compiler }) => compiler === version))),
  ]);
  return table([...PART_COLUMNS, ...compilers.map((title) => ({ title }))], rows);
}

export function roomBlocks({ results }: Report, previous: Result[] = []): Block[] {
  const byKey = new Map(previous.map((result) => [resultKey(result), result]));
  const earlier: Earlier = (result) => byKey.get(resultKey(result));
  return [...groupBy(results, ({ pattern }) => pattern)].map(([place, ofLine]) => {
    const compilers = unique(ofLine.map(({ compiler }) => compiler));
    const parts =
      compilers.length === 1 ? tableOfOneCompiler(ofLine, earlier) : tableOfCompilers(ofLine, compilers, earlier);
    return [heading(`${place} on TypeScript ${listOfWords(compilers)}`), { ...parts, legend: limitLegend(ofLine) }];
  });
}

export function remarksOnLine({ results, unmeasured = [], otherParts }: Report): string[] {
  const { idle = 0, untried = 0 } = otherParts ?? {};
  const over = results.filter(
    ({ current = 0, deepest, failure }) => deepest < current && failure && failure.depth <= current,
  );
  const capped = results.filter(({ failure }) => failure?.outcome === "error");
  return [
    ...unique(
      over.map(
        ({ variant, current, deepest, compiler }) => `${variant}: ${current} now, ${deepest} compile on ${compiler}.`,
      ),
    ),
    ...unique(
      capped.map(
        ({ variant, failure }) =>
          `${variant}: ${failure?.depth} give TS${failure?.code}: ${truncate(failure?.message ?? "", 160)}`,
      ),
    ),
    ...[...groupBy(unmeasured, ({ reason }) => reason)].map(
      ([reason, alike]) =>
        `Not measured: ${alike.map(({ name }) => name).join("; ")}. ${reason.replace(/^./, (first) => first.toUpperCase())}.`,
    ),
    ...(idle > 0
      ? [`The line's types do not depend on ${plural(idle, results.length > 0 ? "other part" : "part")} of its code.`]
      : []),
    ...(untried > 0 ? [`${plural(untried, "further part")} went untried. --filter chooses among them.`] : []),
  ];
}
