// A line as a gauged copy sees it.

import type { AskOptions, Checker } from "../../check/checker.js";
import { circleAt, needsOf } from "../../experiments/lift.js";
import type { Line } from "../../experiments/line.js";
import type { LineError } from "../../model/audit.js";
import { NEAR_SHARE, shareOf } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import { LIMITS, limitsWithCode } from "../../model/limits.js";
import { describeError, outcomeLabel } from "../../model/outcomes.js";
import type { Place, Span } from "../../model/program.js";
import type { Focus, Gauging, WorkLimit } from "../../model/readings.js";
import { QUICK_STEPS } from "../../model/readings.js";
import type { FileEdit } from "../../source/edits.js";
import { editsTo, shifted } from "../../source/edits.js";
import { formatNumber } from "../../support/text.js";
import type { Measured, Status } from "../causes/evidence.js";
import { gaveUpIn } from "../causes/evidence.js";

/** Lifting a limit only adds a number, which is not worth a long wait. */
const LIFT_SECONDS = 3;
/** By then it is plain where a slow line's work goes, and waiting for its end would only hold up the search. */
const MOST_WORK: WorkLimit = { steps: 6 * QUICK_STEPS };

const LIFTED_GAUGES: GaugeName[] = ["nesting", "tailCalls", "comparison", "flowDepth"];

export function statusOf(error: LineError | undefined, { reading, limits = {} }: Partial<Measured> = {}): Status {
  if (error) {
    const text = error.code ? `TS${error.code}` : outcomeLabel(error.outcome);
    return { text, headline: describeError(error), score: 0, isSettled: false, error };
  }
  const share = reading ? shareOf(reading, limits) : 0;
  const text = reading
    ? `${LIMITS[reading.gauge].label} ${formatNumber(reading.gauges[reading.gauge] ?? 0)}/${formatNumber(limits[reading.gauge] ?? 0)}`
    : "no error";
  return { text, headline: text, score: 2 - share, isSettled: share < NEAR_SHARE };
}

/** What has to be checked to read a place: its declarations, or for control flow their whole body. */
function spanAround(line: Line, at: Place, error: LineError | undefined): Span | undefined {
  const { declarations, body } = line.code;
  const isFlow = limitsWithCode(error?.code ?? null).includes("flowDepth") && body.length > 0;
  const lineOf = (offset: number): number => line.placeOf(at.file, { start: offset, end: offset }).line;
  const around = declarations.filter(
    ({ file, node }) => file === at.file && lineOf(node.start) <= at.line && at.line <= lineOf(node.end),
  );
  const spans = isFlow ? body : around.map(({ node }) => node);
  if (spans.length === 0) return undefined;
  return { start: Math.min(...spans.map(({ start }) => start)), end: Math.max(...spans.map(({ end }) => end)) };
}

interface GaugeRequest {
  /** Where the error is, which may be in a declaration that the line leads to. */
  at: Place;
  edits: FileEdit[];
  error: LineError | undefined;
  /** Leaves out what the line would need if the limit were higher. */
  isBrief: boolean;
}

export async function gaugeLine(
  checker: Checker,
  line: Line,
  { at, edits, error, isBrief }: GaugeRequest,
  options: AskOptions,
): Promise<Measured> {
  const state = line.stateWith(edits);
  const isCircular = error?.outcome === "circular";
  const span = isCircular ? undefined : spanAround(line, at, error);
  let alone = span && shifted(span, editsTo(at.file, edits));
  let files = [at.file];
  const read = (focus: Focus, timeoutSeconds?: number): Promise<Gauging> =>
    checker.ask(state, "readGauges", [files, focus], { ...options, timeoutSeconds });
  let gauging = await read({ ...at, alone, endsAtLimit: !isCircular, stopAfter: error ? undefined : MOST_WORK });
  if (error && !isCircular && !gauging.readings.some(({ isHit }) => isHit)) {
    // It fails only after what is checked before it.
    files = line.files;
    alone = undefined;
    gauging = await read({ ...at, endsAtLimit: true });
  }
  const { limits, readings, variance, instantiations, milliseconds, steps, wasStopped } = gauging;
  const inFile = readings
    .filter(({ file }) => file === at.file)
    .sort((a, b) => shareOf(b, limits) - shareOf(a, limits));
  const inside = inFile.filter(({ span: own }) => !alone || (own.start < alone.end && alone.start < own.end));
  const reading = inside.find(({ isHit }) => isHit) ?? (error && readings.find(({ isHit }) => isHit)) ?? inside[0];
  const gaveUp = error ? undefined : gaveUpIn({ ...gauging, readings: inside });
  // Of a line, only an experiment may say that a cycle is the cause.
  const measured = {
    gaugedWith: (await checker.load(state)).version,
    limits,
    reading: reading && { ...reading, cycle: undefined },
    variance,
    taken: { instantiations, milliseconds, steps, wasStopped },
    gaveUp,
    circle: circleAt(gauging, at),
  };
  if (isBrief || !reading?.isHit || !LIFTED_GAUGES.includes(reading.gauge)) return measured;
  const { needs } = await needsOf((focus) => read(focus, LIFT_SECONDS), { ...reading, alone }, reading.gauge);
  return { ...measured, needs };
}
