import type { Report } from "../model/report.js";
import { describeChange } from "./changes.js";

function encode(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

function annotation(message: string, file?: string): string {
  const place = file ? `file=${encode(file, /[%\r\n:,]/g)},` : "";
  return `::error ${place}title=recurse-bench::${encode(message, /[%\r\n]/g)}\n`;
}

/** GitHub Actions workflow commands. `placeOf` gives a pattern file's path in the repository. */
export function renderAnnotations({ check, problems }: Report, placeOf: (file: string) => string): string {
  const regressions = (check?.changes ?? []).filter(({ fails }) => fails);
  return [
    ...regressions.map((change) => annotation(describeChange(change), change.file ? placeOf(change.file) : undefined)),
    ...problems.map(({ message }) => annotation(message)),
  ].join("");
}
