import { countsOf } from "../model/growth.js";
import { headline } from "../model/outcomes.js";
import type { CheckSummary, Report, Result } from "../model/report.js";
import { compilersOf, isScan, resultId } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { compareVersions } from "../support/versions.js";
import { changeGrids, comparisonLines, verdictLine } from "./changes.js";
import { escapeMarkup } from "./escape.js";
import { hasLimit, resultGrids } from "./grid.js";
import { SCRIPT, STYLE } from "./html-assets.js";
import { htmlTable, page, tag } from "./html-page.js";
import { legendOf, listingsOf, remarksOn } from "./legend.js";
import { linesOfListing, PAGE_WIDTH } from "./listings.js";
import { costPlot, limitPlot, rankedChart, swatch } from "./plots.js";

function figure(svg: string | undefined, caption: string): string {
  return svg ? `<figure>${svg}${tag("figcaption", caption)}</figure>` : "";
}

function patternSection(pattern: string, results: Result[], compilers: string[]): string {
  const variants = unique(results.map(({ variant }) => variant));
  const on = (version: string | undefined): Result[] => results.filter(({ compiler }) => compiler === version);
  // One cost plot a pattern keeps the page small, however many compilers there are.
  const newest = compilers.findLast((version) => on(version).some(({ probes }) => countsOf(probes).size > 0));
  const key = variants.map((name, index) => {
    const result = on(newest ?? compilers.at(-1)).find(({ variant }) => variant === name);
    const limit = result ? ` ${tag("span", headline(result), "quiet")}` : "";
    return `<li>${swatch(index)}${escapeMarkup(name)}${limit}</li>`;
  });
  const cost = figure(costPlot(on(newest), variants), `Cost on ${newest}. ✕ marks the first depth that fails.`);
  const isSeveral = compilers.length > 1;
  const limits = isSeveral ? figure(limitPlot(results, variants, compilers), "The limit on each compiler.") : "";
  const rows = results.map((result) => `${resultId(result)} ${headline(result)}`);
  return [
    `<section${isSeveral ? ' class="several"' : ""} data-rows="${escapeMarkup(JSON.stringify(unique(rows)))}">`,
    `${tag("h3", pattern)}<ul class="key">${key.join("")}</ul>`,
    `<div class="figures">${cost || tag("p", "No instantiation counts to plot.", "quiet")}${limits}</div></section>`,
  ].join("");
}

function listings(report: Report): string[] {
  return listingsOf(report).map(
    (listing) =>
      tag("p", listing.heading) +
      (listing.rows.length > 0 ? tag("pre", linesOfListing(listing, PAGE_WIDTH).join("\n")) : ""),
  );
}

function gate(report: Report, check: CheckSummary): string[] {
  return [
    tag("h2", verdictLine(report, check), check.passed ? "good" : "bad"),
    ...comparisonLines(check).map((line) => tag("p", line)),
    ...changeGrids(check).map(htmlTable),
    ...listings(report),
    ...check.advice.map(({ purpose, command }) => tag("p", `${purpose}:`) + tag("pre", command)),
  ];
}

export function render(report: Report): string {
  const compilers = compilersOf(report).sort(compareVersions);
  const patterns = [...groupBy(report.results.filter(hasLimit), ({ pattern }) => pattern)];
  const legend = legendOf(report).map(([term, meaning]) => tag("dt", term) + tag("dd", meaning));
  const remarks = remarksOn(report).map((remark) => tag("p", remark));
  // A scan's remarks go on from its table: "13 more reach 256".
  const [above, below] = isScan(report) ? [[], remarks] : [remarks, []];
  const body = [
    ...report.problems.map(({ message }) => tag("p", `Broken: ${message}`, "bad")),
    ...above,
    '<input id="filter" type="search" aria-label="Filter" placeholder="Filter by pattern, variant or outcome">',
    ...(report.check ? gate(report, report.check) : []),
    "<h2>Limits</h2>",
    ...resultGrids(report).map(htmlTable),
    ...below,
    ...(report.check ? [] : listings(report)),
    `<dl>${legend.join("")}</dl>`,
    ...(report.explain ? [tag("p", "To explain a row:") + tag("pre", report.explain)] : []),
    '<h2>Plots</h2><div class="plots">',
    ...(isScan(report)
      ? [`<div class="several ranked">${figure(rankedChart(report.results), "How deep each type goes.")}</div>`]
      : patterns.map(([pattern, results]) => patternSection(pattern, results, compilers))),
    "</div>",
  ];
  return page("recurse-bench", STYLE, body, SCRIPT);
}
