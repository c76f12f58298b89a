export type Outcome =
  | "resolved"
  | "too-deep"
  | "circular"
  | "too-complex"
  | "wrong-result"
  | "stack-overflow"
  | "timeout"
  | "out-of-memory"
  | "crash"
  | "error"
  | "unsupported";

export type Stage = "declaration" | "setup" | "type" | "path" | "comparison";

/** One variant, at one depth, on one compiler, in a checker that has seen nothing else. */
export interface ProbeResult {
  depth: number;
  outcome: Outcome;
  /** What the probe itself cost. `null` where it was not or cannot be measured. */
  instantiations: number | null;
  milliseconds: number;
}

export interface Failure {
  depth: number;
  outcome: Exclude<Outcome, "resolved">;
  /** The compiler's error code, where one decided the outcome. */
  code: number | null;
  /** `null` where the compiler did not answer or was not asked. */
  stage: Stage | null;
  message: string;
  /** The compiler did not answer, so the limit depends on the machine. */
  approximate: boolean;
}

/** A limit error that plain `tsc` reports in a file that the probe imports. */
export interface LimitError {
  /** From the working folder. */
  file: string;
  line: number;
  code: number;
  message: string;
}

/** What a variant gave for one of its fixed inputs. */
export interface CaseResult {
  name: string;
  outcome: Outcome;
  /** As a type is written, or the error. */
  result: string;
  /** Equal for results of the same structure. `null` where there is none, or it is too large to read. */
  digest: string | null;
  /** Those of evaluating the type and reading all of it. `null` where they cannot be counted. */
  instantiations: number | null;
  message?: string;
}

/** What a variant gave for a small input, as a baseline keeps it. */
export interface Example extends Pick<CaseResult, "result" | "digest"> {
  type: string;
}

/** What some types' source spells out, and generated inputs therefore use. */
export interface Literals {
  /** The fixed parts of template literal types. */
  separators: string[];
  strings: string[];
  numbers: number[];
  keys: string[];
  /** What else its conditional types test for, such as a `Map` or a function. */
  forms: string[];
}

/** What a variant gave for generated inputs, as a baseline keeps it. */
export interface GeneratedResults {
  /** Those of the source when it was recorded, from which the same inputs can be generated again. */
  literals: Literals;
  /** A digest of the inputs. */
  inputs: string;
  /** A character for each input, from its result's digest. */
  each: string;
  /** A digest of all the results. */
  all: string;
  /** From `check`: the smallest input whose result has changed, and what it gives now. */
  changed?: Omit<Example, "digest">;
}

/** One variant on one compiler. */
export interface Result {
  pattern: string;
  variant: string;
  compiler: string;
  /** Every probed depth up to this one resolved; 0 if the first fails. */
  deepest: number;
  /** The probe had `equals`. */
  verified: boolean;
  /** `null` at the ceiling. */
  failure: Failure | null;
  /** By depth. */
  probes: ProbeResult[];
  /** The variant's position in its pattern, from 0. */
  order: number;
  /** Past this depth an unverified type compiles but no longer follows its input. */
  levelsOff?: number;
  /** Those that did not decide `deepest`. */
  limitErrors?: LimitError[];
  /** Its result was read, inside constructors, type predicates and containers too. */
  readsSealed?: true;
  /** It has no input that grows, so its cases are its only findings. */
  hasOneDepth?: true;
  cases?: CaseResult[];
  /** From `baseline` and `check`. */
  examples?: Example[];
  generated?: GeneratedResults;
  /** Its results were read under `exactOptionalPropertyTypes`, with no `undefined` added to what is optional. */
  readsExactOptional?: true;
  /** From `baseline` and `check`: by depth, what the type costs without the probe's reading and assertions. */
  ownInstantiations?: Record<string, number>;
  /** For a part of a line: its size now. `deepest` is counted the same way. */
  current?: number;
  /** In a scan: the module to give `--from`. */
  from?: string;
  /** Each level multiplies its cost, or the size of its result. */
  isExponential?: true;
}

/** A recursive export for which a scan found no input, or a part of a line that has no limit to tell. */
export interface Unmeasured {
  name: string;
  reason: string;
}

/** A pattern or variant that is broken. */
export interface Problem {
  pattern: string;
  variant?: string;
  message: string;
}

/** What a shard is a slice of: the commit that was checked out, and a digest of the names of all shards' projects. */
export interface ShardedWhole {
  commit: string | null;
  projects: string;
}

export interface Shard {
  /** From 1. */
  index: number;
  total: number;
}

/** A limit and its counts, as a baseline holds them. */
export interface Limit
  extends Pick<Result, "cases" | "examples" | "generated" | "readsExactOptional" | "ownInstantiations"> {
  compiler: string;
  deepest: number;
  /** What happens one deeper; `null` at the ceiling. */
  outcome: Failure["outcome"] | null;
  code: number | null;
  /** By depth. */
  instantiations: Record<string, number>;
  levelsOff?: number;
  readsSealed?: true;
  /** Absent only in a baseline from before these and `levelsOff` were recorded. */
  limitErrors?: LimitError[];
  /** A digest of each limit error's source line, by which it is known again after it has moved. */
  limitErrorLines?: string[];
}

