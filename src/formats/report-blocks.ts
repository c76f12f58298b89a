// All that the report of a measuring command says, for any format.

import type { CheckSummary, Report } from "../model/report.js";
import { isScan } from "../model/results.js";
import { agreementListings } from "./agreements.js";
import { baseBlocks } from "./base-changes.js";
import { checkBlocks } from "./changes.js";
import { depthsBlocks } from "./depths-table.js";
import { type Block, command, sentence } from "./document.js";
import { findingsOf } from "./findings.js";
import { limitsBlock } from "./limits-table.js";
import { remarksOnLine, roomBlocks } from "./line-report.js";
import { caseListings, listingBlock } from "./listings.js";
import { remarksOnExponential, remarksOnResults, remarksOnRun, remarksOnUnverified } from "./remarks.js";
import { scanBlocks, scanFindings } from "./scan-report.js";
import type { View } from "./view.js";

export interface ReportSections {
  /** The tables, with what stands under them. */
  measured: Block[];
  /** The results of cases, and how variants compare. */
  listings: Block[];
  /** What it all shows. A terminal ends with this and the next step, and a page opens with them. */
  findings: string[];
  nextStep: Block;
}

const sentences = (texts: string[]): Block => texts.map((text) => sentence(text));

function measuredBlocks(report: Report, view: View): Block[] {
  const { results, depths, place } = report;
  if (isScan(report)) return scanBlocks(report);
  if (place)
    return [
      ...(depths ? depthsBlocks(report, depths) : roomBlocks(report, view.previous)),
      sentences(remarksOnLine(report)),
    ];
  if (depths) return [...depthsBlocks(report, depths), sentences(remarksOnResults(results))];
  const remarks = [remarksOnUnverified(report), remarksOnExponential(results), remarksOnResults(results, false)];
  return [limitsBlock(report, view), sentences(remarks.flat())];
}

function findingsIn(report: Report): string[] {
  if (report.place || report.depths || report.check) return [];
  return isScan(report) ? scanFindings(report) : findingsOf(report);
}

function nextStepOf({ explain, place }: Report, { next }: View): Block {
  if (explain) return [sentence(`To explain ${place ? "it" : "a row"}:`), command(explain)];
  return next ? [sentence(`${next.purpose}:`), command(next.command)] : [];
}

export function reportSections(report: Report, view: View): ReportSections {
  // The table has a column for this, and the rest would bury what the catalogue shows.
  const agreements = view.isWholeCatalogue ? [] : agreementListings(report);
  return {
    measured: [...measuredBlocks(report, view), sentences(remarksOnRun(report))],
    listings: [...caseListings(report), ...agreements].map(listingBlock),
    findings: findingsIn(report),
    nextStep: nextStepOf(report, view),
  };
}

export const changeBlocks = (report: Report, check: CheckSummary): Block[] =>
  check.base ? baseBlocks(report, check, check.base) : checkBlocks(report, check);

export function reportBlocks(report: Report, view: View): Block[] {
  // A check shows only what has changed.
  if (report.check) return [sentences(remarksOnRun(report)), ...changeBlocks(report, report.check)];
  const { measured, listings, findings, nextStep } = reportSections(report, view);
  return [...measured, ...listings, [sentence(findings.join(" "))], nextStep];
}
