// What a declaration's source says about the arguments that it expects.

import type { ReferenceGraph } from "../../source/references.js";
import type { Declaration, Kind, SyntaxNode } from "../../source/tree.js";
import { childOf, descendants, isKind, textOf } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { contentOf, templateTextOf } from "../compare/literals.js";

const MOST_PIECES = 8;
const MOST_CHOICES = 5;
const STRING_KINDS: Kind[] = ["StringLiteral", "NoSubstitutionTemplateLiteral"];

export class SourceHints {
  readonly #graph: ReferenceGraph;

  constructor(graph: ReferenceGraph) {
    this.#graph = graph;
  }

  /** The nodes under `node`, and those of the plain aliases that it names. */
  *#spelledOut(
    declaration: Declaration,
    node: SyntaxNode,
    levels = 2,
  ): Generator<[Declaration, SyntaxNode, SyntaxNode[]]> {
    for (const [child, above] of descendants(node)) yield [declaration, child, above];
    const named = this.#graph
      .referencesOf(declaration)
      .filter((reference) => node.start <= reference.node.start && reference.node.end <= node.end);
    for (const { to } of levels > 0 ? named : []) {
      if (!childOf(to.node, "typeParameters")) yield* this.#spelledOut(to, to.node, levels - 1);
    }
  }

  /** The types that a constraint or a default spells out. */
  choicesIn(declaration: Declaration, nodes: (SyntaxNode | undefined)[]): string[] {
    const choices = nodes.flatMap((node) =>
      [...(node ? this.#spelledOut(declaration, node) : [])].flatMap(([owner, child, above]) => {
        const text = (part: SyntaxNode | undefined): string => (part ? textOf(this.#graph.outline, owner, part) : "");
        // An option that is off by default may be the one that makes it recurse.
        if (child.kind === "PropertySignature" && text(childOf(child, "type")) === "boolean")
          return `{ ${text(childOf(child, "name"))}: true }`;
        if (child.kind !== "LiteralType" || above.some(({ kind }) => kind === "PropertySignature")) return [];
        return isKind(child.children[0], ...STRING_KINDS) ? JSON.stringify(contentOf(text(child))) : text(child);
      }),
    );
    return unique(choices).slice(0, MOST_CHOICES);
  }

  /** Pieces of the strings that it and its helpers test for, nearest first. */
  piecesOf(declaration: Declaration): string[] {
    const pieces = new Set<string>();
    for (const helper of [declaration, ...this.#graph.reachableFrom(declaration)]) {
      const patterns = [...descendants(helper.node)].filter(
        ([{ role }]) => role === "extendsType" || role === "defaultType",
      );
      for (const [owner, node, above] of patterns.flatMap(([pattern]) =>
        [...this.#spelledOut(helper, pattern, 1)].slice(0, 40),
      )) {
        const text = textOf(this.#graph.outline, owner, node);
        const fixed = templateTextOf(node.kind, text);
        if (fixed !== undefined) pieces.add(fixed);
        // A longer string is the name of an option or a key, and no separator.
        else if (STRING_KINDS.includes(node.kind) && above[1]?.kind !== "ImportType" && contentOf(text).length === 1)
          pieces.add(contentOf(text));
      }
      if (pieces.size > MOST_PIECES) break;
    }
    return [...pieces].filter((piece) => piece !== "").slice(0, MOST_PIECES);
  }
}
