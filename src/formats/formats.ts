import type { Report, Result } from "../model/report.js";

/** What a terminal offers. Other formats take no notice. */
export interface View {
  width?: number;
  colour?: boolean;
  /** Earlier results, to show beside those that have changed. */
  previous?: Result[];
}

interface Format {
  extensions: string[];
  load(): Promise<{ render(report: Report, view: View): string }>;
}

export const FORMATS = {
  table: { extensions: [".txt"], load: () => import("./table.js") },
  json: { extensions: [".json"], load: () => import("./json.js") },
  markdown: { extensions: [".md", ".markdown"], load: () => import("./markdown.js") },
  csv: { extensions: [".csv"], load: () => import("./csv.js") },
  html: { extensions: [".html", ".htm"], load: () => import("./html.js") },
  junit: { extensions: [".xml"], load: () => import("./junit.js") },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

export async function renderReport(report: Report, format: FormatName, view: View = {}): Promise<string> {
  const { load }: Format = FORMATS[format];
  return (await load()).render(report, view);
}
