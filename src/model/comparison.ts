// The report of `compare`. Its files are paths from the working folder, as the working tree names them.

import type { Place } from "./program.js";
import type { Shard, ShardedWhole } from "./report.js";
import type { ClassicApiUser, OptionEdit, PeerConflict } from "./upgrade.js";

/** What one side adds up to, as `tsc --extendedDiagnostics` gives it with one checker. */
export interface Totals {
  compiler: string;
  /** `null` where the check did not come to its end, or the compiler does not count them. */
  instantiations: number | null;
  types: number | null;
  /** Of checking alone. */
  milliseconds: number;
  /** `null` where the check did not come to its end. */
  errors: number | null;
}

export interface ReportedError {
  /** `null` for an error that has no place. */
  file: string | null;
  line: number;
  column: number;
  /** 0 for an error of a framework's own, which has no TypeScript code. */
  code: number;
  /** The first line of the compiler's message. */
  message: string;
  /** The rest of it. */
  details?: string;
}

interface RefusedOption extends ReportedError {
  option?: string;
}

/** One hunk, or a whole file that was added, deleted or renamed. */
export interface EditChange extends Place {
  kind: "edit";
  /** Absent for a hunk. */
  wholeFile?: "added" | "deleted" | "renamed";
  /** The first lines of each side. */
  removed: string[];
  added: string[];
}

export interface PackageChange {
  kind: "package";
  name: string;
  /** `null` for a package that is new, or gone. */
  from: string | null;
  to: string | null;
}

export type Change = EditChange | PackageChange;

/** `isRestorable` is for a default that a tsconfig can set back. */
export type CompilerChange =
  { kind: "option"; name: string; isRestorable?: true } | { kind: "compiler"; since: string | null };

/** What goes when a cause is undone. */
export interface Effect {
  errors: ReportedError[];
  /** The part of the growth. */
  instantiations?: number;
  /** The project's count without it. */
  instantiationsWithout?: number;
  /** The check comes to its end again. */
  hang?: true;
}

export type ComparisonCause = (Change | CompilerChange) &
  Effect & {
    /** Further changes that were undone along with it, as undoing it alone was not enough or did not compile. */
    undoneWith?: Change[];
    /** Changes that it needs in order to have its effect. Undoing them in its place works too. */
    togetherWith?: Change[];
    /** For a change of compiler: what is different now, such as "strict is now on by default". */
    description?: string;
    /** It is a new statement, and `instantiations` is its own count. Nothing was undone to find it. */
    isNewCode?: true;
    /** For a package: its other releases that the compiler still reads, and clauses on the peers that do not fit it. */
    otherCopies?: string[];
    peers?: string[];
  };

export const isChange = (cause: ComparisonCause): cause is ComparisonCause & Change =>
  cause.kind === "edit" || cause.kind === "package";

/** A statement whose cost has changed. One that is gone has the place where it was. */
export interface ChangedLine extends Place {
  before: number;
  after: number;
  /** The command that looks for a saving there. */
  explain?: string;
}

/** The compiler gives no answer, where it did before. */
export interface Hang extends Partial<Place> {
  project: string;
  message: string;
  explain?: string;
}

export interface UpgradePatch {
  /** Where it was saved. Absent where there is nothing to edit. */
  file?: string;
  /** The command that applies it, and the folder to run that in where it is not the working one. */
  apply?: string;
  applyIn?: string;
  edits: OptionEdit[];
  /** The errors that are still new with the patch. */
  errorsLeft: ReportedError[];
  /** How many output files were found to stay in their places. Absent where no project writes any. */
  sameOutputFiles?: number;
  /** Sentences on what no edit of a tsconfig can do, and on what could not be proved. */
  byHand: string[];
}

/** The two parts of a growth, in instantiations. They add up to it. */
export interface Growth {
  untouchedCode: number;
  newCode: number;
}

/** What fails the gate: untouched code that got costlier, one new or edited statement, or all of those together. */
export type CostFault = { instantiations: number } & (
  | { kind: "untouched" | "newCode" }
  | ({ kind: "statement" } & Place)
);

export type LessChecked =
  { kind: "option"; name: string } | { kind: "files"; files: string[] } | { kind: "nocheck"; file: string };

/** What `skipLibCheck` did for a project whose hang or new errors may lie in the declarations of packages. */
export interface SkipLibCheck {
  project: string;
  clearsErrors: number;
  /** Absent where there was no hang. */
  endsHang?: boolean;
}

/** Something that the reader can do about a failure, or about what went unchecked. */
export interface NextStep {
  text: string;
  command?: string;
}

export interface ProjectTotals {
  tsconfig: string;
  /** `null` for a project that is new. */
  before: Totals | null;
  after: Totals;
  /** Its count has grown by more than the gate allows. */
  hasGrown: boolean;
  /** Where the growth was split by statement. `statements` counts the new and edited ones that have added anything. */
  growth?: Growth & { statements: number; costliest: number; faults: CostFault[] };
}

export interface ComparisonReport {
  formatVersion: 1;
  /** With `--base`: the revision as it was given, and the merge base. */
  base?: { revision: string; commit: string };
  /** The values of `--ts` and `--with`. */
  ts?: string;
  with?: string[];
  /** The value of `--prepare`. */
  prepare?: string;
  shard?: Shard;
  shardOf?: ShardedWhole;
  /** The sums over `projects`. */
  before: Totals;
  after: Totals;
  projects: ProjectTotals[];
  newErrors: ReportedError[];
  /** With their places before the change. */
  goneErrors: ReportedError[];
  refusedOptions: RefusedOption[];
  hangs: Hang[];
  /** Largest first. */
  causes: ComparisonCause[];
  /** The largest change first. */
  lines: ChangedLine[];
  /** The sum over the projects that have one. The next three are absent from the reports of earlier releases. */
  growth?: Growth | null;
  /** The reason that an `Accept-Type-Cost` trailer gives. */
  accepted?: string | null;
  lessChecked?: LessChecked[];
  skipLibCheck?: SkipLibCheck[];
  nextSteps?: NextStep[];
  /** Where the compiler changes. */
  peerConflicts?: PeerConflict[];
  classicApiUsers?: ClassicApiUser[];
  /** With `--patch`. */
  patch?: UpgradePatch;
  /** Sentences that belong to the answer, such as which files the base took from the working tree. */
  notes: string[];
  warnings: string[];
  /** Something was not checked. The gate's reasons say what. */
  incomplete?: true;
  gate: {
    passed: boolean;
    tolerance: number;
    /** A total that grows by more than the tolerance is split by statement, and does not fail by itself. */
    isByStatement?: boolean;
    reasons: string[];
    /** How many of the reasons, from the first, are findings. The others are things that went unchecked. */
    failures: number;
  };
}

export function keyOfError({ file, line, column, code, message }: ReportedError): string {
  return JSON.stringify([file, line, column, code, message]);
}
