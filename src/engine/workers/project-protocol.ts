// What is asked of a compiler that checks a whole project, or whose counters are read.

import type { Gauges } from "../../model/gauges.js";
import type { Place, PlacedDiagnostic, ProbeProgram, Span } from "../../model/program.js";
import type { FileCost, Focus, Gauging, LineCost, LineReading } from "../../model/readings.js";
import type { FileGraph } from "../../source/file-graph.js";

export interface BegunProject {
  /** Those that `tsc` checks, in its order. */
  files: string[];
  /** With any of these, `tsc` checks no types. */
  syntaxErrors: PlacedDiagnostic[];
  limits: Gauges;
}

export interface CheckedFile {
  diagnostics: PlacedDiagnostic[];
  milliseconds: number;
  /** Of the project so far, where the compiler's API counts them. */
  instantiations: number | null;
  /** Only from a gauged compiler: the errors that comments hide, the lines whose readings have risen, and the slowest. */
  suppressed: PlacedDiagnostic[];
  readings: LineReading[];
  costs: LineCost[];
  fileCosts: FileCost[];
}

/** A tsconfig and its options as they stand, or a program for which one has to be written. */
export type ExecutableProject = { tsconfig: string; options: Record<string, unknown> } | { program: ProbeProgram };

export interface ExecutableRun {
  diagnostics: PlacedDiagnostic[];
  /** The time of the check alone. Absent where an error kept it from checking any type. */
  milliseconds?: number;
}

export interface ProjectRequests {
  /** Lines whose share of a limit is under `floor` are not reported. */
  beginProject(program: ProbeProgram, floor: number): BegunProject;
  /** One step of the project that was begun. */
  checkFile(file: string, step: "types" | "declarations"): CheckedFile;
  /** Reads a part of the project that was begun, in a checker that has seen nothing else. */
  readAlone(file: string, span: Span): LineReading[];
  /** Of the project that was begun, without its packages. */
  fileGraph(): FileGraph;
  /** Of the project that was checked: the lines that are not cheap, and how many others reuse most of their work. */
  sharers(): (Place & { sharedWith: number })[];
  /** The diagnostics with no location. */
  endProject(): PlacedDiagnostic[];
  /** Runs the native executable on a tsconfig, and writes nothing beside it. */
  runExecutable(project: ExecutableProject): Promise<ExecutableRun>;
  /** Checks some files in a new checker. The line `focus` has a reading if it has any, and may have its limits lifted. */
  readGauges(program: ProbeProgram, files: string[], focus?: Focus): Gauging;
}
