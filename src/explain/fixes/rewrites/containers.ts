// What a recursive result can be built up in.

import type { Kind, SyntaxNode } from "../../../source/tree.js";
import { childOf, withoutParentheses } from "../../../source/tree.js";
import { isSpread, type Position } from "../../causes/recursion.js";

/** A piece is text as it stands inside the container. `inner` is the type in it, where that is of the container's kind. */
interface ContainerEntry {
  text: string;
  inner?: SyntaxNode;
}

export interface Container {
  constraint: string;
  empty: string;
  /** Where not every type can be a piece, what one must be. */
  bound?: string;
  /** Pieces on either side of the call can share one accumulator. */
  isUnordered?: boolean;
  /** A type of the container's kind, as one piece. */
  embed(type: string, isLoose?: boolean): string;
  join(pieces: string[]): string;
  /** The node's pieces, if it is such a container. */
  split(node: SyntaxNode, print: (node: SyntaxNode) => string): ContainerEntry[] | undefined;
}

function operator(kind: Kind, sign: string, empty: string): Container {
  return {
    constraint: "",
    empty,
    isUnordered: true,
    embed: (type, isLoose) => (isLoose ? `(${type})` : type),
    join: (pieces) => pieces.filter((piece) => piece !== empty).join(` ${sign} `) || empty,
    split: (node, print) =>
      node.kind === kind ? node.children.map((child) => ({ text: print(child), inner: child })) : undefined,
  };
}

export const CONTAINERS: Partial<Record<Position, Container>> = {
  "tuple spread": {
    constraint: " extends unknown[]",
    empty: "[]",
    bound: "readonly unknown[]",
    embed: (type, isLoose) => (isLoose ? `...(${type})` : `...${type}`),
    join: (pieces) => /^\.\.\.([\w$]+)$/.exec(pieces.join())?.[1] ?? `[${pieces.join(", ")}]`,
    split(node, print) {
      // A spread drops `readonly`, so it matters only on the outermost tuple.
      const tuple =
        node.kind === "TypeOperator" && print(node).startsWith("readonly")
          ? withoutParentheses(node.children[0] as SyntaxNode)
          : node;
      if (tuple.kind !== "TupleType") return undefined;
      return tuple.children.map((child) => ({
        text: print(child),
        inner: isSpread(child) ? childOf(child, "type") : undefined,
      }));
    },
  },
  "template literal": {
    constraint: " extends string",
    empty: '""',
    bound: "string | number | bigint | boolean | null | undefined",
    embed: (type) => (type === '""' || type === "''" ? "" : `\${${type}}`),
    join: (pieces) => /^\$\{([\w$]+)\}$/.exec(pieces.join(""))?.[1] ?? `\`${pieces.join("")}\``,
    split: (node, print) =>
      node.kind === "TemplateLiteralType"
        ? node.children
            .flatMap((child) => (child.kind === "TemplateLiteralTypeSpan" ? child.children : [child]))
            .map((child) =>
              child.role === "type"
                ? { text: `\${${print(child)}}`, inner: child }
                : { text: print(child).slice(1, child.kind === "TemplateTail" ? -1 : -2) },
            )
        : undefined,
  },
  union: operator("UnionType", "|", "never"),
  intersection: operator("IntersectionType", "&", "unknown"),
};
