import { costsByFile } from "../audit/costs.js";
import type { AuditReport } from "../model/audit.js";
import { nextSteps } from "./audit-costs.js";
import { rankingGrids, slowGrids } from "./audit-grids.js";
import { allClear, auditHeading, auditSummary, changeSentences } from "./audit-summary.js";
import { STYLE } from "./html-assets.js";
import { htmlTable, page, tag } from "./html-page.js";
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
  const ranking = rankingGrids(report).map(htmlTable);
  const sentences = [auditHeading(report), allClear(report) ?? [], auditSummary(report)].flat();
  const body = [
    tag("p", sentences.join(" "), report.gate?.passed === false && "bad"),
    ...changeSentences(report).map((sentence) => tag("p", sentence)),
    ...report.warnings.map((warning) => tag("p", warning, "limit")),
    ...costSection(report),
    ...slowGrids(report).map(htmlTable),
    ...nextSteps(report).map(([purpose, command]) => tag("p", purpose) + tag("pre", command)),
    ...(ranking.length > 0 ? [tag("h2", "The lines nearest to a limit"), ...ranking] : []),
  ];
  return page(
    "recurse-bench audit",
    `${STYLE}${TREEMAP_STYLE}\ntd:nth-child(n + 5) { white-space: normal; }`,
    body,
    SCRIPT,
  );
}
