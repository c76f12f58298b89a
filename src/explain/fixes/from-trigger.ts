// Fixes that are no more than the experiment which found the trigger.

import { nameOfItem } from "../../experiments/removal.js";
import { inserting } from "../../source/edits.js";
import type { FixContext, FixProposal } from "./fix.js";

export function* statedVariances({ trigger }: FixContext): Iterable<FixProposal> {
  if (trigger?.kind !== "variance") return;
  const notes = ["These show what stating them saves. Only the type's author can say which are right."];
  yield { title: `the variances of ${trigger.type.name} stated`, edits: trigger.edits, notes };
}

/** A function that merges its arguments often checks only the first in full. */
export function* laterArgument({ line, trigger }: FixContext): Iterable<FixProposal> {
  const [item] = trigger?.kind === "items" ? trigger.items : [];
  if (item?.part.kind !== "arguments" || item.part.size < 2 || item.node !== item.part.list.items[0]) return;
  yield {
    title: "an empty object as the first argument",
    edits: [inserting(item.part.file, item.node.start, "{}, ")],
    notes: [
      `${nameOfItem(line, item)} is then checked only as a further argument. The call runs with other arguments, so see that the function merges them.`,
    ],
  };
}
