// The lists in some code, and the edits that take items out of one.

import { groupBy } from "../support/collections.js";
import type { Edit } from "../support/text.js";
import type { Kind, SyntaxNode } from "../syntax/tree.js";
import { childOf, childrenOf, isKind } from "../syntax/tree.js";

export interface List {
  /** Such as "properties", or ".add() calls". */
  noun: string;
  node: SyntaxNode;
  /** A call's span starts at the end of what it is called on. */
  items: SyntaxNode[];
  /** What stands between two items, where they do not bring it themselves. */
  separator?: "," | "|" | "&";
}

const LISTS: Partial<Record<Kind, Omit<List, "node" | "items"> & { role?: string }>> = {
  ArrayLiteralExpression: { noun: "elements", separator: "," },
  TupleType: { noun: "elements", separator: "," },
  UnionType: { noun: "members", separator: "|" },
  IntersectionType: { noun: "members", separator: "&" },
  ObjectLiteralExpression: { noun: "properties", separator: "," },
  TypeLiteral: { noun: "properties" },
  InterfaceDeclaration: { noun: "properties", role: "members" },
  ClassDeclaration: { noun: "properties", role: "members" },
  EnumDeclaration: { noun: "members", role: "members", separator: "," },
};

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
      noun: `.${method}() calls`,
      node,
      items,
    }));
  const kind = LISTS[node.kind];
  const items = kind?.role ? childrenOf(node, kind.role) : node.children;
  return kind && items.length > 0 ? [{ noun: kind.noun, separator: kind.separator, node, items }] : [];
}

export function argumentsOf(call: SyntaxNode): List {
  return { noun: "arguments", node: call, items: childrenOf(call, "arguments"), separator: "," };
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
