import * as z from "zod/mini";
import { limitFields, readSavedFile } from "../../formats/saved-file.js";
import { resultId, resultKey } from "../../model/results.js";
import { groupBy } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { compareText } from "../../support/text.js";
import { compareVersions } from "../../support/versions.js";
import { type Entry, isWithinSlack } from "./entry.js";

const schema = z.object({
  formatVersion: z.literal(1),
  entries: z.array(z.object({ pattern: z.string(), variant: z.string(), ...limitFields })).check(z.minLength(1)),
});

/** In the order in which they are written. */
const FIELDS: (keyof Entry)[] = [
  "pattern",
  "variant",
  "compiler",
  "deepest",
  "outcome",
  "code",
  "instantiations",
  "levelsOff",
  "readsSealed",
  "readsExactOptional",
  "limitErrors",
  "limitErrorLines",
  "ownInstantiations",
  "examples",
  "cases",
  "generated",
];

export function readBaseline(file: string): Entry[] {
  const { entries } = readSavedFile(file, "baseline", schema);
  const twice = [...groupBy(entries, resultKey).values()].find((copies) => copies.length > 1)?.[0];
  if (twice) throw new UserError(`${displayPath(file)}: ${resultId(twice)} has two entries for ${twice.compiler}.`);
  return entries;
}

/** One line an entry, in an order that depends on nothing but the entries. */
export function baselineText(entries: Entry[]): string {
  const lines = entries
    .toSorted(
      (a, b) =>
        compareText(a.pattern, b.pattern) ||
        compareText(a.variant, b.variant) ||
        compareVersions(a.compiler, b.compiler),
    )
    .map((entry) => JSON.stringify(Object.fromEntries(FIELDS.map((field) => [field, entry[field]]))));
  return `{\n  "formatVersion": 1,\n  "entries": [\n    ${lines.join(",\n    ")}\n  ]\n}\n`;
}

/** Entries of other compilers stay, and so do those that the run left out. `isGone` names those to drop. */
export function updateEntries(old: Entry[], measured: Entry[], isGone: (id: string) => boolean): Entry[] {
  const entries = new Map(old.filter((entry) => !isGone(resultId(entry))).map((entry) => [resultKey(entry), entry]));
  for (const entry of measured) {
    const before = entries.get(resultKey(entry));
    // A limit that only wavers with the machine would change the file on every run.
    const steady = before && isWithinSlack(before, entry) && { deepest: before.deepest, outcome: before.outcome };
    entries.set(resultKey(entry), { ...entry, ...steady });
  }
  return [...entries.values()];
}
