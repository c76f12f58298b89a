// Sets a prober up with what a session has read and started.

import type { Session } from "../../engine/session.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Compiler } from "../../model/compiler.js";
import type { ProbePlace } from "../../model/program.js";
import type { Variant } from "../variant.js";
import { Prober } from "./prober.js";
import type { SamplingWorker } from "./sampler.js";

export async function samplingWorker(session: Session, place: ProbePlace, given: Worker): Promise<SamplingWorker> {
  const worker = given.takesSamples ? given : session.probeWorkers.bundled;
  return { worker, settings: (await session.projectFor(place, worker)).settings };
}

export async function proberFor(session: Session, variant: Variant, worker: Worker): Promise<Prober> {
  const project = await session.projectFor(variant, worker);
  if (project.warning) session.warnings.add(project.warning);
  return new Prober(variant, project, {
    diagnosed: session.cache.diagnosed,
    inspected: session.cache.inspected,
    samplingWorker: (on) => samplingWorker(session, variant, on),
  });
}

/** For work that has the compiler to itself. */
export async function soleProber(
  session: Session,
  variant: Variant,
  compiler: Compiler,
): Promise<{ prober: Prober; worker: Worker }> {
  const worker = (await session.probeWorkers.poolFor(compiler)).firstWorker;
  return { prober: await proberFor(session, variant, worker), worker };
}
