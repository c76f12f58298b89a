// Rewrites the recursive type at fault, whether it is the user's or a package's.

import { editsIn } from "../../experiments/patch.js";
import { listOfWords } from "../../support/text.js";
import type { Proposer } from "./fix.js";
import { describeComparison } from "./rewrites/compare-rewrite.js";

export function rewriteOf(owner: "user" | "package"): Proposer {
  return async function* ({ rewrite }) {
    const repair = rewrite?.isInPackage === (owner === "package") ? await rewrite?.find() : undefined;
    if (!repair) return;
    const { note, differences } = describeComparison(repair.comparison);
    yield {
      title: listOfWords(repair.titles),
      edits: editsIn(repair.patch),
      differences,
      notes: [`The line then reads ${repair.status.text}.`, note],
    };
  };
}
