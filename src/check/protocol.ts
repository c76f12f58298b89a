// What a compiler process is asked and what it answers. The same for every kind of compiler.

import type { ConfigReading, Diagnostic, ProbeProgram, ProgramInput, Span } from "../model/program.js";
import type { Sealed } from "../source/open-program.js";
import type { ReachedFile, UnresolvedImport } from "../source/reach.js";
import type { ProjectRequests } from "./project-protocol.js";

/** Where a result holds parts that came from the input, as found at two small depths. */
export interface ReadingPlan {
  /** How many levels of objects there are at each of the two depths. Absent where they do not end. */
  levels?: [shallow: number, deep: number];
  /** Properties whose objects are the same whatever the input. */
  idleKeys: string[];
  holders: ("array" | "promise" | "function")[];
  /** The further holders that the input shows in. */
  sealed?: Sealed[];
  /** The input may show in a place that is not read, such as an overload other than the last. */
  hasUnread?: boolean;
  /** It holds an `any`, which would absorb the objects beside it. */
  hasAny?: boolean;
  /** Read as for a baseline whose entry has no `readsSealed`. */
  keepsSealed?: boolean;
}

/** A result, read through the compiler's API so that the reading costs nothing. */
export interface ResultSample {
  /** The instantiations and comparisons that it took. */
  work: number;
  /** The same for results of the same structure. */
  fingerprint: string;
  /** How many types it holds, with each member of a union. */
  size: number;
  /** It holds what the compiler leaves where it gives up. */
  holdsError: boolean;
  /** Where `counts` asked for it: the instantiations that code which reads the result would take. */
  instantiations?: number;
}

export interface SampleRequest {
  path: (string | number)[];
  plan: ReadingPlan;
  /** Read all of it, and not only what the plan says came from the input. */
  readsAll?: boolean;
  counts?: boolean;
}

/** The aliases in a sample's text, by name. */
export const SAMPLE_NAMES = { result: "__Result", setupStart: "__SetupStart" } as const;

export interface Inspection {
  reached: ReachedFile[];
  unresolved: UnresolvedImport[];
  /** Global types that a declaration file names and nothing declares. With `skipLibCheck` they are silently `any`. */
  unknownGlobals: string[];
  syntaxErrors: Diagnostic[];
  /** Every file in the program but the compiler's own libraries. */
  files: string[];
  /** Those that the probe imports, directly or not, and that `tsc` checks. */
  importedFiles: string[];
}

/** Which files besides the probe are checked, and which of their errors have nothing to do with it. */
export interface CheckScope {
  checkedFiles: string[];
  /** All that hold a declaration that the probe depends on. */
  reachedFiles: string[];
  unrelated: { file: string; start: number }[];
}

/** Some probes of one variant. */
export interface CountJob {
  program: ProbeProgram;
  scope: CheckScope;
  probes: string[];
}

export interface CheckAnswer {
  diagnostics: Diagnostic[];
  instantiations: number | null;
  milliseconds: number;
}

/** A generic type, a function or a variable that a module exports. */
export interface ExportedType {
  /** The position of the module among the probe's imports. */
  module: number;
  /** With its namespaces: `Text.Split`. */
  name: string;
  /** Where its declaration ends. */
  file: string;
  end: number;
  isValue?: true;
}

/** A result that was read in full. */
export interface Description {
  /** As it would be written, with its unions sorted. A long one is cut short. */
  text: string;
  /** Equal for results of the same structure, on any compiler. `null` where it is too large to read, or endless. */
  digest: string | null;
  /** It holds what the compiler leaves where it gives up. */
  holdsError: boolean;
  /** It holds an intersection of objects, which the text and the digest take for one object. */
  holdsIntersection: boolean;
}

/** One of many expressions that are tried in one checker. */
export interface Trial {
  work: number;
  /** The result is `never`, `any` or `unknown`. */
  isEmpty: boolean;
  /** Of the result, where that is a union. */
  members: number;
}

export interface DescribeRequest {
  /** A result that holds more gets no digest. */
  mostTypes: number;
  /** Leave a type with a diagnostic unread. A native compiler would run to its limit a second time. */
  skipsErrors?: boolean;
  /** Read as for a baseline whose entry has no `readsExactOptional`. */
  addsUndefined?: boolean;
}

export interface DescribedTrial {
  description: Description;
  diagnostics: Diagnostic[];
}

export interface Requests extends ProjectRequests {
  /** `null` where the compiler's API cannot tell all of it. */
  readConfig(file: string): ConfigReading | null;

  /** The exports of each module that the probe imports; `null` where it does not resolve. */
  exports(program: ProbeProgram): (string[] | null)[];
  /** Each once, under the first name that it is found by. */
  exportedTypes(program: ProbeProgram): ExportedType[];
  /** For each constraint, whether each of the aliases after the mark meets it. */
  fitting(program: ProbeProgram, constraints: (Span & { file: string })[]): boolean[][];
  /** Evaluates and reads each alias after the mark, in order. */
  trials(program: ProbeProgram): Trial[];
  /** Checks each alias after the mark, and reads it in full. */
  describe(program: ProbeProgram, request: DescribeRequest): DescribedTrial[];
  /** Only reads the files, so that a check after it is timed for its own work. */
  load(program: ProgramInput): void;
  /** `alsoImported` count as imported, though the probe does not name them. */
  inspect(program: ProbeProgram, alsoImported?: string[]): Inspection;
  /** `declares` asks for the probe's declaration diagnostics too, where the options emit declarations. */
  check(program: ProbeProgram, checkedFiles: string[], declares?: boolean): CheckAnswer;
  /** All that `tsc` reports in some files. The probe is not checked. */
  diagnose(program: ProbeProgram, files: string[]): Diagnostic[];
  /** The probe's last two statements are namespaces, with the same type at a shallow and a deeper depth. */
  planReading(program: ProbeProgram, keepsSealed: boolean): ReadingPlan;
  /** `null` where the result is too large to read, or the compiler does not count. */
  sample(program: ProbeProgram, request: SampleRequest): ResultSample | null;
  /** The instantiations of some probes, for a compiler whose `check` cannot give them. */
  count(jobs: CountJob[]): Promise<number[][]>;
  /** The files, by relative path, of a folder where a probe of this variant checks the same anywhere. */
  extract(program: ProbeProgram, scope: CheckScope, probe: string, declares: boolean): Promise<Record<string, string>>;
}

export type Answer<Name extends keyof Requests> = Awaited<ReturnType<Requests[Name]>>;

/** How a compiler can fail to answer. */
export interface NoAnswer {
  outcome: "stack-overflow" | "timeout" | "out-of-memory" | "crash";
  message: string;
}

export interface WorkerSettings {
  folder: string;
  executable?: string;
  /** Load a copy of the compiler whose counters can be read. */
  gauged?: boolean;
  standsInFor?: string;
  memoryMb: number;
  parentPid: number;
  /** A folder that the worker may create, and that goes when it does. */
  scratchFolder: string;
  bytecodeFolder: string;
}

export type WorkerReply = { answer: unknown; residentMb: number } | { thrown: string };

/** What the watchdog writes to standard error before it ends its process. */
export const OVER_MEMORY = "recurse-bench: out of memory";

export type Ask = <Name extends keyof Requests>(
  name: Name,
  ...args: Parameters<Requests[Name]>
) => Promise<Answer<Name>>;
