// What the two checks of one project come to, and whether that passes the gate.

import type { FileChanges } from "../check/compare-errors.js";
import { compareResults } from "../check/compare-results.js";
import type { CheckResult, CompilerFailure } from "../check/result.js";
import { checkedTypes, errorsOf, failureOf } from "../check/result.js";
import { isMuchSlower } from "../model/growth.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import { CHEAP } from "../model/readings.js";
import { without } from "../support/collections.js";

export interface Growth {
  before: number;
  after: number;
}

export interface Verdict {
  newErrors: PlacedDiagnostic[];
  goneErrors: PlacedDiagnostic[];
  refusedOptions: (PlacedDiagnostic & { option?: string })[];
  hang?: CompilerFailure;
  /** Where both sides were counted. */
  instantiations?: Growth;
  /** On the same compiler, the count has grown by more than the gate allows. */
  hasGrown: boolean;
  /** What could not be compared. Each is a clause. */
  unchecked: string[];
}

/** The growth that passes. A small project doubles its count with one import, and nobody notices the time. */
export function allowedGrowth(before: number, tolerancePercent: number): number {
  return Math.max(CHEAP.instantiations, (before * tolerancePercent) / 100);
}

const BAD_VALUE = 6046;

/** A missing file or package of types has no place either, but its code is not among those from 5000 to 5999. */
export const isAboutOption = ({ code, file }: PlacedDiagnostic): boolean =>
  (Math.floor(code / 1000) === 5 || code === BAD_VALUE) && (file === undefined || file.endsWith(".json"));

/** Why a check saw no types. Completes "as …". */
function obstacleOf(result: CheckResult): string {
  const failure = failureOf(result);
  if (failure?.kind === "timeout") return "the check took longer than --timeout allows";
  if (failure?.kind === "out-of-memory") return "the check needed more than --memory allows";
  if (failure) return `the compiler gave no answer (${failure.message.replace(/\.$/, "")})`;
  const [error] = errorsOf(result);
  if (!error) return "the compiler looked at no types, as with noCheck";
  const place = error.file ? ` at ${nameOfLine({ file: error.file, line: error.line })}` : "";
  return `the compiler stops at TS${error.code}${place} (${error.message.replace(/\.$/, "")})`;
}

/** A check that was near its timeout before may pass it by chance, and time never fails a gate. */
function hangOf(before: CheckResult, after: CheckResult): CompilerFailure | undefined {
  const failure = failureOf(after);
  if (!failure || !checkedTypes(before)) return undefined;
  const isChance = failure.kind === "timeout" && !isMuchSlower(after.cost.milliseconds, before.cost.milliseconds);
  return isChance ? undefined : failure;
}

export function verdictOf(before: CheckResult, after: CheckResult, changes: FileChanges, tolerance: number): Verdict {
  const compared = compareResults(before, after, changes);
  const { instantiations } = compared;
  // Where the base's types were not checked, an error in them may be old.
  const surelyNew = checkedTypes(before) ? compared.newErrors : without(compared.newErrors, after.diagnostics);
  const refusedOptions = surelyNew.filter(isAboutOption);
  const hang = hangOf(before, after);
  const isSameCompiler = before.compiler === after.compiler;

  const unchecked: string[] = [];
  const hasMendedHang = failureOf(before) !== undefined && errorsOf(after).length === 0;
  if (!checkedTypes(after)) {
    if (!hang && surelyNew.length === 0) unchecked.push(`no types were checked, as ${obstacleOf(after)}`);
  } else if (!checkedTypes(before) && !hasMendedHang)
    unchecked.push(`no types were checked before the change, as ${obstacleOf(before)}`);
  if (
    compared.isComplete &&
    isSameCompiler &&
    !instantiations &&
    (before.cost.instantiations ?? after.cost.instantiations)
  )
    unchecked.push("the two sides could not be counted in the same way");
  const toolFailure = after.toolFailure ?? before.toolFailure;
  if (toolFailure) unchecked.push(toolFailure);

  const growth = instantiations && isSameCompiler ? instantiations.after - instantiations.before : 0;
  return {
    newErrors: without(surelyNew, refusedOptions),
    goneErrors: checkedTypes(after) ? compared.goneErrors : [],
    refusedOptions,
    hang,
    instantiations,
    hasGrown: growth > allowedGrowth(instantiations?.before ?? 0, tolerance),
    unchecked,
  };
}
