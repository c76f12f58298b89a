// A limit that arises in the probe's own helpers may be theirs and not the type's. A control, the same probe
// without that helper, finds out.
import { isCompilerLimit } from "../model/outcomes.js";
import type { Omissions } from "../patterns/probe-source.js";
import type { Observation } from "./prober.js";

export interface Controls {
  probe(omit: Omissions): Promise<Observation>;
  /** Compares `equals` with itself, with no subject. */
  probeExpected(): Promise<Observation>;
}

const hitsLimit = ({ outcome }: Observation): boolean => isCompilerLimit(outcome);

/** The verdict on the type, and the helpers that had to go to reach it. */
export async function controlled(
  first: Observation,
  controls: Controls,
): Promise<{ observation: Observation; omit: Omissions }> {
  let [observation, omit]: [Observation, Omissions] = [first, {}];
  while (hitsLimit(observation)) {
    const control = observation.verdict?.region?.control;
    // Eager reads can build too large a union. Any other limit in them comes from the property that is read.
    if (!control || (control.eagerReads && observation.outcome !== "too-complex")) break;
    if (control.comparison && !hitsLimit(await controls.probeExpected())) break;
    const lighter = await controls.probe({ ...omit, ...control });
    // Where the control stops outside the helpers, they were not to blame.
    if (hitsLimit(lighter) && !lighter.verdict?.region?.control) {
      // The test for `any` was only the first to evaluate the type.
      return control.anyTest ? { observation: lighter, omit: { ...omit, ...control } } : { observation, omit };
    }
    [observation, omit] = [lighter, { ...omit, ...control }];
  }
  return { observation, omit };
}
