// Leaves out, a package or a file at a time, the code that adds to types which are declared elsewhere.

import { replacing } from "../../experiments/edits.js";
import type { FileEdit } from "../../experiments/line.js";
import { persists } from "../../experiments/line.js";
import type { Augmentation } from "../../source/augmentations.js";
import { groupBy } from "../../support/collections.js";
import { isInPackage, packageFolderOf } from "../../support/paths.js";
import type { Finder } from "./trigger.js";

const MOST_SOURCES = 8;

const withoutBlocks = (blocks: Augmentation[]): FileEdit[] => blocks.map((block) => replacing(block.file, block, ""));

export function amongAugmentations(whose: "packages" | "own"): Finder {
  return async (lab) => {
    const { worker, job } = lab.line;
    const all = (await worker.ask("augmentations", job.program)).filter(
      ({ file }) => isInPackage(file) === (whose === "packages"),
    );
    const sources = [...groupBy(all, ({ file }) => packageFolderOf(file) ?? file).values()];
    // With all of them gone at once there may be ordinary errors, but no limit that any of them sets off.
    if (sources.length > 1 && persists(await lab.verdict(withoutBlocks(all), {}))) return undefined;
    for (const blocks of sources.slice(-MOST_SOURCES).reverse()) {
      const experiment = { edits: withoutBlocks(blocks), setUp: {} };
      if (!(await lab.passes(experiment.edits, experiment.setUp))) continue;
      const { file } = blocks[0] as Augmentation;
      const broughtBy = isInPackage(file) ? await worker.ask("filesBringingIn", job.program, file) : [];
      return { kind: "augmentation", blocks, broughtBy, ...experiment };
    }
    return undefined;
  };
}
