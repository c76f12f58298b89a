// Compares two results. An error is the same if it has the same code at the same spot, followed through the changes.

import { LIMITS, limitIn, limitsWithCode } from "../model/limits.js";
import type { Diagnostic, PlacedDiagnostic, Span } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { groupBy } from "../support/collections.js";
import type { CheckResult } from "./result.js";
import { checkedTypes, errorsOf } from "./result.js";

/** How the files of the second state came from those of the first. */
export interface FileChanges {
  /** With the first state's names and offsets. */
  edits?: FileEdit[];
  /** The new name of each file that has one. */
  renames?: Record<string, string>;
  /** Files and folders that are gone, or whose whole content is another. */
  removed?: string[];
}

type Comparable = Diagnostic & { lineText?: string };

export interface ErrorChanges<Entry = PlacedDiagnostic> {
  newErrors: Entry[];
  goneErrors: Entry[];
}

export interface BeforeAndAfter {
  before: number;
  after: number;
}

export interface Comparison extends ErrorChanges {
  /** Both checks came to their end. If not, an error may seem new or gone only because one did not get to it. */
  isComplete: boolean;
  /** Absent unless both checks came to their end and were counted in the same way. */
  instantiations?: BeforeAndAfter;
  milliseconds: BeforeAndAfter;
}

/** The first and the last offset that a spot may have become. They differ where its own text was replaced. */
interface Spot extends Span {
  file: string | undefined;
  /** Its text was replaced or removed, so it may stand somewhere else now. */
  wasTouched: boolean;
}

/** A limit error goes by its limit, wherever in its chain that is named. 7.x has split TS2589 into several codes. */
function kindOf(error: Comparable): number {
  const { code } = limitIn(error) ?? error;
  return limitsWithCode(code).includes("nesting") ? LIMITS.nesting.codes[0] : code;
}

function follow({ file, start }: Comparable, editsByFile: Map<string, FileEdit[]>, changes: FileChanges): Spot {
  if (file === undefined) return { file, start, end: start, wasTouched: false };
  const isRemoved = changes.removed?.some((removed) => file === removed || file.startsWith(`${removed}/`)) ?? false;
  const newName = changes.renames?.[file] ?? file;
  let growth = 0;
  let from: number | undefined;
  let to: number | undefined;
  let wasTouched = isRemoved;
  for (const edit of editsByFile.get(file) ?? []) {
    if (edit.start > start) break;
    const newStart = edit.start + growth;
    growth += edit.text.length - (edit.end - edit.start);
    // Text that is put right before the spot, such as a parenthesis, may now be where the error starts.
    const isInsertedHere = edit.start === start && edit.end === start;
    if (isInsertedHere) from ??= newStart;
    else if (start < edit.end) {
      from ??= newStart;
      to = newStart + Math.max(0, edit.text.length - 1);
      wasTouched = true;
    }
  }
  return { file: newName, start: from ?? start + growth, end: to ?? start + growth, wasTouched };
}

/** Takes from `before` and `after` each pair that matches. An error is in one pair at most. */
function removePairs<Old>(
  before: Set<Old>,
  after: Set<Comparable>,
  matches: (old: Old, error: Comparable) => boolean,
): void {
  for (const old of before) {
    for (const error of after) {
      if (!matches(old, error)) continue;
      before.delete(old);
      after.delete(error);
      break;
    }
  }
}

interface FollowedError {
  error: Comparable;
  spot: Spot;
}

function isAtSpot({ spot }: FollowedError, { file, start }: Comparable): boolean {
  return file === spot.file && spot.start <= start && start <= spot.end;
}

function isAtSpotWithSameWords(old: FollowedError, error: Comparable): boolean {
  return isAtSpot(old, error) && old.error.message === error.message;
}

/** Its line was cut out in one place, and stands unchanged in another. */
function hasMoved(old: FollowedError, error: Comparable): boolean {
  return old.spot.wasTouched && old.error.lineText === error.lineText && old.error.message === error.message;
}

/** An error with no place, or one about an option, has only its words to be known by. */
function isAtSpotInSource(old: FollowedError, error: Comparable): boolean {
  return error.file !== undefined && isAtSpot(old, error);
}

export function compareErrors<Entry extends Comparable>(
  before: Entry[],
  after: Entry[],
  changes: FileChanges = {},
): ErrorChanges<Entry> {
  const sorted = (changes.edits ?? []).toSorted((a, b) => a.start - b.start || a.end - b.end);
  const editsByFile = groupBy(sorted, ({ file }) => file);
  const afterByKind = groupBy(after, kindOf);
  const unmatched = new Set<Comparable>();
  const kept = new Set<Comparable>();
  for (const [kind, errors] of groupBy(before, kindOf)) {
    const olds = new Set(errors.map((error) => ({ error, spot: follow(error, editsByFile, changes) })));
    const news = new Set(afterByKind.get(kind));
    // The surest matches come first, so that a looser one cannot take their errors.
    for (const matches of [isAtSpotWithSameWords, hasMoved, isAtSpotInSource]) removePairs(olds, news, matches);
    for (const { error } of olds) unmatched.add(error);
    for (const error of afterByKind.get(kind) ?? []) if (!news.has(error)) kept.add(error);
  }
  return {
    newErrors: after.filter((error) => !kept.has(error)),
    goneErrors: before.filter((error) => unmatched.has(error)),
  };
}

/** Throws for two results that were not made in the same way, since any difference could then be due to that. */
export function compareResults(before: CheckResult, after: CheckResult, changes: FileChanges = {}): Comparison {
  const wayOf = ({ method, scope }: CheckResult): string => `${method} on ${scope?.kind ?? "the whole project"}`;
  if (wayOf(before) !== wayOf(after))
    throw new Error(`A check by ${wayOf(before)} cannot be compared with one by ${wayOf(after)}.`);

  const isComplete = checkedTypes(before) && checkedTypes(after);
  const { countedBy } = before.cost;
  // The sum of several checkers depends on how the files were shared among them.
  const isCountedAlike = isComplete && countedBy === after.cost.countedBy && countedBy !== "several checkers";
  const was = before.cost.instantiations;
  const is = after.cost.instantiations;
  return {
    ...compareErrors(errorsOf(before), errorsOf(after), changes),
    isComplete,
    instantiations: isCountedAlike && was !== null && is !== null ? { before: was, after: is } : undefined,
    milliseconds: { before: before.cost.milliseconds, after: after.cost.milliseconds },
  };
}
