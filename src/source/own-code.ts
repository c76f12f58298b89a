// Finds the statement at a line, and the user's declarations that it leads to.

import type { Span } from "../model/program.js";
import { unique } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { isInPackage, shortPath } from "../support/paths.js";
import { spanOfLine } from "../support/text.js";
import { treeCopier } from "./copy-tree.js";
import type { Resolution } from "./names.js";
import { Names } from "./names.js";
import {
  asWritten,
  childrenIn,
  fileOf,
  isAugmentation,
  isOfKind,
  isTypedef,
  nodesUnder,
  spanOf,
  typedefsIn,
} from "./nodes.js";
import type { CompilerSymbol, Node, OpenProgram, SourceFile } from "./open-program.js";
import type { Kind, OwnCode, OwnFile } from "./tree.js";

/** A large application leads to most of itself, and what lies far away says little about the line. */
const MOST_DECLARATIONS = 400;
/** A cyclic type such as `JsonValue` has a few aliases. A package's other types would crowd out the user's. */
const MOST_PACKAGE_TYPES = 40;
/** A shorter body is far from the limit on control flow, which is 2,000 steps. */
const LONG_BODY = 200;
const HOLDERS: Kind[] = ["SourceFile", "Block", "ModuleBlock", "CaseClause", "DefaultClause", "ClassDeclaration"];

class Walk {
  /** Each declaration with its distance from the line. */
  readonly distances = new Map<Node, number>();
  readonly targets = new Map<Node, Node[]>();
  readonly packageFiles = new Set<string>();
  readonly unresolved = new Set<string>();
  readonly #program: OpenProgram;
  readonly #names: Names;
  readonly #ownFile: string;
  #packageTypes = 0;

  constructor(program: OpenProgram, ownFile: string) {
    this.#program = program;
    this.#names = new Names(program);
    this.#ownFile = ownFile;
  }

  #is(node: Node | undefined, ...kinds: Kind[]): boolean {
    return isOfKind(this.#program, node, ...kinds);
  }

