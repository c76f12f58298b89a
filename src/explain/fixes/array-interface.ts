// The compiler works out an array's element or a type argument at once. Behind an interface, it waits.

import path from "node:path";
import { breakAt, freshName, isOwnFile, relativeSpecifier, targetsIn } from "../../experiments/edits.js";
import type { Line } from "../../experiments/line.js";
import type { FileEdit } from "../../source/edits.js";
import { inserting, replacing } from "../../source/edits.js";
import type { OwnDeclaration, SyntaxNode } from "../../source/tree.js";
import { childOf, childrenOf, contains, descendants, isKind, withoutParentheses } from "../../source/tree.js";
import { groupBy, unique } from "../../support/collections.js";
import { isFile } from "../../support/paths.js";
import type { FixContext, FixProposal } from "./fix.js";

/** The nearest declarations are tried one by one. The last try, with all at once, covers the rest. */
const MOST_OWNERS = 3;

/** What an interface would extend to stand for a node. */
function baseOf(
  line: Line,
  file: string,
  node: SyntaxNode,
  parent: SyntaxNode | undefined,
): { whole: SyntaxNode; base: string } | undefined {
  const read = (part: SyntaxNode): string => line.textOf(file, part);
  if (node.kind === "TypeReference") {
    return /^(?:(?:Readonly)?Array|Record)</.test(read(node)) ? { whole: node, base: read(node) } : undefined;
  }
  if (node.kind !== "ArrayType") return undefined;
  const isReadonly = parent?.kind === "TypeOperator" && read(parent).startsWith("readonly");
  return {
    whole: isReadonly ? parent : node,
    base: `${isReadonly ? "ReadonlyArray" : "Array"}<${read(withoutParentheses(node.children[0] as SyntaxNode))}>`,
  };
}

/** Each array in a declaration that leads back to it, by the interface that is to stand for it. */
export function interfacesFor(line: Line, owner: OwnDeclaration): { name: string; base: string; uses: SyntaxNode[] }[] {
  const leadsBack = (node: SyntaxNode): boolean => {
    const reached = new Set(targetsIn(line, node));
    // Through an interface the compiler waits anyway.
    for (const target of reached)
      if (target.node.kind === "TypeAliasDeclaration")
        for (const next of targetsIn(line, target.node)) reached.add(next);
    return reached.has(owner);
  };
  const arrays = [...descendants(owner.node)]
    .flatMap(([node, above]) =>
      above.some((outer) => isKind(outer, "ConditionalType", "MappedType", "TypeParameter"))
        ? []
        : (baseOf(line, owner.file, node, above[0]) ?? []),
    )
    .filter(({ whole }) => leadsBack(whole));
  const outermost = arrays.filter(
    (array) => !arrays.some((other) => other !== array && contains(other.whole, array.whole)),
  );
  return [...groupBy(outermost, ({ base }) => base)].map(([base, alike], index) => {
    const name = `${owner.name}${base.startsWith("Record") ? "Map" : "List"}${index > 0 ? index + 1 : ""}`;
    return { name: freshName(line, owner.file, name), base, uses: alike.map(({ whole }) => whole) };
  });
}

function editsFor(line: Line, owner: OwnDeclaration): FileEdit[] {
  const { file, node } = owner;
  const parameters = childrenOf(node, "typeParameters");
  const generic = (parts: SyntaxNode[]): string =>
    parts.length > 0 ? `<${parts.map((part) => line.textOf(file, part)).join(", ")}>` : "";
  const given = generic(parameters.map((parameter) => childOf(parameter, "name") as SyntaxNode));
  const exported = node.children.some(({ kind }) => kind === "ExportKeyword") ? "export " : "";
  return interfacesFor(line, owner).flatMap(({ name, base, uses }) => {
    if (!node.isInComment) {
      const declaration = `${exported}interface ${name}${generic(parameters)} extends ${base} {}`;
      return [
        ...uses.map((use) => replacing(file, use, name + given)),
        inserting(file, node.end, breakAt(line, file, node) + declaration),
      ];
    }
    // JavaScript has no interfaces, so this one gets a declaration file.
    const beside = `${path.posix.dirname(file)}/${name}.d.ts`;
    const named = unique(uses.flatMap((use) => targetsIn(line, use)).flatMap((target) => target.name ?? []));
    const text = `import type { ${named.join(", ")} } from "${relativeSpecifier(line, beside, file)}";\n\nexport interface ${name} extends ${base} {}\n`;
    const reference = `import("${relativeSpecifier(line, file, beside)}").${name}`;
    return isFile(beside) ? [] : [...uses.map((use) => replacing(file, use, reference)), inserting(beside, 0, text)];
  });
}

export function* arrayInterface({ line }: FixContext): Iterable<FixProposal> {
  const byOwner = line.code.declarations
    .filter(({ file, node }) => isOwnFile(line, file) && isKind(node, "TypeAliasDeclaration", "InterfaceDeclaration"))
    .map((owner) => editsFor(line, owner))
    .filter(({ length }) => length > 0);
  for (const edits of [...byOwner.slice(0, MOST_OWNERS), ...(byOwner.length > 1 ? [byOwner.flat()] : [])])
    yield { title: "an interface where the type refers to itself", edits, notes: ["It allows the same values."] };
}
