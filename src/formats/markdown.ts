import type { Report } from "../model/report.js";
import { list } from "./document.js";
import { toMarkdown } from "./document-markdown.js";
import { reportBlocks } from "./report-blocks.js";
import type { View } from "./view.js";

export function render(report: Report, view: View): string {
  const problems = list(report.problems.map(({ message }) => `Broken: ${message}`));
  return toMarkdown("recurse-bench", [...reportBlocks(report, view), [problems]]);
}
