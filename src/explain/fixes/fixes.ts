// The table of fixes, and the loop that has the user's compiler accept or refuse each.

import { describeFault, type Line } from "../../experiments/line.js";
import { compiles } from "../../experiments/line-result.js";
import type { Effect } from "../../experiments/project-effects.js";
import type { Fix } from "../../model/explanation.js";
import { isApproximate } from "../../model/outcomes.js";
import type { InstalledPackage } from "../../project/packages.js";
import { Budget, unlessOutOfTime } from "../../support/budget.js";
import { isInPackage } from "../../support/paths.js";
import { formatSeconds, plural } from "../../support/text.js";
import { isSaving } from "../causes/cost.js";
import type { FoundFix, Inquiry } from "../inquiry.js";
import { annotation } from "./annotation.js";
import { arrayInterface } from "./array-interface.js";
import { asConst } from "./as-const.js";
import { assertion } from "./assertion.js";
import { bodyInParts } from "./body-in-parts.js";
import { chainInParts } from "./chain-in-parts.js";
import type { FixContext, FixProposal, Proposer } from "./fix.js";
import { keepsChecking } from "./fix.js";
import { fewerMembers, laterArgument, statedVariances } from "./from-trigger.js";
import { inferredLookup } from "./inferred-lookup.js";
import { looserType } from "./looser-type.js";
import { intersectionInterface, namedConditional } from "./named-types.js";
import { newerCompiler } from "./newer-compiler.js";
import { newerPackage } from "./newer-package.js";
import { oneCopy, otherImport } from "./one-copy.js";
import { otherOption } from "./option.js";
import { ownType } from "./own-type.js";
import { recursiveType } from "./recursive-type.js";
import { rewriteOf } from "./rewrite.js";
import { plainTypeArgument, typeArguments } from "./type-argument.js";

interface FixKind {
  kind: string;
  place: Fix["place"];
  /** Completes "There was no time for …". */
  name: string;
  propose: Proposer;
  /** Where it serves only one. */
  goal?: FixContext["goal"];
}

const FIXES: FixKind[] = [
  { kind: "array-interface", place: "code", name: "an interface for an array", propose: arrayInterface },
  { kind: "own-type", place: "code", name: "a type of your own", propose: ownType },
  { kind: "other-import", place: "code", name: "another import", propose: otherImport },
  { kind: "inferred-lookup", place: "code", name: "a lookup by infer", propose: inferredLookup },
  { kind: "as-const", place: "code", name: "as const", propose: asConst },
  { kind: "chain-in-parts", place: "code", name: "a chain in parts", propose: chainInParts },
  { kind: "body-in-parts", place: "code", name: "a body in parts", propose: bodyInParts },
  { kind: "annotation", place: "code", name: "an annotation", propose: annotation },
  { kind: "annotation", place: "code", name: "a recursive type", propose: recursiveType, goal: "error" },
  { kind: "type-argument", place: "code", name: "a type argument", propose: typeArguments },
  { kind: "interface", place: "code", name: "an interface for an intersection", propose: intersectionInterface },
  { kind: "named-type", place: "code", name: "a name for a type", propose: namedConditional, goal: "cost" },
  { kind: "rewrite", place: "code", name: "a rewrite of your type", propose: rewriteOf("user") },
  { kind: "one-copy", place: "set-up", name: "one copy of the package", propose: oneCopy },
  { kind: "option", place: "set-up", name: "another option", propose: otherOption(false), goal: "error" },
  { kind: "newer-package", place: "set-up", name: "newer packages", propose: newerPackage },
  { kind: "newer-compiler", place: "set-up", name: "a newer compiler", propose: newerCompiler, goal: "error" },
  { kind: "fewer-members", place: "less-checking", name: "fewer members", propose: fewerMembers },
  { kind: "later-argument", place: "less-checking", name: "an empty argument", propose: laterArgument },
  { kind: "looser-type", place: "less-checking", name: "a plainer type", propose: looserType },
  { kind: "type-argument", place: "less-checking", name: "a plain type argument", propose: plainTypeArgument },
  { kind: "option", place: "less-checking", name: "a weaker option", propose: otherOption(true), goal: "error" },
  { kind: "variance", place: "package", name: "stated variances", propose: statedVariances, goal: "cost" },
  { kind: "rewrite", place: "package", name: "a rewrite of the package's type", propose: rewriteOf("package") },
  { kind: "assertion", place: "less-checking", name: "an assertion", propose: assertion, goal: "error" },
];

const REFINING_SECONDS = 25;
/** A fix for a cost need not save half of it, as a trigger must. */
const MOST_OF_COST_LEFT = 0.8;

