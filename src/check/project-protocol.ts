// What is asked of a compiler about a project. `engine/components/translation.ts` must have an entry for each request.

import type { Gauges } from "../model/gauges.js";
import type { Diagnostic, Place, PlacedDiagnostic, ProgramInput, Span } from "../model/program.js";
import type { FileCost, Focus, Gauging, LineCost, LineReading, WorkLimit } from "../model/readings.js";
import type { Augmentation } from "../source/augmentations.js";
import type { FileGraph } from "../source/file-graph.js";
import type { Looseness, TypeQuestion } from "../source/questions.js";
import type { WrittenType } from "../source/spelling.js";
import type { OwnCode, SyntaxNode, SyntaxOutline } from "../source/tree.js";

interface CheckPlan {
  /** The files to check. Without them, all that `tsc` checks. */
  files?: string[];
  /** Only this span of the first file, on a copy with gauges. */
  only?: Span;
  /** With `only`: stop at a limit of the compiler, or after this much work. */
  stopAfter?: WorkLimit;
  /** On a copy with gauges, lines at this share of a limit or more get a reading. Without it, none does. */
  lowestShare?: number;
  /** Give the cost of every statement, on a native compiler or a copy with gauges. */
  everyStatement?: boolean;
}

interface BegunCheck {
  /** In the order of checking. */
  files: string[];
  /** With any of these, `tsc` checks no types. */
  syntaxErrors: PlacedDiagnostic[];
  limits: Gauges;
  /** Those that making the checker took, where the compiler's API counts them. */
  instantiations: number | null;
}

export interface CheckedFile {
  /** By `stopAfter`. The checker cannot go on. */
  wasStopped?: boolean;
  diagnostics: PlacedDiagnostic[];
  milliseconds: number;
  /** Of the check so far, where the compiler's API counts them. */
  instantiations: number | null;
  /** Only from a copy with gauges: errors that comments hide, lines whose readings have risen, and the slowest. */
  hiddenErrors: PlacedDiagnostic[];
  readings: LineReading[];
  costs: LineCost[];
  fileCosts: FileCost[];
}

/** A line that is not cheap, and how many others reuse most of its work. */
export type Sharer = Place & { sharedWith: number };

/** The steps of one check, which all go to one process. */
export interface CheckSteps {
  refusals(program: ProgramInput): Diagnostic[];
  /** Opens the program, with a checker that has seen nothing. */
  beginCheck(program: ProgramInput, plan: CheckPlan): BegunCheck;
  checkFile(file: string, step: "types" | "declarations"): CheckedFile;
  /** Gives the diagnostics with no location. */
  endCheck(): { diagnostics: PlacedDiagnostic[]; sharers: Sharer[] };
  /** Reads a part of the open program, in a checker that has seen nothing else. */
  readAlone(file: string, span: Span): LineReading[];
}

export interface ResolvedImport extends Span {
  file: string;
  specifier: string;
  target: string;
}

export interface Extracted {
  /** Texts by relative path. */
  files: Record<string, string>;
  compilerOptions: Record<string, unknown>;
  /** In the order of checking. */
  sources: string[];
  /** The relative path of each original file. */
  places: Record<string, string>;
}

/** What can be asked about a program without checking it. */
export interface Questions {
  /** Every file but the compiler's own libraries, in the order of checking. */
  fileNames(program: ProgramInput): string[];
  /** The files that declare something for files that never import them, in the same order. */
  ambientFiles(program: ProgramInput): string[];
  fileGraph(program: ProgramInput): FileGraph;
  /** The imports in some files that resolve. */
  importsIn(program: ProgramInput, files: string[]): ResolvedImport[];
  augmentations(program: ProgramInput): Augmentation[];
  /** The statements at some lines, and the user's declarations that they lead to. `null` for a file that is not there. */
  ownCode(program: ProgramInput, file: string, lines: number[]): OwnCode | null;
  /** The declarations that the statements at some lines depend on, and a probe if there is one. */
  outline(program: ProgramInput, lines?: Place[]): SyntaxOutline;
  syntaxOf(program: ProgramInput, file: string): SyntaxNode;
  askTypes(program: ProgramInput, questions: TypeQuestion[]): WrittenType[][];
  looseness(program: ProgramInput, file: string, span: Span): Looseness[];
  /** On a copy with gauges, checks some files and tells what was open at each peak. `focus` may have its limits lifted. */
  readGauges(program: ProgramInput, files: string[], focus?: Focus): Gauging;
  /** Some files and all that they import, as a project of their own in which only they are checked. */
  extractFiles(program: ProgramInput, files: string[], withAllTypes: boolean): Promise<Extracted>;
  /** The instantiations of that project, on a native compiler. */
  countFiles(program: ProgramInput, files: string[]): Promise<number | null>;
  /** All that the statement at a line depends on, and then that statement, as the two halves of one module. */
  bundle(program: ProgramInput, place: Place): Promise<[before: string, statement: string]>;
}

export type ProjectRequests = CheckSteps & Questions;
