// What a line that compiles costs, and the lab in which a change is judged by that.

import type { Budget } from "../support/budget.js";
import type { Bench } from "./lab.js";
import { Lab } from "./lab.js";
import type { Line, Verdict } from "./line.js";

/** Under both of these, nothing that could be saved would be noticed. */
const CHEAP = { instantiations: 10_000, milliseconds: 500 };
/** A line that takes longer than this for each instantiation spends its time on comparisons. */
const MOST_MILLISECONDS_EACH = 0.1;

export interface Cost {
  instantiations: number | null;
  milliseconds: number;
  /** Absent for a cheap line. A change passes in it if it saves half. */
  lab?: Lab;
}

/** The first time also pays for compiling the checker's code. */
async function timed(line: Line, first: Verdict): Promise<Verdict> {
  if (first.milliseconds < CHEAP.milliseconds) return first;
  const second = await line.firstVerdict();
  return second.milliseconds < first.milliseconds ? second : first;
}

/** `copy` is the line on a gauged copy, which counts the statement's work and no other's. */
export async function costOf(own: Bench, copy: Line | undefined, budget: Budget): Promise<Cost> {
  const line = copy?.with({ files: [copy.place.file], isStatementOnly: true }) ?? own.line;
  const counted = copy ? await line.firstVerdict() : own.first;
  const { instantiations } = counted;
  const isCounted = instantiations !== null && instantiations >= CHEAP.instantiations && !counted.limit;
  const isExplained =
    isCounted && counted.milliseconds <= Math.max(CHEAP.milliseconds, instantiations * MOST_MILLISECONDS_EACH);
  const milliseconds = Math.min(own.first.milliseconds, counted.milliseconds);
  if (!isExplained && milliseconds >= CHEAP.milliseconds) {
    const search = { line: own.line, first: await timed(own.line, own.first) };
    const time = search.first.milliseconds;
    // Only a difference well beyond the noise counts.
    if (time >= CHEAP.milliseconds)
      return {
        instantiations,
        milliseconds: time,
        lab: new Lab({ own, search, budget, ceiling: { milliseconds: time / 3 } }),
      };
  }
  if (!isCounted) return { instantiations, milliseconds };
  const search = { line, first: counted };
  return {
    instantiations,
    milliseconds,
    lab: new Lab({ own, search, budget, ceiling: { instantiations: instantiations / 2 } }),
  };
}
