// The words of an explanation, which each of its formats lays out in its own way.

import type { Explanation, Fix, Saving } from "../model/explanation.js";
import { formatNumber, plural, someOf, truncate } from "../support/text.js";
import { isAtLeast } from "../support/versions.js";

const PLACES: Record<Fix["place"], string> = {
  code: "in your code",
  "set-up": "in your set-up",
  "less-checking": "with less checking",
  package: "in a package's declarations, to send upstream",
};

/** Enough to find a string on its line. */
const LONGEST_LITERAL = 60;

const isAssertion = ({ kind }: Fix): boolean => kind === "assertion";

export const headingOf = ({ subject, compiler, headline }: Explanation): string =>
  `${subject} on TypeScript ${compiler}: ${headline}`;

/** Comes before all else, since what follows may not be the whole answer. */
export function unfinishedNote({ finished, interrupted, outOfTime, next }: Explanation): string | undefined {
  if (interrupted) return "Interrupted: this is only what was known by then.";
  if (finished !== false) return undefined;
  return `Unfinished: there was no time for ${someOf(outOfTime)}. ${next ? "To go on:" : "--budget gives more."}`;
}

function describeSaving({ before, after }: Saving, { compiler }: Explanation): string {
  const flag = isAtLeast(compiler, "7.0") ? ", with --singleThreaded" : "";
  return `The whole project goes from ${formatNumber(before)} instantiations to ${formatNumber(after)}${flag}.`;
}

export function triggerText(explanation: Explanation): string | undefined {
  const { trigger } = explanation;
  return trigger?.saves ? `${trigger.text} ${describeSaving(trigger.saves, explanation)}` : trigger?.text;
}

export const triggerLabel = ({ error }: Explanation): string => (error ? "What sets it off:" : "What makes it slow:");

/** Comes before an assertion, or in the place of the fixes. */
export function noFixNote({ error, trigger, limit, fixes, finished }: Explanation): string | undefined {
  if (limit || finished === false || !fixes.every(isAssertion)) return undefined;
  if (error) return "No fix was found.";
  return trigger && "No fix that was tried makes the whole project cheaper.";
}

export function fixHeading(fix: Fix, index: number): string {
  if (isAssertion(fix)) return "To silence the error, which mends nothing: an assertion.";
  const lead = index === 0 ? "The fix" : "Another fix";
  if (fix.place === "set-up") return `${lead}, ${PLACES[fix.place]}: ${fix.title}.`;
  return `${lead}, ${fix.kind === "fewer-members" ? "with another meaning" : PLACES[fix.place]}. With ${fix.title}.`;
}

function describeChecking({ catches, letsThrough }: Fix): string[] {
  if (letsThrough) {
    const { file, line, written, mistake, caughtWith } = letsThrough;
    const otherwise = caughtWith ? `With ${caughtWith}, that is an error.` : "Today that is an error.";
    return [
      `It lets a mistake through: ${truncate(mistake, LONGEST_LITERAL)} in place of ${truncate(written, LONGEST_LITERAL)}, at ${file}:${line}, compiles. ${otherwise}`,
    ];
  }
  if (!catches || catches.mistakes === 0) return [];
  return [`It catches ${catches.mistakes} of ${plural(catches.of, "misspelling")} tried in the statement.`];
}

export function turnedDownNotes({ turnedDown = [] }: Explanation): string[] {
  return turnedDown.map(({ title, error }) => `Turned down: ${title}, as tsc then reports ${error}.`);
}

export function fixNotes(fix: Fix, explanation: Explanation): string {
  const { notes, clears, alsoNeeds, saves } = fix;
  const cleared =
    clears && clears.of > 0 && explanation.error
      ? `It clears ${formatNumber(clears.errors)} of ${plural(clears.of, "limit error")}`
      : undefined;
  const effect = alsoNeeds
    ? `${cleared ?? "It mends the line"}, but more must change, as tsc then reports: ${alsoNeeds.join("; ")}.`
    : cleared
      ? `${cleared}, and the whole project has no new error.`
      : saves && `${describeSaving(saves, explanation)} It has no new error.`;
  return [effect ?? [], notes, describeChecking(fix)].flat().join(" ");
}

/** What the command in `next` is for, at the end of an explanation that was finished. */
export function nextLabel({ error }: Explanation): string {
  return error ? "To make a small example for a bug report:" : "To see how much more it will take:";
}
