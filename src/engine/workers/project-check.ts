// Checks a whole project as `tsc` does, one file at a time, so that a failure to answer can be placed.

import type { Gauges } from "../../model/gauges.js";
import { shareOf } from "../../model/gauges.js";
import type { PlacedDiagnostic, ProbeProgram } from "../../model/program.js";
import { placeOf } from "../../model/program.js";
import type { FileCost, LineCost, LineReading } from "../../model/readings.js";
import { readTextIfAny } from "../../support/files.js";
import { isDeclarationFile } from "../../support/paths.js";
import { lineAt } from "../../support/text.js";
import { firstTokenStart } from "../../support/tokens.js";
import { NoAnswerError, unlessNoAnswer } from "./process.js";
import type { ExecutableRun } from "./project-protocol.js";
import type { NoAnswer } from "./protocol.js";
import type { Ask, Worker } from "./worker.js";

export interface ProjectJob {
  tsconfig: string;
  program: ProbeProgram;
  /** As the tsconfig has them. Absent if they had to change for this compiler. */
  givenOptions?: Record<string, unknown>;
  /** An error of another kind keeps `tsc` from looking at declarations. */
  declaresOnlyIfClean: boolean;
  /** The lowest share of a limit that is worth a reading. */
  floor: number;
  /** Files after this one need not be checked. */
  until?: string;
  /** Of the files that `tsc` checks, those to check. */
  select?(files: string[], ask: Ask): Promise<string[]>;
  /** Further questions, for while the project is still open. If one gets no answer, the check still stands. */
  afterwards?(ask: Ask): Promise<void>;
  /** Use the API even on a native compiler, so that the files are checked in order, by one checker. */
  inOrder?: boolean;
  onFile?(file: string, done: number, total: number): void;
}

const NOT_BUILT = 6305;
const NO_MODULE = 2307;

/** Tries the user's own tsconfig, and then one with the options that this compiler takes. `undefined` if it checked no types. */
async function runExecutable(worker: Worker, job: ProjectJob): Promise<ExecutableRun | undefined> {
  const { tsconfig, givenOptions: options, program, declaresOnlyIfClean } = job;
  const noEmit = declaresOnlyIfClean || !program.compilerOptions.declaration;
  const fitted = { program: { ...program, compilerOptions: { ...program.compilerOptions, noEmit } } };
  for (const project of options ? [{ tsconfig, options }, fitted] : [fitted]) {
    const run = await unlessNoAnswer(worker.converse((ask) => ask("runExecutable", project)));
    if (!run || run.milliseconds !== undefined) return run;
  }
  return undefined;
}

/** Filled in as the check goes, so that an interrupted one leaves what it saw. */
export class ProjectCheck {
  files: string[] = [];
  checkedFiles = 0;
  limits: Gauges = {};
  syntaxErrors: PlacedDiagnostic[] = [];
  diagnostics: PlacedDiagnostic[] = [];
  readonly suppressed: PlacedDiagnostic[] = [];
  readonly readings = new Map<string, LineReading>();
  readonly costs: LineCost[] = [];
  readonly fileCosts: FileCost[] = [];
  /** Of checking alone, without reading the files. */
  milliseconds = 0;
  instantiations: number | null = null;
  /** Where the compiler failed to answer. Only a gauged one knows the line. */
  stop?: NoAnswer & { file?: string; line?: number };
  isDone = false;
  readReferencesFromSource = false;
  #current: string | undefined;

  async run(worker: Worker, job: ProjectJob): Promise<this> {
    try {
      const whole = worker.compiler.executable && !job.inOrder ? await runExecutable(worker, job) : undefined;
      const missing = (diagnostics: PlacedDiagnostic[]): number =>
        diagnostics.filter(({ code }) => code === NOT_BUILT || code === NO_MODULE).length;
      // Only the API reads a referenced project that is not built, and places a hang or a syntax error.
      if (!whole || (job.program.references.length > 0 && missing(whole.diagnostics) > 0)) {
        await worker.converse(async (ask) => {
          await this.#checkEachFile(ask, job);
          this.isDone = true;
          await job.afterwards?.(ask);
        });
        if (!whole || missing(this.diagnostics) < missing(whole.diagnostics)) return this;
      }
      const { rootFiles, compilerOptions } = job.program;
      const files = rootFiles.filter((file) => !(compilerOptions.skipLibCheck && isDeclarationFile(file)));
      Object.assign(this, whole, { files, checkedFiles: files.length, isDone: true, readReferencesFromSource: false });
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      if (this.isDone) return this;
      const { outcome, message, whereabouts } = error;
      this.stop = { outcome, message, file: this.#current };
      if (whereabouts && this.#current) {
        const text = readTextIfAny(whereabouts.file) ?? "";
        const line = lineAt(text, whereabouts.offset + firstTokenStart(text.slice(whereabouts.offset)));
        this.stop = { outcome, message, file: whereabouts.file, line };
      }
    }
    return this;
  }

  /** A line is checked again in part when a later file needs its type, and then keeps its worst reading. */
  #keep(reading: LineReading): void {
    const place = placeOf(reading);
    const before = this.readings.get(place) ?? reading;
    const weight = (each: LineReading): number => Number(each.isHit) + shareOf(each, this.limits);
    this.readings.set(place, {
      ...(weight(reading) > weight(before) ? reading : before),
      suspected:
        (reading.suspected?.share ?? 0) > (before.suspected?.share ?? 0) ? reading.suspected : before.suspected,
      gaveUp: before.gaveUp ?? reading.gaveUp,
    });
  }

  async #checkEachFile(
    ask: Ask,
    { program, floor, declaresOnlyIfClean, until, select, onFile }: ProjectJob,
  ): Promise<void> {
    Object.assign(this, await ask("beginProject", program, floor));
    this.readReferencesFromSource = program.references.length > 0;
    if (this.syntaxErrors.length > 0) return;
    if (select) this.files = await select(this.files, ask);
    const check = async (file: string, step: "types" | "declarations"): Promise<void> => {
      this.#current = file;
      const { diagnostics, suppressed, readings, costs, fileCosts, milliseconds, instantiations } = await ask(
        "checkFile",
        file,
        step,
      );
      for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
      this.suppressed.push(...suppressed);
      this.costs.push(...costs);
      this.fileCosts.push(...fileCosts);
      this.instantiations = instantiations;
      this.milliseconds += milliseconds;
      for (const reading of readings) this.#keep(reading);
    };
    const files = until && this.files.includes(until) ? this.files.slice(0, this.files.indexOf(until) + 1) : this.files;
    for (const file of files) {
      onFile?.(file, this.checkedFiles, this.files.length);
      await check(file, "types");
      this.checkedFiles += 1;
    }
    if (files === this.files) this.diagnostics.push(...(await ask("endProject")));
    if (!program.compilerOptions.declaration || (declaresOnlyIfClean && this.diagnostics.length > 0)) return;
    for (const file of files.filter((name) => !isDeclarationFile(name))) await check(file, "declarations");
  }
}
