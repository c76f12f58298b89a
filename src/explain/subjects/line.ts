// A line as the gauges and the rewrites see it.

import path from "node:path";
import { circleAt, needsOf } from "../../experiments/lift.js";
import type { FileEdit, Patch, Verdict } from "../../experiments/line.js";
import { describeFault, type Line, shifted } from "../../experiments/line.js";
import { editsIn } from "../../experiments/patch.js";
import type { LineError } from "../../model/audit.js";
import { NEAR_SHARE, shareOf } from "../../model/gauges.js";
import { LIMITS, limitsWithCode } from "../../model/limits.js";
import { describeError, outcomeLabel } from "../../model/outcomes.js";
import type { Place, ProbeProgram } from "../../model/program.js";
import type { Focus, LineReading } from "../../model/readings.js";
import { jobFor, projectOfLine } from "../../project/project-job.js";
import type { Session } from "../../project/session.js";
import { importSpecifier } from "../../support/paths.js";
import { formatNumber } from "../../support/text.js";
import type { Worker } from "../../workers/worker.js";
import type { Measured, Standing, Subject } from "../causes/evidence.js";
import { gaveUpIn } from "../causes/evidence.js";
import { gather } from "../causes/gather.js";
import { Workbench } from "./workbench.js";

/** Lifting a limit only adds a number, which is not worth a long wait. */
const LIFT_SECONDS = 3;

/** A workbench whose variant only imports the line's file, in the line's project. */
export function benchFor(session: Session, { name, place: { file }, job, worker }: Line): Workbench {
  const folder = path.dirname(file);
  const setup = `import ${JSON.stringify(importSpecifier(folder, file))};`;
  const identity = { pattern: "line", name, order: 0, builtin: false };
  return new Workbench(session, worker.compiler, {
    ...identity,
    folder,
    tsconfig: job.tsconfig,
    imports: [],
    probe: async () => ({ setup }),
  });
}

export function standingOf(error: LineError | undefined, measured: Partial<Measured> = {}): Standing {
  if (error)
    return {
      text: error.code ? `TS${error.code}` : outcomeLabel(error.outcome),
      headline: describeError(error),
      score: 0,
      isSettled: false,
      error,
    };
  const { reading, limits = {} } = measured;
  const share = reading ? shareOf(reading, limits) : 0;
  const text = reading
    ? `${LIMITS[reading.gauge].label} ${formatNumber(reading.gauges[reading.gauge] ?? 0)}/${formatNumber(limits[reading.gauge] ?? 0)}`
    : "no error";
  return { text, headline: text, score: 2 - share, isSettled: share < NEAR_SHARE };
}

export class LineSubject implements Subject {
  readonly name: string;
  readonly #bench: Workbench;
  readonly #line: Line;
  /** Where the error is, which may be in a declaration that the line leads to. */
  readonly #at: Place;

  constructor(bench: Workbench, line: Line, { limit }: Verdict) {
    [this.name, this.#bench, this.#line] = [line.name, bench, line];
    this.#at = limit?.file && limit.line ? { file: limit.file, line: limit.line } : line.place;
  }

  async measure(patch: Patch): Promise<Standing> {
    const { limit, fault } = await this.#line.verdict(editsIn(patch));
    const measured = limit
      ? {}
      : await gather(this.#bench, { gauge: (_, standing) => this.gauge(patch, standing, true) }, standingOf(undefined));
    return { ...standingOf(limit, measured), fault: fault && `it gives ${describeFault(fault)}` };
  }

  /** The line's program for the copy, whose options may have to differ. */
  async programOn(worker: Worker, edits: FileEdit[]): Promise<ProbeProgram> {
    const { session } = this.#bench;
    const job = await jobFor(session, await projectOfLine(session, this.#line.place, worker), worker);
    return this.#line.with({ job }).programWith(edits);
  }

  async gauge(patch: Patch, { error }: Standing, isBrief: boolean): Promise<Measured> {
    const [line, worker, edits] = [this.#line, await this.#bench.gaugedWorker(), editsIn(patch)];
    const program = await this.programOn(worker, edits);
    const { file } = this.#at;
    const own = line.code.declarations.filter(
      (each) =>
        each.file === file &&
        line.placeOf(file, each.node).line <= this.#at.line &&
        this.#at.line <= line.placeOf(file, { start: each.node.end, end: 0 }).line,
    );
    const isFlow = limitsWithCode(error?.code ?? null).includes("flowDepth");
    const spans = isFlow && line.code.body.length > 0 ? line.code.body : own.map(({ node }) => node);
    const alone =
      spans.length > 0
        ? shifted(
            { start: Math.min(...spans.map(({ start }) => start)), end: Math.max(...spans.map(({ end }) => end)) },
            edits.filter((edit) => edit.file === file),
          )
        : undefined;
    const isCircular = error?.outcome === "circular";
    let [files, focus]: [string[], Focus] = [
      [file],
      { ...this.#at, alone: isCircular ? undefined : alone, endsAtLimit: !isCircular },
    ];
    let gauging = await worker.ask("readGauges", program, files, focus);
    if (error && !isCircular && !gauging.readings.some(({ isHit }) => isHit)) {
      // It fails only after what is checked before it.
      [files, focus] = [line.files, { ...focus, alone: undefined }];
      gauging = await worker.ask("readGauges", program, files, focus);
    }
    const isInside = ({ file: where, span }: LineReading): boolean =>
      where === file && (!alone || (span.start < alone.end && alone.start < span.end));
    const inside = gauging.readings
      .filter(isInside)
      .sort((a, b) => shareOf(b, gauging.limits) - shareOf(a, gauging.limits));
    const reading =
      inside.find(({ isHit }) => isHit) ?? (error && gauging.readings.find(({ isHit }) => isHit)) ?? inside[0];
    const measured: Measured = {
      gaugedWith: worker.compiler.version,
      limits: gauging.limits,
      instantiations: gauging.instantiations,
      reading,
      circle: circleAt(gauging, this.#at),
      gaveUp: error ? undefined : gaveUpIn({ ...gauging, readings: inside }),
    };
    if (isBrief || !reading?.isHit || !["nesting", "tailCalls", "comparison", "flowDepth"].includes(reading.gauge))
      return measured;
    worker.limitTime(LIFT_SECONDS);
    const { needs, cycle } = await needsOf(worker, program, files, { ...reading, alone: focus.alone }, reading.gauge);
    worker.limitTime(this.#bench.session.limits.timeoutSeconds);
    return {
      ...measured,
      needs,
      reading: { ...reading, cycle: needs === "endless" ? (cycle ?? reading.cycle) : undefined },
    };
  }

  /** A line that fails has no result to compare with. The changed types are compared on inputs of their own. */
  async differenceFrom(): Promise<undefined> {
    return undefined;
  }
}
