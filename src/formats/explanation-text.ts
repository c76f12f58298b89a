// The words of an explanation, which each of its formats lays out in its own way.

import type { Explanation, Fix } from "../model/explanation.js";
import { formatNumber, listOfWords, plural } from "../support/text.js";

const PLACES: Record<Fix["place"], string> = {
  code: "in your code",
  "set-up": "in your set-up",
  "less-checking": "in your code, with less checking",
  package: "in a package's declarations, to send upstream",
};

export const headingOf = ({ subject, compiler, headline }: Explanation): string =>
  `${subject} on TypeScript ${compiler}: ${headline}`;

export function fixHeading({ place, title }: Fix, index: number): string {
  return `${index === 0 ? "The fix" : "Another fix"}, ${PLACES[place]}. With ${title}.`;
}

export function fixNotes({ notes, clears }: Fix): string {
  const count =
    clears && clears.of > 0
      ? [
          `It clears ${formatNumber(clears.errors)} of ${plural(clears.of, "limit error")}, and the whole project has no new error.`,
        ]
      : [];
  return [...count, ...notes].join(" ");
}

export function closingNotes({ notes, outOfTime }: Explanation): string[] {
  return [
    ...notes,
    ...(outOfTime.length > 0 ? [`There was no time for ${listOfWords(outOfTime)}. --budget gives more.`] : []),
  ];
}
