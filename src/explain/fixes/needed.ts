// Decides whether a kind of fix is worth trying, given the fixes that the kinds before it have found.

import { isApproximate } from "../../model/outcomes.js";
import { without } from "../../support/collections.js";
import type { FoundFix } from "../inquiry.js";
import { whoseCost } from "../whose-cost.js";
import type { FixContext } from "./fix.js";
import { keepsChecking } from "./fix.js";
import type { FixKind } from "./kinds.js";

/** About here a check of the whole project takes several seconds. It is a count, so that every machine decides alike. */
const FILES_IN_A_LARGE_PROJECT = 200;

function servesGoal({ kind, place, goal: served }: FixKind, { goal }: FixContext): boolean {
  if (goal === "room") return kind === "rewrite" && place === "code";
  return served === undefined || served === goal;
}

const isCausedBySetUp = ({ trigger }: FixContext): boolean => trigger?.kind === "copies" || trigger?.kind === "option";

const mendsSetUp = ({ kind, place }: FixKind): boolean =>
  kind === "one-copy" || (kind === "option" && place === "set-up");

/** Each try costs as much as the slow line, and the same types written out do not make a union or a chain smaller. */
function cannotLowerCost({ kind }: FixKind, { goal, trigger }: FixContext): boolean {
  const isCausedBySize = trigger?.kind === "wide-union" || trigger?.kind === "size";
  return goal === "cost" && isCausedBySize && kind === "type-argument";
}

/** Beside another fix a newer compiler is only a second choice, and not worth a long check. */
function needsNewerCompiler({ line, first, trigger }: FixContext, earlier: FoundFix[]): boolean {
  if (!earlier.some(keepsChecking) || trigger?.kind === "augmentation") return true;
  const isLarge = line.project.rootFiles.length > FILES_IN_A_LARGE_PROJECT;
  return !isLarge && !isApproximate(first.limit?.outcome);
}

/** A slow line is no emergency, so nothing is fetched for one that has a way out in the user's own code. */
function needsPackagesForCost({ trigger, reading }: FixContext, earlier: FoundFix[]): boolean {
  if (whoseCost(reading) === "user") return false;
  return earlier.length === 0 && trigger?.kind !== "wide-union" && trigger?.kind !== "items";
}

/** One fix with less checking is enough, and a slow line needs only one patch of any sort. */
function hasOneAsGood({ place }: FixKind, { goal }: FixContext, earlier: FoundFix[]): boolean {
  if (place === "set-up") return false;
  if (earlier.some((fix) => fix.place === place)) return true;
  // An edit that turned out to check less leaves room for one that does not.
  const patches = earlier.filter((fix) => Object.keys(fix.patch).length > 0);
  return goal === "cost" && place !== "code" && patches.length > 0;
}

/** Where a package makes the cost, and nothing of the user's was found to matter, its next release is the likeliest fix. */
export function inOrderFor(kinds: FixKind[], { goal, trigger, reading }: FixContext): FixKind[] {
  if (goal !== "cost" || trigger || whoseCost(reading) !== "package") return kinds;
  const upgrades = kinds.filter(({ kind }) => kind === "newer-package");
  return [...upgrades, ...without(kinds, upgrades)];
}

export function isNeeded(fixKind: FixKind, context: FixContext, earlier: FoundFix[]): boolean {
  const { kind, place } = fixKind;
  if (kind === "rewrite" && context.inquiry.options.wantsRewrite) return true;
  if (!servesGoal(fixKind, context)) return false;
  if (context.goal === "room") return true;

  if (isCausedBySetUp(context)) {
    // Its fix is shown even where another import is a way round, and no other edit would go to the cause.
    if (mendsSetUp(fixKind)) return true;
    if (place === "code") return kind === "other-import";
  }
  if (cannotLowerCost(fixKind, context)) return false;
  if (kind === "newer-compiler") return needsNewerCompiler(context, earlier);
  if (earlier.some(keepsChecking)) return false;
  if (kind === "newer-package" && context.goal === "cost") return needsPackagesForCost(context, earlier);
  return !hasOneAsGood(fixKind, context, earlier);
}
