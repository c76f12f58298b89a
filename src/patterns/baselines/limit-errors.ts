// Tells a new limit error from one that has only moved, or that another compiler words differently.

import path from "node:path";
import { compareErrors } from "../../check/compare-errors.js";
import { LIMITS, outcomeOfCode } from "../../model/limits.js";
import type { Diagnostic } from "../../model/program.js";
import type { Limit, LimitError } from "../../model/report.js";
import { readTextIfAny } from "../../support/files.js";
import { digestOf } from "../../support/signature.js";
import { linesOf } from "../../support/text.js";

export function digestOfLine({ file, line }: LimitError): string {
  return digestOf(linesOf(readTextIfAny(path.resolve(file)) ?? "")[line - 1]?.replace(/\s/g, "") ?? "");
}

/** Compilers differ in which of two limits of one outcome they meet first. */
function firstCodeLike(code: number): number {
  return Object.values(LIMITS).find(({ outcome }) => outcome === outcomeOfCode(code))?.codes[0] ?? code;
}

type Recorded = Diagnostic & { file: string; lineText: string; error: LimitError };

/** A baseline has no offsets, and its messages may be another compiler's, so a line and its digest stand for them. */
function recordedIn({ limitErrors = [], limitErrorLines }: Limit): Recorded[] {
  return limitErrors.map((error, index) => {
    const digest = limitErrorLines?.[index] ?? "";
    // A package manager may put the package's version in its path.
    const file = error.file.split("node_modules/").at(-1) as string;
    return {
      file,
      start: error.line,
      code: firstCodeLike(error.code),
      nested: [],
      message: digest,
      lineText: digest,
      error,
    };
  });
}

export function newLimitErrors(before: Limit, after: Limit): LimitError[] {
  const old = recordedIn(before);
  // The edits since then are unknown, so any line may have moved.
  const { newErrors } = compareErrors(old, recordedIn(after), { removed: old.map(({ file }) => file) });
  return newErrors.map(({ error }) => error);
}
