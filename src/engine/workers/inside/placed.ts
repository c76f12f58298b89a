import type { Diagnostic, PlacedDiagnostic } from "../../../model/program.js";
import { columnAt, lineAt } from "../../../support/text.js";

export function placed(
  program: { sourceFile(file: string): { text: string } | undefined },
  diagnostics: Diagnostic[],
): PlacedDiagnostic[] {
  return diagnostics.map(({ start, ...diagnostic }) => {
    const text = (diagnostic.file && program.sourceFile(diagnostic.file)?.text) || "";
    return { ...diagnostic, line: lineAt(text, start), column: columnAt(text, start) };
  });
}
