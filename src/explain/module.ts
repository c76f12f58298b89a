// Puts the rewritten types, and what they need, into a module of their own.
import path from "node:path";
import type { Declaration, SyntaxNode } from "../compilers/protocol.js";
import { childrenOf, descendants, TYPE_KINDS, textOf } from "../compilers/syntax.js";
import { getOrCreate, unique } from "../support/collections.js";
import { importSpecifier, isRelativeSpecifier } from "../support/paths.js";
import { applyEdits, type Edit } from "../support/text.js";
import { type Naming, NotRewritable, type Rewritten, rewriteCycle } from "./accumulator.js";
import { isHeld, type RecursionAnalysis } from "./recursion.js";

class ModuleWriter implements Naming {
  readonly #analysis: RecursionAnalysis;
  readonly #folder: string;
  readonly #copied: Declaration[];
  readonly #taken: Set<string>;
  readonly #names = new Map<string, string>();

  constructor(analysis: RecursionAnalysis, copied: Declaration[], folder: string) {
    this.#analysis = analysis;
    this.#copied = copied;
    this.#folder = folder;
    const words = copied.flatMap((entry) => textOf(analysis.outline, entry, entry.node).match(/[\w$]+/g) ?? []);
    this.#taken = new Set(words);
  }

  fresh = (wanted: string): string => {
    let name = wanted;
    for (let suffix = 2; this.#taken.has(name); suffix += 1) name = wanted + suffix;
    this.#taken.add(name);
    return name;
  };

  /** Its own name, unless a declaration from another file has taken that. */
  nameOf = ({ file, name = "Type" }: Declaration): string =>
    getOrCreate(this.#names, `${name} ${file}`, () =>
      this.#copied.find((other) => other.name === name)?.file === file ? name : this.fresh(name),
    );

  print = (declaration: Declaration, node: SyntaxNode): string => {
    const { outline } = this.#analysis;
    const edits = new Map<SyntaxNode, string>();
    for (const { name, to } of this.#analysis.referencesOf(declaration)) {
      if (this.#copied.includes(to)) edits.set(name, this.nameOf(to));
    }
    for (const [child, above] of descendants(declaration.node)) {
      if (child.role === "name" && above.length === 1) edits.set(child, this.nameOf(declaration));
      if (child.kind === "StringLiteral" && above[1]?.kind === "ImportType")
        edits.set(child, this.#repoint(declaration, child));
    }
    const inside = [...edits]
      .filter(([{ start, end }]) => node.start <= start && end <= node.end)
      .map(([{ start, end }, text]): Edit => ({ start: start - node.start, end: end - node.start, text }));
    return applyEdits(textOf(outline, declaration, node), inside).replaceAll("\r\n", "\n");
  };

  /** A declaration as it stands, without `export` or `declare`. */
  copy(declaration: Declaration): string {
    const { node } = declaration;
    const start = childrenOf(node, "modifiers").at(-1)?.end ?? node.start;
    return this.print(declaration, { ...node, start }).trim();
  }

  imports(): string[] {
    return unique(this.#copied.flatMap((declaration) => this.#importsOf(declaration)));
  }

  #repoint(declaration: Declaration, literal: SyntaxNode): string {
    const specifier = textOf(this.#analysis.outline, declaration, literal).slice(1, -1);
    if (!isRelativeSpecifier(specifier)) return JSON.stringify(specifier);
    return JSON.stringify(importSpecifier(this.#folder, path.resolve(path.dirname(declaration.file), specifier)));
  }

  #importsOf(declaration: Declaration): string[] {
    const { outline } = this.#analysis;
    const text = (node: SyntaxNode): string => textOf(outline, declaration, node);
    const references = this.#analysis.referencesOf(declaration);
    const replaced = references.filter(({ to }) => this.#copied.includes(to)).map(({ name }) => name);
    const used = [...descendants(declaration.node)]
      .filter(
        ([node, above]) => node.kind === "Identifier" && ![node, ...above].some((entry) => replaced.includes(entry)),
      )
      .filter(([node]) => node.role !== "name")
      .map(([node]) => text(node));

    const imported = (outline.files[declaration.file]?.imports ?? []).flatMap((statement) => {
      const specifier = statement.children.find(({ kind }) => kind === "StringLiteral") as SyntaxNode;
      return [...descendants(statement)].flatMap(([name, [binding]]) => {
        if (name.role !== "name" || !binding || !used.includes(text(name))) return [];
        const named =
          binding.kind === "ImportSpecifier" ? `{ ${text(binding).replace(/^type\s+(?!as\b)/, "")} }` : undefined;
        const clause = named ?? (binding.kind === "NamespaceImport" ? text(binding) : text(name));
        return [`import type ${clause} from ${this.#repoint(declaration, specifier)};`];
      });
    });
    // A class, an enum or a value has an identity, so it is imported from where it is.
    const beside = references
      .filter(({ to }) => to.file === declaration.file && !this.#copied.includes(to))
      .map(({ name }) => text(name.children[0] ?? name))
      .map(
        (name) => `import type { ${name} } from ${JSON.stringify(importSpecifier(this.#folder, declaration.file))};`,
      );
    return [...imported, ...beside];
  }
}

/** The declarations that lead to a held call, and the types in their own files that they use. */
function declarationsToCopy(analysis: RecursionAnalysis, subject: Declaration): Declaration[] {
  const holding = analysis.calls.filter(isHeld).map(({ from }) => from);
  const copied = new Set([subject]);
  for (const declaration of copied) {
    for (const { to } of analysis.referencesOf(declaration)) {
      const leadsToCall = holding.some((member) => analysis.reachableFrom(to).has(member));
      if (TYPE_KINDS.includes(to.node.kind) && (leadsToCall || to.file === declaration.file)) copied.add(to);
    }
  }
  return [...copied];
}

/** A module for `folder` that exports the subject as `exportName`. Throws `NotRewritable`, with the reason. */
export function rewrittenModule(analysis: RecursionAnalysis, exportName: string, folder: string): string {
  const { subject } = analysis;
  if (!subject || !TYPE_KINDS.includes(subject.node.kind)) {
    throw new NotRewritable("the subject is not a type alias. Make the recursive type a variant of its own");
  }
  const copied = declarationsToCopy(analysis, subject);
  const writer = new ModuleWriter(analysis, copied, folder);
  const rewritten = new Map<Declaration, Rewritten>();
  const entries = new Set([subject]);
  let refusal: NotRewritable | undefined;
  for (const cycle of analysis.cycles.filter(({ calls }) => calls.some(isHeld))) {
    try {
      for (const [member, parts] of rewriteCycle(cycle, writer)) rewritten.set(member, parts);
    } catch (error) {
      if (!(error instanceof NotRewritable)) throw error;
      refusal ??= error;
    }
    for (const outsider of copied.filter((declaration) => !cycle.members.includes(declaration))) {
      for (const { to } of analysis.referencesOf(outsider)) if (cycle.members.includes(to)) entries.add(to);
    }
  }
  if (rewritten.size === 0) throw refusal ?? new NotRewritable("no recursive call is held by anything");

  const keepsName = writer.nameOf(subject) === exportName;
  const statements = copied.flatMap((declaration) => {
    const parts = rewritten.get(declaration);
    const prefix = declaration === subject && keepsName ? "export " : "";
    if (!parts) return [prefix + writer.copy(declaration)];
    return entries.has(declaration) ? [prefix + parts.entry, parts.loop] : [parts.loop];
  });
  const renamed = keepsName ? [] : [`export type { ${writer.nameOf(subject)} as ${exportName} };`];
  return `${[writer.imports().join("\n"), ...statements, ...renamed].filter(Boolean).join("\n\n")}\n`;
}