  #isStatement(node: Node): boolean {
    const isMember = this.#is(
      node,
      "PropertyDeclaration",
      "MethodDeclaration",
      "Constructor",
      "GetAccessor",
      "SetAccessor",
    );
    if (isTypedef(this.#program, node)) return true;
    return this.#is(node.parent, ...HOLDERS) && (isMember || !this.#is(node.parent, "ClassDeclaration"));
  }

  /** The outermost statements that start on the line, or else the innermost that holds it. */
  statementsOn(node: Node, line: Span): Node[] {
    const typedefs = this.#is(node, ...HOLDERS) ? typedefsIn(this.#program, node) : [];
    const typedef = typedefs.find(({ pos, end }) => pos < line.end && line.start < end - 1);
    if (typedef) return [typedef];
    return childrenIn(node).flatMap((child) => {
      if (child.end <= line.start || child.getStart() >= Math.min(line.end, child.end)) return [];
      const isStatement = this.#isStatement(child) && !this.#is(child, "ModuleDeclaration", "Block");
      if (isStatement && child.getStart() >= line.start) return [child];
      const inner = this.statementsOn(child, line);
      const isInBody =
        this.#is(child, "FunctionDeclaration", "MethodDeclaration") &&
        (child.body?.getStart() ?? line.end) < line.start;
      return inner.length > 0 || !isStatement || isInBody ? inner : [child];
    });
  }

  /** A callback takes its types from the call that it is given to, so that statement belongs to the line too. */
  callersAround(statement: Node): Node[] {
    const callers: Node[] = [];
    let [isInCall, infersParameter] = [false, false];
    for (let above = statement.parent; above; above = above.parent) {
      infersParameter ||= childrenIn(above).some((child) => this.#is(child, "Parameter") && !child.type);
      isInCall ||=
        this.#is(above, "CallExpression", "NewExpression") &&
        (infersParameter || this.#is(above.expression, "PropertyAccessExpression"));
      if (!this.#isStatement(above)) continue;
      if (isInCall) callers.push(above);
      isInCall = false;
    }
    return callers;
  }

  #declarationAround(node: Node): Node {
    const isWhole = !node.parent || this.#isStatement(node) || this.#is(node, "Parameter", "TypeParameter");
    return isWhole ? asWritten(this.#program, node) : this.#declarationAround(node.parent as Node);
  }

  /** An alias with no parameters is data, as the user's own types are, and so are the interfaces that it holds. */
  #isPlainType(declaration: Node, usedBy: Node): boolean {
    const kinds: Kind[] = isInPackage(fileOf(usedBy))
      ? ["TypeAliasDeclaration", "InterfaceDeclaration"]
      : ["TypeAliasDeclaration"];
    if (!this.#is(declaration, ...kinds) || declaration.typeParameters?.length) return false;
    if (this.distances.has(declaration)) return true;
    this.#packageTypes += 1;
    return this.#packageTypes <= MOST_PACKAGE_TYPES;
  }

  #declarationsOf(name: Resolution, usedBy: Node): Node[] {
    const files = name.declarations.map((node) => node.getSourceFile().fileName);
    const isOwn = (file = ""): boolean => file === this.#ownFile || !isInPackage(file);
    for (const file of files) if (!isOwn(file) && isOwn(fileOf(usedBy))) this.packageFiles.add(file);
    return name.declarations.flatMap((node, index) => {
      if (!isOwn(files[index])) return this.#isPlainType(node, usedBy) ? node : [];
      if (files[index]?.endsWith(".json")) return [...node.getSourceFile().statements];
      if (!this.#is(node, "SourceFile")) return this.#declarationAround(node);
      const members = this.#names.exportsOf(name.symbol as CompilerSymbol).map((symbol) => this.#names.resolve(symbol));
      return members.flatMap((member) => (this.#names.isModule(member) ? [] : this.#declarationsOf(member, usedBy)));
    });
  }

  /** `this.name`, in the class around a statement. */
  #membersUsedBy(statement: Node): Node[] {
    let owner = statement.parent;
    while (owner && !this.#is(owner, "ClassDeclaration")) owner = owner.parent;
    if (!owner) return [];
    const used = [...nodesUnder(statement)].filter(({ expression }) => this.#is(expression, "ThisKeyword"));
    const members = childrenIn(owner).flatMap((member) =>
      this.#is(member, "Constructor") ? childrenIn(member) : member,
    );
    return members.filter(({ name }) => name?.text && used.some((access) => access.name?.text === name.text));
  }

  follow(starts: Node[], distance: number): void {
    const pending = starts.filter((start) => !this.distances.has(start));
    for (const start of pending) this.distances.set(start, distance);
    for (const declaration of pending) {
      const own = this.distances.get(declaration) as number;
      const add = (node: Node): Node[] => {
        const isInside =
          node.getSourceFile() === declaration.getSourceFile() &&
          declaration.getStart() <= node.getStart() &&
          node.end <= declaration.end;
        if (isInside && node !== declaration) return [];
        if (!this.distances.has(node) && this.distances.size < MOST_DECLARATIONS) {
          this.distances.set(node, own + 1);
          pending.push(node);
        }
        return this.distances.has(node) ? [node] : [];
      };
      // No type depends on the body of a function whose return type is written out.
      const isIdle = (node: Node): boolean => own > 0 && node === node.parent?.body && node.parent.type !== undefined;
      for (const name of this.#names.usedIn(declaration, { skips: isIdle, membersOf: "namespaces" })) {
        const isLost = !name.symbol && name.passedThrough.length > 0;
        if (isLost && own <= 1 && !isInPackage(fileOf(declaration))) this.unresolved.add(name.node.text ?? "");
        this.targets.set(name.node, this.#declarationsOf(name, declaration).flatMap(add));
      }
      this.#membersUsedBy(declaration).forEach(add);
    }
  }

  /** What the user adds to a package's types, as for i18next, is named by no line that it affects. */
  followAugmentations(): void {
    if (this.packageFiles.size === 0) return;
    const sources = this.#program
      .fileNames()
      .flatMap((file) =>
        isInPackage(file) || !readTextIfAny(file)?.includes("declare module")
          ? []
          : (this.#program.sourceFile(file) ?? []),
      );
    const stems = [...this.packageFiles].map((file) => shortPath(file).split("/")[0] as string);
    const blocks = sources
      .flatMap(({ statements }) => [...statements])
      .filter(
        ({ name, body }) =>
          body &&
          this.#is(name, "StringLiteral") &&
          stems.some((stem) => stem.includes(name?.text?.split("/")[0] ?? "")),
      );
    this.follow(
      blocks.flatMap(({ body }) => [...(body?.statements ?? [])]),
      2,
    );
  }
}

function ownFileOf(program: OpenProgram, source: SourceFile): OwnFile {
  const statements = [...source.statements];
  const isRestedOn = (node: Node): boolean =>
    isOfKind(program, node, "ImportDeclaration", "ImportEqualsDeclaration", "ExportDeclaration") ||
    isOfKind(program, node, "JSImportDeclaration", "JSTypeAliasDeclaration") ||
    (isOfKind(program, node, "ExportAssignment") && isOfKind(program, node.expression, "Identifier")) ||
    isAugmentation(program, node);
  const copy = treeCopier(program);
  return {
    text: source.text,
    statements: statements.filter((node) => !isRestedOn(node)).map(spanOf),
    imports: statements.filter((node) => isOfKind(program, node, "ImportDeclaration")).map((node) => copy(node)),
  };
}

/** `null` where the file is not in the program. */
export function ownCodeAt(program: OpenProgram, file: string, lines: number[]): OwnCode | null {
  const source = program.sourceFile(file);
  if (!source) return null;
  const walk = new Walk(program, file);
  const statements = unique(lines.flatMap((line) => walk.statementsOn(source, spanOfLine(source.text, line))));
  walk.follow(statements, 0);
  walk.follow(
    statements.flatMap((statement) => walk.callersAround(statement)),
    1,
  );
  walk.followAugmentations();

  const copy = treeCopier(program);
  const positions = new Map([...walk.distances.keys()].map((node, position) => [node, position]));
  const declarations = [...walk.distances].map(([node, distance]) => {
    const variable = isOfKind(program, node, "VariableStatement")
      ? childrenIn(childrenIn(node).at(-1) as Node)[0]
      : node;
    const tree = copy(node, (name) => walk.targets.get(name)?.map((target) => positions.get(target) as number));
    return { file: node.getSourceFile().fileName, name: variable?.name?.text, node: tree, distance };
  });
  const files = program
    .fileNames()
    .filter((name) => declarations.some((declaration) => declaration.file === name))
    .map((name) => program.sourceFile(name) as SourceFile);
  const holder = statements[0]?.parent;
  return {
    declarations,
    files: Object.fromEntries(files.map((each) => [each.fileName, ownFileOf(program, each)])),
    body:
      (holder?.statements?.length ?? 0) >= LONG_BODY
        ? [...(holder?.statements ?? [])].map((node) => ({ ...copy(node), children: [] }))
        : [],
    packageFiles: [...walk.packageFiles],
    unresolved: [...walk.unresolved],
  };
}
