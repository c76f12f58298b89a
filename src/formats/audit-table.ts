import type { AuditReport } from "../model/audit.js";
import { auditBlocks } from "./audit-blocks.js";
import { toText } from "./document-text.js";
import type { View } from "./view.js";

/** Nothing is wrapped, so that a terminal can make a link of each place. */
export const render = (report: AuditReport, view: View): string =>
  toText(auditBlocks(report, view), { colour: view.colour });
