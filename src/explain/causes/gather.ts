// Reads the gauges, and the source of the types that they name.

import { CompilerError } from "../../engine/compilers/installed.js";
import { SilenceError, unlessSilent } from "../../engine/workers/process.js";
import { NEAR_SHARE, shareOf } from "../../model/gauges.js";
import { limitsWithCode } from "../../model/limits.js";
import { isApproximate } from "../../model/outcomes.js";
import type { SyntaxOutline } from "../../source/tree.js";
import type { Findings } from "./cause.js";
import type { Gaugeable, Standing } from "./evidence.js";
import { Recursion } from "./recursion.js";

const NO_SOURCE: SyntaxOutline = { declarations: [], files: {} };

export function withoutGauges({ compiler }: Gaugeable, standing: Standing, noGauges?: string): Findings {
  return { compiler: compiler.version, standing, noGauges, recursion: new Recursion(NO_SOURCE, undefined) };
}

export async function gather(subject: Gaugeable, standing: Standing): Promise<Findings> {
  // The copy would fail to answer in the same way.
  if (isApproximate(standing.error?.outcome)) return withoutGauges(subject, standing);
  // No gauge stands for the length of a declaration.
  if (limitsWithCode(standing.error?.code ?? null).includes("declarationSize")) return withoutGauges(subject, standing);
  try {
    const measured = await subject.gauge({}, standing, false);
    const { reading, circle, limits } = measured;
    const lines = [...(reading?.stack ?? []), ...(circle?.steps ?? []), ...(circle?.stack ?? [])];
    const isFar =
      measured.taken && !standing.error && !measured.gaveUp && (!reading || shareOf(reading, limits) < NEAR_SHARE);
    const outline = isFar ? NO_SOURCE : ((await unlessSilent(subject.outline({}, lines))) ?? NO_SOURCE);
    return { ...withoutGauges(subject, standing), ...measured, recursion: new Recursion(outline, reading) };
  } catch (error) {
    if (!(error instanceof CompilerError || error instanceof SilenceError) || subject.session.isAborted) throw error;
    return withoutGauges(subject, standing, `There are no gauges to say more. ${error.message}`);
  }
}
