import { limitIn } from "../../model/limits.js";
import type { Diagnostic } from "../../model/program.js";
import type { LimitError } from "../../model/report.js";
import { uniqueBy } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { portablePath } from "../../support/paths.js";
import { compareText, lineAt } from "../../support/text.js";

export function lineOf({ file = "", start }: Pick<Diagnostic, "file" | "start">): number {
  return lineAt(readTextIfAny(file) ?? "", start);
}

/** The limit errors among some diagnostics, with paths from `cwd`. */
export function limitErrorsAmong(diagnostics: Diagnostic[], cwd: string): LimitError[] {
  const errors = diagnostics.flatMap((diagnostic) => {
    const limit = limitIn(diagnostic);
    if (!limit || !diagnostic.file) return [];
    return {
      file: portablePath(diagnostic.file, cwd),
      line: lineOf(diagnostic),
      code: limit.code,
      message: limit.message,
    };
  });
  return uniqueBy(errors, (error) => JSON.stringify(error)).sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line,
  );
}
