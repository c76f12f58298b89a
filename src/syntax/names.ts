// Finds what the names in some code refer to. It evaluates no type, so it is quick even where checking hangs.

import { getOrCreate } from "../support/collections.js";
import { childrenIn, isOfKind } from "./copy-tree.js";
import type { CompilerSymbol, Node, OpenProgram } from "./open-program.js";

const ALIAS = 1 << 21;
const NAMESPACE = (1 << 9) | (1 << 10);

export interface ResolvedName {
  /** The name, with the modules that qualify it. */
  node: Node;
  /** Absent for an import that leads nowhere. */
  symbol: CompilerSymbol | undefined;
  /** Without the imports and re-exports on the way. */
  declarations: Node[];
}

export class Names {
  readonly #program: OpenProgram;
  readonly #exports = new Map<CompilerSymbol, readonly CompilerSymbol[]>();
  readonly #resolved = new Map<CompilerSymbol, Omit<ResolvedName, "node">>();

  constructor(program: OpenProgram) {
    this.#program = program;
  }

  exportsOf(module: CompilerSymbol): readonly CompilerSymbol[] {
    return getOrCreate(this.#exports, module, () => this.#program.exportsOf(module));
  }

  resolve(symbol: CompilerSymbol): Omit<ResolvedName, "node"> {
    return getOrCreate(this.#resolved, symbol, () => {
      const program = this.#program;
      const chain = new Set([symbol]);
      for (const link of chain) chain.add((link.flags & ALIAS && program.aliasTarget(link)) || link);
      const last = [...chain].at(-1) as CompilerSymbol;
      const declarations = [...chain]
        .flatMap((link) => program.declarationsOf(link))
        .filter(
          (node) =>
            !isOfKind(
              program,
              node,
              "ImportSpecifier",
              "ImportClause",
              "NamespaceImport",
              "ExportSpecifier",
              "NamespaceExport",
              "ImportEqualsDeclaration",
            ),
        )
        .filter(
          (node) => !(isOfKind(program, node, "ExportAssignment") && isOfKind(program, node.expression, "Identifier")),
        );
      const isLost =
        declarations.length === 0 && symbol.flags & ALIAS && (last.flags & ALIAS || !program.isDeclared(last));
      return { symbol: isLost ? undefined : last, declarations };
    });
  }

  /** A file, or `declare module "name"`. */
  isModule({ declarations }: Omit<ResolvedName, "node">): boolean {
    return declarations.some(
      (node) =>
        isOfKind(this.#program, node, "SourceFile") ||
        (isOfKind(this.#program, node.name, "StringLiteral") && isOfKind(this.#program, node, "ModuleDeclaration")),
    );
  }

  /** `skips` leaves out a node with all that is in it. With `entersNamespaces`, `A.B` refers to `B` in a namespace too. */
  usedIn(root: Node, skips: (node: Node) => boolean, entersNamespaces: boolean): ResolvedName[] {
    const program = this.#program;
    const starts: Node[] = [];
    const pending = [root];
    for (const node of pending) {
      const isShorthand = isOfKind(program, node, "ShorthandPropertyAssignment");
      for (const child of childrenIn(node)) {
        const isLabel =
          child === node.name ||
          child === node.propertyName ||
          child === node.qualifier ||
          (isOfKind(program, node, "QualifiedName") && child === node.right);
        if (
          skips(child) ||
          (isLabel &&
            !isShorthand &&
            !isOfKind(program, child, "ComputedPropertyName", "ObjectBindingPattern", "ArrayBindingPattern"))
        )
          continue;
        const isModuleName =
          isOfKind(program, child, "StringLiteral") &&
          isOfKind(program, node.parent, "ImportType") &&
          node === childrenIn(node.parent as Node)[0];
        (isModuleName || isOfKind(program, child, "Identifier") ? starts : pending).push(child);
      }
    }
    const symbols = program.symbolsAt(starts);
    return starts.flatMap((start, index) => {
      const symbol = isOfKind(program, start.parent, "ShorthandPropertyAssignment")
        ? program.shorthandValue(start.parent as Node)
        : symbols[index];
      return symbol ? this.#qualified({ node: start, ...this.resolve(symbol) }, entersNamespaces) : [];
    });
  }

  #qualified(found: ResolvedName, entersNamespaces: boolean): ResolvedName {
    const program = this.#program;
    const { node, symbol } = found;
    if (!symbol || !(this.isModule(found) || (entersNamespaces && symbol.flags & NAMESPACE))) return found;
    let [outer, member] = [node.parent, node.parent?.name ?? node.parent?.right];
    if (isOfKind(program, node, "StringLiteral")) {
      member = node.parent?.parent?.qualifier;
      while (isOfKind(program, member, "QualifiedName")) [member] = childrenIn(member as Node);
      outer = member;
    } else if (member === node || !isOfKind(program, outer, "PropertyAccessExpression", "QualifiedName")) return found;
    const exported = member && this.exportsOf(symbol).find(({ name }) => name === member.text);
    return exported && outer ? this.#qualified({ node: outer, ...this.resolve(exported) }, entersNamespaces) : found;
  }
}
