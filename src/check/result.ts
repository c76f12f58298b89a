// What a check found, what it did not get to, and how it ended.

import type { LineError } from "../model/audit.js";
import type { Gauges } from "../model/gauges.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import type { FileCost, LineCost, LineReading } from "../model/readings.js";
import type { NoAnswer } from "./protocol.js";
import type { FileTexts, Method, ProjectState, Scope } from "./state.js";

/** The compiler gave no answer. Where it had got to is known only in part, and the line only from a copy with gauges. */
export interface CompilerFailure extends Partial<Place> {
  kind: NoAnswer["outcome"];
  message: string;
}

/** `stopped` is for a statement that met a limit or did more than its scope allows. */
export type Ending = { kind: "finished" | "cancelled" | "stopped" } | CompilerFailure;

export interface CheckCost {
  /** Of checking alone, without reading the files. For a check that did not finish, of all the time that it ran. */
  milliseconds: number;
  /** `null` where they were not counted. */
  instantiations: number | null;
  /** The method `tsc` counts types too, and says what did the counting. */
  types?: number;
  countedBy?: "tsc" | "several checkers" | "api";
  /** With gauges, the most expensive statements of each file. With the method `statements`, all that cost anything. */
  byStatement: LineCost[];
  byFile: FileCost[];
}

export interface CheckResult {
  /** The version that did the check, which with gauges may be a stand-in. */
  compiler: string;
  method: Method;
  scope: Scope | undefined;
  ending: Ending;
  /** What the compiler has against the options. Only the scope `options` and the method `tsc` look for these. */
  optionErrors: PlacedDiagnostic[];
  /** With any of these, no types were checked. */
  syntaxErrors: PlacedDiagnostic[];
  diagnostics: PlacedDiagnostic[];
  /** Errors that no tool prints: those that a framework's checker loses, and with gauges those that a comment hides. */
  hiddenErrors: PlacedDiagnostic[];
  checkedFiles: string[];
  /** The files of the scope that the check did not get through. */
  unreachedFiles: string[];
  /** With the method `tsc`: every file of the program, the standard libraries among them. */
  programFiles?: string[];
  /** Those that were written in place. */
  outputFiles?: string[];
  /** With the scope `output`. */
  outputTexts?: FileTexts;
  cost: CheckCost;
  /** With gauges: the compiler's limits, and how near each line came to them. */
  limits: Gauges;
  readings: LineReading[];
  /** The projects that it refers to were read from their sources, and not from what a build wrote. */
  readReferencesFromSource: boolean;
  /** With the method `tsc`, what checked the components. `api` stands in for a checker that is missing or cannot run. */
  componentChecker?: "vue-tsc" | "svelte-check" | "api";
  /** The project's own checker is installed, and cannot run. A clause that says why. */
  toolFailure?: string;
}

/** A result with nothing in it yet. */
export function emptyResult({ compiler, method = "api", scope }: ProjectState): CheckResult {
  return {
    compiler: compiler.version,
    method,
    scope,
    ending: { kind: "finished" },
    optionErrors: [],
    syntaxErrors: [],
    diagnostics: [],
    hiddenErrors: [],
    checkedFiles: [],
    unreachedFiles: [],
    cost: { milliseconds: 0, instantiations: null, byStatement: [], byFile: [] },
    limits: {},
    readings: [],
    readReferencesFromSource: false,
  };
}

export const isFinished = ({ ending }: { ending: Ending }): boolean => ending.kind === "finished";

/** An error in the syntax or in the options ends a check before it gets to the types. */
export function checkedTypes(result: CheckResult): boolean {
  return isFinished(result) && result.syntaxErrors.length === 0 && result.unreachedFiles.length === 0;
}

/** How the compiler failed to answer, if it did. */
export function failureOf({ ending }: { ending: Ending }): CompilerFailure | undefined {
  return "message" in ending ? ending : undefined;
}

/** A failure to answer, in the form that reports give to every error. */
export function errorOfFailure({ kind, message }: CompilerFailure): LineError {
  return { outcome: kind, code: null, message };
}

/** All that `tsc` would print. */
export function errorsOf({ optionErrors, syntaxErrors, diagnostics }: CheckResult): PlacedDiagnostic[] {
  return [...optionErrors, ...syntaxErrors, ...diagnostics];
}
