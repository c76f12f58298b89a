// A section of the page for each pattern: its variants side by side, and its plots.

import { countsOf } from "../model/growth.js";
import { headline } from "../model/outcomes.js";
import type { Report, Result } from "../model/report.js";
import { compilersOf, isTry, resultId } from "../model/results.js";
import { SECTIONS, type VariantRow, variantRows } from "../model/variant-rows.js";
import { groupBy, unique } from "../support/collections.js";
import { compareVersions } from "../support/versions.js";
import { agreementListings } from "./agreements.js";
import { tag, toHtml } from "./document-html.js";
import { escapeMarkup } from "./escape.js";
import { caseListings, listingBlock } from "./listings.js";
import { costPlot, limitPlot, swatch } from "./plots.js";
import { stopCell } from "./result-cells.js";
import type { View } from "./view.js";

export function figure(svg: string | undefined, caption: string): string {
  return svg ? `<figure>${svg}${tag("figcaption", caption)}</figure>` : "";
}

function stopText({ failure, levelsOff }: Result): string {
  if (!failure || levelsOff) return "";
  const message = `${failure.code ? `TS${failure.code}: ` : ""}${failure.message}`;
  return failure.outcome === "unsupported" ? message : `At depth ${failure.depth}: ${message}`;
}

function variantCard({ latest }: VariantRow, index: number, { sources }: View): string {
  const source = sources?.get(resultId(latest))?.source;
  const stop = stopText(latest);
  return [
    `<div class="variant"><h4>${swatch(index)}${escapeMarkup(latest.variant)} `,
    `${tag("span", headline(latest), stopCell(latest).tone)}</h4>`,
    source ? tag("pre", source) : "",
    stop ? tag("p", stop, "quiet") : "",
    "</div>",
  ].join("");
}

function plotsOf(results: Result[], compilers: string[]): string {
  const variants = unique(results.map(({ variant }) => variant));
  const on = (version: string | undefined): Result[] => results.filter(({ compiler }) => compiler === version);
  // One cost plot a pattern keeps the page small, however many compilers there are.
  const newest = compilers.findLast((version) => on(version).some(({ probes }) => countsOf(probes).size > 0));
  const cost = figure(costPlot(on(newest), variants), `Cost on ${newest}. ✕ marks the first depth that fails.`);
  return (
    cost + (compilers.length > 1 ? figure(limitPlot(results, variants, compilers), "The limit on each compiler.") : "")
  );
}

function patternSection(pattern: string, rows: VariantRow[], report: Report, view: View): string {
  const results = rows.flatMap((row) => row.results);
  const compilers = compilersOf(report);
  const agreements = report.agreements?.filter((each) => (each.pattern ?? "try") === pattern);
  const own = { ...report, results: report.results.filter((result) => result.pattern === pattern), agreements };
  const listings = report.check ? [] : [...agreementListings(own), ...caseListings(own)];
  const description = results[0] && view.sources?.get(resultId(results[0]))?.description;
  const notes = [
    description && `${description}.`,
    compilers.length > 1 && `The limits are those of ${compilers.at(-1)}.`,
  ];
  const matched = unique(results.map((result) => `${resultId(result)} ${headline(result)}`));
  return [
    `<section data-rows="${escapeMarkup(JSON.stringify(matched))}">`,
    isTry({ pattern }) ? "" : tag("h3", pattern),
    notes.some(Boolean) ? tag("p", notes.filter(Boolean).join(" "), "quiet") : "",
    `<div class="variants">${rows.map((row, index) => variantCard(row, index, view)).join("")}</div>`,
    `<div class="figures">${plotsOf(results, compilers.toSorted(compareVersions))}`,
    `<div>${toHtml(listings.map(listingBlock))}</div></div></section>`,
  ].join("");
}

/** In the order in which the table first has each. */
export function patternSections(report: Report, view: View): string[] {
  const placeOf = (rows: VariantRow[]): number => Math.min(...rows.map(({ section }) => SECTIONS.indexOf(section)));
  return [...groupBy(variantRows(report), ({ latest }) => latest.pattern)]
    .sort(([, a], [, b]) => placeOf(a) - placeOf(b))
    .map(([pattern, rows]) => patternSection(pattern, rows, report, view));
}
