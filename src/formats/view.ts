import type { Result } from "../model/report.js";

/** What the place of output offers. Each format takes what it needs. */
export interface View {
  width?: number;
  colour?: boolean;
  /** Earlier results, to show beside those that have changed. */
  previous?: Result[];
  /** A file's path in the repository. */
  placeOf?(file: string): string;
}
