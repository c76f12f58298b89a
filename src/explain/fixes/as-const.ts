// The element type of an array literal is a union that has to be reduced. That of a tuple is not.

import { nodesOf } from "../../experiments/edits.js";
import { limitsWithCode } from "../../model/limits.js";
import { inserting } from "../../source/edits.js";
import type { FixContext, FixProposal } from "./fix.js";

/** The work grows with the square of the elements, so only the longest arrays can matter. */
const MOST_ARRAYS = 2;

export function* asConst({ line, first }: FixContext): Iterable<FixProposal> {
  if (!limitsWithCode(first.limit?.code ?? null).includes("subtypeChecks")) return;
  const arrays = [...nodesOf(line)].filter(
    ({ node, above }) => node.kind === "ArrayLiteralExpression" && above[0]?.kind !== "AsExpression",
  );
  arrays.sort((a, b) => b.node.children.length - a.node.children.length);
  for (const { owner, node } of arrays.slice(0, MOST_ARRAYS))
    yield {
      title: "`as const`",
      edits: [inserting(owner.file, node.end, " as const")],
      notes: ["The values stay the same, and the array becomes readonly."],
    };
}
