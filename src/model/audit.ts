import { type CycleStep, type Gauges, repeatedIn, type StackFrame } from "./gauges.js";
import type { GaugeName } from "./limits.js";
import type { Place } from "./program.js";
import type { FileCost, LineCost } from "./readings.js";
import type { Failure, Shard, ShardedWhole } from "./report.js";

export interface LineError {
  outcome: Failure["outcome"];
  /** `null` where the compiler did not answer. */
  code: number | null;
  message: string;
}

export interface AuditLine {
  /** From the working folder. */
  file: string;
  line: number;
  column: number;
  error: LineError | null;
  /** `null` where the line could not be gauged. */
  gauges: Gauges | null;
  /** The gauge that gives it its share. */
  gauge: GaugeName | null;
  share: number;
  /** With the limit lifted. `null` with no error, or where lifting gave no answer. */
  needs: number | "endless" | null;
  /** Open at the peak, outermost first. */
  stack: StackFrame[];
  /** The stack with the limit lifted, where that is enough. */
  neededStack?: StackFrame[];
  /** Where it does not end because its input refers to itself. */
  cycle?: CycleStep[];
  /** A limit error that a comment hides, or that a framework's checker loses in generated code. */
  suppressed?: LineError & { isLost?: true };
  /** A comparison of these two types stopped looking, and assumed success. */
  gaveUp?: { source: string; target: string; depth: number };
  /** It fails alone, and passes only after another line has filled the cache. */
  orderDependent?: true;
  /** The part of its code that can grow least. */
  room?: { part: string; current: number; deepest: number };
  /** With `--against`: the other compiler has no limit error here. */
  isNew?: boolean;
  /** Further lines with the same cause and no error. */
  others?: { file: string; line: number; share: number }[];
}

/** What `--changed` made of each project. */
export interface ChangeScope {
  /** The commit that the working tree was compared with. */
  commit: string;
  /** `reason` completes "as …". `wholeReason` says why every file was gauged, and not only those that import a change. */
  checked: { project: string; reason: string; wholeReason?: string }[];
  /** The projects whose compiler reads only files that are unchanged. */
  skipped: string[];
}

export interface AuditReport {
  formatVersion: 1;
  /** It gave the errors. */
  compiler: string;
  /** It gave the gauges. */
  gaugedWith: string | null;
  limits: Gauges;
  /** The tsconfigs. */
  projects: string[];
  checkedFiles: number;
  ordinaryErrors: number;
  /** The sum of what `tsc --diagnostics` counts in each project. Absent where one has no count. */
  instantiations?: number;
  /** The compiler's time for checking, and the copy's. */
  checkMilliseconds: number;
  gaugedMilliseconds?: number;
  /** With `--changed`: the git revision. */
  changedSince?: string;
  changes?: ChangeScope;
  /** What the tsconfigs include, and was not checked or not gauged. */
  unchecked?: { file: string; reason: string }[];
  /** The most expensive statements in the copy, each without those inside it. */
  slowest?: LineCost[];
  /** What each file's statements cost in the copy. */
  costs?: FileCost[];
  /** With `--shard`. */
  shard?: Shard;
  shardOf?: ShardedWhole;
  /** Those with an error first, then by share. */
  lines: AuditLine[];
  /** Findings that `--top` left out. */
  omitted: number;
  warnings: string[];
  /** Some of the project was not checked. The warnings say why. */
  incomplete?: true;
  /** The command that explains the first line. */
  explain?: string;
  /** The command that looks for a saving at an expensive line. */
  cheapen?: Place & { command: string };
  gate?: {
    passed: boolean;
    failAt?: number;
    against?: string;
    againstMilliseconds?: number;
    reasons: string[];
    /** With `--against`: sentences on refused options and new ordinary errors, which do not fail this gate. */
    notes?: string[];
  };
}

/** The same for lines with one cause. A line with no stack has a cause of its own. */
export function causeKey({
  file,
  line,
  error,
  gauge,
  stack,
  suppressed,
  gaveUp,
  isNew,
  cycle,
  orderDependent,
}: AuditLine): string {
  const repeated = repeatedIn(stack).filter(({ count }) => count > 1);
  const names = (repeated.length > 0 ? repeated : stack.slice(0, 2))
    .map((frame) => `${frame.file} ${frame.name}`)
    .sort();
  const kind = [error?.outcome, Boolean(suppressed), isNew, orderDependent, cycle?.[0]?.name];
  if (gaveUp) return JSON.stringify([...kind, "gave up", gaveUp.target]);
  return JSON.stringify([...kind, gauge, names.length > 0 ? names : [file, line]]);
}
