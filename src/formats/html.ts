import type { Report } from "../model/report.js";
import { isScan } from "../model/results.js";
import { variantRows } from "../model/variant-rows.js";
import { type Block, heading, list, sentence } from "./document.js";
import { page, tag, toHtml } from "./document-html.js";
import { limitSentence } from "./findings.js";
import { SCRIPT, STYLE } from "./html-assets.js";
import { figure, patternSections } from "./html-patterns.js";
import { caseListings, listingBlock } from "./listings.js";
import { rankedChart } from "./plots.js";
import { changeBlocks, reportSections } from "./report-blocks.js";
import type { View } from "./view.js";

const FILTER =
  '<input id="filter" type="search" aria-label="Filter" placeholder="Filter by pattern, variant or outcome">';
/** With no more rows than this, each is a finding. */
const FEW_ROWS = 6;

function openingOf(report: Report, findings: string[]): Block[] {
  if (report.check) return changeBlocks(report, report.check);
  const rows = isScan(report) || report.depths || report.place ? [] : variantRows(report);
  const limits = rows.length <= FEW_ROWS ? rows.map(({ latest }) => limitSentence(latest)) : [];
  const lines = [...findings, ...limits];
  return lines.length > 0 ? [[heading("Findings"), list(lines)]] : [];
}

export function render(report: Report, view: View): string {
  const { measured, listings, findings, nextStep } = reportSections(report, view);
  const problems = report.problems.map(({ message }) => sentence(`Broken: ${message}`, "bad"));
  const sections = isScan(report) ? [] : patternSections(report, view);
  const chart = isScan(report) ? figure(rankedChart(report.results), "How deep each type goes.") : "";
  // A pattern with nothing but cases has no section to hold their results.
  const withSection = new Set(variantRows(report).map(({ latest }) => latest.pattern));
  const apart = caseListings({ ...report, results: report.results.filter(({ pattern }) => !withSection.has(pattern)) });
  const body = [
    toHtml([problems, ...openingOf(report, findings), nextStep]),
    FILTER,
    toHtml([...measured, ...(withSection.size > 0 ? apart.map(listingBlock) : listings)]),
    chart && `<div class="ranked">${chart}</div>`,
    ...(sections.length > 0 ? [tag("h2", "The variants side by side"), ...sections] : []),
  ];
  return page("recurse-bench", STYLE, body, SCRIPT);
}
