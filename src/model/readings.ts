// What a copy of a compiler reads from its own counters.

import type { CycleStep, Declared, Gauges, StackFrame } from "./gauges.js";
import type { GaugeName } from "./limits.js";
import type { Place, PlacedDiagnostic, Span } from "./program.js";

/** What the counters showed while one line was checked. */
export interface LineReading extends Place {
  column: number;
  gauges: Gauges;
  /** The one that hit its limit first, else the one that came nearest. */
  gauge: GaugeName;
  isHit: boolean;
  /** The last line of what was being checked when it hit. */
  lastLine: number;
  /** What has to be checked to read it. */
  span: Span;
  /** It lies in the declaration of something generic, whose parameters are not known yet. */
  isInGeneric: boolean;
  /** It used cached results, without which it might reach this share of a limit. Like lines have one `cause`. */
  suspected?: { share: number; cause: number };
  /** It hit its limit only when read in a checker that had seen nothing else. */
  failsAlone?: boolean;
  stack: StackFrame[];
  gaveUp?: { source: string; target: string; depth: number; stack: StackFrame[] };
}

/** A step of a circular dependency. `start` is the offset of its declaration. */
export interface CircleStep extends Declared {
  kind: "type" | "value" | "return type";
  start: number;
}

/** Something that the compiler needed while it was working it out. */
export interface Circle extends Partial<Place> {
  steps: CircleStep[];
  /** The types that were open. */
  stack: StackFrame[];
  /** Where it went round a cycle in its input. */
  cycle?: CycleStep[];
}

export interface DetailedReading extends LineReading {
  /** The pieces of source that were open at the peak, and how many times. */
  openSpans: (Span & { file: string; count: number })[];
  /** The conditional types that were gone through on the way to the peak. None before 4.5. */
  enteredSpans: (Span & { file: string })[];
  /** The types that made most of the instantiations, with their percentages as `count`. */
  busiest: StackFrame[];
  /** The properties that most of the steps were for. */
  busiestProperties: BusyProperty[];
  /** How many types were compared with each other to reduce a union. */
  reducedTypes?: number;
  /** The two types whose comparison made the most others, with how many members each has. */
  related?: { name: string; members: number }[];
  cycle?: CycleStep[];
}

/** A property on whose behalf work was done, with its percentage of the steps as `count`. */
export interface BusyProperty {
  name: string;
  count: number;
}

/** A check is stopped once it has done more than this. */
export interface WorkLimit {
  steps?: number;
  instantiations?: number;
}

/** What the check of one statement took. */
export interface Work extends Taken {
  /** Instantiations, new types, comparisons and nodes of control flow. Unlike time, they are the same in every run. */
  steps: number;
  /** It was ended at a limit, the lifted one if that was asked for, or for doing too much. The rest is not counted. */
  wasStopped: boolean;
}

export interface Gauging extends Work {
  limits: Gauges;
  /** Those that hit a limit, gave up or came nearest. */
  readings: DetailedReading[];
  circles: Circle[];
  diagnostics: PlacedDiagnostic[];
  /** The type parameters whose variances took the most of those to work out. */
  variance?: Declared & { instantiations: number; parameters: number[] };
}

/** The line that a reading is for. */
export interface Focus extends Place {
  /** Check only this part of its file. */
  alone?: Span;
  isLifted?: boolean;
  /** Do not wait for the checker to get back out once it has hit a limit there. */
  endsAtLimit?: boolean;
  stopAfter?: WorkLimit;
}

export interface Taken {
  milliseconds: number;
  instantiations: number;
}

export function totalOf(costs: Taken[]): Taken {
  return {
    milliseconds: costs.reduce((sum, { milliseconds }) => sum + milliseconds, 0),
    instantiations: costs.reduce((sum, { instantiations }) => sum + instantiations, 0),
  };
}

/** What checking one statement cost. */
export interface LineCost extends Place, Taken {
  /** The types that made most of the instantiations, with their percentages as `count`. */
  stack: StackFrame[];
  /** How many other lines reuse most of its work: 0 if the cost is its own. Absent where that is not known. */
  sharedWith?: number;
  /** How many lines it spans, where every statement is counted. */
  lineCount?: number;
}

/** What the statements of one file cost. */
export interface FileCost extends Taken {
  file: string;
  /** The most expensive of them. */
  lines?: (Taken & { line: number })[];
}

/** Under both of these, nothing that could be saved at a line would be noticed. */
export const CHEAP: Taken = { instantiations: 10_000, milliseconds: 500 };

/** About half a second of comparisons. */
export const CHEAP_STEPS = 400_000;
/** About two seconds of work, which is more than most lines take once they are mended. */
export const QUICK_STEPS = 1_500_000;

export const isCheap = ({ instantiations, milliseconds }: Taken): boolean =>
  instantiations < CHEAP.instantiations && milliseconds < CHEAP.milliseconds;
