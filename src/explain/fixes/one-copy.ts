// Ends two copies of a package: by one version in the install, or by importing the copy that the others use.

import path from "node:path";
import { packageManagerOf } from "../../project/package-managers/package-manager.js";
import { dependenciesAbove, isFromRegistry, rangesIn } from "../../project/packages.js";
import { replacing } from "../../source/edits.js";
import { unique } from "../../support/collections.js";
import { findUp, isInPackage } from "../../support/paths.js";
import { compareText, listOfWords } from "../../support/text.js";
import { dependentsOf, refusersOfCopy } from "../triggers/two-copies.js";
import type { FixContext, FixProposal } from "./fix.js";
import { adviseOneCopy, resolveOptionsIn } from "./install-advice.js";

const MOST_SPECIFIERS = 3;

export async function* oneCopy(context: FixContext): AsyncIterable<FixProposal> {
  const { line, trigger } = context;
  const folder = path.dirname(line.place.file);
  if (trigger?.kind !== "copies" || trigger.kept.flavour || !findUp(folder, "package.json")) return;
  const { kept, copies, edits, setUp } = trigger;
  const { name, version } = kept;
  const own = dependenciesAbove(line.place.file).filter(
    (dependency) => dependency.name === name && isFromRegistry(dependency.spec),
  );
  const aliases = dependentsOf(copies)
    .flatMap((dependent) => rangesIn(dependent.folder, "dependencies"))
    .filter(([, spec]) => spec.startsWith(`npm:${name}@`));
  const keys = unique([name, ...aliases.map(([alias]) => alias)]);
  const { patch, notes } = await adviseOneCopy(
    packageManagerOf(folder),
    kept,
    { own, keys },
    resolveOptionsIn(context),
  );
  // An override silences the package manager, so it would not say this.
  const refusers = refusersOfCopy(kept, copies);
  if (refusers.length > 0)
    notes.push(`That version is outside the range of ${listOfWords(refusers)}, so run your tests.`);
  yield { title: `one copy of ${name}, ${version}`, edits, setUp, patch, notes };
}

export function* otherImport({ line, trigger }: FixContext): Iterable<FixProposal> {
  if (trigger?.kind !== "copies") return;
  for (const copy of trigger.copies) {
    const own = copy.imports.filter(({ file }) => !isInPackage(file));
    const [used] = unique(own.filter(({ file }) => file in line.code.files).map(({ specifier }) => specifier));
    const others = trigger.copies
      .filter((other) => other !== copy)
      .flatMap(({ imports }) => imports.map(({ specifier }) => specifier));
    for (const specifier of used
      ? unique(others)
          .filter((each) => each !== used)
          .sort(compareText)
          .slice(0, MOST_SPECIFIERS)
      : []) {
      const edits = own
        .filter((each) => each.specifier === used)
        .map(({ file, start, end }) => replacing(file, { start: start + 1, end: end - 1 }, specifier));
      yield {
        title: `an import of "${specifier}" in place of "${used}"`,
        edits,
        notes: [`Your code then gets the copy that the others use. See that "${specifier}" has the API that you mean.`],
      };
    }
  }
}
