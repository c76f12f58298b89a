// The ways to find what sets a line off, in order, and the loop that has the user's compiler confirm a finding.

import { findCycle } from "../../experiments/cycles.js";
import type { Experiments } from "../../experiments/experiments.js";
import { partsOf } from "../../experiments/find-parts.js";
import { compiles, isHang, persists } from "../../experiments/line-result.js";
import { isOfCalls } from "../../experiments/lists.js";
import { resized } from "../../experiments/part.js";
import { CIRCLE_IN_MAPPED_TYPE, limitsWithCode } from "../../model/limits.js";
import type { Gauging } from "../../model/readings.js";
import { amongAugmentations } from "./augmentation.js";
import { amongArguments, amongTypeArguments } from "./calls.js";
import { amongLinks } from "./circle.js";
import { amongOptions } from "./options.js";
import { amongParts } from "./parts.js";
import { amongBases, amongLookups, amongPieces } from "./pieces.js";
import type { Finder, Trigger } from "./trigger.js";
import { amongCopies } from "./two-copies.js";
import { byVariance } from "./variance.js";
import { amongWideUnions } from "./wide-union.js";

const LONG_CHAIN = 8;

async function amongCycles(experiments: Experiments): Promise<Trigger | undefined> {
  const cycle = await findCycle(experiments);
  return cycle && { kind: "cycle", ...cycle };
}

/** The cheap and likely ones come first, and of two that may both hold, the one that says more. */
function findersFor({ line, first, ceiling }: Experiments, variance: Gauging["variance"]): Finder[] {
  const { limit } = first;
  const inSetUp = [amongCopies, amongAugmentations("packages")];
  const inCode = [amongBases, amongParts, amongArguments, amongTypeArguments, amongWideUnions, amongPieces];
  const hasChain = partsOf(line).some((part) => isOfCalls(part) && part.size >= LONG_CHAIN);
  if (ceiling)
    return [
      amongWideUnions,
      ...inSetUp,
      amongCycles,
      ...(hasChain ? [amongParts, amongArguments] : [amongArguments, amongParts]),
      amongBases,
      amongTypeArguments,
      amongPieces,
      byVariance(variance),
    ];
  if (limit?.outcome === "circular" && limit.code !== CIRCLE_IN_MAPPED_TYPE) return [amongLinks];
  // Each experiment that fails takes seconds, and there are few on the set-up.
  if (isHang(first)) return [amongCopies, amongOptions(false), amongCycles, amongAugmentations("packages"), ...inCode];
  const limits = limitsWithCode(limit?.code ?? null);
  // A declaration is too long as a whole, whatever it is made of.
  if (limits.includes("declarationSize")) return [amongParts];
  // Unions multiply where a package adds to one, or a generic type indexes by one, however few members each has.
  const likeliest = limits.includes("unionSize")
    ? [amongAugmentations("packages"), amongLookups, amongCopies, amongCycles]
    : [amongCopies, amongCycles, amongAugmentations("packages")];
  return [...likeliest, amongOptions(false), ...inCode, amongAugmentations("own"), amongOptions(true)];
}

async function isConfirmed(experiments: Experiments, trigger: Trigger): Promise<boolean> {
  if (!experiments.searchesElsewhere || trigger.kind === "circle") return true;
  if (!compiles(await experiments.confirm(trigger))) return false;
  return (
    trigger.kind !== "size" ||
    persists(await experiments.confirm({ edits: resized(trigger.part, trigger.deepest + 1) }))
  );
}

export async function findTrigger(
  experiments: Experiments,
  variance?: Gauging["variance"],
): Promise<Trigger | undefined> {
  for (const find of findersFor(experiments, variance)) {
    const found = await find(experiments);
    const trigger = found && !(await isConfirmed(experiments, found)) ? await find(experiments.onOwnCompiler()) : found;
    if (trigger) return trigger;
  }
  return undefined;
}
