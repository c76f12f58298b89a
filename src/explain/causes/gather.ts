// Reads the gauges, and the source of the types that they name.

import { NoAnswerError, unlessNoAnswer } from "../../engine/workers/process.js";
import { NEAR_SHARE, shareOf } from "../../model/gauges.js";
import { limitsWithCode } from "../../model/limits.js";
import { isApproximate } from "../../model/outcomes.js";
import type { SyntaxOutline } from "../../source/tree.js";
import { CompilerError } from "../../support/errors.js";
import type { Diagnosis } from "./cause.js";
import type { Gaugeable, Status } from "./evidence.js";
import { Recursion } from "./recursion.js";

const NO_SOURCE: SyntaxOutline = { declarations: [], files: {} };

export function withoutGauges({ compiler }: Gaugeable, status: Status, noGauges?: string): Diagnosis {
  return { compiler: compiler.version, status, noGauges, recursion: new Recursion(NO_SOURCE, undefined) };
}

export async function gather(subject: Gaugeable, status: Status): Promise<Diagnosis> {
  // The copy would fail to answer in the same way.
  if (isApproximate(status.error?.outcome)) return withoutGauges(subject, status);
  // No gauge stands for the length of a declaration.
  if (limitsWithCode(status.error?.code ?? null).includes("declarationSize")) return withoutGauges(subject, status);
  try {
    const measured = await subject.gauge({}, status, false);
    const { reading, circle, limits } = measured;
    const lines = [...(reading?.stack ?? []), ...(circle?.steps ?? []), ...(circle?.stack ?? [])];
    const isFar =
      measured.taken && !status.error && !measured.gaveUp && (!reading || shareOf(reading, limits) < NEAR_SHARE);
    const outline = isFar ? NO_SOURCE : ((await unlessNoAnswer(subject.outline({}, lines))) ?? NO_SOURCE);
    return { ...withoutGauges(subject, status), ...measured, recursion: new Recursion(outline, reading) };
  } catch (error) {
    if (!(error instanceof CompilerError || error instanceof NoAnswerError) || subject.session.isAborted) throw error;
    return withoutGauges(subject, status, `There are no gauges to say more. ${error.message}`);
  }
}
