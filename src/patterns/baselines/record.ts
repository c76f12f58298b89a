// What a baseline holds of a variant besides its limit: some results, and the cost of the type alone.

import type { Session } from "../../engine/session.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { countedDepths } from "../../model/depths.js";
import type { Example, Result } from "../../model/report.js";
import { uniqueBy } from "../../support/collections.js";
import { ordinaryInputs } from "../compare/generate.js";
import { literalsIn } from "../compare/literals.js";
import { smallDepthFor, VariantReader } from "../compare/variant-reader.js";
import type { Prober } from "../measure/prober.js";
import { resultText } from "../measure/result-reader.js";
import type { RunRequest } from "../measure/run.js";
import type { Probe } from "../variant.js";
import type { Entry } from "./entry.js";

/** The examples are chosen from this many generated inputs. */
const CANDIDATES = 60;
/** Each makes the baseline's line longer. */
const GENERATED_EXAMPLES = 4;
const LONGEST_EXAMPLE = 200;

type Recorded = Pick<Result, "examples" | "ownInstantiations">;

/** The API evaluates types but checks no statement, so it would miss what a call or an assignment costs. */
function hasOnlyImports({ setup = "" }: Probe): boolean {
  return setup.replace(/\bimport\b[^"']*["'][^"']*["'];?/g, "").trim() === "";
}

async function ownCounts(
  prober: Prober,
  worker: Worker,
  depths: number[],
): Promise<Record<string, number> | undefined> {
  const counts: Record<string, number> = {};
  for (const depth of worker.takesSamples ? depths : []) {
    const sample = hasOnlyImports(await prober.variant.probe(depth))
      ? await prober.sample(worker, depth, { counts: true })
      : undefined;
    if (sample?.instantiations !== undefined) counts[depth] = sample.instantiations;
  }
  return Object.keys(counts).length > 0 ? counts : undefined;
}

/** The variant's own input is too regular to show much, so some generated ones with long results go with it. */
async function chooseExamples(reader: VariantReader, own: string): Promise<string[]> {
  const template = await reader.template();
  if (template.holes.length === 0) return [own];
  const types = ordinaryInputs(template, literalsIn(await reader.outline()))
    .slice(0, CANDIDATES)
    .map(template.write);
  const results = (await unlessNoAnswer(reader.readSmall(types))) ?? [];
  const sound = results
    .map((result, index) => ({ ...result, type: types[index] as string }))
    .filter(({ error, holdsError, digest, text }) => !error && !holdsError && digest && text.length <= LONGEST_EXAMPLE)
    .sort((a, b) => b.text.length - a.text.length || b.type.length - a.type.length);
  const chosen = uniqueBy(sound, ({ text }) => text).slice(0, GENERATED_EXAMPLES);
  return [own, ...chosen.map(({ type }) => type)];
}

/** `check` reads the same list in the same way, as even the order of a union can depend on what came before. */
async function readExamples(reader: VariantReader, types: string[]): Promise<Example[] | undefined> {
  const results = await unlessNoAnswer(reader.readSmall(types));
  return results?.map((result, index) => ({
    type: types[index] as string,
    result: resultText(result),
    digest: result.error ? "error" : result.digest,
  }));
}

/** For a new entry, or with `before`, just what that entry can be compared with. */
export async function recordOf(
  session: Session,
  prober: Prober,
  worker: Worker,
  deepest: number,
  before?: Entry,
): Promise<Recorded> {
  if (prober.variant.hasOneDepth || deepest === 0) return {};
  const depths = before ? Object.keys(before.ownInstantiations ?? {}).map(Number) : countedDepths(deepest).slice(-1);
  const ownInstantiations = await ownCounts(
    prober,
    worker,
    depths.filter((depth) => depth <= deepest),
  );

  const limit = before?.deepest ?? deepest;
  const reader = new VariantReader(session, prober, worker, limit);
  const own = deepest >= smallDepthFor(limit) ? (await reader.smallProbe()).type : undefined;
  const recorded = before?.examples?.map(({ type }) => type);
  // Once the probe has been edited, the recorded types may name what is no longer there.
  if (own === undefined || (before && recorded?.[0] !== own)) return { ownInstantiations };
  return { ownInstantiations, examples: await readExamples(reader, recorded ?? (await chooseExamples(reader, own))) };
}

/** Makes a run take all that a new entry holds. */
export function recording(session: Session): Pick<RunRequest, "withCases" | "record"> {
  return { withCases: true, record: (prober, worker, deepest) => recordOf(session, prober, worker, deepest) };
}
