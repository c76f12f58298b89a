// Finds the statement at a line, and the user's declarations that it leads to.

import type { Place, Span } from "../model/program.js";
import { readTextIfAny } from "../support/files.js";
import { isInPackage, shortPath } from "../support/paths.js";
import { spanOfLine } from "../support/text.js";
import { hasTokens } from "../support/tokens.js";
import { childrenIn, isOfKind, treeCopier } from "./copy-tree.js";
import type { ResolvedName } from "./names.js";
import { Names } from "./names.js";
import type { CompilerSymbol, Node, OpenProgram, SourceFile } from "./open-program.js";
import type { Kind, OwnCode } from "./tree.js";

/** A large application leads to most of itself, and what lies far away says little about the line. */
const MOST_DECLARATIONS = 400;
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

  constructor(program: OpenProgram, ownFile: string) {
    [this.#program, this.#names, this.#ownFile] = [program, new Names(program), ownFile];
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
    return this.#is(node.parent, ...HOLDERS) && (isMember || !this.#is(node.parent, "ClassDeclaration"));
  }

  /** The outermost statements that start on the line, or else the innermost that holds it. */
  statementsOn(node: Node, line: Span): Node[] {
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
    return isWhole ? node : this.#declarationAround(node.parent as Node);
  }

  #declarationsOf(name: Omit<ResolvedName, "node">): Node[] {
    const files = name.declarations.map((node) => node.getSourceFile().fileName);
    const isOwn = (file = ""): boolean => file === this.#ownFile || !isInPackage(file);
    for (const file of files) if (!isOwn(file)) this.packageFiles.add(file);
    return name.declarations.flatMap((node, index) => {
      if (!isOwn(files[index])) return [];
      if (files[index]?.endsWith(".json")) return [...node.getSourceFile().statements];
      if (!this.#is(node, "SourceFile")) return this.#declarationAround(node);
      const members = this.#names.exportsOf(name.symbol as CompilerSymbol).map((symbol) => this.#names.resolve(symbol));
      return members.flatMap((member) => (this.#names.isModule(member) ? [] : this.#declarationsOf(member)));
    });
  }

  /** `this.name`, in the class around a statement. */
  #membersUsedBy(statement: Node): Node[] {
    let owner = statement.parent;
    while (owner && !this.#is(owner, "ClassDeclaration")) owner = owner.parent;
    const text = statement.getSourceFile().text.slice(statement.pos, statement.end);
    const members = (owner ? childrenIn(owner) : []).flatMap((member) =>
      this.#is(member, "Constructor") ? childrenIn(member) : member,
    );
    return members.filter(({ name }) => name?.text && hasTokens(text, "this", ".", name.text));
  }

  follow(starts: Node[], distance: number): void {
    const pending = starts.filter((start) => !this.distances.has(start));
    for (const start of pending) this.distances.set(start, distance);
    for (const declaration of pending) {
      const own = this.distances.get(declaration) as number;
      const add = (node: Node): Node[] => {
        const isInside =
          node.getSourceFile() === declaration.getSourceFile() &&
          declaration.pos <= node.pos &&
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
      for (const name of this.#names.usedIn(declaration, isIdle, true)) {
        if (!name.symbol && own <= 1) this.unresolved.add(name.node.text ?? "");
        this.targets.set(name.node, this.#declarationsOf(name).flatMap(add));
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

/** `null` where the file is not in the program. */
export function ownCodeAt(program: OpenProgram, { file, line }: Place): OwnCode | null {
  const source = program.sourceFile(file);
  if (!source) return null;
  const walk = new Walk(program, file);
  const statements = walk.statementsOn(source, spanOfLine(source.text, line));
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
  const spansIn = (holder: Node | undefined): Span[] =>
    [...(holder?.statements ?? [])].map((node) => ({ start: node.getStart(), end: node.end }));
  const files = program
    .fileNames()
    .filter((name) => declarations.some((declaration) => declaration.file === name))
    .map((name) => program.sourceFile(name) as SourceFile);
  const holder = statements[0]?.parent;
  return {
    declarations,
    files: Object.fromEntries(files.map((each) => [each.fileName, { text: each.text, statements: spansIn(each) }])),
    body:
      (holder?.statements?.length ?? 0) >= LONG_BODY
        ? [...(holder?.statements ?? [])].map((node) => ({ ...copy(node), children: [] }))
        : [],
    packageFiles: [...walk.packageFiles],
    unresolved: [...walk.unresolved],
  };
}
