// Writes one more item like those of a list, with new names and literals, so that it is no duplicate.

import type { Span } from "../model/program.js";
import type { Kind, SyntaxNode } from "../source/tree.js";
import { childOf, childrenOf, descendants, isKind } from "../source/tree.js";
import { unique, uniqueBy } from "../support/collections.js";
import { applyEdits } from "../support/text.js";
import type { List } from "./lists.js";

/** Writes the item that is so many past the last, from 1. Only the compiler can tell which way fits. */
export interface Way {
  write(step: number): string;
  /** It counts on from the names that are there, which may run out. */
  isCounting?: boolean;
  /** The item has nothing to rename. */
  isCopy?: boolean;
}

/** The text of the user's declaration that a name refers to, as an expression or a type, and its tree. */
export type Inliner = (name: SyntaxNode) => { node: SyntaxNode; text: string } | undefined;

/** What tells one item from the next stands near its start, and each way that does not fit costs a check. */
const MOST_LITERALS = 3;
/** For the same reason: of the names in an item, and of the ways to change the declaration of each. */
const MOST_INLINED = 2;
/** A timestamp or an id is cut down, so that counting on from it stays exact. */
const LARGEST_NUMBER = 1e9;
const WORD = /[\p{L}\p{N}_$]+/gu;
const STRINGS: Kind[] = ["StringLiteral", "NoSubstitutionTemplateLiteral"];

const nodesIn = (node: SyntaxNode, ...kinds: Kind[]): SyntaxNode[] =>
  [...descendants(node)].flatMap(([inner]) => (isKind(inner, ...kinds) ? inner : []));

/** A suffix that no name in the file has. */
export function freshSuffix(text: string): (step: number) => string {
  let mark = "X";
  while (new RegExp(`${mark}\\d`).test(text)) mark += "X";
  return (step) => `${mark}${step}`;
}

/** The name of a property, where it is written out. */
export function keyOf(member: SyntaxNode): SyntaxNode | undefined {
  const name = childOf(member, "name");
  return isKind(name, "Identifier", "StringLiteral", "NumericLiteral") && !isKind(member, "PropertyAccessExpression")
    ? name
    : undefined;
}

