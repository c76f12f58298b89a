// The source that a type depends on, which tells whether a change can reach it.

import type { ProgramSettings } from "../../engine/projects/projects.js";
import type { Declaration, SyntaxNode, SyntaxOutline } from "../../source/tree.js";
import { childOf, descendants, textOf } from "../../source/tree.js";
import { getOrCreate, unique } from "../../support/collections.js";
import { displayPath, isInPackage } from "../../support/paths.js";
import { type Token, tokensOf } from "../../support/tokens.js";
import { allLiteralsIn, firstLiterals, type Literals } from "../compare/literals.js";
import { isProbeFile } from "../probe-file.js";
import type { Side, Sides } from "./side.js";

/** Some declarations of one side, with all that they lead to. */
export interface Dependencies {
  source: Source;
  /** Nearest first. */
  declarations: Declaration[];
}

/** The body of a function whose return type is written. */
const unseenBodyOf = (node: SyntaxNode): SyntaxNode | undefined => childOf(node, "type") && childOf(node, "body");

/** Whether a token has no bearing on the type: the `export` in front, or a separator that a formatter may add. */
function isLayout(tokens: Token[], index: number): boolean {
  const [before, text, after = ""] = [tokens[index - 1]?.text, tokens[index]?.text, tokens[index + 1]?.text];
  if (text === "export") return index === 0;
  if (text === "|") return before === "=";
  return (text === "," || text === ";") && /^[)\]}>]?$/.test(after);
}

export class Source {
  readonly outline: SyntaxOutline;
  /** The compiler's options, written the same wherever the side lies. */
  readonly options: string;
  readonly #side: Side;
  readonly #named = new Map<Declaration, Declaration[]>();
  readonly #code = new Map<Declaration, string>();

  constructor(side: Side, outline: SyntaxOutline, { compilerOptions }: ProgramSettings) {
    this.#side = side;
    this.outline = outline;
    const options = Object.entries(compilerOptions).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
    this.options = side.withOriginalPaths(options.sort().join("\n"));
  }

  dependenciesOf(starts: Declaration[]): Dependencies {
    const reached = new Set(starts);
    for (const declaration of reached) for (const named of this.#namedBy(declaration)) reached.add(named);
    return { source: this, declarations: [...reached].filter(({ file }) => !isProbeFile(file)) };
  }

  /** Without comments and layout, and without the body of a function whose return type is written. */
  codeOf(declaration: Declaration): string {
    return getOrCreate(this.#code, declaration, () => {
      const { node, file } = declaration;
      const text = textOf(this.outline, declaration, node);
      // JavaScript has its types in its comments.
      if (/\.[cm]?jsx?$/.test(file)) return this.outline.files[file]?.text ?? text;
      const body = unseenBodyOf(node);
      const tokens = tokensOf(body ? text.slice(0, body.start - node.start) : text);
      return tokens
        .filter((_, index) => !isLayout(tokens, index))
        .map(({ kind, text, value }) => (kind === "string" ? JSON.stringify(value) : text))
        .join(" ");
    });
  }

  /** A sentence for each type that the user's own declarations import and that is not found, so that it is `any`. */
  unresolvedIn(declarations: Declaration[]): string[] {
    const sentences = declarations
      .filter(({ file }) => !isInPackage(file))
      .flatMap((declaration) => {
        const imported = this.#namesImportedBy(declaration.file);
        return [...descendants(declaration.node)].flatMap(([node, above]) => {
          if (node.role !== "typeName" || above[0]?.kind !== "TypeReference") return [];
          // No type depends on such a body, so its names were never looked up.
          if (above.some((outer) => above.includes(unseenBodyOf(outer) as SyntaxNode))) return [];
          const name = textOf(this.outline, declaration, node);
          const isFound = (node.children.at(-1) ?? node).refersTo?.length;
          if (isFound || !imported.includes(name.replace(/\..*/s, ""))) return [];
          return `${displayPath(this.#side.originalOf(declaration.file))} imports ${name}, which is not found.`;
        });
      });
    return unique(sentences);
  }

  #namesImportedBy(file: string): string[] {
    const nodes = (this.outline.files[file]?.imports ?? []).flatMap((statement) => [...descendants(statement)]);
    return nodes.filter(([{ role }]) => role === "name").map(([node]) => textOf(this.outline, { file }, node));
  }

  /** Values count too, as a function's return type may be inferred from them. */
  #namedBy(declaration: Declaration): Declaration[] {
    return getOrCreate(this.#named, declaration, () => {
      const positions = [...descendants(declaration.node)].flatMap(([{ refersTo = [] }]) => refersTo);
      return unique(positions).flatMap((position) => this.outline.declarations[position] ?? []);
    });
  }
}

/** Why a change to some of the declarations after it would go unseen, if it would. */
export function blindSpotIn({ source, declarations }: Dependencies, base: Side): string | undefined {
  const [unresolved] = source.unresolvedIn(declarations);
  if (unresolved) return `${unresolved} Install the packages, or build them with --prepare.`;
  const borrowed = declarations.find(({ file, node }) => childOf(node, "typeParameters") && base.hasBorrowed(file));
  return (
    borrowed &&
    `Git ignores ${displayPath(borrowed.file)}, so what the base had there is unknown. Build it on both sides with --prepare, or name the source files to compare.`
  );
}

const codeIn = ({ source, declarations }: Dependencies): string[] => declarations.map((each) => source.codeOf(each));

export function isReached({ before, after }: Sides<Dependencies>): boolean {
  const [was, now] = [codeIn(before), codeIn(after)];
  return before.source.options !== after.source.options || was.join("\n") !== now.join("\n");
}

function editedIn(own: Dependencies, other: Dependencies): Declaration[] {
  const unchanged = new Set(codeIn(other));
  return own.declarations.filter((declaration) => !unchanged.has(own.source.codeOf(declaration)));
}

/** The nearest declaration that the change has edited or added. */
export function firstEdited({ before, after }: Sides<Dependencies>): Declaration | undefined {
  return editedIn(after, before)[0];
}

function onlyIn(own: Literals, other: Literals): Literals {
  const only = <Item>(items: Item[], others: Item[]): Item[] => items.filter((item) => !others.includes(item));
  return {
    separators: only(own.separators, other.separators),
    strings: only(own.strings, other.strings),
    numbers: only(own.numbers, other.numbers),
    keys: only(own.keys, other.keys),
    forms: only(own.forms, other.forms),
  };
}

/** What the change has removed or added comes first, then what stands near it, and then the rest. */
export function literalsOfChange({ before, after }: Sides<Dependencies>): Literals {
  const was = allLiteralsIn(before.source.outline, editedIn(before, after));
  const now = allLiteralsIn(after.source.outline, editedIn(after, before));
  const all = allLiteralsIn(before.source.outline, before.declarations);
  return firstLiterals([onlyIn(was, now), onlyIn(now, was), was, now, all]);
}
