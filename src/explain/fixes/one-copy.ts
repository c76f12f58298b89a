// Ends two copies of a package: by one version in the install, or by importing the copy that the others use.

import path from "node:path";
import type { FileTexts } from "../../check/state.js";
import { packageManagerOf } from "../../project/package-managers/package-manager.js";
import { setDependency, setOverride } from "../../project/package-managers/version-edits.js";
import { dependenciesAbove, isFromRegistry, rangesIn } from "../../project/packages.js";
import { replacing } from "../../source/edits.js";
import { unique } from "../../support/collections.js";
import { findUp, isInPackage } from "../../support/paths.js";
import { compareText, listOfWords } from "../../support/text.js";
import { dependentsOf, refusersOfCopy } from "../triggers/two-copies.js";
import type { FixContext, FixProposal } from "./fix.js";

const MOST_SPECIFIERS = 3;

export function* oneCopy({ line, trigger }: FixContext): Iterable<FixProposal> {
  if (trigger?.kind !== "copies" || trigger.kept.flavour || !findUp(path.dirname(line.place.file), "package.json"))
    return;
  const { kept, copies, edits, setUp } = trigger;
  const { name, version } = kept;
  const manager = packageManagerOf(path.dirname(line.place.file));
  const patch: FileTexts = {};
  const own = dependenciesAbove(line.place.file).filter(
    (dependency) => dependency.name === name && isFromRegistry(dependency.spec),
  );
  for (const dependency of own) setDependency(patch, manager, dependency, () => version);
  const aliases = dependentsOf(copies)
    .flatMap(({ folder }) => rangesIn(folder, "dependencies"))
    .filter(([, spec]) => spec.startsWith(`npm:${name}@`));
  for (const key of unique([name, ...aliases.map(([alias]) => alias)])) setOverride(patch, manager, key, name, version);
  const refusers = refusersOfCopy(kept, copies);
  yield {
    title: `one copy of ${name}, ${version}`,
    edits,
    setUp,
    patch,
    notes: [
      // npm leaves a nested copy that its lockfile has, until it is asked to dedupe.
      `After this change, run \`${manager.name} install\`${manager.name === "npm" ? ", and then `npm dedupe`" : ""}.`,
      ...(refusers.length > 0
        ? [`That version is outside the range of ${listOfWords(refusers)}, so run your tests.`]
        : []),
    ],
  };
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
