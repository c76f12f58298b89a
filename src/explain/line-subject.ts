import { circleAt, needsOf, readingOn } from "../audit/lift.js";
import { errorLines } from "../audit/lines.js";
import { CompilerError } from "../compilers/installed.js";
import type { Patch } from "../experiments/line.js";
import { LIMITS } from "../model/limits.js";
import { isApproximate, outcomeLabel } from "../model/outcomes.js";
import type { Place, PlacedDiagnostic, ProbeProgram } from "../model/program.js";
import { nameOfLine, newDiagnostics } from "../model/program.js";
import type { DetailedReading, Gauging } from "../model/readings.js";
import { jobFor, projectOfLine } from "../project/project-job.js";
import { readText } from "../support/files.js";
import { displayPath } from "../support/paths.js";
import { formatNumber } from "../support/text.js";
import { SilenceError } from "../workers/process.js";
import { ProjectCheck } from "../workers/project-check.js";
import { PLAIN_STACK_KB, type Worker } from "../workers/worker.js";
import { gaveUpIn, type Measured, type Standing, type Subject } from "./evidence.js";
import { movedLine } from "./patch.js";
import type { Workbench } from "./workbench.js";

/** A line that passes with less than this share of a limit needs no rewrite. */
const COMFORTABLE_SHARE = 0.5;

const patched = (program: ProbeProgram, patch: Patch): ProbeProgram => ({
  ...program,
  virtualFiles: { ...program.virtualFiles, ...patch },
});

export class LineSubject implements Subject {
  readonly name: string;
  readonly #bench: Workbench;
  readonly #place: Place;
  readonly #worker: Worker;
  #original: CheckedLine | undefined;
  #before: Promise<ProjectCheck> | undefined;

  constructor(bench: Workbench, place: Place) {
    this.name = nameOfLine(place);
    this.#bench = bench;
    this.#place = place;
    this.#worker = bench.session.ownWorker(bench.compiler, PLAIN_STACK_KB);
  }

  async measure(patch: Patch): Promise<Standing> {
    const isOriginal = this.#original === undefined;
    this.#original ??= await checkLine(this.#bench.session, this.#place, this.#worker);
    const { error, fault } = isOriginal
      ? { error: this.#original.error, fault: undefined }
      : await this.#checkWith(patch);
    if (error) {
      const text = error.code ? `TS${error.code}` : outcomeLabel(error.outcome);
      return {
        text,
        headline: `${outcomeLabel(error.outcome)}${error.code ? ` (${text})` : ""}`,
        score: 0,
        isSettled: false,
        error,
        fault,
      };
    }
    const { reading, limits } = await this.gauge(
      patch,
      { text: "", headline: "", score: 0, isSettled: false },
      true,
    ).catch((cause: unknown): Partial<Measured> => {
      if (cause instanceof CompilerError || cause instanceof SilenceError) return {};
      throw cause;
    });
    const [peak = 0, limit = 1] = reading ? [reading.gauges[reading.gauge], limits?.[reading.gauge]] : [];
    const text = reading ? `${LIMITS[reading.gauge].label} ${formatNumber(peak)}/${formatNumber(limit)}` : "no error";
    return {
      text,
      headline: reading ? `no limit error, ${text}` : "no limit error",
      score: 2 - peak / limit,
      isSettled: peak / limit < COMFORTABLE_SHARE,
      fault,
    };
  }

  /** Both sides go through the API, so that they are checked in one order. */
  async #checkWith(patch: Patch): Promise<Pick<Standing, "error" | "fault">> {
    const { job } = this.#original as CheckedLine;
    const check = (changes: Patch): Promise<ProjectCheck> =>
      new ProjectCheck().run(this.#worker, {
        ...job,
        inOrder: true,
        declaresOnlyIfClean: false,
        program: patched(job.program, changes),
      });
    this.#before ??= check({});
    const [before, after] = [await this.#before, await check(patch)];
    const { file, line } = this.#lineIn(patch);
    const [added] = newDiagnostics<PlacedDiagnostic>(before.diagnostics, [...after.syntaxErrors, ...after.diagnostics]);
    const error = errorLines(after, job.tsconfig).find(
      (other) => (other.file === file && other.line === line) || isApproximate(other.error?.outcome),
    )?.error;
    return {
      error: error ?? undefined,
      fault: added && `the project has a new error, TS${added.code} at ${displayPath(added.file ?? "")}:${added.line}`,
    };
  }

  /** A patch to the line's own file may move it. */
  #lineIn(patch: Patch): Place {
    const { file, line } = this.#place;
    return { file, line: file in patch ? movedLine(readText(file), patch[file] as string, line) : line };
  }

  async gauge(patch: Patch, { error }: Standing, isBrief: boolean): Promise<Measured> {
    const { session } = this.#bench;
    const worker = await this.#bench.gaugedWorker();
    const place = this.#lineIn(patch);
    const program = patched(
      (await jobFor(session, await projectOfLine(session, place, worker), worker)).program,
      patch,
    );
    const hitIn = (gauging: Gauging): DetailedReading | undefined =>
      gauging.readings.find(
        ({ isHit, file, line, lastLine }) =>
          isHit && file === place.file && line <= place.line && place.line <= lastLine,
      );
    let files = [place.file];
    let gauging = await worker.ask("readGauges", program, files, place);
    if (error && error.outcome === "too-deep" && !hitIn(gauging)) {
      // It fails only after what tsc checks before it.
      const all = (await worker.converse((ask) => ask("beginProject", program, 1))).files;
      files = all.slice(0, all.indexOf(place.file) + 1);
      gauging = await worker.ask("readGauges", program, files, place);
    }
    const reading = hitIn(gauging) ?? readingOn(gauging, place);
    const measured: Measured = {
      gaugedWith: worker.compiler.version,
      limits: gauging.limits,
      reading,
      circle: circleAt(gauging, place),
      gaveUp:
        error || !reading
          ? undefined
          : gaveUpIn({
              ...gauging,
              readings: [reading],
            }),
    };
    if (isBrief || !reading?.isHit) return measured;
    const { needs, cycle } = await needsOf(worker, program, files, reading, reading.gauge);
    return { ...measured, needs, reading: { ...reading, cycle } };
  }

  /** A line that fails has no result to compare with. The changed types are compared on inputs of their own. */
  async differenceFrom(): Promise<undefined> {
    return undefined;
  }

  describeProof(): string {
    return "With it, the whole project has no new error.";
  }
}
