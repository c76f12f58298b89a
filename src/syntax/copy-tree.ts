// Copies a compiler's syntax trees into plain data.

import type { Span } from "../model/program.js";
import type { Node, OpenProgram } from "./open-program.js";
import type { Kind, SyntaxNode } from "./tree.js";

const ROLES = [
  ...["name", "type", "typeName", "typeParameters", "typeArguments", "modifiers", "constraint", "defaultType"],
  ...["checkType", "extendsType", "trueType", "falseType", "objectType", "indexType", "dotDotDotToken", "qualifier"],
  ...["typeParameter", "nameType", "readonlyToken", "questionToken"],
  ...["expression", "initializer", "arguments", "elements", "properties", "members", "types", "parameters", "body"],
  ...["statements", "heritageClauses", "elementType"],
];

function rolesOfChildren(node: Node): Map<unknown, string> {
  const fields = node as unknown as Record<string, unknown>;
  return new Map(
    ROLES.flatMap((role) => {
      const value = fields[role];
      const children = Array.isArray(value) ? Array.from(value) : [value];
      return children.map((child): [unknown, string] => [child, role]);
    }),
  );
}

export function isOfKind({ kinds }: OpenProgram, node: Node | undefined, ...wanted: Kind[]): boolean {
  return node !== undefined && wanted.some((kind) => node.kind === kinds[kind]);
}

export function childrenIn(node: Node): Node[] {
  const children: Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

type Targets = (name: Node) => number[] | undefined;

export function treeCopier({ kinds }: OpenProgram): (node: Node, targetsOf?: Targets) => SyntaxNode {
  // `First…` and `Last…` are second names for the ends of a range.
  const kindNames = new Map(
    Object.entries(kinds)
      .filter(([name]) => !/^(?:First|Last|\d)/.test(name))
      .map(([name, kind]) => [kind, name as Kind]),
  );
  return function copy(node: Node, targetsOf?: Targets, role?: string): SyntaxNode {
    const roles = rolesOfChildren(node);
    const children = childrenIn(node).map((child) => copy(child, targetsOf, roles.get(child)));
    return {
      kind: kindNames.get(node.kind) ?? "Unknown",
      role,
      start: node.getStart(),
      end: node.end,
      children,
      refersTo: targetsOf?.(node),
    };
  };
}

export function nodeAt(root: Node, span: Span): Node {
  if (root.end === span.end && root.getStart() === span.start) return root;
  let holder: Node | undefined;
  root.forEachChild((child) => {
    if (child.pos <= span.start && span.end <= child.end) holder = child;
  });
  return holder ? nodeAt(holder, span) : root;
}
