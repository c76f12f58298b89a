// Finds what the names in some code refer to.

import { getOrCreate } from "../support/collections.js";
import { asWritten, childListerFor, childrenIn, isOfKind } from "./nodes.js";
import type { CompilerSymbol, Node, OpenProgram } from "./open-program.js";
import type { Kind } from "./tree.js";

const ALIAS = 1 << 21;
const NAMESPACE = (1 << 9) | (1 << 10);
const PASSING_KINDS: Kind[] = [
  "ImportSpecifier",
  "ImportClause",
  "NamespaceImport",
  "ExportSpecifier",
  "NamespaceExport",
  "ImportEqualsDeclaration",
];

export interface Resolution {
  /** Absent for a name that nothing declares, or an import that leads nowhere. */
  symbol: CompilerSymbol | undefined;
  declarations: Node[];
  /** The imports and re-exports on the way to them. */
  passedThrough: Node[];
}

export interface ResolvedName extends Resolution {
  /** The name, with the modules that qualify it. */
  node: Node;
}

export interface NameSearch {
  /** Leaves out a node with all that is in it. */
  skips?(node: Node): boolean;
  /**
   * Where the `B` of `A.B` is looked up: only in modules, in namespaces too, or in any type. Only the last evaluates
   * types, so the others are quick even where checking hangs.
   */
  membersOf: "modules" | "namespaces" | "types";
}

export class Names {
  readonly #program: OpenProgram;
  readonly #exports = new Map<CompilerSymbol, readonly CompilerSymbol[]>();
  readonly #resolved = new Map<CompilerSymbol, Resolution>();

  constructor(program: OpenProgram) {
    this.#program = program;
  }

  #is(node: Node | undefined, ...kinds: Kind[]): boolean {
    return isOfKind(this.#program, node, ...kinds);
  }

  exportsOf(module: CompilerSymbol): readonly CompilerSymbol[] {
    return getOrCreate(this.#exports, module, () => this.#program.exportsOf(module));
  }

  resolve(symbol: CompilerSymbol): Resolution {
    return getOrCreate(this.#resolved, symbol, () => {
      const program = this.#program;
      const chain = new Set([symbol]);
      for (const link of chain) chain.add((link.flags & ALIAS && program.aliasTarget(link)) || link);
      const last = [...chain].at(-1) as CompilerSymbol;
      const all = [...chain].flatMap((link) => program.declarationsOf(link)).map((node) => asWritten(program, node));
      const onlyPassesOn = (node: Node): boolean =>
        this.#is(node, ...PASSING_KINDS) ||
        (this.#is(node, "ExportAssignment") && this.#is(node.expression, "Identifier"));
      const declarations = all.filter((node) => !onlyPassesOn(node));
      const isLost =
        declarations.length === 0 && symbol.flags & ALIAS && (last.flags & ALIAS || !program.isDeclared(last));
      return { symbol: isLost ? undefined : last, declarations, passedThrough: all.filter(onlyPassesOn) };
    });
  }

  /** A file, or `declare module "name"`. */
  isModule({ declarations }: Resolution): boolean {
    return declarations.some(
      (node) =>
        this.#is(node, "SourceFile") || (this.#is(node.name, "StringLiteral") && this.#is(node, "ModuleDeclaration")),
    );
  }

  /** What a type reference, a base type or a `new` expression names, apart from its arguments. */
  declarationsNamedBy(reference: Node | undefined): Node[] {
    const used = reference ? this.usedIn(reference, { membersOf: "modules" }) : [];
    const name = reference?.typeName ?? reference?.expression;
    return used.find(({ node }) => node.end === name?.end)?.declarations ?? [];
  }

  /** Some classes or interfaces with all that they extend, the nearest first. */
  withBases(declarations: Node[]): Node[] {
    const reached = new Set(declarations);
    for (const { heritageClauses = [] } of reached) {
      const bases = [...heritageClauses].flatMap(({ types = [] }) => [...types]);
      for (const declaration of bases.flatMap((base) => this.declarationsNamedBy(base))) reached.add(declaration);
    }
    return [...reached];
  }

  usedIn(root: Node, search: NameSearch): ResolvedName[] {
    const program = this.#program;
    const starts = this.#namesIn(root, search);
    const symbols = program.symbolsAt(starts);
    return starts.map((node, index) => {
      const isShorthand = this.#is(node.parent, "ShorthandPropertyAssignment");
      const symbol = isShorthand ? program.shorthandValue(node.parent as Node) : symbols[index];
      if (!symbol) return { node, symbol, declarations: [], passedThrough: [] };
      const found = { node, ...this.resolve(symbol) };
      return search.membersOf === "types" ? found : this.#qualified(found, search.membersOf === "namespaces");
    });
  }

  #namesIn(root: Node, { skips, membersOf }: NameSearch): Node[] {
    const childrenOf = childListerFor(this.#program, root);
    const names: Node[] = [];
    const pending = [root];
    for (const node of pending) {
      for (const child of childrenOf(node)) {
        const isMember =
          child === node.qualifier ||
          (child === node.right && this.#is(node, "QualifiedName")) ||
          (child === node.name && this.#is(node, "PropertyAccessExpression", "ImportSpecifier", "ImportClause"));
        const isLabel =
          (child === node.name || child === node.propertyName) &&
          this.#is(child, "Identifier") &&
          !this.#is(node, "ShorthandPropertyAssignment");
        if (skips?.(child) || (isMember ? membersOf !== "types" : isLabel)) continue;
        const isModuleName =
          this.#is(child, "StringLiteral") &&
          this.#is(node.parent, "ImportType") &&
          node === childrenIn(node.parent as Node)[0];
        if (isModuleName || this.#is(child, "Identifier")) names.push(child);
        else pending.push(child);
      }
    }
    return names;
  }

  #qualified(found: ResolvedName, entersNamespaces: boolean): ResolvedName {
    const { node, symbol } = found;
    if (!symbol || !(this.isModule(found) || (entersNamespaces && symbol.flags & NAMESPACE))) return found;
    let outer = node.parent;
    let member = outer?.name ?? outer?.right;
    if (this.#is(node, "StringLiteral")) {
      member = node.parent?.parent?.qualifier;
      while (this.#is(member, "QualifiedName")) [member] = childrenIn(member as Node);
      outer = member;
    } else if (member === node || !this.#is(outer, "PropertyAccessExpression", "QualifiedName")) return found;
    const exported = member && this.exportsOf(symbol).find(({ name }) => name === member.text);
    return exported && outer ? this.#qualified({ node: outer, ...this.resolve(exported) }, entersNamespaces) : found;
  }
}
