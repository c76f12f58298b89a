// What a line that compiles costs, and the lab in which a change is judged by that.

import type { Session } from "../engine/session.js";
import type { Taken } from "../model/readings.js";
import { CHEAP } from "../model/readings.js";
import type { Budget } from "../support/budget.js";
import type { Bench } from "./lab.js";
import { Lab } from "./lab.js";
import type { Line, LineResult } from "./line.js";
import { nativeBench } from "./open-lab.js";

/** After so long the checker's own code has been compiled, and runs at full speed. */
const WARM_UP_MS = 5000;
/** A line that takes longer than this for each instantiation spends its time on comparisons. */
const MOST_MILLISECONDS_EACH = { cold: 0.1, warm: 0.02 };

/** Under these, the native compiler would save little, and its times would be mostly noise. */
const SCREENED_FROM_MS = { own: 3000, native: 400 };

export interface Cost {
  instantiations: number | null;
  milliseconds: number;
  /** Absent for a cheap line. A change passes in it if it saves half. */
  lab?: Lab;
}

/** The first time also pays for compiling the checker's code. */
async function timed(line: Line, first: LineResult): Promise<LineResult> {
  if (first.milliseconds < CHEAP.milliseconds || first.milliseconds > WARM_UP_MS) return first;
  const second = await line.firstVerdict();
  return second.milliseconds < first.milliseconds ? second : first;
}

/** The statement on a gauged copy, which counts its work and no other's. */
export interface Counted {
  line: Line;
  taken: Taken;
}

export async function costOf(session: Session, own: Bench, copy: Counted | undefined, budget: Budget): Promise<Cost> {
  const line = copy?.line.with({ files: [own.line.place.file], isStatementOnly: true }) ?? own.line;
  const first = { ...own.first, ...copy?.taken };
  const { instantiations } = first;
  const milliseconds = Math.min(own.first.milliseconds, first.milliseconds);
  const isCounted = instantiations !== null && instantiations >= CHEAP.instantiations;
  const isInComparisons =
    !isCounted ||
    milliseconds > instantiations * MOST_MILLISECONDS_EACH.cold ||
    milliseconds > WARM_UP_MS + instantiations * MOST_MILLISECONDS_EACH.warm;

  if (isInComparisons && milliseconds >= CHEAP.milliseconds) {
    const search = { line: own.line, first: await timed(own.line, own.first) };
    const time = search.first.milliseconds;
    // Only a difference well beyond the noise counts.
    const lab = new Lab({ own, search, budget, ceiling: { milliseconds: time / 3 } });
    if (time >= CHEAP.milliseconds) return { instantiations, milliseconds: time, lab };
  }
  if (!isCounted) return { instantiations, milliseconds };

  const isAsExpensive = (native: LineResult): boolean =>
    !native.limit && native.milliseconds >= SCREENED_FROM_MS.native;
  const native = milliseconds >= SCREENED_FROM_MS.own ? await nativeBench(session, own, isAsExpensive) : undefined;
  const screen = native && { ...native, first: await timed(native.line, native.first) };
  const ceiling = { instantiations: instantiations / 2 };
  return { instantiations, milliseconds, lab: new Lab({ own, search: { line, first }, screen, budget, ceiling }) };
}
