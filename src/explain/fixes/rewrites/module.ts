// Puts the rewritten types, and what they need, into a module of their own.

import path from "node:path";
import { ReferenceGraph, TYPE_KINDS } from "../../../source/references.js";
import type { Declaration, SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf, descendants, textOf } from "../../../source/tree.js";
import { getOrCreate, unique } from "../../../support/collections.js";
import { UserError } from "../../../support/errors.js";
import { importSpecifier, isRelativeSpecifier, toPosix } from "../../../support/paths.js";
import { applyEdits, type Edit } from "../../../support/text.js";
import type { Recursion } from "../../causes/recursion.js";
import type { ProbeProject } from "../../subjects/probe-project.js";
import type { Repair } from "./repair.js";

export interface Rewritten {
  probeProject: ProbeProject;
  recursion: Recursion;
  repair: Repair;
}

class ModuleWriter {
  readonly #analysis: ReferenceGraph;
  readonly #folder: string;
  readonly #copied: Declaration[];
  readonly #taken: Set<string>;
  readonly #names = new Map<string, string>();

  constructor(analysis: ReferenceGraph, copied: Declaration[], folder: string) {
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
    for (const { name, to, node: reference } of this.#analysis.referencesOf(declaration)) {
      if (this.#copied.includes(to) && reference.kind !== "ImportType") edits.set(name, this.nameOf(to));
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
    // A type parameter may have the name of an import.
    const parameters = [...descendants(declaration.node)]
      .flatMap(([node]) => (node.kind === "TypeParameter" && childOf(node, "name")) || [])
      .map(text);
    const used = [...descendants(declaration.node)]
      .filter(
        ([node, above]) => node.kind === "Identifier" && ![node, ...above].some((entry) => replaced.includes(entry)),
      )
      .filter(([node]) => node.role !== "name" && !parameters.includes(text(node)))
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

/** The declarations that lead to a changed one, and the types in their own files that they use. */
function declarationsToCopy(graph: ReferenceGraph, subject: Declaration, changed: Declaration[]): Declaration[] {
  const copied = new Set([subject]);
  for (const declaration of copied) {
    for (const { to } of graph.referencesOf(declaration)) {
      const leadsToChange = changed.some((member) => member === to || graph.reachableFrom(to).has(member));
      if (TYPE_KINDS.includes(to.node.kind) && (leadsToChange || to.file === declaration.file)) copied.add(to);
    }
  }
  return [...copied];
}

/** The text of a module at `file` that exports the patched subject under its own name. It is seen to compile there. */
export async function rewrittenModule({ probeProject, recursion, repair }: Rewritten, file: string): Promise<string> {
  const lines = repair.changed.map((entry) => ({ file: entry.file, line: recursion.lineOf(entry, entry.node.start) }));
  const graph = new ReferenceGraph(await probeProject.outline(repair.patch, lines));
  const { declarations } = graph.outline;
  const changed = declarations.filter((entry) =>
    repair.changed.some(({ file, name }) => entry.file === file && entry.name === name),
  );
  const leadsToChange = (entry: Declaration): boolean =>
    changed.some((member) => member === entry || graph.reachableFrom(entry).has(member));
  const named = declarations
    .filter((entry) => entry.file === probeProject.probeFile)
    .flatMap((entry) => graph.referencesOf(entry));
  const use = named.find(
    ({ to }) => to.file !== probeProject.probeFile && TYPE_KINDS.includes(to.node.kind) && leadsToChange(to),
  );
  // A value or a line has no type of its own to export, so the changed type stands for it.
  const subject = use?.to ?? (changed[0] as Declaration);
  const imported = use && probeProject.imports.find(({ as }) => as === textOf(graph.outline, use.from, use.name))?.name;
  const exportName = imported ?? subject.name ?? "Subject";

  const copied = declarationsToCopy(graph, subject, changed);
  const writer = new ModuleWriter(graph, copied, path.dirname(file));
  const keepsName = writer.nameOf(subject) === exportName;
  const statements = copied.map(
    (declaration) => (declaration === subject && keepsName ? "export " : "") + writer.copy(declaration),
  );
  const renamed = keepsName ? [] : [`export type { ${writer.nameOf(subject)} as ${exportName} };`];
  const code = `${[writer.imports().join("\n"), ...statements, ...renamed].filter(Boolean).join("\n\n")}\n`;

  const target = toPosix(file);
  const fault = await probeProject.faultIn(
    { [target]: code },
    [target],
    `import ${JSON.stringify(importSpecifier(probeProject.place.folder, file))};`,
  );
  if (fault)
    throw new UserError(
      `--out: the rewrite cannot stand as a module of its own, as ${fault}. --patch writes it as a change to its source.`,
    );
  return code;
}