/** Worst first. */
export const CHANGE_KINDS = [
  "shallower",
  "result",
  "unmet",
  "levels-off",
  "limit-error",
  "under-min-depth",
  "gone",
  "dearer",
  "deeper",
  "cheaper",
  "new",
  "skipped",
] as const;

/** One way in which `check` found a variant changed. */
export interface Change {
  kind: (typeof CHANGE_KINDS)[number];
  fails: boolean;
  pattern: string;
  variant: string;
  compiler: string;
  before: Limit | null;
  after: Limit | null;
  /** For `dearer` and `cheaper`, where the counts differ most; for `under-min-depth`, the `minDepth`. */
  depth: number | null;
  /** The pattern file, from the working folder. */
  file: string | null;
  /** For `limit-error`, those that are new. */
  limitErrors?: LimitError[];
  /** The name of the case that has changed, or the type of the example. */
  case?: string;
  example?: string;
  /** For `result`: the old and the new. */
  results?: [string, string];
  /** For `dearer` and `cheaper`: the old count and the new. */
  counts?: [number, number];
  /** With `--base`, for `result`: the generated arguments alone. */
  input?: string;
  /** With `--base`, for `gone`: a new export that is declared in the same way. */
  renamedTo?: string;
  /** With `--base`, for an export: `file` and this are the place of the nearest edit that reaches it. */
  line?: number;
  /** It would fail, but for a commit's trailer. */
  isAccepted?: true;
}

export const ACCEPTING_TRAILERS = { change: "Accept-Type-Change", cost: "Accept-Type-Cost" } as const;

export type Acceptable = keyof typeof ACCEPTING_TRAILERS;

/** A limit error beside the type is an error for every user, and `minDepth` and `equals` are changed in their file. */
export const ACCEPTED_BY: Partial<Record<Change["kind"], Acceptable>> = {
  result: "change",
  shallower: "change",
  "levels-off": "change",
  gone: "change",
  dearer: "cost",
};

/** What `check --base` compared. */
export interface BaseSummary {
  revision: string;
  /** The full name of the merge base. */
  commit: string;
  /** Whether it took a package's recursive exports, or the variants of pattern files. */
  kind: "exports" | "variants";
  /** How many of those there are, and how many the change reaches. */
  total: number;
  reached: number;
  inputsCompared: number;
  /** Those whose results were not compared, or only in part. */
  uncompared: Unmeasured[];
  /** Generic exports that the change reaches, and that are left out as they are not recursive. */
  notRecursive: string[];
  /** The reason that each trailer gives. */
  accepted: Record<Acceptable, string | null>;
}

export interface CheckSummary {
  passed: boolean;
  /** For each measured compiler, the compilers that it was compared with. */
  comparisons: { compiler: string; with: string[] }[];
  /** Worst first. */
  changes: Change[];
  /** Commands to run next. */
  advice: { purpose: string; command: string }[];
  base?: BaseSummary;
}

/** An input, and what two types give for it. */
export interface Difference {
  input: string;
  results: [string, string];
}

/** A generated input, unless it has the name of a `case`, or the `depth` of the variants' own input. */
export interface Counterexample extends Difference {
  case?: string;
  depth?: number;
  /** It has other values for arguments that the user fixed. With those as written, no difference was found. */
  hasOtherArguments?: true;
}

/** How a variant compares with the first one of its pattern. Earlier releases wrote none of the optional fields. */
export interface Agreement {
  pattern?: string;
  compiler: string;
  variants: [string, string];
  /** The depths at which they gave identical results. */
  sameAt: number[];
  differsAt: number | null;
  counterexample?: Counterexample | null;
  /** The generated inputs that both took. */
  inputsCompared?: number;
  casesCompared?: number;
  /** On `any`, `never`, unions and the like. They are sought only where no generated input is a counterexample. */
  edgeDifferences?: Difference[];
  /** The arguments that are no `Input`, by whether other values were tried in their place. */
  fixedArguments?: { varied: string[]; kept: string[] };
  /** Why some generated inputs were not compared, as when time ran out. */
  unanswered?: string;
}

export interface Report {
  formatVersion: 1;
  results: Result[];
  problems: Problem[];
  warnings: string[];
  /** Present if exactly these depths were probed, with no search. */
  depths?: number[];
  shard?: Shard;
  /** Present if the run was interrupted: the searches that it cut short, and how deep each had resolved. */
  unfinished?: Pick<Result, "pattern" | "variant" | "compiler" | "deepest" | "order">[];
  check?: CheckSummary;
  agreements?: Agreement[];
  /** Present in the report of a line, whose results are its parts. */
  place?: string;
  /** Present in the reports of a scan and of a line. */
  unmeasured?: Unmeasured[];
  /** For a line: how many parts its types do not depend on, and how many more there were than are measured. */
  otherParts?: { idle: number; untried: number };
  /** In a scan: the command that explains its first row. */
  explain?: string;
}
