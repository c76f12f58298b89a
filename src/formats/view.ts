import type { AuditLine } from "../model/audit.js";
import type { Result } from "../model/report.js";

/** What the place of output offers. Each format takes what it needs. */
export interface View {
  width?: number;
  colour?: boolean;
  /** Earlier results, to show beside those that have changed. */
  previous?: Result[];
  /** The report has all of the built-in catalogue, and nothing else. */
  isWholeCatalogue?: boolean;
  /** What to run next, where the report names nothing. */
  next?: { purpose: string; command: string };
  /** By `pattern/variant`: its declarations, and what its pattern is for. */
  sources?: Map<string, { source: string; description?: string }>;
  /** A file's path in the repository. */
  repositoryPath?(file: string): string;
  linesIn?(file: string): string[];
  /** All of an audit's lines, with none folded or left out. */
  ranked?: AuditLine[];
  /** Show an audit's lines that are far from any limit too. */
  showsAll?: boolean;
}
