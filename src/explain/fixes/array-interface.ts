// A mapped type evaluates an array's element at once. Given an interface that extends the array, it waits.

import type { Line } from "../../experiments/line.js";
import { groupBy } from "../../support/collections.js";
import type { SyntaxNode } from "../../syntax/tree.js";
import { childOf, childrenOf, descendants, isKind, withoutParentheses } from "../../syntax/tree.js";
import { targetsIn } from "../triggers/cycles.js";
import type { Proposal, Situation } from "./fix.js";
import { breakAt, freshName, inserting, replacing } from "./fix.js";

function arrayIn(
  line: Line,
  file: string,
  node: SyntaxNode,
  parent: SyntaxNode | undefined,
): { whole: SyntaxNode; base: string } | undefined {
  const read = (part: SyntaxNode): string => line.textOf(file, part);
  if (node.kind === "TypeReference")
    return /^(?:Readonly)?Array</.test(read(node)) ? { whole: node, base: read(node) } : undefined;
  if (node.kind !== "ArrayType") return undefined;
  const isReadonly = parent?.kind === "TypeOperator" && read(parent).startsWith("readonly");
  return {
    whole: isReadonly ? parent : node,
    base: `${isReadonly ? "ReadonlyArray" : "Array"}<${read(withoutParentheses(node.children[0] as SyntaxNode))}>`,
  };
}

export function* arrayInterface({ line }: Situation): Iterable<Proposal> {
  const byOwner = line.code.declarations
    .filter(({ node }) => isKind(node, "TypeAliasDeclaration", "InterfaceDeclaration"))
    .flatMap((owner) => {
      const { file, name = "" } = owner;
      const leadsBack = (node: SyntaxNode): boolean => {
        const reached = new Set(targetsIn(line, node));
        // Through an interface the compiler waits anyway.
        for (const target of reached)
          if (target.node.kind === "TypeAliasDeclaration")
            for (const next of targetsIn(line, target.node)) reached.add(next);
        return reached.has(owner);
      };
      const arrays = [...descendants(owner.node)]
        .filter(([, above]) => !above.some((outer) => isKind(outer, "ConditionalType", "MappedType", "ArrayType")))
        .flatMap(([node, [parent]]) => arrayIn(line, file, node, parent) ?? [])
        .filter(({ whole }) => leadsBack(whole));
      const parameters = childrenOf(owner.node, "typeParameters");
      const generic = (write: (parameter: SyntaxNode) => SyntaxNode): string =>
        parameters.length > 0 ? `<${parameters.map((each) => line.textOf(file, write(each))).join(", ")}>` : "";
      const exported = /^export\b/.test(line.textOf(file, owner.node)) ? "export " : "";
      const edits = [...groupBy(arrays, ({ base }) => base)].flatMap(([base, alike], index) => {
        const list = freshName(line, file, `${name}List${index > 0 ? index + 1 : ""}`);
        return [
          ...alike.map(({ whole }) =>
            replacing(file, whole, list + generic((each) => childOf(each, "name") as SyntaxNode)),
          ),
          inserting(
            file,
            owner.node.end,
            `${breakAt(line, file, owner.node)}${exported}interface ${list}${generic((each) => each)} extends ${base} {}`,
          ),
        ];
      });
      return edits.length > 0 ? [edits] : [];
    });
  for (const edits of [...byOwner.slice(0, 3), ...(byOwner.length > 1 ? [byOwner.flat()] : [])])
    yield { title: "an interface for the array that refers to itself", edits, notes: ["It allows the same values."] };
}
