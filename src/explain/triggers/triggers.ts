// The ways to find what sets a line off, in order, and the loop that has the user's compiler confirm a finding.

import { checkLine } from "../../experiments/check-line.js";
import { findCycle } from "../../experiments/cycles.js";
import type { Experiments } from "../../experiments/experiments.js";
import { partsOf } from "../../experiments/find-parts.js";
import type { Line } from "../../experiments/line.js";
import { compiles, isHang, persists } from "../../experiments/line-result.js";
import { isOfCalls } from "../../experiments/lists.js";
import { resized } from "../../experiments/part.js";
import type { ProjectEffects } from "../../experiments/project-effects.js";
import { CIRCLE_IN_MAPPED_TYPE, limitIn, limitsWithCode } from "../../model/limits.js";
import type { Place } from "../../model/program.js";
import type { BusyProperty, Gauging } from "../../model/readings.js";
import { unique } from "../../support/collections.js";
import { amongAugmentations, amongOtherAugmentations } from "./augmentation.js";
import { amongBusyProperties, amongBusyValues } from "./busy-properties.js";
import { amongArguments, amongTypeArguments } from "./calls.js";
import { amongLinks } from "./circle.js";
import { companionOf } from "./companions.js";
import { amongOptions } from "./options.js";
import { amongParts } from "./parts.js";
import { amongBases, amongLookups, amongPieces } from "./pieces.js";
import type { Finder, Trigger } from "./trigger.js";
import { amongCopies } from "./two-copies.js";
import { byVariance } from "./variance.js";
import { amongWideUnions } from "./wide-union.js";

/** In a chain this long, its length is a likelier cause than any one argument. */
const LONG_CHAIN = 8;

async function amongCycles(experiments: Experiments): Promise<Trigger | undefined> {
  const cycle = await findCycle(experiments);
  return cycle && { kind: "cycle", ...cycle };
}

/** What the gauges suggest of where a cost lies. */
export interface Hints {
  variance?: Gauging["variance"];
  busyProperties?: BusyProperty[];
}

export interface TriggerSearch {
  trigger?: Trigger;
  /** The first change that mended the line, but only moved its error. */
  moved?: { trigger: Trigger; to: Place };
}

/** Each costs a check of the whole project, and after the first the experiments watch the places that it moves to. */
const MOST_MOVES = 3;

/** The cheap and likely ones come first, and of two that may both hold, the one that says more. */
function findersFor({ line, first, ceiling }: Experiments, { variance, busyProperties }: Hints): Finder[] {
  const { limit } = first;
  const inCode = [amongBases, amongParts, amongArguments, amongTypeArguments, amongWideUnions, amongPieces];
  const hasChain = partsOf(line).some((part) => isOfCalls(part) && part.size >= LONG_CHAIN);
  if (ceiling)
    return [
      amongWideUnions,
      amongBusyProperties(busyProperties),
      amongCopies,
      amongBusyValues(busyProperties),
      amongAugmentations("packages"),
      amongCycles,
      ...(hasChain ? [amongParts, amongArguments] : [amongArguments, amongParts]),
      amongBases,
      amongTypeArguments,
      amongPieces,
      byVariance(variance),
    ];
  // A circle may close in what the user adds to a package's types, which nothing on the line names.
  if (limit?.outcome === "circular" && limit.code !== CIRCLE_IN_MAPPED_TYPE)
    return [amongLinks, amongAugmentations("own")];
  // Each experiment that fails takes seconds, and there are few on the set-up.
  if (isHang(first))
    return [
      amongCopies,
      amongBusyProperties(busyProperties),
      amongOptions(false),
      amongCycles,
      amongAugmentations("packages"),
      ...inCode,
    ];
  const limits = limitsWithCode(limit?.code ?? null);
  // A declaration is too long as a whole, whatever it is made of.
  if (limits.includes("declarationSize")) return [amongParts];
  // Unions multiply where a package adds to one, or a generic type indexes by one, however few members each has.
  const likeliest = limits.includes("unionSize")
    ? [amongAugmentations("packages"), amongLookups, amongCopies, amongCycles]
    : [amongCopies, amongCycles, amongAugmentations("packages")];
  return [
    ...likeliest,
    amongOtherAugmentations,
    amongOptions(false),
    ...inCode,
    amongAugmentations("own"),
    amongOptions(true),
  ];
}

async function isConfirmed(experiments: Experiments, trigger: Trigger): Promise<boolean> {
  if (!experiments.searchesElsewhere || trigger.kind === "circle") return true;
  if (!compiles(await experiments.confirm(trigger))) return false;
  return (
    trigger.kind !== "size" ||
    persists(await experiments.confirm({ edits: resized(trigger.part, trigger.deepest + 1) }))
  );
}

async function firstFound(experiments: Experiments, hints: Hints): Promise<Trigger | undefined> {
  for (const find of findersFor(experiments, hints)) {
    const found = await find(experiments);
    const trigger = found && !(await isConfirmed(experiments, found)) ? await find(experiments.onOwnCompiler()) : found;
    if (!trigger) continue;
    // A cost is a sum, and its trigger claims only a share of it.
    if (experiments.ceiling) return trigger;
    return { ...trigger, companion: await companionOf(experiments.onOwnCompiler(), trigger) };
  }
  return undefined;
}

/** By the line alone. */
export async function findTrigger(experiments: Experiments, hints: Hints = {}): Promise<Trigger | undefined> {
  const quick = experiments.quick();
  return (quick && (await firstFound(quick, hints))) ?? firstFound(experiments, hints);
}

/**
 * A type that fails is reported only where it is first used, so a removal may just pass the error on to the next line.
 * That is no cause, and only the whole project shows it. `written` is the line with the other statements of its files.
 */
export async function findTriggerInProject(
  experiments: Experiments,
  written: Line,
  effects: ProjectEffects,
): Promise<TriggerSearch> {
  let search = experiments;
  let files = written.files;
  let moved: TriggerSearch["moved"];
  for (let moves = 0; moves < MOST_MOVES; moves += 1) {
    const trigger = await findTrigger(search);
    if (!trigger) break;
    const errors = (await effects.of(trigger, false)).newErrors.filter(limitIn);
    const [first] = errors;
    if (!first) return { trigger };
    moved ??= { trigger, to: { file: first.file ?? written.place.file, line: first.line } };
    files = unique([...files, ...errors.flatMap(({ file }) => file ?? [])]);
    const watched = await checkLine(experiments.own.checker, written.with({ files }), {
      signal: experiments.limits.signal,
    });
    search = experiments.with({ watched });
  }
  return { moved };
}
