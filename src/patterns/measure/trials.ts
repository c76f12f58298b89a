import type { Trial } from "../../engine/workers/protocol.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { ProbeProgram } from "../../model/program.js";

/** Small inputs are a few levels deep, so trials that take this long will not end. */
const TRIALS_SECONDS = 4;

/** Evaluates many types with small inputs, and does not wait all of `--timeout` for one that hangs. */
export function smallTrials(worker: Worker, program: ProbeProgram): Promise<Trial[]> {
  return worker.converse(program, (ask) => ask("trials", program), { timeoutSeconds: TRIALS_SECONDS });
}
