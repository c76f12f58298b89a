// Leaves out, a package or a file at a time, the code that adds to types which are declared elsewhere.

import type { Experiments } from "../../experiments/experiments.js";
import { persists } from "../../experiments/line-result.js";
import type { Augmentation } from "../../source/augmentations.js";
import type { FileEdit } from "../../source/edits.js";
import { replacing } from "../../source/edits.js";
import { groupBy } from "../../support/collections.js";
import { isInPackage, packageFolderOf } from "../../support/paths.js";
import type { Finder } from "./trigger.js";

const MOST_SOURCES = 8;

const withoutBlocks = (blocks: Augmentation[]): FileEdit[] => blocks.map((block) => replacing(block.file, block, ""));

/** The user's files that import a package's file, themselves or through other packages. */
async function filesBringingIn(experiments: Experiments, wanted: string): Promise<string[]> {
  const imports = await experiments.ask("importsIn", [await experiments.ask("fileNames", [])]);
  const importers = groupBy(imports, ({ target }) => target);
  const reached = new Set([wanted]);
  for (const file of reached) {
    if (isInPackage(file)) for (const importer of importers.get(file) ?? []) reached.add(importer.file);
  }
  return [...reached].filter((file) => !isInPackage(file));
}

export function amongAugmentations(whose: "packages" | "own"): Finder {
  return async (experiments) => {
    const all = (await experiments.ask("augmentations", [])).filter(
      ({ file }) => isInPackage(file) === (whose === "packages"),
    );
    const sources = [...groupBy(all, ({ file }) => packageFolderOf(file) ?? file).values()];
    // With all of them gone at once there may be ordinary errors, but no limit that any of them sets off.
    if (sources.length > 1 && persists(await experiments.result(withoutBlocks(all), {}))) return undefined;
    for (const blocks of sources.slice(-MOST_SOURCES).reverse()) {
      const experiment = { edits: withoutBlocks(blocks), setUp: {} };
      if (!(await experiments.passes(experiment.edits, experiment.setUp))) continue;
      const { file } = blocks[0] as Augmentation;
      const broughtBy = isInPackage(file) ? await filesBringingIn(experiments, file) : [];
      return { kind: "augmentation", blocks, broughtBy, ...experiment };
    }
    return undefined;
  };
}
