import type { AuditLine, AuditReport } from "../model/audit.js";
import { findingMessage, isFailing, isWorthAnAlert, placeText } from "./audit-text.js";
import type { View } from "./view.js";

const RULES = {
  "limit-error": "The type checker hit one of its limits.",
  "suppressed-limit-error": "A comment hides an error from one of the type checker's limits.",
  "comparison-gave-up": "The type checker stopped comparing two types and assumed success.",
  "near-limit": "This line is near one of the type checker's limits.",
};

function ruleOf({ error, suppressed, gaveUp }: AuditLine): keyof typeof RULES {
  if (error) return "limit-error";
  if (suppressed) return "suppressed-limit-error";
  return gaveUp ? "comparison-gave-up" : "near-limit";
}

/** In a SARIF message, brackets make a link and braces a placeholder. */
function plainText(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

export function render(report: AuditReport, { placeOf = (file) => file }: View): string {
  const locate = (file: string, startLine: number, startColumn?: number): object => ({
    physicalLocation: {
      artifactLocation: { uri: placeOf(file).split("/").map(encodeURIComponent).join("/") },
      region: { startLine, startColumn },
    },
  });
  const results = report.lines
    .filter((line) => isWorthAnAlert(line, report))
    .map((line) => ({
      ruleId: ruleOf(line),
      level: isFailing(line, report) ? "error" : line.share >= 0.5 ? "warning" : "note",
      message: plainText(findingMessage({ line, others: (line.others ?? []).map(placeText) }, report)),
      locations: [locate(line.file, line.line, line.column)],
      relatedLocations: line.stack.map(({ name, file, line: at }, id) => ({
        id,
        ...locate(file, at),
        message: plainText(name),
      })),
    }));
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const invocations = [
    {
      executionSuccessful: !report.incomplete,
      toolExecutionNotifications: report.warnings.map((text) => ({ message: plainText(text) })),
    },
  ];
  const run = { tool: { driver: { name: "recurse-bench", rules } }, invocations, results };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
