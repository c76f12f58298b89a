// Empties one piece of a type of the user's at a time.

import { nodesOf } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import { replacing } from "../../source/edits.js";
import type { Kind, SyntaxNode } from "../../source/tree.js";
import { childOf, isKind } from "../../source/tree.js";
import type { Finder, Trigger } from "./trigger.js";

/** The smallest come first, and a larger piece would say little about the cause. */
const MOST_TRIED = 8;

function amongKinds(...kinds: Kind[]): Finder {
  const isResult = ({ role }: SyntaxNode): boolean => role === "trueType" || role === "falseType" || role === "type";
  const isPlainLookup = (node: SyntaxNode): boolean => node.children.every(({ kind }) => kind === "TypeReference");
  return async (experiments) => {
    const pieces = [...nodesOf(experiments.line)]
      .filter(({ owner, node }) => childOf(owner.node, "typeParameters") && isKind(node, ...kinds) && isResult(node))
      .filter(({ node }) => node.children.length > 1 && (node.kind !== "IndexedAccessType" || isPlainLookup(node)))
      .sort((a, b) => a.node.end - a.node.start - (b.node.end - b.node.start));
    for (const {
      owner: { file },
      node,
    } of pieces.slice(0, MOST_TRIED)) {
      const edits = [replacing(file, node, "never")];
      if (await experiments.passes(edits)) return { kind: "piece", file, node, edits };
    }
    return undefined;
  };
}

export const amongLookups: Finder = amongKinds("IndexedAccessType");

export const amongPieces: Finder = amongKinds("IndexedAccessType", "TemplateLiteralType", "TypeReference");

/** What one of the user's interfaces inherits is in none of its own members. */
export async function amongBases(experiments: Experiments): Promise<Trigger | undefined> {
  const clauses = [...nodesOf(experiments.line)].filter(
    ({ node, above }) => node.kind === "HeritageClause" && above[0]?.kind === "InterfaceDeclaration",
  );
  for (const { owner, node } of clauses.slice(0, MOST_TRIED)) {
    const edits = [replacing(owner.file, node, "")];
    if (await experiments.passes(edits)) return { kind: "piece", file: owner.file, node, edits };
  }
  return undefined;
}
