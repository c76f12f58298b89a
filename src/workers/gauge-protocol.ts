// What is asked of a compiler that checks a whole project, or whose counters are read.
import type { CycleStep, Declared, GaugeName, Gauges, StackFrame } from "../model/gauges.js";
import type { Diagnostic, ProbeProgram, Span } from "./protocol.js";

/** A diagnostic as `tsc` prints it. One with no location has no file. */
export interface PlacedDiagnostic extends Omit<Diagnostic, "start"> {
  line: number;
  column: number;
}

export interface Place {
  file: string;
  line: number;
}

/** What the counters showed while one line was checked. */
export interface LineReading extends Place {
  column: number;
  gauges: Gauges;
  /** The one that hit its limit first, else the one that came nearest. */
  gauge: GaugeName;
  isHit: boolean;
  /** The last line of what was being checked when it hit. */
  lastLine: number;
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
  /** How many types were compared with each other to reduce a union. */
  reducedTypes?: number;
  cycle?: CycleStep[];
}

export interface Gauging {
  limits: Gauges;
  /** Those that hit a limit, gave up or came nearest. */
  readings: DetailedReading[];
  circles: Circle[];
  diagnostics: PlacedDiagnostic[];
  /** Even the lifted limit was hit. */
  isEndless: boolean;
}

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
