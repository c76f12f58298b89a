// Has the user's compiler judge one proposal: on the line, and then on the whole project.

import { compareErrors } from "../../check/compare-errors.js";
import type { Experiments } from "../../experiments/experiments.js";
import { describeFault, liesIn } from "../../experiments/line.js";
import type { LineResult } from "../../experiments/line-result.js";
import { compiles, isHang, passes, persists } from "../../experiments/line-result.js";
import type { Effect } from "../../experiments/project-effects.js";
import type { Fix } from "../../model/explanation.js";
import { limitIn } from "../../model/limits.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import { formatSeconds, plural } from "../../support/text.js";
import { isJudgedByTime, isSaving } from "../causes/cost.js";
import type { FoundFix } from "../inquiry.js";
import type { FixContext, FixProposal } from "./fix.js";

/** Enough to show what sort of change is still needed. */
const MOST_ERRORS_SHOWN = 2;

/** The proposal ends the trouble, and brings this error. */
interface BringsError {
  is: "new error";
  error: PlacedDiagnostic;
}

export type LineVerdict = { is: "mended" | "further" | "no help" } | BringsError;

export type ProjectVerdict = { is: "accepted"; fix: FoundFix } | { is: "no help" } | BringsError;

/** The error is gone from where it was, and the compiler meets a limit at another spot. */
function getsFurther({ first, search }: Experiments, { edits }: FixProposal, result: LineResult): boolean {
  if (result === first || !result.limit || result.fault || isHang(result)) return false;
  const { goneErrors } = compareErrors(search.first.diagnostics, result.diagnostics, { edits });
  return goneErrors.some((error) => limitIn(error) && error.line === search.first.limit?.line);
}

export async function judgeOnLine(experiments: Experiments, proposal: FixProposal): Promise<LineVerdict> {
  if (proposal.line) return { is: "mended" };
  const result = await experiments.result(proposal.edits, proposal.setUp);
  if (persists(result)) return { is: getsFurther(experiments, proposal, result) ? "further" : "no help" };

  const confirmed = await experiments.confirm(proposal);
  if (passes(result) && compiles(confirmed)) return { is: "mended" };
  const { fault, limit } = confirmed;
  // An error in the added text itself shows only that the proposal was ill-formed, which is no news to the user.
  const isIllFormed = fault && proposal.edits.some((edit) => liesIn(fault, edit.file, edit, proposal.edits));
  return fault && !limit && !isIllFormed ? { is: "new error", error: fault } : { is: "no help" };
}

function describeNewErrors({ newErrors, wasUnchecked }: Effect): string[] | undefined {
  if (newErrors.length === 0) return undefined;
  const lines = newErrors.slice(0, MOST_ERRORS_SHOWN).map((error) => describeFault(error, error.file !== undefined));
  if (newErrors.length > lines.length) lines.push(plural(newErrors.length - lines.length, "more error"));
  const isInSource = newErrors.some(({ file }) => file && !file.endsWith(".json"));
  if (wasUnchecked && isInSource) lines.push("these may be older errors, which the hang has hidden");
  return lines;
}

function describeTimes(experiments: Experiments, { milliseconds: { before, after } }: Effect): string[] {
  if (!isJudgedByTime(experiments)) return [];
  return [`The project's check takes ${formatSeconds(after)} in place of ${formatSeconds(before)}.`];
}

/** A new release may well need changes elsewhere, and a hang hides errors that are not the fix's. */
function mayBringErrors({ goal }: FixContext, place: Fix["place"], effect: Effect): boolean {
  return goal === "error" && (place === "set-up" || effect.wasUnchecked);
}

export async function judgeOnProject(
  context: FixContext,
  proposal: FixProposal,
  fix: FoundFix,
): Promise<ProjectVerdict> {
  const { goal, effects, experiments } = context;
  const effect = await effects.of(proposal, goal === "cost", proposal.line);
  const [error] = effect.newErrors;
  if (error && (effect.isWorse || !mayBringErrors(context, fix.place, effect))) return { is: "new error", error };
  if (effect.isWorse || (goal === "cost" && !isSaving(effect, experiments))) return { is: "no help" };

  const { clears, saves } = effect;
  const notes = [...describeTimes(experiments, effect), ...fix.notes];
  return { is: "accepted", fix: { ...fix, clears, saves, alsoNeeds: describeNewErrors(effect), notes } };
}
