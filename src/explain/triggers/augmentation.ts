// Leaves out, a package or a file at a time, the code that adds to types which are declared elsewhere.

import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import { persists } from "../../experiments/line-result.js";
import type { Augmentation } from "../../source/augmentations.js";
import type { FileEdit } from "../../source/edits.js";
import { replacing } from "../../source/edits.js";
import { contains } from "../../source/tree.js";
import { groupBy } from "../../support/collections.js";
import { isInPackage, packageFolderOf } from "../../support/paths.js";
import type { Finder } from "./trigger.js";

/** Each try reads the project anew. The last to be loaded are the nearest to the user's code. */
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

const holdsLine = ({ place, span }: Line, block: Augmentation): boolean =>
  block.file === place.file && contains(block, span);

/** Where the line itself adds to a type, another addition to the same types says more than any piece of the line. */
export const amongOtherAugmentations: Finder = async (experiments) => {
  const isInOne = (await experiments.ask("augmentations", [])).some((block) => holdsLine(experiments.line, block));
  return isInOne ? amongAugmentations("own")(experiments) : undefined;
};

export function amongAugmentations(whose: "packages" | "own"): Finder {
  return async (experiments) => {
    const all = (await experiments.ask("augmentations", []))
      .filter(({ file }) => isInPackage(file) === (whose === "packages"))
      .filter((block) => !holdsLine(experiments.line, block));
    const sources = [...groupBy(all, ({ file }) => packageFolderOf(file) ?? file).values()];
    // With all of them gone at once there may be ordinary errors, but no limit that any of them sets off.
    if (sources.length > 1 && persists(await experiments.result(withoutBlocks(all), {}))) return undefined;
    const isEnough = (blocks: Augmentation[]): Promise<boolean> => experiments.passes(withoutBlocks(blocks), {});
    // The user can take out one block of their own, and the line may need the others.
    const ownBlocks = whose === "own" ? all.slice(-MOST_SOURCES).map((block) => [block]) : [];
    for (const blocks of [...ownBlocks, ...sources.slice(-MOST_SOURCES).reverse()]) {
      if (!(await isEnough(blocks))) continue;
      const experiment = { edits: withoutBlocks(blocks), setUp: {} };
      const { file } = blocks[0] as Augmentation;
      const broughtBy = isInPackage(file) ? await filesBringingIn(experiments, file) : [];
      return { kind: "augmentation", blocks, broughtBy, ...experiment };
    }
    return undefined;
  };
}
