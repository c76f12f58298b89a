// Asserts one value's type, so that it is not compared with the one that is expected. It only silences the error.

import { nodesOf } from "../../experiments/edits.js";
import { inserting } from "../../source/edits.js";
import { childOf, isKind } from "../../source/tree.js";
import { isJavaScript } from "../../support/paths.js";
import { singleLine, truncate } from "../../support/text.js";
import type { FixContext, FixProposal } from "./fix.js";

/** The value at fault is tried first where it is known, and each other try costs as much as the line. */
const MOST_VALUES = 6;
/** Enough to tell the value from the others on its line. */
const LONGEST_QUOTE = 40;

export function* assertion({ line, trigger }: FixContext): Iterable<FixProposal> {
  const values = [...nodesOf(line)].flatMap(({ owner, node, above: [parent, ...higher] }) => {
    const holder = parent?.kind === "ReturnStatement" ? higher.find((outer) => childOf(outer, "body")) : parent;
    const expected =
      (node.role === "initializer" ||
        (node.role === "body" && node.kind !== "Block") ||
        parent?.kind === "ReturnStatement") &&
      holder
        ? childOf(holder, "type")
        : undefined;
    const isAssigned =
      parent?.kind === "BinaryExpression" && parent.children[1]?.kind === "EqualsToken" && parent.children[2] === node;
    const isValue =
      expected ||
      isAssigned ||
      (node.role === "arguments" &&
        !isKind(node, "ArrowFunction", "FunctionExpression", "StringLiteral", "SpreadElement"));
    return owner.distance === 0 && isValue && !isJavaScript(owner.file) ? { file: owner.file, node, expected } : [];
  });
  const isTrigger = ({ node }: (typeof values)[number]): number =>
    Number(trigger?.kind === "items" && trigger.items.some((item) => item.node === node));
  for (const { file, node, expected } of values.sort((a, b) => isTrigger(b) - isTrigger(a)).slice(0, MOST_VALUES)) {
    const text = line.textOf(file, node);
    const [open, close] = isKind(node, "BinaryExpression", "ConditionalExpression") ? ["(", ")"] : ["", ""];
    const type = expected ? `unknown as ${line.textOf(file, expected)}` : "never";
    yield {
      title: "an assertion",
      edits: [inserting(file, node.start, open), inserting(file, node.end, `${close} as ${type}`)],
      notes: [
        `Nothing then checks that ${truncate(singleLine(text), LONGEST_QUOTE)} fits here${expected ? "" : ", and no type is inferred from it"}.`,
      ],
    };
  }
}
