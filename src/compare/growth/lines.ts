// Chooses the lines at which a change of cost is said to show.

import type { ChangedLine } from "../../model/comparison.js";
import { placeOf } from "../../model/program.js";
import { uniqueBy } from "../../support/collections.js";
import { isInPackage, isLibraryFile } from "../../support/paths.js";

/** A smaller change is lost in any total. */
const LEAST_CHANGE = 100;
/** A statement that takes over a first use also has a little work of its own. */
const SHARE_OF_SAME_WORK = 0.9;
/** A report keeps only these. */
const MOST_LINES = 20;
/** Any smaller ones could not get among those. */
const MOST_CANDIDATES = 1000;

export const changeOf = ({ before, after }: ChangedLine): number => after - before;

const byLargestChange = (a: ChangedLine, b: ChangedLine): number => Math.abs(changeOf(b)) - Math.abs(changeOf(a));

/**
 * The compiler caches what it works out, so the first statement to use a type pays for all. When another comes first,
 * one gains what the other loses, and nothing has changed.
 */
function withoutFirstUses(lines: ChangedLine[]): ChangedLine[] {
  const fallen = new Set(lines.filter((line) => changeOf(line) < 0));
  const risen = new Set(lines.filter((line) => changeOf(line) > 0));
  for (const loser of fallen) {
    const loss = -changeOf(loser);
    const likeness = (line: ChangedLine): number => Math.min(loss, changeOf(line)) / Math.max(loss, changeOf(line));
    const [gainer] = [...risen]
      .filter((line) => likeness(line) >= SHARE_OF_SAME_WORK)
      .sort((a, b) => likeness(b) - likeness(a));
    if (!gainer) continue;
    fallen.delete(loser);
    risen.delete(gainer);
  }
  return [...risen, ...fallen];
}

export function largestLines(lines: ChangedLine[]): ChangedLine[] {
  return uniqueBy(lines.toSorted(byLargestChange), placeOf).slice(0, MOST_LINES);
}

/** The same line of a package, or of a standard library, need not be the same statement on both sides. */
export const isOwnStatement = ({ file, line }: ChangedLine): boolean =>
  line > 0 && !isInPackage(file) && !isLibraryFile(file);

/** The largest change first. */
export function changedLines(statements: ChangedLine[]): ChangedLine[] {
  const changed = statements
    .filter((line) => Math.abs(changeOf(line)) >= LEAST_CHANGE && isOwnStatement(line))
    .map(({ file, line, before, after }) => ({ file, line, before, after }));
  return withoutFirstUses(changed.sort(byLargestChange).slice(0, MOST_CANDIDATES)).sort(byLargestChange);
}
