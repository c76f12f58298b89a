// Puts a statement and all that it depends on, the packages' declarations too, into one module with no imports.

import type { Place } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import { isDeclarationFile, isInPackage } from "../support/paths.js";
import type { Edit } from "../support/text.js";
import { applyEdits, spanOfLine } from "../support/text.js";
import type { ResolvedName } from "./names.js";
import { Names } from "./names.js";
import { childrenIn, isAugmentation, isOfKind } from "./nodes.js";
import type { Node, OpenProgram } from "./open-program.js";
import type { Kind } from "./tree.js";

const VALUE_KINDS: Kind[] = [
  "VariableStatement",
  "FunctionDeclaration",
  "ClassDeclaration",
  "EnumDeclaration",
  "ModuleDeclaration",
];

class Bundle {
  readonly #program: OpenProgram;
  readonly #names: Names;
  /** Each top-level statement, with the names that it uses or declares. */
  readonly #statements = new Map<Node, ResolvedName[]>();
  /** The new name of each symbol, by its first declaration. */
  readonly #renamed = new Map<Node, string>();
  readonly #taken = new Set<string>();

  constructor(program: OpenProgram, roots: Node[]) {
    [this.#program, this.#names] = [program, new Names(program)];
    const pending = new Set(roots);
    for (const statement of pending) {
      const names = [...this.#declaredBy(statement), ...this.#names.usedIn(statement, { membersOf: "modules" })];
      this.#statements.set(statement, names);
      for (const { node, declarations } of names) {
        const tops = declarations.flatMap((declaration) => this.#topOf(declaration) ?? []);
        for (const top of tops) pending.add(top);
        const isLocal = tops.length > 0 && !declarations.some((declaration) => this.#isTopName(declaration));
        if (tops.length === 0 || isLocal || tops.some((top) => this.#isGlobal(top))) this.#taken.add(node.text ?? "");
      }
    }
  }

  #is(node: Node | undefined, ...kinds: Kind[]): boolean {
    return isOfKind(this.#program, node, ...kinds);
  }

  /** `declare module "name"` and `declare global` only hold statements, as a file does. */
  #isWrapper(node: Node | undefined): boolean {
    return isAugmentation(this.#program, node) || this.#is(node, "SourceFile");
  }

  #topOf(node: Node): Node | undefined {
    const holder = this.#is(node.parent, "ModuleBlock") ? node.parent?.parent : node.parent;
    if (this.#isWrapper(node) || !node.parent) return undefined;
    return this.#isWrapper(holder) ? node : this.#topOf(node.parent);
  }

  #isGlobal(top: Node): boolean {
    const source = top.getSourceFile();
    return top.parent === source
      ? !source.externalModuleIndicator && isInPackage(source.fileName)
      : top.parent?.parent?.name?.text === "global";
  }

  #isTopName(declaration: Node): boolean {
    const top = this.#topOf(declaration);
    return top === declaration || (this.#is(declaration, "VariableDeclaration") && declaration.parent?.parent === top);
  }

  #declaredBy(statement: Node): ResolvedName[] {
    const declarations = this.#is(statement, "VariableStatement")
      ? childrenIn(childrenIn(statement).at(-1) as Node)
      : [statement];
    const nodes = declarations.flatMap(({ name }) => (name && this.#is(name, "Identifier") ? name : []));
    return this.#program
      .symbolsAt(nodes)
      .flatMap((symbol, at) => (symbol ? { node: nodes[at] as Node, ...this.#names.resolve(symbol) } : []));
  }

  #nameOf(declaration: Node): string {
    return getOrCreate(this.#renamed, declaration, () => {
      const wanted = declaration.name?.text ?? "Default";
      let name = wanted;
      for (let suffix = 2; this.#taken.has(name); suffix += 1) name = wanted + suffix;
      this.#taken.add(name);
      return name;
    });
  }

  /** What to write for a name, where that may differ from what stands there. */
  #spelling({ declarations }: ResolvedName, statement: Node): string | undefined {
    const first = declarations.find((declaration) => this.#topOf(declaration));
    const top = first && this.#topOf(first);
    if (!first || !top || declarations.some((declaration) => this.#isGlobal(this.#topOf(declaration) ?? top)))
      return undefined;
    if (this.#isTopName(first)) return this.#nameOf(first);
    // A member of a namespace can be imported by itself.
    const [owner] = top !== statement && this.#is(top, "ModuleDeclaration") ? this.#declaredBy(top) : [];
    return owner && `${this.#spelling(owner, statement) ?? top.name?.text}.${first.name?.text}`;
  }

  write(statement: Node): string {
    const { text, fileName } = statement.getSourceFile();
    const offset = statement.getStart();
    const edits = (this.#statements.get(statement) ?? []).flatMap((name): Edit[] => {
      const { node } = name;
      const spelling = this.#spelling(name, statement);
      let outer = node;
      while (this.#is(outer.parent, "QualifiedName")) outer = outer.parent as Node;
      const start =
        outer.parent?.qualifier === outer ? text.indexOf("import", outer.parent.getStart()) : node.getStart();
      const key =
        this.#is(node.parent, "ShorthandPropertyAssignment") && spelling !== node.text ? `${node.text}: ` : "";
      return spelling ? [{ start: start - offset, end: node.end - offset, text: key + spelling }] : [];
    });
    let code = applyEdits(text.slice(offset, statement.end), edits).replace(/^(?:export\s+)?(?:default\s+)?/, "");
    if (fileName.endsWith(".json") || this.#is(statement, "ExportAssignment"))
      return `const ${this.#nameOf(statement)} = ${code}`;
    if (!statement.name)
      code = code.replace(
        /^(?:abstract |async )?(?:class|function)\b/,
        (start) => `${start} ${this.#nameOf(statement)}`,
      );
    if (this.#isGlobal(statement)) return `declare global { ${code.replace(/^declare\s+/, "")} }`;
    const isAmbient = isDeclarationFile(fileName) || statement.parent !== statement.getSourceFile();
    return isAmbient && this.#is(statement, ...VALUE_KINDS) && !code.startsWith("declare") ? `declare ${code}` : code;
  }

  /** In the order of the program, so that a value comes after those that it uses. */
  get statements(): Node[] {
    const order = new Map(this.#program.fileNames().map((file, position) => [file, position]));
    const positionOf = (node: Node): number => order.get(node.getSourceFile().fileName) ?? 0;
    return [...this.#statements.keys()].sort((a, b) => positionOf(a) - positionOf(b) || a.pos - b.pos);
  }
}

export function bundleAt(program: OpenProgram, { file, line }: Place): [before: string, statement: string] {
  const source = program.sourceFile(file);
  const { start, end } = spanOfLine(source?.text ?? "", line);
  const roots = [...(source?.statements ?? [])].filter(
    (statement) => statement.end > start && statement.getStart() < end,
  );
  const bundle = new Bundle(program, roots);
  // The user's own code is written first, so that it keeps its names.
  const last = roots.map((root) => bundle.write(root));
  const others = bundle.statements
    .filter((statement) => !roots.includes(statement))
    .reverse()
    .map((statement) => bundle.write(statement));
  return [others.reverse().join("\n"), `${last.join("\n")}\nexport {};`];
}
