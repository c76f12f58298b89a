// Empties one piece of a generic type of the user's at a time.

import { nodesOf, replacing } from "../../experiments/edits.js";
import type { Kind, SyntaxNode } from "../../syntax/tree.js";
import { childOf, isKind } from "../../syntax/tree.js";
import type { Finder } from "./trigger.js";

const MOST_TRIED = 8;

function amongKinds(...kinds: Kind[]): Finder {
  const isResult = ({ role }: SyntaxNode): boolean => role === "trueType" || role === "falseType" || role === "type";
  const isPlainLookup = (node: SyntaxNode): boolean => node.children.every(({ kind }) => kind === "TypeReference");
  return async (lab) => {
    const pieces = [...nodesOf(lab.line)]
      .filter(({ owner, node }) => childOf(owner.node, "typeParameters") && isKind(node, ...kinds) && isResult(node))
      .filter(({ node }) => node.children.length > 1 && (node.kind !== "IndexedAccessType" || isPlainLookup(node)))
      .sort((a, b) => a.node.end - a.node.start - (b.node.end - b.node.start));
    for (const {
      owner: { file },
      node,
    } of pieces.slice(0, MOST_TRIED)) {
      const edits = [replacing(file, node, "never")];
      if (await lab.passes(edits)) return { kind: "piece", file, node, edits };
    }
    return undefined;
  };
}

export const amongLookups: Finder = amongKinds("IndexedAccessType");

export const amongPieces: Finder = amongKinds("IndexedAccessType", "TemplateLiteralType", "TypeReference");
