// Asserts one value's type, so that it is not compared with the one that is expected. It only silences the error.

import { nodesOf } from "../../experiments/edits.js";
import { replacing } from "../../source/edits.js";
import { childOf, isKind } from "../../source/tree.js";
import { isJavaScript } from "../../support/paths.js";
import { singleLine, truncate } from "../../support/text.js";
import type { FixContext, FixProposal } from "./fix.js";

const MOST_VALUES = 6;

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
    const value = isKind(node, "BinaryExpression", "ConditionalExpression") ? `(${text})` : text;
    yield {
      title: "an assertion",
      edits: [replacing(file, node, `${value} as ${expected ? `unknown as ${line.textOf(file, expected)}` : "never"}`)],
      notes: [
        `Nothing then checks that ${truncate(singleLine(text), 40)} fits here${expected ? "" : ", and no type is inferred from it"}.`,
      ],
    };
  }
}
