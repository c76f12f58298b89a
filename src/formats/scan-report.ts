import { rankScan } from "../model/ranking.js";
import type { Report, Result } from "../model/report.js";
import { compilersOf, isSelfReferring } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { listOfWords, plural } from "../support/text.js";
import { type Block, type Cell, type Column, heading, sentence, table } from "./document.js";
import { limitSentence } from "./findings.js";
import { remarksOnExponential, remarksOnResults } from "./remarks.js";
import { DEPTH_COLUMN, depthCell, limitCell, limitLegend, STOP_COLUMN, stopCell } from "./result-cells.js";

function rankingBlock(report: Report, rows: Result[][]): Block {
  if (rows.length === 0) return [];
  const compilers = compilersOf(report);
  const isSingle = compilers.length === 1;
  const cellsOf = (row: Result[]): Cell[] =>
    isSingle
      ? row.flatMap((result) => [depthCell(result), stopCell(result)])
      : compilers.map((version) => limitCell(row.find(({ compiler }) => compiler === version)));
  const columns: Column[] = isSingle ? [DEPTH_COLUMN, STOP_COLUMN] : compilers.map((title) => ({ title }));
  const legend = limitLegend(rows.flat());
  if (rows.flat().some(({ variant }) => isSelfReferring(variant)))
    legend.push(["Input.Cycle, Input.Json", "inputs that refer to themselves, as many models do"]);
  const ranking = table(
    [{ title: "Expression" }, ...columns],
    rows.map((row) => [row[0]?.variant ?? "", ...cellsOf(row)]),
  );
  return [
    heading(`The greatest depth that works, on TypeScript ${listOfWords(compilers)}, shallowest first`),
    { ...ranking, legend },
  ];
}

function remarksOn({ results, unmeasured = [] }: Report, atCeiling: string[]): string[] {
  const ceiling = Math.max(
    0,
    ...results.filter(({ pattern }) => atCeiling.includes(pattern)).map(({ deepest }) => deepest),
  );
  const reached = `${plural(atCeiling.length, "export")} reached ${ceiling}, the greatest depth tried: ${atCeiling.join(", ")}.`;
  return [
    ...remarksOnExponential(results),
    ...(atCeiling.length > 0 ? [reached] : []),
    ...[...groupBy(unmeasured, ({ reason }) => reason)].map(
      ([reason, alike]) =>
        `${alike.length} not measured, as ${reason.replace(/\.$/, "")}: ${alike.map(({ name }) => name).join(", ")}.`,
    ),
    ...remarksOnResults(results.map(({ levelsOff, ...result }) => result)),
  ];
}

export function scanBlocks(report: Report): Block[] {
  const { rows, atCeiling } = rankScan(report.results);
  return [rankingBlock(report, rows), ...remarksOn(report, atCeiling).map((remark) => [sentence(remark)])];
}

export function scanFindings({ results }: Report): string[] {
  const { rows, atCeiling } = rankScan(results);
  const shallowest = rows[0]?.at(-1);
  if (!shallowest) return [];
  const stopping = unique(rows.flat().map(({ pattern }) => pattern)).length;
  const count = `${stopping} of ${plural(stopping + atCeiling.length, "measured export")}`;
  return [`${count} ${stopping === 1 ? "has" : "have"} a limit.`, limitSentence(shallowest)];
}
