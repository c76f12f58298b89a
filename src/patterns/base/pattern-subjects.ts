// Finds the variants of the pattern files that a change reaches. Both sides get those of the working tree.

import type { Session } from "../../engine/session.js";
import type { CompilerPool } from "../../engine/workers/pool.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Problem, Shard } from "../../model/report.js";
import { getOrCreate } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { digestOf } from "../../support/signature.js";
import { specifiersIn } from "../../support/tokens.js";
import { aliasText } from "../calls.js";
import { SMALL_DEPTH } from "../compare/variant-reader.js";
import { namesUsedIn } from "../expressions.js";
import type { Workload } from "../measure/workload.js";
import { isProbeFile } from "../probe-file.js";
import { sampleText } from "../probe-source.js";
import { programWith } from "../scan/library.js";
import { takeShard } from "../select.js";
import type { Probe, Variant } from "../variant.js";
import { onBothSides, type Side, type Sides } from "./side.js";
import { blindSpotIn, type Dependencies, isReached, literalsOfChange, Source } from "./source.js";
import type { Subject, Subjects } from "./subjects.js";

/** One probe that names all that a variant's probe and cases name. */
async function everythingNamedBy(variant: Variant): Promise<Probe> {
  const probes = [await variant.probe(SMALL_DEPTH), ...Object.values(variant.cases ?? {})];
  const types = probes.flatMap(({ type, equals }) => [type ?? [], equals ?? []].flat());
  const setups = probes.flatMap(({ setup }) => setup ?? []);
  const uses = types.map((type, index) => aliasText("type", `__Use${index}`, type));
  return { setup: [...new Set(setups), ...uses].join("\n;") };
}

async function dependenciesOn(
  session: Session,
  side: Side,
  given: Variant,
  probe: Probe,
  worker: Worker,
): Promise<Dependencies> {
  const variant = side.relocate(given);
  const { settings } = await session.projectFor(variant, worker);
  const text = sampleText(probe, SMALL_DEPTH, variant.imports);
  const outline = await worker.ask("outline", programWith(settings, variant.folder, "reach", text));
  const uses = outline.declarations.filter(({ file }) => isProbeFile(file));
  return new Source(side, outline, settings).dependenciesOf(uses);
}

export async function patternSubjects(
  session: Session,
  sides: Sides,
  { selected, problems }: Workload,
  pool: CompilerPool,
  shard?: Shard,
): Promise<Subjects> {
  // A saved scan has several variants of each type.
  const read = new Map<string, Promise<Sides<Dependencies>>>();
  const reached = new Map<Variant, Subject>();
  const blindSpots = new Map<Variant, Problem>();
  const isEdited = ({ file = "" }: Variant): boolean =>
    digestOf(readTextIfAny(file) ?? "") !== digestOf(readTextIfAny(sides.before.pathOf(file)) ?? "");

  await pool.forEach(selected, async (variant, worker) => {
    // Measuring it reports what is wrong with a probe that throws.
    const probe = await everythingNamedBy(variant).catch(() => undefined);
    const key = JSON.stringify([
      variant.folder,
      variant.imports,
      specifiersIn(probe?.setup ?? "").map(({ value }) => value),
      namesUsedIn(probe?.setup ?? ""),
    ]);
    const dependencies = await getOrCreate(read, key, () =>
      onBothSides(sides, (side) => dependenciesOn(session, side, variant, probe ?? {}, worker)),
    );
    const blindSpot = blindSpotIn(dependencies.after, sides.before);
    if (blindSpot) blindSpots.set(variant, { pattern: variant.pattern, message: blindSpot });
    const isUnknown = !probe || (dependencies.after.declarations.length === 0 && variant.imports.length > 0);
    if (!isUnknown && !isReached(dependencies) && !isEdited(variant)) return;
    reached.set(variant, {
      pattern: variant.pattern,
      name: variant.name,
      variants: { before: [sides.before.relocate(variant)], after: [sides.after.relocate(variant)] },
      literals: literalsOfChange(dependencies),
    });
  });
  const all = selected.flatMap((variant) => reached.get(variant) ?? []);
  const counts = { total: selected.length, reached: all.length };
  return {
    kind: "variants",
    ...counts,
    chosen: takeShard(all, shard),
    gone: [],
    added: [],
    notRecursive: [],
    problems: [...problems, ...selected.flatMap((variant) => blindSpots.get(variant) ?? []).slice(0, 1)],
  };
}
