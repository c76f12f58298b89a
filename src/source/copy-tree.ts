// Copies a compiler's syntax trees into plain data, which is the same whichever compiler parsed the file.

import { childListerFor, isOfKind, isTypedef } from "./nodes.js";
import type { Node, OpenProgram } from "./open-program.js";
import type { Kind, Role, SyntaxNode } from "./tree.js";
import { ROLES } from "./tree.js";

/** The positions, in a list of declarations, of those that a name refers to. */
type Targets = (name: Node) => number[] | undefined;

/** Fields that some compilers spell in another way. */
const OTHER_SPELLINGS: Partial<Record<Role, string>> = {
  defaultType: "default",
  questionToken: "postfixToken",
  typeName: "exprName",
};

/** A type in a comment is given the kind that it would have in TypeScript. */
const OTHER_KINDS: Record<string, Kind> = {
  EndOfFileToken: "EndOfFile",
  JSDocTypedefTag: "TypeAliasDeclaration",
  JSDocTypeLiteral: "TypeLiteral",
  JSDocPropertyTag: "PropertySignature",
};

function rolesOfChildren(program: OpenProgram, node: Node): Map<unknown, Role> {
  const fields = node as unknown as Record<string, Node | Node[] | undefined>;
  const roles = new Map<unknown, Role>();
  for (const role of ROLES) {
    const value = fields[role] ?? fields[OTHER_SPELLINGS[role] ?? role] ?? [];
    for (const child of Array.isArray(value) ? Array.from(value) : [value]) {
      if (role !== "questionToken" || !isOfKind(program, child, "ExclamationToken")) roles.set(child, role);
    }
  }
  // A native compiler wraps a cast that a comment makes.
  if (isOfKind(program, node.expression, "AsExpression", "SatisfiesExpression"))
    roles.set(node.expression?.expression, "expression");
  return roles;
}

/** The compilers do not agree on where a tag ends, so it ends with its name or its type. */
function tagOf(copied: SyntaxNode, text: string): SyntaxNode {
  const children = copied.children.toSorted((a, b) => a.start - b.start);
  if (copied.kind === "TypeLiteral") {
    return { ...copied, start: children[0]?.start ?? copied.start, end: children.at(-1)?.end ?? copied.end };
  }
  const end = children.at(-1)?.end ?? copied.end;
  return {
    ...copied,
    end: text[end] === "]" ? end + 1 : end,
    isInComment: true,
    children: children.map((child) => ({ ...child, role: child.kind === "Identifier" ? "name" : "type" })),
  };
}

/** What an interface extends is a type to a native compiler, and an expression to a classic one. */
function baseTypeOf(copied: SyntaxNode): SyntaxNode {
  const children = copied.children.map(
    (child): SyntaxNode => (child.role === "typeName" ? { ...child, role: "expression" } : child),
  );
  return { ...copied, kind: "ExpressionWithTypeArguments", children };
}

export function treeCopier(program: OpenProgram): (root: Node, targetsOf?: Targets) => SyntaxNode {
  // `First…` and `Last…` are second names for the ends of a range.
  const kindNames = new Map(
    Object.entries(program.kinds)
      .filter(([name]) => !/^(?:First|Last|\d)/.test(name))
      .map(([name, kind]) => [kind, OTHER_KINDS[name] ?? (name as Kind)]),
  );
  return (root, targetsOf) => {
    const childrenOf = childListerFor(program, root);
    function copy(node: Node, role?: Role): SyntaxNode {
      const roles = rolesOfChildren(program, node);
      const start = node.getStart();
      const copied: SyntaxNode = {
        kind: kindNames.get(node.kind) ?? "Unknown",
        role,
        start,
        end: node.end,
        children: childrenOf(node).map((child) => copy(child, child.end < start ? "jsDoc" : roles.get(child))),
        refersTo: targetsOf?.(node),
      };
      if (copied.kind === "TypeReference" && isOfKind(program, node.parent, "HeritageClause"))
        return baseTypeOf(copied);
      const isTag = isTypedef(program, node) || isOfKind(program, node, "JSDocTypeLiteral", "JSDocPropertyTag");
      return isTag ? tagOf(copied, node.getSourceFile().text) : copied;
    }
    return copy(root);
  };
}
