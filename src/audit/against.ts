// `audit --against`: checks a project with another compiler, and says of each limit error whether that one lacks it.

import type { Checker } from "../check/checker.js";
import { compareResults } from "../check/compare-results.js";
import { refusalsOf } from "../check/refused-options.js";
import type { CheckResult } from "../check/result.js";
import { isFinished } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import type { AuditLine } from "../model/audit.js";
import type { Compiler } from "../model/compiler.js";
import { limitIn } from "../model/limits.js";
import { isApproximate } from "../model/outcomes.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { nameOfLine, placeOf } from "../model/program.js";
import { unique, uniqueBy } from "../support/collections.js";
import { listOfWords, plural, someOf } from "../support/text.js";
import type { AuditOptions } from "./check-project.js";
import { withProgress } from "./check-project.js";
import type { Gap } from "./coverage.js";
import { errorGaps } from "./coverage.js";
import type { AuditedProject } from "./project-lines.js";

export interface OtherCheck {
  result: CheckResult;
  gaps: Gap[];
  /** Says which options had to change for that compiler. */
  warning?: string;
  /** What the audited compiler brings besides limit errors. The gate is not about these, and must not hide them. */
  refusedOptions: string[];
  ordinaryErrors: PlacedDiagnostic[];
}

function markNew(lines: AuditLine[], before: CheckResult, after: CheckResult): void {
  const spotOf = (error: { file?: string; line: number; column: number }, code: number | null | undefined): string =>
    `${placeOf(error)}:${error.column} ${code}`;
  const { newErrors } = compareResults(before, after);
  const spots = new Set(newErrors.map((error) => spotOf(error, limitIn(error)?.code)));
  const newWithoutPlace = newErrors.filter(({ file }) => !file).map((error) => limitIn(error)?.code);
  for (const line of lines) {
    if (!line.error) continue;
    const { outcome, code } = line.error;
    if (isApproximate(outcome)) line.isNew = isFinished(before);
    else
      line.isNew =
        spots.has(spotOf(line, code)) || (line.file.endsWith(".json") && newWithoutPlace.includes(code ?? 0));
  }
}

async function refusedOptionsOf(checker: Checker, other: ProjectState, own: ProjectState): Promise<string[]> {
  const plain = ({ tsconfig, compiler }: ProjectState): ProjectState => ({ tsconfig, compiler });
  return (await refusalsOf(checker, plain(other), plain(own))).map(({ option }) => option);
}

export async function checkAgainst(
  checker: Checker,
  { state, own, lines }: AuditedProject,
  compiler: Compiler,
  options: AuditOptions,
): Promise<OtherCheck> {
  const other: ProjectState = { ...state, compiler, method: "like-tsc" };
  const result = await checker.check(other, { ...withProgress(options), keepsPartial: false });
  markNew(lines, result, own);
  const { isComplete, newErrors } = compareResults(result, own);
  return {
    result,
    gaps: errorGaps(result, state.tsconfig),
    warning: (await checker.load(other)).warning,
    refusedOptions: await refusedOptionsOf(checker, other, state),
    ordinaryErrors: isComplete ? newErrors.filter((error) => !limitIn(error)) : [],
  };
}

/** Sentences to stand beside the verdict. */
export function notesBesideVerdict(checks: OtherCheck[], compiler: string): string[] {
  const refused = unique(checks.flatMap(({ refusedOptions }) => refusedOptions)).sort();
  const errors = uniqueBy(
    checks.flatMap(({ ordinaryErrors }) => ordinaryErrors),
    (error) => `${placeOf(error)}:${error.column} ${error.code}`,
  );
  const nameOf = ({ file, line, code }: PlacedDiagnostic): string =>
    file ? `TS${code} at ${nameOfLine({ file, line })}` : `TS${code}`;
  const notes: string[] = [];
  if (refused.length > 0) notes.push(`TypeScript ${compiler} refuses ${listOfWords(refused)} in the tsconfig.`);
  if (errors.length > 0) {
    const count = `${plural(errors.length, "ordinary error")} ${errors.length > 1 ? "are" : "is"} new`;
    notes.push(
      `${refused.length > 0 ? "With other options in their place, " : ""}${count}: ${someOf(errors.map(nameOf))}.`,
    );
  }
  return notes;
}
