// A limit that arises in the probe's own helpers may be theirs and not the type's. A control, the same probe
// without that helper, finds out.

import { isCompilerLimit } from "../../model/outcomes.js";
import type { Omissions } from "../probe-source.js";
import type { Observation } from "./observation.js";

export interface Controls {
  probe(omit: Omissions): Promise<Observation>;
  /** Evaluates `equals` and compares it with itself, with no subject. */
  probeExpected(): Promise<Observation>;
}

const hitsLimit = ({ outcome }: Observation): boolean => isCompilerLimit(outcome);

function controlFor(observation: Observation, omitted: Omissions): Omissions | undefined {
  const { verdict, outcome } = observation;
  const control = verdict?.region?.control;
  // A mapped type may compile with keys that are no property names, and an eager read by those does not.
  if (!hitsLimit(observation)) return outcome === "error" && control?.eagerReads ? control : undefined;
  if (!control?.eagerReads || outcome === "too-complex") return control;
  // Eager reads can build too large a union, or trip on a repeated key. Any other limit is that of the property.
  return omitted.repeatedKeys ? undefined : { repeatedKeys: true };
}

/** The verdict on the type, and the helpers that had to go to reach it. */
export async function controlled(
  first: Observation,
  controls: Controls,
): Promise<{ observation: Observation; omit: Omissions }> {
  let [observation, omit]: [Observation, Omissions] = [first, {}];
  for (let control = controlFor(first, omit); control; control = controlFor(observation, omit)) {
    if (control.comparison && !hitsLimit(await controls.probeExpected())) break;
    const lighter = await controls.probe({ ...omit, ...control });
    // Where the control too meets a limit, outside the helpers, they were not to blame.
    if (hitsLimit(observation) && hitsLimit(lighter) && !lighter.verdict?.region?.control) {
      // The test for `any` was only the first to evaluate the type.
      return control.anyTest ? { observation: lighter, omit: { ...omit, ...control } } : { observation, omit };
    }
    [observation, omit] = [lighter, { ...omit, ...control }];
  }
  return { observation, omit };
}
