import type { SyntaxKind } from "typescript/ast";
import type { Span } from "../model/program.js";

/** A name, as the numbers differ from version to version. */
export type Kind = keyof typeof SyntaxKind;

/** The fields by which a node holds others. `jsDoc` is for the types in the comment before it. */
export const ROLES = [
  "name",
  "type",
  "typeName",
  "typeParameters",
  "typeArguments",
  "modifiers",
  "constraint",
  "defaultType",
  "checkType",
  "extendsType",
  "trueType",
  "falseType",
  "objectType",
  "indexType",
  "dotDotDotToken",
  "qualifier",
  "typeParameter",
  "nameType",
  "readonlyToken",
  "questionToken",
  "expression",
  "initializer",
  "arguments",
  "elements",
  "properties",
  "members",
  "types",
  "parameters",
  "body",
  "statements",
  "heritageClauses",
  "elementType",
  "jsDoc",
] as const;

export type Role = (typeof ROLES)[number];

/** A node of a syntax tree, as plain data. */
export interface SyntaxNode extends Span {
  kind: Kind;
  /** The field of its parent that holds it, such as `trueType`. */
  role?: Role;
  /** It is written as a JSDoc tag. */
  isInComment?: true;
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

export function childOf(node: SyntaxNode, role: Role): SyntaxNode | undefined {
  return node.children.find((child) => child.role === role);
}

export function childrenOf(node: SyntaxNode, role: Role): SyntaxNode[] {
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

export interface OwnDeclaration extends Omit<Declaration, "namespaces"> {
  /** How many steps lead to it from the line. */
  distance: number;
}

export interface OwnFile {
  text: string;
  /** Its top-level statements, but for imports, re-exports and augmentations, which other files may rest on. */
  statements: Span[];
  imports: SyntaxNode[];
}

/** A statement, and the user's declarations that it leads to. */
export interface OwnCode {
  /**
   * The statements at the line come first, and the others by how many steps lead to them. The plain types of packages
   * that the user's own hold, such as a `JsonValue`, are among them.
   */
  declarations: OwnDeclaration[];
  /** The files that hold them, in the order of checking. */
  files: Record<string, OwnFile>;
  /** The statements of the function or the file around the line, if they are very many, without their children. */
  body: SyntaxNode[];
  /** The files of the packages that they name, the nearest first. */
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
