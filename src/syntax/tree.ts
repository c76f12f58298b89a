import type { SyntaxKind } from "typescript/ast";
import type { Span } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";

/** A name, as the numbers differ from version to version. */
export type Kind = keyof typeof SyntaxKind;

/** A node of a syntax tree, as plain data. */
export interface SyntaxNode extends Span {
  kind: Kind;
  /** The field of its parent that holds it, such as `trueType`. */
  role?: string;
  children: SyntaxNode[];
  /** For a name: the positions, in the list of declarations, of those that it refers to. */
  refersTo?: number[];
}

/** A top-level statement that the probe depends on. */
export interface Declaration {
  file: string;
  name?: string;
  /** Those that it is declared in, outermost first. */
  namespaces: string[];
  node: SyntaxNode;
}

export interface SyntaxOutline {
  declarations: Declaration[];
  /** The text and the import declarations of each file that holds one of them. */
  files: Record<string, { text: string; isModule: boolean; imports: SyntaxNode[] }>;
}

export function isKind(node: SyntaxNode | undefined, ...kinds: Kind[]): boolean {
  return node !== undefined && kinds.includes(node.kind);
}

export function childOf(node: SyntaxNode, role: string): SyntaxNode | undefined {
  return node.children.find((child) => child.role === role);
}

export function childrenOf(node: SyntaxNode, role: string): SyntaxNode[] {
  return node.children.filter((child) => child.role === role);
}

/** Each node at or under `node`, with the nodes above it, nearest first. */
export function* descendants(node: SyntaxNode, above: SyntaxNode[] = []): Generator<[SyntaxNode, SyntaxNode[]]> {
  yield [node, above];
  for (const child of node.children) yield* descendants(child, [node, ...above]);
}

export function textOf(outline: SyntaxOutline, { file }: Pick<Declaration, "file">, node: SyntaxNode): string {
  return outline.files[file]?.text.slice(node.start, node.end) ?? "";
}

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

/** A statement, and the user's declarations that it leads to. */
export interface OwnCode {
  /** The statements at the line come first, and the others by how many steps lead to them. */
  declarations: (Omit<Declaration, "namespaces"> & { distance: number })[];
  /** The files that hold them, in the order of checking, with their top-level statements. */
  files: Record<string, { text: string; statements: Span[] }>;
  /** The statements of the function or the file around the line, if they are very many, without their children. */
  body: SyntaxNode[];
  /** The files of the packages that they name. */
  packageFiles: string[];
  /** Names whose imports lead nowhere, so that they are `any`. */
  unresolved: string[];
}

const LOOSE_KINDS: Kind[] = [
  "ConditionalType",
  "UnionType",
  "IntersectionType",
  "FunctionType",
  "ConstructorType",
  "TypeOperator",
  "InferType",
];

/** Whether the node needs parentheses before `[]`, after `...` or beside an operator. */
export function isLoose(node: SyntaxNode): boolean {
  return LOOSE_KINDS.includes(node.kind);
}

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

export function withoutParentheses(node: SyntaxNode): SyntaxNode {
  return node.kind === "ParenthesizedType" && node.children[0] ? withoutParentheses(node.children[0]) : node;
}
