// Finds the declarations that a probe depends on, which tells its errors from the rest of a project's.

import type { Span } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import { isDeclarationFile } from "../support/paths.js";
import { lineAt } from "../support/text.js";
import type { ReachedFile, UnresolvedImport } from "../workers/protocol.js";
import { isOfKind } from "./copy-tree.js";
import type { CompilerSymbol, Node, OpenProgram } from "./open-program.js";
import type { Kind } from "./tree.js";

const ALIAS_FLAG = 1 << 21;

export class Reach {
  readonly files = new Map<string, ReachedFile>();
  readonly unresolved: UnresolvedImport[] = [];
  readonly unknownGlobals = new Set<string>();
  /** Each statement, the probe's first, with the statements that each name in it refers to. */
  readonly statements = new Map<Node, Map<Node, Node[]>>();
  readonly #program: OpenProgram;
  readonly #probeFile: string;
  readonly #direct = new Set<Node>();
  readonly #targets = new Map<CompilerSymbol, Node[]>();

  constructor(program: OpenProgram, probeFile: string, further: Node[] = []) {
    this.#program = program;
    this.#probeFile = probeFile;
    for (const statement of program.sourceFile(probeFile)?.statements ?? []) {
      this.statements.set(statement, new Map());
      this.#direct.add(statement);
    }
    for (const statement of further) getOrCreate(this.statements, statement, () => new Map());
    // The map grows while it is walked.
    for (const [statement, references] of this.statements) this.#walk(statement, references);
  }

  #is(node: Node | undefined, ...kinds: Kind[]): boolean {
    return isOfKind(this.#program, node, ...kinds);
  }

  #fileOf(node: Node): ReachedFile {
    const file = node.getSourceFile().fileName;
    return getOrCreate(this.files, file, () => ({ file, declaresSubject: false, spans: [], holes: [] }));
  }

  #namesIn(statement: Node, holes: Span[]): Node[] {
    const names: Node[] = [];
    const pending = [statement];
    const hasTypesInComments = /\.[cm]?jsx?$/.test(statement.getSourceFile().fileName);
    for (const node of pending) {
      // A comment that only declares a type is reached by that type's name.
      if (hasTypesInComments)
        pending.push(...[...(node.jsDoc ?? [])].filter((comment) => !this.#declaresType(comment)));
      const hole = node.type && node.body ? node.body : undefined;
      const usesName = this.#is(node, "PropertyAccessExpression", "ImportSpecifier", "ImportClause");
      const declaredName = usesName ? undefined : node.name;
      node.forEachChild((child) => {
        if (child === hole) holes.push({ start: child.pos, end: child.end });
        else if (child === declaredName && this.#is(child, "Identifier")) return;
        else if (this.#is(child, "Identifier") || this.#isImportTypeSpecifier(child)) names.push(child);
        else pending.push(child);
      });
    }
    return names;
  }

  #declaresType(comment: Node): boolean {
    const { tags = [] } = comment as { tags?: Node[] };
    return [...tags].some((tag) => this.#is(tag, "JSDocTypedefTag", "JSDocCallbackTag", "JSDocImportTag"));
  }

  #isImportTypeSpecifier(node: Node): boolean {
    return this.#is(node, "StringLiteral") && this.#is(node.parent?.parent, "ImportType");
  }

  #walk(statement: Node, references: Map<Node, Node[]>): void {
    const reached = this.#fileOf(statement);
    reached.spans.push({ start: statement.pos, end: statement.end });
    const names = this.#namesIn(statement, reached.holes);
    const symbols = this.#program.symbolsAt(names);
    const direct = this.#direct.has(statement);
    for (const [index, name] of names.entries()) {
      const symbol = symbols[index];
      const isUnknown = this.#is(name.parent, "TypeReference") && !(symbol && this.#program.isDeclared(symbol));
      if (isUnknown && isDeclarationFile(reached.file) && name.text !== "const")
        this.unknownGlobals.add(name.text ?? "");
      if (!symbol) {
        if (this.#is(name, "StringLiteral")) this.#noteUnresolved(name, direct);
        continue;
      }
      const targets = getOrCreate(this.#targets, symbol, () => this.#statementsDeclaring(symbol, direct));
      references.set(name, targets);
      for (const target of targets) {
        getOrCreate(this.statements, target, () => new Map());
        if (reached.file !== this.#probeFile) continue;
        this.#direct.add(target);
        this.#fileOf(target).declaresSubject = true;
      }
    }
  }

  /** Follows imports and re-exports to the statements that declare a symbol. */
  #statementsDeclaring(symbol: CompilerSymbol, direct: boolean): Node[] {
    const program = this.#program;
    const statements: Node[] = [];
    const chain = new Set([symbol]);
    for (const link of chain) {
      const declarations = program.declarationsOf(link);
      const target = link.flags & ALIAS_FLAG ? program.aliasTarget(link) : undefined;
      if (target && program.isDeclared(target)) chain.add(target);
      for (const declaration of declarations) {
        const statement = this.#statementAround(declaration);
        if (!statement) continue;
        if (!this.#is(statement, "ImportDeclaration", "ExportDeclaration", "JSDocImportTag", "JSImportDeclaration")) {
          statements.push(statement);
          continue;
        }
        this.#fileOf(statement);
        const { moduleSpecifier } = statement;
        if (moduleSpecifier && !(target && chain.has(target))) {
          this.#noteUnresolved(moduleSpecifier, direct, declaration);
        }
      }
    }
    return statements;
  }

  /** A module or namespace is too much to take whole; its members are reached by their own names. */
  #statementAround(declaration: Node): Node | undefined {
    let node = declaration;
    const isWhole = (candidate: Node): boolean =>
      this.#is(candidate.parent, "SourceFile", "ModuleBlock") ||
      this.#is(candidate, "JSDocImportTag") ||
      this.#declaresType(candidate);
    while (node.parent && !isWhole(node)) node = node.parent;
    return this.#is(node, "SourceFile", "ModuleDeclaration") ? undefined : node;
  }

  #noteUnresolved(specifier: Node, direct: boolean, binding?: Node): void {
    const [module] = this.#program.symbolsAt([specifier]);
    const { fileName, text } = specifier.getSourceFile();
    const name = this.#is(binding, "ImportClause") ? "default" : (binding?.propertyName ?? binding?.name)?.text;
    this.unresolved.push({
      file: fileName,
      line: lineAt(text, specifier.getStart()),
      specifier: specifier.text ?? "",
      missing:
        module && name ? { name, exports: this.#program.exportsOf(module).map((symbol) => symbol.name) } : undefined,
      direct,
    });
  }
}
