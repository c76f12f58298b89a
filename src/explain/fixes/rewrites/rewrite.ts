// What every kind of rewrite gives, and the means to edit a declaration in its file's own style.

import type { Declaration, SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf } from "../../../source/tree.js";
import { applyEdits, type Edit } from "../../../support/text.js";
import type { Call, Recursion } from "../../causes/recursion.js";

export interface Rewrite {
  /** Completes "With …". */
  title: string;
  file: string;
  edits: Edit[];
  changed: Declaration[];
  /** It gains nothing and may not compile, but opens the way for an accumulator in the alias of this name. */
  prepares?: string;
}

/** Why a call cannot be rewritten. */
export interface Refusal {
  call: Call;
  reason: string;
}

export type RewriteAttempt = Rewrite | Refusal;

export class SourceEditor {
  readonly #recursion: Recursion;
  readonly #declaration: Declaration;
  readonly #source: string;
  readonly #taken: Set<string>;

  constructor(recursion: Recursion, declaration: Declaration) {
    this.#recursion = recursion;
    this.#declaration = declaration;
    this.#source = recursion.outline.files[declaration.file]?.text ?? "";
    this.#taken = new Set(this.#source.match(/[\p{ID_Continue}$]+/gu));
  }

  text = (node: SyntaxNode): string => this.#recursion.text(this.#declaration, node);

  /** A node's text with some of the nodes in it replaced. */
  splice(node: SyntaxNode, replacements: [SyntaxNode, string][]): string {
    return applyEdits(
      this.text(node),
      replacements.map(([{ start, end }, text]) => ({ start: start - node.start, end: end - node.start, text })),
    );
  }

  /** A name that nothing in the file uses. */
  fresh(wanted: string): string {
    let name = wanted;
    for (let suffix = 2; this.#taken.has(name); suffix += 1) name = wanted + suffix;
    this.#taken.add(name);
    return name;
  }

  /** What starts a further declaration below this one: a blank line, and the same indentation. */
  get gap(): string {
    const { start } = this.#declaration.node;
    const indent = /^[ \t]*/.exec(this.#source.slice(this.#source.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
    return (this.#source.includes("\r\n") ? "\r\n" : "\n").repeat(2) + indent;
  }

  get semicolon(): string {
    return this.text(this.#declaration.node).endsWith(";") ? ";" : "";
  }

  /** Adds a type alias below the declaration, and below any comment that ends its last line. */
  append(alias: string): Edit {
    const { end } = this.#declaration.node;
    const at = end + (/^[ \t]*\/\/[^\r\n]*/.exec(this.#source.slice(end, end + 1000))?.[0].length ?? 0);
    return { start: at, end: at, text: `${this.gap}type ${alias}${this.semicolon}` };
  }

  parameters(declaration: Declaration = this.#declaration): { name: string; text: string; hasDefault: boolean }[] {
    return childrenOf(declaration.node, "typeParameters").map((node) => ({
      name: this.text(childOf(node, "name") as SyntaxNode),
      text: this.text(node),
      hasDefault: childOf(node, "defaultType") !== undefined,
    }));
  }
}
