import type { Report } from "../model/report.js";

export function render(report: Report): string {
  return `${JSON.stringify(report, null, 2)}\n`;
}
