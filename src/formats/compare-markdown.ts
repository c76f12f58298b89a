// Every list in it is cut short, so that it fits a pull request's comment and a job's summary.

import type { ComparisonReport } from "../model/comparison.js";
import { comparisonBlocks } from "./compare-text.js";
import { sentence } from "./document.js";
import { toMarkdown } from "./document-markdown.js";

const MOST_WARNINGS = 10;

export function render(report: ComparisonReport): string {
  const warnings = report.warnings.slice(0, MOST_WARNINGS).map((warning) => sentence(warning));
  return toMarkdown("recurse-bench compare", [...comparisonBlocks(report), warnings]);
}
