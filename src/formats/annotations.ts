import type { AuditReport } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import type { Report } from "../model/report.js";
import { findingMessage, findingsOf, isFailing } from "./audit-text.js";
import { describeChange } from "./changes.js";

function encode(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

/** A GitHub Actions workflow command. */
export function annotation(level: "error" | "warning", message: string, file?: string, line?: number): string {
  const place = file ? `file=${encode(file, /[%\r\n:,]/g)},${line ? `line=${line},` : ""}` : "";
  return `::${level} ${place}title=recurse-bench::${encode(message, /[%\r\n]/g)}\n`;
}

/** `placeOf` gives a file's path in the repository, and `files` each pattern's file. */
export function renderAnnotations(
  { check, problems }: Report,
  placeOf: (file: string) => string,
  files: Map<string, string> = new Map(),
): string {
  const regressions = (check?.changes ?? []).filter(({ fails }) => fails);
  return [
    ...regressions.flatMap(
      (change) =>
        change.limitErrors?.map(({ file, line }) => annotation("error", describeChange(change), placeOf(file), line)) ??
        annotation("error", describeChange(change), change.file ? placeOf(change.file) : undefined, change.line),
    ),
    ...problems.map(({ pattern, message }) =>
      annotation("error", message, files.has(pattern) ? placeOf(files.get(pattern) as string) : undefined),
    ),
  ].join("");
}

export function renderAuditAnnotations(report: AuditReport, placeOf: (file: string) => string): string {
  return findingsOf(report)
    .filter(({ line }) => isFailing(line, report) || line.share >= NEAR_SHARE)
    .map((finding) => {
      const { line } = finding;
      return annotation(
        isFailing(line, report) ? "error" : "warning",
        findingMessage(finding, report),
        placeOf(line.file),
        line.line,
      );
    })
    .join("");
}
