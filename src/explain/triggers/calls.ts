// Finds the argument, or the inferred type argument, that a call fails by.

import { nodesOf, targetsIn } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import { argumentsOf } from "../../experiments/lists.js";
import type { Item } from "../../experiments/removal.js";
import { hasRival, itemsOf, removalOf } from "../../experiments/removal.js";
import type { FileEdit } from "../../source/edits.js";
import { inserting } from "../../source/edits.js";
import type { OwnDeclaration, SyntaxNode } from "../../source/tree.js";
import { childOf, isKind } from "../../source/tree.js";
import { isJavaScript } from "../../support/paths.js";
import { inside } from "./parts.js";
import type { Trigger } from "./trigger.js";

/** The calls nearest to the line come first, and each try takes as long as the line. */
const MOST_TRIED = 8;

function callsIn(line: Line): { owner: OwnDeclaration; call: SyntaxNode }[] {
  return [...nodesOf(line)].flatMap(({ owner, node }) =>
    isKind(node, "CallExpression", "NewExpression") ? { owner, call: node } : [],
  );
}

export function callsWithoutTypeArguments(line: Line): { file: string; call: SyntaxNode }[] {
  return callsIn(line)
    .filter(({ owner, call }) => !childOf(call, "typeArguments") && !isJavaScript(owner.file))
    .map(({ owner, call }) => ({ file: owner.file, call }))
    .slice(0, MOST_TRIED);
}

export function withTypeArguments(file: string, call: SyntaxNode, types: string): FileEdit {
  return inserting(file, (childOf(call, "expression") as SyntaxNode).end, `<${types}>`);
}

export async function amongTypeArguments(experiments: Experiments): Promise<Trigger | undefined> {
  const { line } = experiments;
  for (const { file, call } of callsWithoutTypeArguments(line)) {
    const edits = [withTypeArguments(file, call, "{}")];
    if (!(await experiments.passes(edits))) continue;
    const [callee] = targetsIn(line, call.children[0] as SyntaxNode);
    const parameter = callee && !childOf(call, "arguments") ? childOf(callee.node, "typeParameters") : undefined;
    const fallback = parameter && childOf(parameter, "defaultType");
    return {
      kind: "type-argument",
      file,
      call,
      edits,
      fallback: callee && fallback && line.textOf(callee.file, fallback),
    };
  }
  return undefined;
}

export async function amongArguments(experiments: Experiments): Promise<Trigger | undefined> {
  const items = callsIn(experiments.line).flatMap(({ owner, call }) => {
    const list = argumentsOf(call);
    const shape = { kind: list.kind, node: call, size: list.items.length, resizers: [], list };
    return itemsOf([{ ...shape, name: "arguments", file: owner.file, declaration: owner, isInner: false }]);
  });
  // Without a literal the call means something else, which shows nothing.
  const values = items.filter(
    ({ node }) => !isKind(node, "StringLiteral", "NumericLiteral", "NoSubstitutionTemplateLiteral"),
  );
  const calleeOf = ({ part }: Item): string | undefined =>
    /[\w$]+$/.exec(experiments.line.textOf(part.file, part.node.children[0] as SyntaxNode))?.[0];
  const isAlike = (a: Item, b: Item): boolean =>
    a.part.node !== b.part.node && a.part.declaration === b.part.declaration && calleeOf(a) === calleeOf(b);
  const refused: Item[] = [];
  for (const item of values.slice(0, MOST_TRIED)) {
    if (refused.some((other) => isAlike(item, other))) continue;
    const removal = await removalOf(experiments, [item]);
    if (!removal) continue;
    // In a chain, the same argument of any other call may do as well.
    if (
      await hasRival(
        experiments,
        item,
        values.filter((other) => isAlike(item, other)),
      )
    ) {
      refused.push(item);
      continue;
    }
    // For a cost this search comes before that of the parts, which may name something smaller in a literal or a callback.
    const smaller =
      experiments.ceiling && item.node.kind !== "Identifier" ? await inside(experiments, item) : undefined;
    return smaller ?? { kind: "items", ...removal };
  }
  return undefined;
}
