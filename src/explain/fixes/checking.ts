// Compares what the accepted fixes still catch, and marks those that check less.

import type { Line } from "../../experiments/line.js";
import type { LetThrough } from "../../model/explanation.js";
import { displayPath } from "../../support/paths.js";
import type { FoundFix } from "../inquiry.js";
import type { FixProposal } from "./fix.js";
import type { Catches, Mistake } from "./mistakes.js";

export interface Accepted {
  fix: FoundFix;
  proposal: FixProposal;
  /** Absent until the mistakes have been tried, and for a fix that needs other changes too. */
  catches?: Catches;
  /** A mistake that it misses, and that the code catches as it stands. */
  caughtToday?: Mistake;
}

/** Whether one catches a mistake that the other misses. */
export function catchesWhatIsMissed(one: Catches | undefined, other: Catches | undefined): Mistake | undefined {
  return other?.missed.find((mistake) => one?.caught.includes(mistake));
}

/** The one that needs no other change, and then the one that catches most. The earlier wins a tie. */
export function bestOf(accepted: Accepted[]): Accepted | undefined {
  const needsMore = ({ fix }: Accepted): number => Number(fix.alsoNeeds !== undefined);
  const caught = ({ catches }: Accepted): number => catches?.caught.length ?? 0;
  return accepted.toSorted((a, b) => needsMore(a) - needsMore(b) || caught(b) - caught(a))[0];
}

function letThroughBy(line: Line, own: Accepted, others: Accepted[]): LetThrough | undefined {
  const describe = (mistake: Mistake, caughtWith?: string): LetThrough => ({
    file: displayPath(mistake.file),
    line: line.placeOf(mistake.file, mistake).line,
    written: mistake.written,
    mistake: mistake.text,
    caughtWith,
  });
  if (own.caughtToday) return describe(own.caughtToday);
  // A change to the set-up leaves the code as its author wrote it, so it is held only to what that catches today.
  if (own.fix.place === "set-up") return undefined;
  for (const other of others) {
    const mistake = catchesWhatIsMissed(other.catches, own.catches);
    if (mistake) return describe(mistake, other.fix.title);
  }
  return undefined;
}

/** The fix as it is shown, with what it catches. `others` are all the fixes that were accepted. */
export function withChecking(line: Line, own: Accepted, others: Accepted[]): FoundFix {
  const { caught = [], missed = [] } = own.catches ?? {};
  const tried = caught.length + missed.length;
  if (tried === 0) return own.fix;
  const letsThrough = letThroughBy(line, own, others);
  const place = letsThrough && own.fix.place !== "package" ? "less-checking" : own.fix.place;
  return { ...own.fix, place, catches: { mistakes: caught.length, of: tried }, letsThrough };
}