export function renamedKey(key: string, suffix: string): string {
  return /^["']/.test(key)
    ? key.slice(0, -1) + suffix + key.slice(-1)
    : /^\d/.test(key)
      ? `"${key}${suffix}"`
      : key + suffix;
}

class Template {
  readonly node: SyntaxNode;
  readonly #text: string;
  readonly #suffix: (step: number) => string;

  constructor(node: SyntaxNode, text: string) {
    this.node = node;
    this.#text = text;
    this.#suffix = freshSuffix(text);
  }

  read = ({ start, end }: Span): string => this.#text.slice(start, end);

  with(replacements: [Span, string][]): string {
    const { start: offset } = this.node;
    const edits = uniqueBy(replacements, ([{ start }]) => `${start}`).map(([{ start, end }, text]) => ({
      start: start - offset,
      end: end - offset,
      text,
    }));
    return applyEdits(this.read(this.node), edits);
  }

  /** A word changes in all of the item's strings, since one may declare a name that the others use. */
  #inStrings(word: string, suffix: string): [Span, string][] {
    return nodesIn(this.node, ...STRINGS).map((literal) => [
      literal,
      this.read(literal).replace(WORD, (found) => (found === word ? found + suffix : found)),
    ]);
  }

  renamingKeys(members: SyntaxNode[], after = ""): Way[] {
    const named = members.filter(keyOf);
    const write = (step: number): string =>
      this.with(
        named.flatMap((member): [Span, string][] => {
          const key = keyOf(member) as SyntaxNode;
          const value = isKind(member, "ShorthandPropertyAssignment") ? `: ${this.read(key)}` : "";
          const inStrings = named.length === 1 ? this.#inStrings(this.read(key), this.#suffix(step)) : [];
          return [[key, renamedKey(this.read(key), this.#suffix(step)) + after + value], ...inStrings];
        }),
      );
    return named.length > 0 ? [{ write }] : [];
  }

  #nextNumber(literal: SyntaxNode): Way {
    const numbers = (this.#text.match(/\b\d+\b/g) ?? []).map((digits) => Number(digits) % LARGEST_NUMBER);
    const largest = numbers.reduce((most, number) => Math.max(most, number), 0);
    return { write: (step) => this.with([[literal, `${largest + step}`]]) };
  }

  /** A new word at the start, set off by the punctuation that the string starts with. */
  #prefixing(literal: SyntaxNode): Way {
    const text = this.read(literal);
    const [quote, content] = [text.slice(0, 1), text.slice(1, -1)];
    const separator = /^[^\p{L}\p{N}_$\\]?/u.exec(content)?.[0] ?? "";
    const rest = content === separator ? "" : content;
    return { write: (step) => this.with([[literal, quote + separator + this.#suffix(step) + rest + quote]]) };
  }

  /** A string may hold a small language, in which only some words are free to change. The compiler tells which. */
  renamingLiteral(literal: SyntaxNode): Way[] {
    if (literal.kind === "NumericLiteral") return [this.#nextNumber(literal)];
    const words = this.read(literal).replace(/\\./g, " ").match(WORD) ?? [];
    const ends = unique([...words.slice(0, 1), ...words.slice(-1)]);
    const byWords = ends.map(
      (word): Way => ({ write: (step) => this.with(this.#inStrings(word, this.#suffix(step))) }),
    );
    const startsWithWord = words[0] !== undefined && this.read(literal).startsWith(words[0], 1);
    return startsWithWord ? byWords : [...byWords, this.#prefixing(literal)];
  }

  /** What most likely tells one item from the next comes first. */
  get ways(): Way[] {
    const [first = this.node] = isKind(this.node, "CallExpression") ? childrenOf(this.node, "arguments") : [];
    const literals = nodesIn(this.node, ...STRINGS, "NumericLiteral").slice(0, MOST_LITERALS);
    const [object] = nodesIn(this.node, "ObjectLiteralExpression", "TypeLiteral");
    const byKeys = object ? this.renamingKeys(object.children) : [];
    const byLiterals = literals.flatMap((literal) => this.renamingLiteral(literal));
    const keysLead =
      first !== this.node &&
      first === object &&
      !literals.some(({ start }) => object.children.some((member) => childOf(member, "initializer")?.start === start));
    return keysLead ? [...byKeys, ...byLiterals] : [...byLiterals, ...byKeys];
  }
}

/** Where the last two items differ only in their numbers, the next goes on in the same steps. */
function counting(texts: string[]): Way[] {
  const shapeOf = (text = ""): string => text.trim().replace(/\d+/g, "0").replace(/[,;]$/, "");
  const numbersOf = (text = ""): number[] => (text.match(/\d+/g) ?? []).map(Number);
  const [before, last = ""] = texts.slice(-2);
  const [from, to] = [numbersOf(before), numbersOf(last)];
  const isLargest = texts.every(
    (text) => shapeOf(text) !== shapeOf(last) || numbersOf(text).every((number, at) => number <= (to[at] ?? 0)),
  );
  if (texts.length < 2 || shapeOf(before) !== shapeOf(last) || `${from}` === `${to}` || !isLargest) return [];
  const write = (step: number): string => {
    let at = -1;
    return last.replace(/\d+/g, (digits) => {
      at += 1;
      const pace = Number(digits) - (from[at] ?? 0);
      return pace === 0 ? digits : `${Number(digits) + step * pace}`;
    });
  };
  return [{ write, isCounting: true }];
}

/** An item that only names one of the user's declarations becomes a changed copy of that declaration. */
function inlining(template: Template, inline: Inliner): Way[] {
  return nodesIn(template.node, "Identifier")
    .flatMap((name) => {
      const inlined = inline(name);
      const ways = inlined ? new Template(inlined.node, inlined.text).ways.slice(0, MOST_INLINED) : [];
      return ways.map(({ write }) => ({ write: (step: number) => template.with([[name, `(${write(step)})`]]) }));
    })
    .slice(0, MOST_INLINED);
}

export function waysToGrow({ kind, node, items }: List, text: string, inline: Inliner): Way[] {
  const hasKeys = kind === "properties" || kind === "attributes" || node.kind === "EnumDeclaration";
  const model = items.findLast((item) =>
    hasKeys
      ? keyOf(item)
      : !isKind(item, "SpreadElement", "RestType", "OptionalType") &&
        !/^(?:null|undefined)$/.test(text.slice(item.start, item.end)),
  );
  if (!model) return [];
  const template = new Template(model, text);
  const counted = counting(items.slice(0, items.indexOf(model) + 1).map(template.read));
  if (hasKeys) {
    const mayBeOptional =
      isKind(model, "PropertySignature", "PropertyDeclaration") &&
      !model.isInComment &&
      !model.children.some((child) => isKind(child, "QuestionToken", "ExclamationToken"));
    return [
      ...counted,
      ...template.renamingKeys([model]),
      ...(mayBeOptional ? template.renamingKeys([model], "?") : []),
    ];
  }
  const ways = [...counted, ...template.ways, ...inlining(template, inline)];
  const collapses = isKind(node, "UnionType", "IntersectionType");
  if (ways.length === 0 && !collapses) return [{ write: () => template.read(model), isCopy: true }];
  return ways;
}
