// What the two checks of one project come to, and whether that passes the gate.

import type { FileChanges } from "../check/compare-errors.js";
import type { BeforeAndAfter } from "../check/compare-results.js";
import { compareResults } from "../check/compare-results.js";
import type { CheckResult, CompilerFailure } from "../check/result.js";
import { checkedTypes, errorsOf, failureOf } from "../check/result.js";
import { unresolvedNameIn } from "../check/unresolved.js";
import { isMuchSlower } from "../model/growth.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { Obstacle } from "../project/install-faults.js";
import { without } from "../support/collections.js";
import type { GrowthSplit } from "./growth/rule.js";
import { allowedGrowth } from "./growth/rule.js";

export interface ProjectVerdict {
  newErrors: PlacedDiagnostic[];
  goneErrors: PlacedDiagnostic[];
  refusedOptions: (PlacedDiagnostic & { option?: string })[];
  hang?: CompilerFailure;
  /** Where both sides were counted. */
  instantiations?: BeforeAndAfter;
  /** On the same compiler, the count has grown by more than the gate allows. */
  hasGrown: boolean;
  /** What could not be compared. Each is a clause. */
  unchecked: string[];
  /** What was not seen for want of an install or a build. `--allow-unchecked` makes these warnings. */
  obstacles: Obstacle[];
  /** Where the growth was split by statement. */
  split?: GrowthSplit;
  /** Why it could not be. It completes "as …". */
  whyNotSplit?: string;
}

const BAD_VALUE = 6046;

/** A missing file or package of types has no place either, but its code is not among those from 5000 to 5999. */
const isAboutOption = ({ code, file }: PlacedDiagnostic): boolean =>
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

export function verdictOf(
  before: CheckResult,
  after: CheckResult,
  changes: FileChanges,
  tolerance: number,
): ProjectVerdict {
  const compared = compareResults(before, after, changes);
  const { instantiations } = compared;
  // Where the base's types were not checked, an error in them may be old.
  const surelyNew = checkedTypes(before) ? compared.newErrors : without(compared.newErrors, after.diagnostics);
  const refusedOptions = surelyNew.filter((error) => isAboutOption(error) && !unresolvedNameIn(error));
  const hang = hangOf(before, after);
  const isSameCompiler = before.compiler === after.compiler;

  const unchecked: string[] = [];
  // With no error now, none is new, whatever kept the base from being checked.
  const hasErrors = errorsOf(after).length > 0;
  if (!checkedTypes(after)) {
    if (!hang && surelyNew.length === 0) unchecked.push(`no types were checked, as ${obstacleOf(after)}`);
  } else if (!checkedTypes(before) && hasErrors)
    unchecked.push(`no types were checked before the change, as ${obstacleOf(before)}`);
  const areBothCounted = [before, after].every(({ cost }) => cost.countedBy !== undefined);
  const hasCount = (before.cost.instantiations ?? after.cost.instantiations) !== null;
  if (compared.isComplete && isSameCompiler && areBothCounted && hasCount && !instantiations)
    unchecked.push("the two sides could not be counted in the same way");
  const toolFailure = after.toolFailure ?? before.toolFailure;
  if (toolFailure) unchecked.push(toolFailure);

  // What the base could not find was `any` there, and cost nothing.
  const hasMendedImport = compared.goneErrors.some((error) => unresolvedNameIn(error));
  const growth =
    instantiations && isSameCompiler && !hasMendedImport ? instantiations.after - instantiations.before : 0;
  return {
    newErrors: without(surelyNew, refusedOptions),
    goneErrors: checkedTypes(after) ? compared.goneErrors : [],
    refusedOptions,
    hang,
    instantiations,
    hasGrown: growth > allowedGrowth(instantiations?.before ?? 0, tolerance),
    unchecked,
    obstacles: [],
  };
}
