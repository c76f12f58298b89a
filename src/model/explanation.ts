// What `explain` found, as plain data. Paths are from the working folder.

import type { LineError } from "./audit.js";
import type { Place } from "./program.js";

/** A place to show. */
export interface ShownMark extends Place {
  label: string;
  /** The line's text, and the part of it to point at. */
  source?: { text: string; column: number; length: number };
}

/** The whole project's instantiations, without a change and with it. */
export interface Saving {
  before: number;
  after: number;
}

/** A mistake in the statement that compiles once a fix is made. */
export interface LetThrough extends Place {
  written: string;
  /** What stood in its place. */
  mistake: string;
  /** The title of a fix with which it is an error. Absent where it is one in the code as it stands. */
  caughtWith?: string;
}

/** A change that ends the line's trouble, and that brings an error. */
export interface TurnedDown {
  /** Completes "With …". */
  title: string;
  error: string;
}

/** A change that the user's compiler has accepted. */
export interface Fix {
  kind: string;
  /** In the order in which they are offered. */
  place: "code" | "set-up" | "less-checking" | "package";
  /** Completes "With …". */
  title: string;
  /** What it keeps, what it costs, and what it was checked for. */
  notes: string[];
  /** Of the project's limit errors. Absent where the whole project was not checked. */
  clears?: { errors: number; of: number };
  /** What plain `tsc -p` would still object to. Absent where it has no new error. */
  alsoNeeds?: string[];
  saves?: Saving;
  /** What to run, in place of the patch or after it. */
  command?: string;
  /** For each changed file, its name and its changed lines. */
  diff: string[];
  /** The inputs on which a rewritten type gives another result. */
  differences?: string[];
  /** Of the statement's names and literals that were misspelt one at a time, how many are still errors. */
  catches?: { mistakes: number; of: number };
  letsThrough?: LetThrough;
}

export interface Explanation {
  formatVersion: 1;
  subject: string;
  compiler: string;
  headline: string;
  error: LineError | null;
  /** For a line: what experiments showed to set the error off. */
  trigger?: { text: string; name?: string; saves?: Saving } & Partial<Place>;
  /** For a variant or an expression: the limit, in words. */
  limit?: string;
  why: string[];
  marks: ShownMark[];
  advice?: string;
  fixes: Fix[];
  /** Only where no fix keeps the checking. */
  turnedDown?: TurnedDown[];
  notes: string[];
  /** The steps that `--budget` left no time for. */
  outOfTime: string[];
  /** The budget ran out before the search ended, or it was interrupted. */
  finished?: false;
  interrupted?: true;
  /** A command to run next. */
  next?: string;
}
