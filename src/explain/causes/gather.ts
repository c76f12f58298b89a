// Reads the gauges, and the source of the types that they name.

import { CompilerError } from "../../compilers/installed.js";
import { isApproximate } from "../../model/outcomes.js";
import type { SyntaxOutline } from "../../syntax/tree.js";
import { SilenceError, unlessSilent } from "../../workers/process.js";
import type { Workbench } from "../subjects/workbench.js";
import type { Evidence, Standing, Subject } from "./evidence.js";
import { Recursion } from "./recursion.js";

export const NO_SOURCE: SyntaxOutline = { declarations: [], files: {} };

export async function gather(bench: Workbench, subject: Pick<Subject, "gauge">, standing: Standing): Promise<Evidence> {
  const known = { compiler: bench.compiler.version, standing };
  // The copy would fail to answer in the same way.
  if (isApproximate(standing.error?.outcome)) return known;
  try {
    return { ...known, ...(await subject.gauge({}, standing, false)) };
  } catch (error) {
    if (!(error instanceof CompilerError || error instanceof SilenceError) || bench.session.isAborted) throw error;
    return { ...known, noGauges: `There are no gauges to say more. ${error.message}` };
  }
}

export async function recursionIn(bench: Workbench, { reading, circle }: Evidence): Promise<Recursion> {
  const lines = [...(reading?.stack ?? []), ...(circle?.steps ?? []), ...(circle?.stack ?? [])];
  return new Recursion((await unlessSilent(bench.outline({}, lines))) ?? NO_SOURCE, reading);
}
