import type { ComparisonReport } from "../model/comparison.js";
import { isChange } from "../model/comparison.js";
import { annotation } from "./annotations.js";
import { detailLines, errorMessage } from "./compare-parts.js";
import { causeSentence } from "./compare-text.js";
import { verdictSentence } from "./compare-verdict.js";

/** GitHub shows ten annotations of a level for each step, and drops the rest. */
const MOST_ANNOTATIONS = 10;

/** The verdict and the causes come first, so that a flood of errors cannot push them out. */
export function renderComparisonAnnotations(report: ComparisonReport, placeOf: (file: string) => string): string {
  if (report.gate.passed) return "";
  const at = (message: string, file?: string | null, line?: number): string =>
    annotation("error", message, file ? placeOf(file) : undefined, line);
  const ofCauses = report.causes.filter(isChange).map((cause) => {
    const isInAFile = cause.kind === "edit" && cause.wholeFile !== "deleted";
    return isInAFile ? at(causeSentence(cause, report), cause.file, cause.line) : at(causeSentence(cause, report));
  });
  const annotations = [
    at(verdictSentence(report)),
    ...ofCauses,
    ...report.hangs.map(({ message, file, line }) => at(message, file, line)),
    ...[...report.refusedOptions, ...report.newErrors].map((error) =>
      at([errorMessage(error), ...detailLines(error)].join("\n"), error.file, error.line),
    ),
  ];
  return annotations.slice(0, MOST_ANNOTATIONS).join("");
}
