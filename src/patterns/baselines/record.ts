// What a baseline holds of a variant besides its limit: some results, and the cost of the type alone.

import type { Session } from "../../engine/session.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { countedDepths } from "../../model/depths.js";
import type { Example, Result } from "../../model/report.js";
import { getOrCreate, uniqueBy } from "../../support/collections.js";
import { digestOf } from "../../support/signature.js";
import { ordinaryInputs } from "../compare/generate.js";
import { literalsIn } from "../compare/literals.js";
import { smallDepthFor, VariantReader } from "../compare/variant-reader.js";
import type { Prober } from "../measure/prober.js";
import { resultText, type TypeResult } from "../measure/result-reader.js";
import type { RunRequest } from "../measure/run.js";
import type { Probe } from "../variant.js";
import { generatedResults, type ReadTypes } from "./digests.js";
import type { Entry } from "./entry.js";

/** The examples are chosen from this many generated inputs. */
const CANDIDATES = 60;
/** Each makes the baseline's line longer. */
const GENERATED_EXAMPLES = 4;
const LONGEST_EXAMPLE = 200;

type Recorded = Pick<Result, "examples" | "generated" | "readsExactOptional" | "ownInstantiations">;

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
  const types = ordinaryInputs(template, literalsIn(await reader.outline()), CANDIDATES).map(template.write);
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

/** Other releases of a compiler may give other results on edge cases, through no change to the type. */
export function sharesResultsWith({ compiler }: Entry, version: string): boolean {
  const releaseOf = (full: string): string => full.split(".", 2).join(".");
  return releaseOf(compiler) === releaseOf(version);
}

/** How much of a variant's results is recorded besides its cases. */
export type Recording = "none" | "examples" | "all";

export class Recorder {
  readonly #session: Session;
  readonly #recording: Recording;
  /** A type's variants often differ only in their own input, and so get the same generated ones. */
  readonly #read = new Map<string, Promise<TypeResult[]>>();

  constructor(session: Session, recording: Recording) {
    this.#session = session;
    this.#recording = recording;
  }

  /** For a new entry, or with `before`, just what that entry can be compared with. */
  async recordOf(prober: Prober, worker: Worker, deepest: number, before?: Entry): Promise<Recorded> {
    const { hasOneDepth, addsUndefined } = prober.variant;
    const isExact = (await prober.programAt(1)).compilerOptions.exactOptionalPropertyTypes && !addsUndefined;
    const reading: Recorded = isExact ? { readsExactOptional: true } : {};
    if (hasOneDepth || deepest === 0) return reading;
    const depths = before ? Object.keys(before.ownInstantiations ?? {}).map(Number) : countedDepths(deepest).slice(-1);
    const reached = depths.filter((depth) => depth <= deepest);
    const ownInstantiations = await ownCounts(prober, worker, reached);
    return { ...reading, ownInstantiations, ...(await this.#resultsOf(prober, worker, deepest, before)) };
  }

  async #resultsOf(prober: Prober, worker: Worker, deepest: number, before?: Entry): Promise<Recorded> {
    const limit = before?.deepest ?? deepest;
    if (this.#recording === "none" || deepest < smallDepthFor(limit)) return {};
    const reader = new VariantReader(this.#session, prober, worker, limit);
    const own = (await reader.smallProbe()).type;
    const recorded = before?.examples?.map(({ type }) => type);
    // Once the probe has been edited, the recorded types may name what is no longer there.
    if (own === undefined || (before && recorded?.[0] !== own)) return {};
    const examples = await readExamples(reader, recorded ?? (await chooseExamples(reader, own)));

    const { compiler } = worker;
    // The catalogue's types change only with recurse-bench itself.
    const isWanted = before
      ? before.generated && sharesResultsWith(before, compiler.version)
      : this.#recording === "all" && !prober.variant.builtin;
    const template = await reader.template();
    if (!isWanted || template.holes.length === 0) return { examples };
    const { folder, tsconfig, addsUndefined } = prober.variant;
    const scope = [compiler.folder, folder, tsconfig, addsUndefined, prober.imports, (await reader.smallProbe()).setup];
    const read: ReadTypes = (types) =>
      getOrCreate(this.#read, digestOf(JSON.stringify([scope, types])), () => reader.readSmall(types));
    const literals = before?.generated?.literals ?? literalsIn(await reader.outline());
    return { examples, generated: await generatedResults(template, literals, read, before?.generated) };
  }
}

/** Makes a run take what a new entry holds. */
export function recording(session: Session, results: Recording = "all"): Pick<RunRequest, "withCases" | "record"> {
  const recorder = new Recorder(session, results);
  return { withCases: true, record: (prober, worker, deepest) => recorder.recordOf(prober, worker, deepest) };
}
