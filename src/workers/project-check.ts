// Checks a whole project as `tsc` does, one file at a time, so that a failure to answer can be placed.

import type { Gauges } from "../model/gauges.js";
import type { PlacedDiagnostic, ProbeProgram } from "../model/program.js";
import type { LineReading } from "../model/readings.js";
import { readTextIfAny } from "../support/files.js";
import { isDeclarationFile } from "../support/paths.js";
import { lineAt } from "../support/text.js";
import { firstTokenStart } from "../support/tokens.js";
import { SilenceError } from "./process.js";
import type { Silence } from "./protocol.js";
import type { Ask, Worker } from "./worker.js";

export interface ProjectJob {
  tsconfig: string;
  program: ProbeProgram;
  /** As the tsconfig has them. Absent if they had to change for this compiler, or files exist only in memory. */
  givenOptions?: Record<string, unknown>;
  /** An error of another kind keeps `tsc` from looking at declarations. */
  declaresOnlyIfClean: boolean;
  /** The lowest share of a limit that is worth a reading. */
  floor: number;
  /** Files after this one need not be checked. */
  until?: string;
  onFile?(file: string, done: number, total: number): void;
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
  /** Where the compiler failed to answer. Only a gauged one knows the line. */
  stop?: Silence & { file?: string; line?: number };
  isDone = false;
  readReferencesFromSource = false;
  #current: string | undefined;

  async run(worker: Worker, job: ProjectJob): Promise<this> {
    try {
      const isSettled = worker.compiler.executable && job.givenOptions && (await this.#runExecutable(worker, job));
      if (!isSettled) await worker.converse((ask) => this.#checkEachFile(ask, job));
      this.isDone = true;
    } catch (error) {
      if (!(error instanceof SilenceError)) throw error;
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
    const place = `${reading.file}:${reading.line}`;
    const before = this.readings.get(place) ?? reading;
    const weight = ({ gauge, gauges, isHit }: LineReading): number =>
      Number(isHit) + (gauges[gauge] ?? 0) / (this.limits[gauge] ?? 1);
    this.readings.set(place, {
      ...(weight(reading) > weight(before) ? reading : before),
      gaveUp: before.gaveUp ?? reading.gaveUp,
    });
  }

  /** False where it takes the API: to place a hang, or to read referenced projects that are not built. */
  async #runExecutable(worker: Worker, { tsconfig, givenOptions = {}, program }: ProjectJob): Promise<boolean> {
    let diagnostics: PlacedDiagnostic[];
    try {
      diagnostics = await worker.converse((ask) => ask("runExecutable", tsconfig, givenOptions));
    } catch (error) {
      if (error instanceof SilenceError) return false;
      throw error;
    }
    const isUnbuilt = program.references.length > 0 && diagnostics.some(({ code }) => code === 6305 || code === 2307);
    // A syntax error, or one in the options or the list of files, may have kept it from checking any type.
    const mayHaveStopped = diagnostics.some(
      ({ code, file }) => code < 2000 || code > 8000 || !file || file.endsWith(".json"),
    );
    if (isUnbuilt || (mayHaveStopped && !diagnostics.some(({ code, file }) => file && code >= 2000 && code < 3000)))
      return false;
    this.diagnostics = diagnostics;
    this.files = program.rootFiles.filter((file) => !(program.compilerOptions.skipLibCheck && isDeclarationFile(file)));
    this.checkedFiles = this.files.length;
    return true;
  }

  async #checkEachFile(ask: Ask, { program, floor, declaresOnlyIfClean, until, onFile }: ProjectJob): Promise<void> {
    Object.assign(this, await ask("beginProject", program, floor));
    this.readReferencesFromSource = program.references.length > 0;
    if (this.syntaxErrors.length > 0) return;
    const check = async (file: string, step: "types" | "declarations"): Promise<void> => {
      this.#current = file;
      const { diagnostics, suppressed, readings } = await ask("checkFile", file, step);
      for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
      this.suppressed.push(...suppressed);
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
