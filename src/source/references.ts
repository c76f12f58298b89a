// Which of some declarations name which.

import { getOrCreate } from "../support/collections.js";
import type { Declaration, Kind, SyntaxNode, SyntaxOutline } from "./tree.js";
import { childOf, descendants, textOf } from "./tree.js";

/** A place where one declaration names another, or itself. */
export interface Reference {
  from: Declaration;
  to: Declaration;
  /** The whole reference, with its type arguments. */
  node: SyntaxNode;
  /** The name alone. */
  name: SyntaxNode;
  above: SyntaxNode[];
}

export const TYPE_KINDS: Kind[] = ["TypeAliasDeclaration", "InterfaceDeclaration"];
const VALUE_KINDS: Kind[] = ["VariableStatement", "FunctionDeclaration"];
const REFERENCE_KINDS: Kind[] = ["TypeReference", "ExpressionWithTypeArguments", "TypeQuery", "ImportType"];

function referencesIn(outline: SyntaxOutline, from: Declaration): Reference[] {
  const nodes = [...descendants(from.node)];
  // A type parameter is declared by the statement too, and is no reference to it.
  const parameters = nodes
    .flatMap(([node]) => (node.kind === "TypeParameter" && childOf(node, "name")) || [])
    .map((name) => textOf(outline, from, name));
  return nodes.flatMap(([node, above]) => {
    const name = node.kind === "ImportType" ? childOf(node, "qualifier") : node.children[0];
    if (!name || !REFERENCE_KINDS.includes(node.kind) || parameters.includes(textOf(outline, from, name))) return [];
    const targets = (name.children.at(-1) ?? name).refersTo ?? [];
    // A type and a value may share a name.
    const otherKinds = node.kind === "TypeQuery" ? TYPE_KINDS : VALUE_KINDS;
    return targets
      .map((position) => ({ from, to: outline.declarations[position] as Declaration, node, name, above }))
      .filter(({ to }) => !otherKinds.includes(to.node.kind));
  });
}

/** Which declarations name which. */
export class ReferenceGraph {
  readonly outline: SyntaxOutline;
  readonly #references = new Map<Declaration, Reference[]>();
  readonly #reachable = new Map<Declaration, Set<Declaration>>();

  constructor(outline: SyntaxOutline) {
    this.outline = outline;
  }

  referencesOf(declaration: Declaration): Reference[] {
    return getOrCreate(this.#references, declaration, () => referencesIn(this.outline, declaration));
  }

  /** Through one reference or more, nearest first. */
  reachableFrom(start: Declaration): Set<Declaration> {
    return getOrCreate(this.#reachable, start, () => {
      const reached = new Set(this.referencesOf(start).map(({ to }) => to));
      for (const declaration of reached) for (const { to } of this.referencesOf(declaration)) reached.add(to);
      return reached;
    });
  }

  isRecursive(declaration: Declaration): boolean {
    return this.reachableFrom(declaration).has(declaration);
  }
}
