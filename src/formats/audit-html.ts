import type { AuditReport } from "../model/audit.js";
import { costsByFile } from "../model/costs.js";
import { auditBlocks, warningsBlock } from "./audit-blocks.js";
import { page, tag, toHtml } from "./document-html.js";
import { STYLE } from "./html-assets.js";
import { TREEMAP_STYLE, treemapOf } from "./treemap.js";

const SCRIPT = `
document.querySelector(".treemap")?.addEventListener("pointerover", ({ target }) => {
  document.querySelector("#pointed").textContent = target.title;
});`;

function costSection({ costs, slowest = [] }: AuditReport): string[] {
  // An audit of an earlier release has only its most expensive lines.
  const map = treemapOf(costs ?? costsByFile(slowest, slowest));
  const of = costs ? "by folder, file and line" : "of the most expensive lines alone";
  return map
    ? [tag("h2", `The time, ${of}`), map, '<p id="pointed" class="quiet">Point at a box for its figures.</p>']
    : [];
}

export function render(report: AuditReport): string {
  // A page has room for the lines that are far from any limit too.
  const [scope = [], ...others] = auditBlocks(report, { showsAll: true });
  const body = [toHtml([scope, warningsBlock(report), ...others]), ...costSection(report)];
  return page(
    "recurse-bench audit",
    `${STYLE}${TREEMAP_STYLE}\ntd:nth-child(n + 6) { white-space: normal; }`,
    body,
    SCRIPT,
  );
}
