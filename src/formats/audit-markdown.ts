import type { AuditReport } from "../model/audit.js";
import { auditBlocks, warningsBlock } from "./audit-blocks.js";
import { toMarkdown } from "./document-markdown.js";
import type { View } from "./view.js";

export function render(report: AuditReport, view: View = {}): string {
  return toMarkdown("recurse-bench audit", [...auditBlocks(report, view), warningsBlock(report)]);
}
