// Finds the methods by which one object of a class takes in another, from the class's declaration alone.

import { unique } from "../support/collections.js";
import { Names } from "./names.js";
import { childrenIn, isOfKind } from "./nodes.js";
import type { Node, OpenProgram } from "./open-program.js";

/** `creation` is a `new` expression. Each method is given as `name(this)`, or as `name(string, this)` if it takes a prefix. */
export function joiningMethods(program: OpenProgram, creation: Node): string[] {
  const names = new Names(program);
  const classes = names.withBases(names.declarationsNamedBy(creation));
  const constraintOf = (parameter: Node): Node | undefined => (parameter as { constraint?: Node }).constraint;

  /** Whether a type is one that `isWanted`, or stands for one by an alias, a constraint, a union or a wrapper. */
  function mayBe(type: Node | undefined, isWanted: (node: Node) => boolean): boolean {
    const reached = new Set(type ? [type] : []);
    for (const node of reached) {
      if (isWanted(node)) return true;
      const isReference = isOfKind(program, node, "TypeReference");
      const next = isReference
        ? [...names.declarationsNamedBy(node), ...(node.typeArguments ?? [])]
        : [...(node.types ?? [])];
      if (isOfKind(program, node, "TypeAliasDeclaration") && node.type) next.push(node.type);
      for (const each of [...next, constraintOf(node)]) if (each) reached.add(each);
    }
    return false;
  }

  const isOwnClass = (node: Node): boolean => classes.includes(node);
  const isString = (node: Node): boolean =>
    isOfKind(program, node, "StringKeyword", "LiteralType", "TemplateLiteralType");
  const methods = classes.flatMap(childrenIn).filter((member) => isOfKind(program, member, "MethodDeclaration"));
  // Only a generic method can carry the type of what it is given into its result.
  const joins = methods
    .filter(({ typeParameters }) => typeParameters)
    .flatMap((method) => {
      const [first, second] = childrenIn(method).filter((child) => isOfKind(program, child, "Parameter"));
      if (mayBe(first?.type, isOwnClass)) return `${method.name?.text}(this)`;
      return mayBe(first?.type, isString) && mayBe(second?.type, isOwnClass)
        ? `${method.name?.text}(string, this)`
        : [];
    });
  return unique(joins);
}
