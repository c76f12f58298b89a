import type { Session } from "../../engine/session.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { SyntaxOutline } from "../../source/tree.js";
import { getOrCreate } from "../../support/collections.js";
import { isAtLeast } from "../../support/versions.js";
import type { Prober } from "../measure/prober.js";
import { samplingWorker } from "../measure/probers.js";
import { ResultReader, type TypeResult } from "../measure/result-reader.js";
import { sampleText } from "../probe-source.js";
import type { Probe, Variant } from "../variant.js";
import { type ExpressionTemplate, templateOf } from "./template.js";

/** Deep enough for a first, a middle and a last step. */
export const SMALL_DEPTH = 3;

export const smallDepthFor = (deepest: number): number => Math.max(1, Math.min(SMALL_DEPTH, deepest));

/** Reads the results of a variant that has been measured, for its own input or for others. */
export class VariantReader {
  readonly variant: Variant;
  readonly #session: Session;
  readonly #prober: Prober;
  readonly #worker: Worker;
  readonly #depth: number;
  readonly #read = new Map<string, Promise<TypeResult[]>>();
  #outline: Promise<SyntaxOutline[]> | undefined;

  /** `deepest` is the variant's limit. */
  constructor(session: Session, prober: Prober, worker: Worker, deepest: number) {
    this.variant = prober.variant;
    this.#session = session;
    this.#prober = prober;
    this.#worker = worker;
    this.#depth = smallDepthFor(deepest);
  }

  smallProbe(): Promise<Probe> {
    return this.variant.probe(this.#depth);
  }

  async template(): Promise<ExpressionTemplate> {
    const { type = "" } = await this.smallProbe();
    return templateOf(type, (await this.variant.probe(1)).type);
  }

  /** The source that it depends on, or nothing if the compiler does not answer. */
  outline(): Promise<SyntaxOutline[]> {
    this.#outline ??= (async (): Promise<SyntaxOutline[]> => {
      // Older trees have other shapes.
      const worker = isAtLeast(this.#worker.compiler.version, "4.8")
        ? this.#worker
        : this.#session.probeWorkers.bundled;
      const { settings } = await this.#session.projectFor(this.variant, worker);
      const { probeFile, imports } = this.#prober;
      const virtualFiles = { [probeFile]: sampleText(await this.smallProbe(), this.#depth, imports) };
      const outline = await unlessNoAnswer(worker.ask("outline", { ...settings, probeFile, virtualFiles }));
      return outline ? [outline] : [];
    })();
    return this.#outline;
  }

  /** A pattern's first variant meets each of the others, mostly on the same inputs, so the answers are kept. */
  readSmall(types: string[], timeoutSeconds?: number): Promise<TypeResult[]> {
    return getOrCreate(this.#read, JSON.stringify(types), async () => {
      const { setup } = await this.smallProbe();
      return (await this.#reader()).readSmall(types, this.#depth, setup, timeoutSeconds);
    });
  }

  /** `undefined` for a probe with no `type`. */
  async readAt(depth: number): Promise<TypeResult | undefined> {
    const probe = await this.variant.probe(depth);
    return probe.type === undefined ? undefined : (await this.#reader()).read(probe, depth);
  }

  async #reader(): Promise<ResultReader> {
    const { probeFile, imports } = this.#prober;
    return new ResultReader(await samplingWorker(this.#session, this.variant, this.#worker), {
      probeFile,
      imports,
      addsUndefined: this.variant.addsUndefined,
    });
  }
}
