// One project on its way to another compiler, and the experiments that the searches here are made of.

import { compareErrors } from "../../check/compare-errors.js";
import { compareResults } from "../../check/compare-results.js";
import type { AcceptedOptions, ConfigChecker } from "../../check/refused-options.js";
import type { CheckResult } from "../../check/result.js";
import { checkedTypes, errorsOf, isFinished } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { Compiler } from "../../model/compiler.js";
import type { PlacedDiagnostic } from "../../model/program.js";

export interface ProjectUpgrade {
  /** On the old compiler, with the method `tsc`. */
  before: ProjectState;
  beforeResult: CheckResult;
  accepted: AcceptedOptions;
  /** Those of `accepted.state`. */
  newErrors: PlacedDiagnostic[];
}

export interface UpgradeContext {
  checker: ConfigChecker;
  /** For a release such as "6.0". `undefined` where it cannot be had. */
  compilerOf(release: string): Promise<Compiler | undefined>;
  /** Ends the searches. What they have proved by then is kept. */
  signal?: AbortSignal;
  onProgress?(text: string): void;
}

/** `undefined` where the compiler refuses the options, or does not come to an end. */
async function resultOf({ checker, signal }: UpgradeContext, state: ProjectState): Promise<CheckResult | undefined> {
  const result = await checker.check(state, { signal });
  return checkedTypes(result) || (isFinished(result) && result.syntaxErrors.length > 0) ? result : undefined;
}

/** Those of some errors that a state does not have. `undefined` where it does not show that. */
export async function errorsGoneOn(
  context: UpgradeContext,
  state: ProjectState,
  errors: PlacedDiagnostic[],
): Promise<PlacedDiagnostic[] | undefined> {
  const result = await resultOf(context, state);
  if (!result) return undefined;
  const { goneErrors } = compareErrors(errors, errorsOf(result));
  // A syntax error keeps tsc from looking for any other.
  return result.syntaxErrors.length > 0 && goneErrors.length > 0 ? undefined : goneErrors;
}

/** The errors of a state that the project does not have today. `undefined` where it does not show them. */
export async function newErrorsOn(
  context: UpgradeContext,
  { beforeResult }: ProjectUpgrade,
  state: ProjectState,
): Promise<PlacedDiagnostic[] | undefined> {
  const result = await resultOf(context, state);
  return result && compareResults(beforeResult, result).newErrors;
}