function isNeeded({ kind, place, goal: served }: FixKind, { inquiry, goal, trigger, isLarge }: FixContext): boolean {
  const { fixes } = inquiry.explanation;
  if (kind === "rewrite" && inquiry.options.wantsRewrite) return true;
  if (goal === "room") return kind === "rewrite" && place === "code";
  if (served && served !== goal) return false;
  const isInSetUp = trigger?.kind === "copies" || trigger?.kind === "option";
  // The cause is in the set-up, so its fix is shown even where the code has a way round.
  if (isInSetUp && (kind === "one-copy" || (kind === "option" && place === "set-up"))) return true;
  if (isInSetUp && place === "code") return kind === "other-import";
  // Each try costs as much as the slow line, and the same types written out do not make a union or a chain smaller.
  const isOfSize = trigger?.kind === "wide-union" || trigger?.kind === "size";
  if (goal === "cost" && isOfSize && kind === "type-argument") return false;
  if (kind === "newer-compiler") {
    // Beside another fix it is only a second choice, and not worth a long check.
    const isCostly =
      (isLarge() || isApproximate(inquiry.explanation.error?.outcome)) && trigger?.kind !== "augmentation";
    return !isCostly || !fixes.some(keepsChecking);
  }
  if (fixes.some(keepsChecking)) return false;
  // A slow line is no emergency, so nothing is fetched for one that has a way out in the user's own code.
  if (kind === "newer-package" && goal === "cost")
    return fixes.length === 0 && trigger?.kind !== "wide-union" && trigger?.kind !== "items";
  return place === "set-up" || !fixes.some((fix) => fix.place === place || (goal === "cost" && fix.diff.length > 0));
}

function describeNewErrors({ newErrors, wasUnchecked }: Effect): string[] | undefined {
  if (newErrors.length === 0) return undefined;
  const shown = newErrors.slice(0, 2).map((error) => describeFault(error, error.file !== undefined));
  const rest = newErrors.length > shown.length ? [plural(newErrors.length - shown.length, "more error")] : [];
  return [
    ...shown,
    ...rest,
    ...(wasUnchecked && newErrors.some(({ file }) => file && !file.endsWith(".json"))
      ? ["these may be older errors, which the hang has hidden"]
      : []),
  ];
}

export class FixSearch {
  /** For each kind whose search has ended, where it ran. */
  readonly #searched = new Map<FixKind, Line>();

  readonly #refinements: { fix: FixKind; found: FoundFix; refine: FixProposal["refine"] }[] = [];

  /** The package of which another release has been accepted. */
  upgradedPackage: InstalledPackage | undefined;

  /** Spends a little more time on better words. The search is finished without them. */
  async refine(inquiry: Inquiry): Promise<void> {
    const budget = new Budget(Math.min(REFINING_SECONDS, inquiry.options.budget.secondsLeft));
    for (const { fix, found, refine } of this.#refinements.splice(0)) {
      if (!refine) continue;
      inquiry.options.onNews(`A fix: ${found.title}. Looking for the first release that is enough.`);
      const onTitle = (title: string): void => {
        if (!budget.isSpent) inquiry.setFix(fix, { ...found, title });
      };
      await budget.waitFor(refine(budget, onTitle).catch(unlessOutOfTime));
    }
  }

  async run(context: FixContext): Promise<void> {
    const { inquiry, experiments, trigger } = context;
    const cost = experiments.search.first.instantiations;
    const ceiling =
      experiments.ceiling && "instantiations" in experiments.ceiling && cost
        ? { instantiations: cost * MOST_OF_COST_LEFT }
        : experiments.ceiling;
    for (const fix of FIXES) {
      if (!isNeeded(fix, context) || this.#searched.get(fix) === experiments.search.line) continue;
      await inquiry.step(inquiry.options.budget.isSpent ? "further fixes" : fix.name, async (budget) => {
        await this.#tryKind(fix, { ...context, experiments: experiments.with({ budget, ceiling }) });
        // A trigger that is found later gives it more to propose.
        if (trigger) this.#searched.set(fix, experiments.search.line);
      });
    }
  }

  async #tryKind(fix: FixKind, context: FixContext): Promise<void> {
    const { inquiry, goal, experiments, line, effects } = context;
    const { kind, place } = fix;
    let best: FoundFix | undefined;
    for await (const proposal of fix.propose(context)) {
      experiments.requireTime();
      const { title, notes, differences, command, edits, setUp, patch = line.patchOf(edits) } = proposal;
      // The user cannot change a package's files.
      if (place !== "package" && edits.some(({ file }) => isInPackage(file)) && !proposal.patch) continue;
      const mendsLine =
        proposal.line || ((await experiments.passes(edits, setUp)) && compiles(await experiments.confirm(proposal)));
      if (!mendsLine) continue;
      const found = { kind, place, title, differences, command, notes, patch };
      // This stands if the time runs out now. A saving is claimed only for the whole project.
      if (goal === "error" && !best)
        inquiry.setFix(fix, {
          ...found,
          notes: ["The line compiles with it. The rest of the project has not been checked.", ...notes],
        });

      const effect = await effects.of(proposal, goal === "cost", proposal.line);
      const alsoNeeds = describeNewErrors(effect);
      const mayNeedMore = goal === "error" && (place === "set-up" || effect.wasUnchecked);
      const isAccepted =
        !effect.isWorse && (!alsoNeeds || mayNeedMore) && (goal !== "cost" || isSaving(effect, experiments));
      if (isAccepted && (!best || !alsoNeeds)) {
        const times = experiments.ceiling && "milliseconds" in experiments.ceiling ? [describeTimes(effect)] : [];
        best = { ...found, clears: effect.clears, saves: effect.saves, alsoNeeds, notes: [...times, ...notes] };
        inquiry.setFix(fix, best);
        this.upgradedPackage ??= proposal.upgraded;
        if (!alsoNeeds && goal === "error") this.#refinements.push({ fix, found: best, refine: proposal.refine });
      }
      inquiry.setFix(fix, best);
      if (best && !best.alsoNeeds) return;
    }
  }
}

function describeTimes({ milliseconds: { before, after } }: Effect): string {
  return `The project's check takes ${formatSeconds(after)} in place of ${formatSeconds(before)}.`;
}
