import type { Diagnostic, PlacedDiagnostic } from "../../../model/program.js";
import { positionIn } from "../../../model/program.js";

export function placed(
  program: { sourceFile(file: string): { text: string } | undefined },
  diagnostics: Diagnostic[],
): PlacedDiagnostic[] {
  return diagnostics.map((diagnostic) => {
    const text = (diagnostic.file && program.sourceFile(diagnostic.file)?.text) || "";
    return { ...diagnostic, ...positionIn(text, diagnostic.start) };
  });
}
