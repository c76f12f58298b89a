import type { Report } from "../model/report.js";
import { toText } from "./document-text.js";
import { reportBlocks } from "./report-blocks.js";
import type { View } from "./view.js";

export const render = (report: Report, view: View): string =>
  toText(reportBlocks(report, view), { width: 80, ...view });
