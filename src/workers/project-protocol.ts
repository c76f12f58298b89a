// What is asked of a compiler that checks a whole project, or whose counters are read.

import type { Gauges } from "../model/gauges.js";
import type { Place, PlacedDiagnostic, ProbeProgram } from "../model/program.js";
import type { Gauging, LineReading } from "../model/readings.js";

export interface BegunProject {
  /** Those that `tsc` checks, in its order. */
  files: string[];
  /** With any of these, `tsc` checks no types. */
  syntaxErrors: PlacedDiagnostic[];
  limits: Gauges;
}

export interface CheckedFile {
  diagnostics: PlacedDiagnostic[];
  /** Only from a gauged compiler: the errors that comments hide, and the lines whose readings have risen. */
  suppressed: PlacedDiagnostic[];
  readings: LineReading[];
}

export interface ProjectRequests {
  /** Lines whose share of a limit is under `floor` are not reported. */
  beginProject(program: ProbeProgram, floor: number): BegunProject;
  /** One step of the project that was begun. */
  checkFile(file: string, step: "types" | "declarations"): CheckedFile;
  /** The diagnostics with no location. */
  endProject(): PlacedDiagnostic[];
  /** Runs the native executable on a tsconfig, and writes nothing beside it. */
  runExecutable(tsconfig: string, options: Record<string, unknown>): Promise<PlacedDiagnostic[]>;
  /** Checks some files in a new checker. The line `focus` has a reading if it has any, and may have its limits lifted. */
  readGauges(program: ProbeProgram, files: string[], focus?: Place & { isLifted?: boolean }): Gauging;
}
