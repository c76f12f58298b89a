// Finds the declarations that a probe depends on, which tells its errors from the rest of a project's.

import type { Span } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import { isDeclarationFile } from "../support/paths.js";
import { lineAt } from "../support/text.js";
import type { ResolvedName } from "./names.js";
import { Names } from "./names.js";
import { asWritten, fileOf, isOfKind, isTypedef } from "./nodes.js";
import type { Node, OpenProgram } from "./open-program.js";
import type { Kind } from "./tree.js";

/** A file with declarations that the probe depends on. */
export interface ReachedFile {
  file: string;
  /** The probe names one of its declarations. */
  declaresSubject: boolean;
  spans: Span[];
  /** Bodies of functions with a declared return type, on which no type depends. */
  holes: Span[];
}

export interface UnresolvedImport {
  file: string;
  line: number;
  specifier: string;
  /** Where the module was found but lacks the name: the name, and the names that it has. */
  missing?: { name: string; exports: string[] };
  /** The probe or the subject's own declaration uses it. */
  direct: boolean;
}

const IMPORT_KINDS: Kind[] = ["ImportDeclaration", "ExportDeclaration", "JSDocImportTag", "JSImportDeclaration"];

export class Reach {
  readonly files = new Map<string, ReachedFile>();
  readonly unresolved: UnresolvedImport[] = [];
  readonly unknownGlobals = new Set<string>();
  /** Each statement, the probe's first, with the statements that each name in it refers to. */
  readonly statements = new Map<Node, Map<Node, Node[]>>();
  readonly #program: OpenProgram;
  readonly #probeFile: string;
  readonly #direct = new Set<Node>();
  readonly #names: Names;
  readonly #followed = new Set<Node[]>();

  constructor(program: OpenProgram, probeFile: string, further: Node[] = []) {
    this.#program = program;
    this.#names = new Names(program);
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

  #walk(statement: Node, references: Map<Node, Node[]>): void {
    const reached = this.#fileOf(statement);
    reached.spans.push({ start: statement.pos, end: statement.end });
    const skips = (node: Node): boolean => {
      const isHole = node === node.parent?.body && node.parent.type !== undefined;
      if (isHole) reached.holes.push({ start: node.pos, end: node.end });
      return isHole;
    };
    const direct = this.#direct.has(statement);
    for (const name of this.#names.usedIn(statement, { skips, membersOf: "types" })) {
      this.#noteWayTo(name, direct);
      const targets = [...name.passedThrough, ...name.declarations]
        .flatMap((declaration) => this.#statementAround(declaration) ?? [])
        .filter((target) => !this.#is(target, ...IMPORT_KINDS));
      references.set(name.node, targets);
      for (const target of targets) {
        getOrCreate(this.statements, target, () => new Map());
        if (reached.file !== this.#probeFile) continue;
        this.#direct.add(target);
        this.#fileOf(target).declaresSubject = true;
      }
    }
  }

  /** Notes the files that a name is passed on by, and where it is lost. */
  #noteWayTo({ node, symbol, passedThrough }: ResolvedName, direct: boolean): void {
    const isUnknown = passedThrough.length === 0 && !(symbol && this.#program.isDeclared(symbol));
    if (isUnknown && this.#is(node.parent, "TypeReference") && isDeclarationFile(fileOf(node)) && node.text !== "const")
      this.unknownGlobals.add(node.text ?? "");
    if (!symbol && this.#is(node, "StringLiteral")) this.#noteUnresolved(node, direct);
    if (this.#followed.has(passedThrough)) return;
    this.#followed.add(passedThrough);
    for (const step of passedThrough) this.#fileOf(step);
    const lostAt = symbol ? undefined : passedThrough.at(-1);
    const specifier = lostAt && this.#statementAround(lostAt)?.moduleSpecifier;
    if (specifier) this.#noteUnresolved(specifier, direct, lostAt);
  }

  /** A module or namespace is too much to take whole; its members are reached by their own names. */
  #statementAround(declaration: Node): Node | undefined {
    let node = declaration;
    const isWhole = (candidate: Node): boolean =>
      this.#is(candidate.parent, "SourceFile", "ModuleBlock") ||
      this.#is(candidate, "JSDocImportTag") ||
      isTypedef(this.#program, candidate);
    while (node.parent && !isWhole(node)) node = node.parent;
    return this.#is(node, "SourceFile", "ModuleDeclaration") ? undefined : asWritten(this.#program, node);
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
