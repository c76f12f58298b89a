// What was measured of one failure.

import type { FileTexts } from "../../check/state.js";
import type { Session } from "../../engine/session.js";
import type { LineError } from "../../model/audit.js";
import type { Compiler } from "../../model/compiler.js";
import type { Gauges } from "../../model/gauges.js";
import type { Place } from "../../model/program.js";
import type { Circle, DetailedReading, Gauging, Work } from "../../model/readings.js";
import type { Stage } from "../../model/report.js";
import type { SyntaxOutline } from "../../source/tree.js";

/** How a subject fares, as it is or with a patch. */
export interface Status {
  /** Such as `48` or `TS2589`. */
  text: string;
  /** The same, with its outcome. */
  headline: string;
  /** Higher is better. */
  score: number;
  /** No further rewrite is called for. */
  isSettled: boolean;
  error?: LineError & { stage?: Stage | null; depth?: number };
  levelsOff?: number;
  /** The deepest depth that follows its input, where there are depths. */
  depth?: number;
  /** Why a patch that led to this is unsound. */
  fault?: string;
}

export interface Measured {
  gaugedWith: string;
  limits: Gauges;
  variance?: Gauging["variance"];
  /** What a line's statement takes alone. */
  taken?: Work;
  /** The one that hit its limit, or else came nearest. */
  reading?: DetailedReading;
  circle?: Circle;
  /** A comparison that assumed success here, and does not where the subject still works. */
  gaveUp?: Place & { depth: number; repeats: number };
  needs?: number | "endless" | null;
  /** The last line of the error's message chain. */
  detail?: string;
}

export interface Evidence extends Partial<Measured> {
  compiler: string;
  status: Status;
  /** Why there are no gauges. */
  noGauges?: string;
}

export interface Gaugeable {
  readonly session: Session;
  readonly compiler: Compiler;
  /** `isBrief` leaves out what only an explanation needs. Rejects with a `CompilerError` or a `NoAnswerError`. */
  gauge(patch: FileTexts, status: Status, isBrief: boolean): Promise<Measured>;
  /** The source of the declarations at some lines, and of all that they depend on. */
  outline(patch: FileTexts, lines: Place[]): Promise<SyntaxOutline>;
}

export function gaveUpIn({ readings, limits }: Gauging): Measured["gaveUp"] {
  const reading = readings.find(({ gaveUp }) => gaveUp);
  if (!reading) return undefined;
  const { file, line, gaveUp } = reading;
  const repeats =
    gaveUp?.depth === limits.comparison ? 0 : Math.max(0, ...(gaveUp?.stack ?? []).map(({ count }) => count));
  return { file, line, depth: gaveUp?.depth ?? limits.comparison ?? 0, repeats };
}
