// The lists in some code, and the edits that take items out of one.

import type { Kind, SyntaxNode } from "../source/tree.js";
import { childOf, childrenOf, isKind } from "../source/tree.js";
import { groupBy } from "../support/collections.js";
import type { Edit } from "../support/text.js";

export type ListKind =
  | "elements"
  | "members"
  | "properties"
  | "arguments"
  | "statements"
  | "attributes"
  | "children"
  /** The calls of one method in a chain. */
  | "calls"
  /** The repeated calls of a mixed chain. There is no one call to add, so they can only become fewer. */
  | "chain";

export interface List {
  kind: ListKind;
  /** For `calls`. */
  method?: string;
  node: SyntaxNode;
  /** A call's span starts at the end of what it is called on. */
  items: SyntaxNode[];
  /** What stands between two items, where they do not bring it themselves. */
  separator?: "," | "|" | "&";
}

const isJsxChild = (node: SyntaxNode): boolean =>
  isKind(node, "JsxElement", "JsxSelfClosingElement", "JsxFragment", "JsxExpression");
const isMember = ({ role }: SyntaxNode): boolean => role === "members";

const LISTS: Partial<Record<Kind, Pick<List, "kind" | "separator"> & { isItem?(child: SyntaxNode): boolean }>> = {
  ArrayLiteralExpression: { kind: "elements", separator: "," },
  TupleType: { kind: "elements", separator: "," },
  UnionType: { kind: "members", separator: "|" },
  IntersectionType: { kind: "members", separator: "&" },
  ObjectLiteralExpression: { kind: "properties", separator: "," },
  TypeLiteral: { kind: "properties" },
  InterfaceDeclaration: { kind: "properties", isItem: isMember },
  ClassDeclaration: { kind: "properties", isItem: isMember },
  EnumDeclaration: { kind: "members", separator: ",", isItem: isMember },
  JsxAttributes: { kind: "attributes" },
  JsxElement: { kind: "children", isItem: isJsxChild },
  JsxFragment: { kind: "children", isItem: isJsxChild },
};

export const isOfCalls = ({ kind }: { kind: string }): boolean => kind === "calls" || kind === "chain";

/** What a link of a chain is called on, or taken from. */
const receiverOf = (node: SyntaxNode): SyntaxNode | undefined =>
  isKind(node, "CallExpression", "PropertyAccessExpression", "NonNullExpression")
    ? childOf(node, "expression")
    : undefined;

export interface ChainCall extends SyntaxNode {
  method: string;
}

/** The method calls of the chain that ends at a node, in order. */
export function callsOf(end: SyntaxNode, text: string): ChainCall[] {
  const calls: ChainCall[] = [];
  for (let node: SyntaxNode | undefined = end; node; node = receiverOf(node)) {
    const callee = isKind(node, "CallExpression") ? receiverOf(node) : undefined;
    const [receiver, name] = isKind(callee, "PropertyAccessExpression")
      ? [receiverOf(callee as SyntaxNode), childOf(callee as SyntaxNode, "name")]
      : [];
    if (receiver && name)
      calls.unshift({
        ...node,
        start: receiver.end,
        children: node.children.slice(1),
        method: text.slice(name.start, name.end),
      });
  }
  return calls;
}

function endsChain(node: SyntaxNode, parent: SyntaxNode | undefined): boolean {
  return receiverOf(node) !== undefined && !(parent && receiverOf(parent) === node);
}

/** The lists that a node is. A chain is one for each method. */
export function listsAt(node: SyntaxNode, parent: SyntaxNode | undefined, text: string): List[] {
  if (endsChain(node, parent))
    return [...groupBy(callsOf(node, text), ({ method }) => method)].map(([method, items]) => ({
      kind: "calls",
      method,
      node,
      items,
    }));
  const known = LISTS[node.kind];
  const items = node.children.filter((child) => known?.isItem?.(child) ?? child.role !== "jsDoc");
  return known && items.length > 0 ? [{ kind: known.kind, separator: known.separator, node, items }] : [];
}

export function argumentsOf(call: SyntaxNode): List {
  return { kind: "arguments", node: call, items: childrenOf(call, "arguments"), separator: "," };
}

/** A union or an intersection must keep a member. */
export function editsWithout({ items, separator }: List, gone: SyntaxNode[], text: string): Edit[] {
  const lastKept = items.findLastIndex((item) => !gone.includes(item));
  return items.flatMap((item, at) => {
    if (!gone.includes(item)) return [];
    if (!separator) return { start: item.start, end: item.end, text: "" };
    const next = items[at + 1];
    if (next && (at < lastKept || lastKept < 0)) return { start: item.start, end: next.start, text: "" };
    if (lastKept >= 0) return { start: (items[at - 1] as SyntaxNode).end, end: item.end, text: "" };
    return {
      start: item.start,
      end: item.end + (/^\s*,/.exec(text.slice(item.end, item.end + 200))?.[0].length ?? 0),
      text: "",
    };
  });
}
