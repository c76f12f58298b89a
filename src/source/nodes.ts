// Walks a compiler's own nodes in the same way on every compiler.
//
// In JavaScript, a classic compiler leaves types in their comments, and a native one also copies them into the code.
// Here they are only ever in the comments, and a `@typedef` is a declaration of its own.

import type { Span } from "../model/program.js";
import { isJavaScript } from "../support/paths.js";
import type { Node, OpenProgram } from "./open-program.js";
import type { Kind } from "./tree.js";

const COPIED_FROM_COMMENT = 1 << 3;
const TYPEDEFS: Kind[] = ["JSDocTypedefTag", "JSDocCallbackTag"];

export function isOfKind({ kinds }: OpenProgram, node: Node | undefined, ...wanted: Kind[]): boolean {
  return node !== undefined && wanted.some((kind) => node.kind === kinds[kind]);
}

export const isTypedef = (program: OpenProgram, node: Node): boolean => isOfKind(program, node, ...TYPEDEFS);

export const fileOf = (node: Node): string => node.getSourceFile().fileName;

export const spanOf = (node: Node): Span => ({ start: node.getStart(), end: node.end });

/** As the compiler gives them. */
export function childrenIn(node: Node): Node[] {
  const children: Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

const tagsOf = (node: Node): Node[] => [...(node.jsDoc ?? [])].flatMap(({ tags = [] }) => [...tags]);

/** A native compiler declares a `@typedef` by a statement that it makes up. */
export function asWritten(program: OpenProgram, declaration: Node): Node {
  if (!isOfKind(program, declaration, "JSTypeAliasDeclaration")) return declaration;
  return tagsOf(declaration).find(({ pos }) => pos === declaration.pos) ?? declaration;
}

export function typedefsIn(program: OpenProgram, holder: Node): Node[] {
  if (!isJavaScript(fileOf(holder))) return [];
  const children = childrenIn(holder);
  const madeUp = children.filter((child) => isOfKind(program, child, "JSTypeAliasDeclaration"));
  if (madeUp.length > 0) return madeUp.map((statement) => asWritten(program, statement));
  return children.flatMap(tagsOf).filter((tag) => isTypedef(program, tag));
}

/** The types and names in a tag, without its own word, its braces and its prose. */
function contentOf(program: OpenProgram, tag: Node): Node[] {
  return childrenIn(tag)
    .filter((child) => child !== tag.tagName && !isOfKind(program, child, "JSDocText", "JSDocLink"))
    .flatMap((child) => (isOfKind(program, child, "JSDocTypeExpression") ? childrenIn(child) : child));
}

function childrenInJavaScript(program: OpenProgram, node: Node): Node[] {
  if (isOfKind(program, node, ...TYPEDEFS, "JSDocPropertyTag")) return contentOf(program, node);
  const commented = tagsOf(node)
    .filter((tag) => !isTypedef(program, tag) && !isOfKind(program, tag, "JSDocImportTag"))
    .flatMap((tag) => contentOf(program, tag))
    .filter((child) => !isOfKind(program, child, "Identifier", "QualifiedName"));
  const written = childrenIn(node)
    .filter((child) => !(child.flags & COPIED_FROM_COMMENT && program.isNative))
    .map((child) => (isOfKind(program, child, "AsExpression", "SatisfiesExpression") ? child.expression : child));
  return [...commented, ...(written as Node[])];
}

/** Gives the function that lists a node's children, for the file that holds `root`. */
export function childListerFor(program: OpenProgram, root: Node): (node: Node) => Node[] {
  return isJavaScript(fileOf(root)) ? (node) => childrenInJavaScript(program, node) : childrenIn;
}

export function* nodesUnder(node: Node): Generator<Node> {
  yield node;
  for (const child of childrenIn(node)) yield* nodesUnder(child);
}

/** The innermost node that holds a span, or the outermost of those that are exactly that span. */
export function nodeAt(root: Node, span: Span): Node {
  if (root.parent && root.end === span.end && root.getStart() === span.start) return root;
  const holder = childrenIn(root).findLast((child) => child.pos <= span.start && span.end <= child.end);
  return holder ? nodeAt(holder, span) : root;
}

/** `declare global` or `declare module "name"`. */
export function isAugmentation(program: OpenProgram, node: Node | undefined): boolean {
  const isNamedSo = isOfKind(program, node?.name, "StringLiteral") || node?.name?.text === "global";
  return isNamedSo && isOfKind(program, node, "ModuleDeclaration");
}
