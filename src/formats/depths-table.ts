// The tables of a run with `--depths`: a row for each depth, and a column for each variant.

import type { Report, Result } from "../model/report.js";
import { hasLimit } from "../model/variant-rows.js";
import { groupBy } from "../support/collections.js";
import { formatNumber } from "../support/text.js";
import { type Block, type Cell, heading, table } from "./document.js";
import { outcomeLegend, outcomeText, toneOf } from "./result-cells.js";

function probeCell({ probes, failure, verified }: Result, depth: number): Cell {
  const probe = probes.find((candidate) => candidate.depth === depth);
  const outcome = probe?.outcome ?? failure?.outcome;
  if (!outcome) return { text: "" };
  if (outcome !== "resolved") return { text: outcomeText(outcome), tone: toneOf(outcome) };
  const cost = probe?.instantiations ? `, cost ${formatNumber(probe.instantiations)}` : "";
  return { text: (verified ? "resolved" : "compiles") + cost, tone: "good" };
}

export function depthsBlocks(report: Report, depths: number[]): Block[] {
  const results = report.results.filter(hasLimit);
  const tables = groupBy(results, ({ pattern, compiler }) => `${pattern} on TypeScript ${compiler}`);
  const probes = results.flatMap((result) => result.probes);
  const entries = outcomeLegend([
    ...probes.map(({ outcome }) => outcome),
    ...results.map(({ failure }) => failure?.outcome),
  ]);
  if (probes.some(({ instantiations }) => instantiations)) entries.push(["cost", "the instantiations of the probe"]);
  const blocks = [...tables].map(([caption, variants]): Block => {
    const columns = [{ title: "Depth", numeric: true }, ...variants.map(({ variant }) => ({ title: variant }))];
    const rows = depths.map((depth) => [`${depth}`, ...variants.map((result) => probeCell(result, depth))]);
    return [heading(caption), table(columns, rows)];
  });
  return [...blocks, [{ kind: "legend", entries }]];
}
