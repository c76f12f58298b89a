import type { AuditReport } from "../model/audit.js";
import type { ComparisonReport } from "../model/comparison.js";
import type { Explanation } from "../model/explanation.js";
import type { Report } from "../model/report.js";
import type { View } from "./view.js";

export interface Format<Data> {
  extensions: string[];
  load(): Promise<{ render(report: Data, view: View): string }>;
}

export const FORMATS = {
  table: { extensions: [".txt"], load: () => import("./table.js") },
  json: { extensions: [".json"], load: () => import("./json.js") },
  markdown: { extensions: [".md", ".markdown"], load: () => import("./markdown.js") },
  csv: { extensions: [".csv"], load: () => import("./csv.js") },
  html: { extensions: [".html", ".htm"], load: () => import("./html.js") },
  junit: { extensions: [".xml"], load: () => import("./junit.js") },
} satisfies Record<string, Format<Report>>;

export const AUDIT_FORMATS = {
  table: { extensions: [".txt"], load: () => import("./audit-table.js") },
  json: FORMATS.json,
  markdown: { extensions: FORMATS.markdown.extensions, load: () => import("./audit-markdown.js") },
  html: { extensions: FORMATS.html.extensions, load: () => import("./audit-html.js") },
  sarif: { extensions: [".sarif"], load: () => import("./audit-sarif.js") },
} satisfies Record<string, Format<AuditReport>>;

export const COMPARISON_FORMATS = {
  table: { extensions: [".txt"], load: () => import("./compare-table.js") },
  json: FORMATS.json,
  markdown: { extensions: FORMATS.markdown.extensions, load: () => import("./compare-markdown.js") },
} satisfies Record<string, Format<ComparisonReport>>;

export const EXPLANATION_FORMATS = {
  table: { extensions: [".txt"], load: () => import("./explanation-table.js") },
  json: FORMATS.json,
  markdown: { extensions: FORMATS.markdown.extensions, load: () => import("./explanation-markdown.js") },
} satisfies Record<string, Format<Explanation>>;

export type FormatName = keyof typeof FORMATS;

export async function renderReport(report: Report, format: FormatName, view: View = {}): Promise<string> {
  const { load }: Format<Report> = FORMATS[format];
  return (await load()).render(report, view);
}
