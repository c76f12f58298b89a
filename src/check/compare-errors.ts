// An error is the same if it has the same code at the same spot, followed through the changes. The time that this takes
// grows with the number of errors, and not with its square.

import path from "node:path";
import { LIMITS, limitIn, limitsWithCode } from "../model/limits.js";
import type { Diagnostic, PlacedDiagnostic, Span } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { countLeading, groupBy } from "../support/collections.js";

/** How the files of the second state came from those of the first. */
export interface FileChanges {
  /** With the first state's names and offsets. */
  edits?: FileEdit[];
  /** The new name of each file that has one. */
  renames?: Record<string, string>;
  /** Files and folders that are gone, or whose whole content is another. */
  removed?: string[];
  /** The edits replace whole lines with any others, so an error in them is the same only if its words are. */
  replacesLines?: boolean;
}

type Comparable = Diagnostic & { lineText?: string };

export interface ErrorChanges<Entry = PlacedDiagnostic> {
  newErrors: Entry[];
  goneErrors: Entry[];
}

/** The first and the last offset that a spot may have become. They differ where its own text was replaced. */
interface Spot extends Span {
  file: string | undefined;
  /** Its text was replaced or removed, so it may stand somewhere else now. */
  wasTouched: boolean;
}

interface FollowedError {
  error: Comparable;
  spot: Spot;
}

/** An edit, with how much those before it have added to the file. */
type PlacedEdit = FileEdit & { growthBefore: number };

const growthOf = ({ start, end, text }: FileEdit): number => text.length - (end - start);

function editsByFile(edits: FileEdit[]): Map<string, PlacedEdit[]> {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const byFile = groupBy(
    sorted.map((edit) => ({ ...edit, growthBefore: 0 })),
    ({ file }) => file,
  );
  for (const ofFile of byFile.values()) {
    let growth = 0;
    for (const edit of ofFile) {
      edit.growthBefore = growth;
      growth += growthOf(edit);
    }
  }
  return byFile;
}

function followOffset(offset: number, edits: PlacedEdit[]): Omit<Spot, "file"> {
  const last = edits[countLeading(edits, ({ start }) => start <= offset) - 1];
  if (!last) return { start: offset, end: offset, wasTouched: false };
  const moved = offset + last.growthBefore + growthOf(last);
  const wasTouched = offset < last.end;
  // Text that is put right before the spot, such as a parenthesis, may now be where the error starts.
  const firstHere = edits[countLeading(edits, ({ start }) => start < offset)];
  const first = firstHere?.start === offset ? firstHere : wasTouched && last;
  return {
    start: first ? first.start + first.growthBefore : moved,
    end: wasTouched ? last.start + last.growthBefore + Math.max(0, last.text.length - 1) : moved,
    wasTouched,
  };
}

function followAll(errors: Comparable[], changes: FileChanges): FollowedError[] {
  const edits = editsByFile(changes.edits ?? []);
  const removed = new Set(changes.removed);
  const isRemoved = (file: string): boolean =>
    removed.has(file) || (path.posix.dirname(file) !== file && isRemoved(path.posix.dirname(file)));
  return errors.map((error) => {
    const { file, start } = error;
    if (file === undefined) return { error, spot: { file, start, end: start, wasTouched: false } };
    const followed = followOffset(start, edits.get(file) ?? []);
    const wasTouched = followed.wasTouched || isRemoved(file);
    return { error, spot: { ...followed, file: changes.renames?.[file] ?? file, wasTouched } };
  });
}

/** A limit error goes by its limit, wherever in its chain that is named. 7.x has split TS2589 into several codes. */
function kindOf(error: Comparable): number {
  const { code } = limitIn(error) ?? error;
  return limitsWithCode(code).includes("nesting") ? LIMITS.nesting.codes[0] : code;
}

/** One way for an old error to be the same as a new one. */
interface Match {
  appliesTo(old: FollowedError, changes: FileChanges): boolean;
  /** What the two must share besides their kind. */
  keyOf(error: Comparable, file: string | undefined): unknown[];
  needsSpot: boolean;
}

/** In any other message, what looks like a path may be a string's type, such as that of a route. */
const ABOUT_A_MODULE = /\b(?:module|file)\b/i;
const QUOTED_PATH = /(?<=['"])(?:\.{0,2}|[A-Za-z]:)\/[^'"]*/g;

/** The surest come first, so that a looser one cannot take their errors. */
const MATCHES: Match[] = [
  { appliesTo: () => true, keyOf: ({ message }, file) => [file, message], needsSpot: true },
  // Its line was cut out in one place, and stands unchanged in another.
  { appliesTo: ({ spot }) => spot.wasTouched, keyOf: ({ message, lineText }) => [message, lineText], needsSpot: false },
  // Its line was written anew because a file or a package has moved, and the message names that.
  {
    appliesTo: ({ spot, error }) => spot.wasTouched && ABOUT_A_MODULE.test(error.message),
    keyOf: ({ message }, file) => [file, message.replace(QUOTED_PATH, "")],
    needsSpot: true,
  },
  // An error with no place, or one about an option, has only its words to be known by.
  {
    appliesTo: ({ error, spot }, { replacesLines }) =>
      spot.file !== undefined && !(replacesLines && spot.wasTouched && !limitIn(error)),
    keyOf: (_, file) => [file],
    needsSpot: true,
  },
];

/** Adds each pair to `paired`. An error is in one pair at most. */
function pairUp(olds: FollowedError[], news: Comparable[], { keyOf, needsSpot }: Match, paired: Paired): void {
  const fullKey = (error: Comparable, file?: string): string => JSON.stringify([kindOf(error), ...keyOf(error, file)]);
  const newsByKey = groupBy(news, (error) => fullKey(error, error.file));
  for (const [key, alike] of groupBy(olds, ({ error, spot }) => fullKey(error, spot.file))) {
    const candidates = newsByKey.get(key) ?? [];
    if (needsSpot) {
      alike.sort((a, b) => a.spot.start - b.spot.start || a.spot.end - b.spot.end);
      candidates.sort((a, b) => a.start - b.start);
    }
    let next = 0;
    for (const { error, spot } of alike) {
      while (needsSpot && (candidates[next]?.start ?? spot.start) < spot.start) next += 1;
      const candidate = candidates[next];
      if (!candidate || (needsSpot && candidate.start > spot.end)) continue;
      paired.before.add(error);
      paired.after.add(candidate);
      next += 1;
    }
  }
}

type Paired = Record<"before" | "after", Set<Comparable>>;

export function compareErrors<Entry extends Comparable>(
  before: Entry[],
  after: Entry[],
  changes: FileChanges = {},
): ErrorChanges<Entry> {
  const followed = followAll(before, changes);
  const paired: Paired = { before: new Set(), after: new Set() };
  for (const match of MATCHES) {
    const olds = followed.filter((old) => !paired.before.has(old.error) && match.appliesTo(old, changes));
    const news = after.filter((error) => !paired.after.has(error));
    pairUp(olds, news, match, paired);
  }
  return {
    newErrors: after.filter((error) => !paired.after.has(error)),
    goneErrors: before.filter((error) => !paired.before.has(error)),
  };
}
