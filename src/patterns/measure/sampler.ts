import type { ReadingPlan, ResultSample, SampleRequest } from "../../check/protocol.js";
import type { ProgramSettings } from "../../engine/projects/projects.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Import, ProbeProgram } from "../../model/program.js";
import { planningText, sampleText } from "../probe-source.js";
import { FULL_READING, PLANNING_DEPTHS } from "../reading.js";
import type { Probe, Variant } from "../variant.js";

/** A compiler that can take samples, with the variant's project as it reads it. */
export interface SamplingWorker {
  worker: Worker;
  settings: ProgramSettings;
}

type Sampled = Pick<Variant, "probe" | "keepsSealed">;

/** Looks at one variant's results through a compiler's API, where a probe only gets a verdict. */
export class Sampler {
  readonly #variant: Sampled;
  readonly #imports: Import[];
  readonly #probeFile: string;
  #plan: Promise<ReadingPlan> | undefined;

  constructor(variant: Sampled, imports: Import[], probeFile: string) {
    this.#variant = variant;
    this.#imports = imports;
    this.#probeFile = probeFile;
  }

  plan(on: SamplingWorker): Promise<ReadingPlan> {
    this.#plan ??= (async (): Promise<ReadingPlan> => {
      const probes: [Probe, Probe] = [
        await this.#variant.probe(PLANNING_DEPTHS[0]),
        await this.#variant.probe(PLANNING_DEPTHS[1]),
      ];
      const program = this.#program(on, probes[1], planningText(probes, this.#imports));
      return (
        (await unlessNoAnswer(on.worker.ask("planReading", program, this.#variant.keepsSealed ?? false))) ??
        FULL_READING
      );
    })();
    return this.#plan;
  }

  async sample(
    on: SamplingWorker,
    depth: number,
    how: Pick<SampleRequest, "readsAll" | "counts"> = {},
  ): Promise<ResultSample | undefined> {
    const probe = await this.#variant.probe(depth);
    // Only a probe that reads needs a plan, and the pattern of any other may not go as deep as planning does.
    const plan = probe.read && !how.readsAll ? await this.plan(on) : FULL_READING;
    const program = this.#program(on, probe, sampleText(probe, depth, this.#imports));
    return (
      (await unlessNoAnswer(on.worker.ask("sample", program, { path: [...(probe.path ?? [])], plan, ...how }))) ??
      undefined
    );
  }

  #program({ settings }: SamplingWorker, { virtualFiles }: Probe, text: string): ProbeProgram {
    return { ...settings, probeFile: this.#probeFile, virtualFiles: { ...virtualFiles, [this.#probeFile]: text } };
  }
}
