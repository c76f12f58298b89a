// `Row[Name]` makes the compiler combine every property that `Name` might be. `infer` reads only the one that it is.

import { freshName } from "../../experiments/edits.js";
import { replacing } from "../../source/edits.js";
import type { FixContext, FixProposal } from "./fix.js";

export function* inferredLookup({ line, trigger }: FixContext): Iterable<FixProposal> {
  if (trigger?.kind !== "piece" || trigger.node.kind !== "IndexedAccessType") return;
  const { file, node } = trigger;
  const [object, key] = node.children.map((child) => line.textOf(file, child));
  const value = freshName(line, file, "Value");
  yield {
    title: "the property read by `infer`",
    edits: [replacing(file, node, `(${object} extends Record<${key}, infer ${value}> ? ${value} : never)`)],
    notes: ["It gives the same type for a property that is not optional."],
  };
}
