// A type with holes where its inputs stand, so that other inputs can be put there.

import type { Span } from "../../model/program.js";
import { applyEdits, type Edit } from "../../support/text.js";
import { type Token, tokensOf } from "../../support/tokens.js";
import { type Value, writeBetween } from "./values.js";

export type HoleKind =
  | "number"
  | "string"
  /** A short string, such as a separator or a key. */
  | "word"
  /** A string or a tuple that leads into an object beside it, or a union of that object's keys. */
  | "path"
  | "steps"
  | "keys"
  | "tuple"
  | "strings"
  | "objects"
  | "union"
  | "tagged"
  | "object"
  | "array"
  | "promise"
  /** Nothing says what the type takes, so its constraints choose. */
  | "unknown";

export interface Hole {
  kind: HoleKind;
  /** What stood there: `Input.Path`, or the text of a literal. */
  name: string;
  /** A string that shows what separators the type expects. */
  example?: string;
  /** What to put there, in place of a value of its kind. See forms.ts. */
  forms?: string[];
}

export interface Template {
  holes: Hole[];
  /** Takes a value for each hole. */
  write(values: Value[]): string;
  /** The strings among its other arguments, such as the separator to split at. */
  strings: string[];
}

/** The template of an expression, whose other arguments are as the user wrote them. */
export interface ExpressionTemplate extends Template {
  fixedArguments: string[];
  /** The same with holes for those of `chosen` too. `undefined` if none of them is of a kind that can be generated. */
  varying(chosen: string[]): Template | undefined;
}

const INPUT_HOLES: Record<string, Omit<Hole, "name">> = {
  Depth: { kind: "number" },
  Tuple: { kind: "tuple" },
  TupleOf: { kind: "tuple" },
  Strings: { kind: "strings" },
  Steps: { kind: "steps" },
  Union: { kind: "union" },
  Keys: { kind: "keys" },
  Tagged: { kind: "tagged" },
  String: { kind: "string" },
  Repeat: { kind: "string" },
  Words: { kind: "string", example: "_" },
  Path: { kind: "path", example: "." },
  Array: { kind: "array" },
  Promise: { kind: "promise" },
  ...Object.fromEntries(
    ["Object", "Wide", "Fields", "Tree", "Cycle", "Json"].map((name) => [name, { kind: "object" }]),
  ),
};

type PlacedHole = Hole & Span;

/** The arguments of the `<` or `(` at `open`, each as its tokens, and the bracket that ends them. */
function argumentsAt(tokens: Token[], open: number): { given: Token[][]; last?: Token } {
  const given: Token[][] = [[]];
  let nesting = 0;
  for (const token of tokens.slice(open + 1)) {
    if (nesting === 0 && [">", ")"].includes(token.text)) return { given, last: token };
    if (["<", "(", "[", "{"].includes(token.text)) nesting += 1;
    if ([">", ")", "]", "}"].includes(token.text)) nesting -= 1;
    if (nesting === 0 && token.text === ",") given.push([]);
    else given.at(-1)?.push(token);
  }
  return { given: [] };
}

/** By the first token of an element. */
function kindOfTuple(element: Token | undefined): HoleKind {
  if (element?.kind === "string") return "strings";
  return element?.text === "{" ? "objects" : "tuple";
}

function inputHoles(type: string): PlacedHole[] {
  const tokens = tokensOf(type);
  const holes: PlacedHole[] = [];
  for (const [index, { text, start }] of tokens.entries()) {
    const member = tokens[index + 2];
    const isInput = text === "Input" && tokens[index - 1]?.text !== "." && tokens[index + 1]?.text === ".";
    if (!isInput || !member || !Object.hasOwn(INPUT_HOLES, member.text) || start < (holes.at(-1)?.end ?? 0)) continue;
    const { given, last = member } = tokens[index + 3]?.text === "<" ? argumentsAt(tokens, index + 3) : { given: [] };
    const hole = INPUT_HOLES[member.text] as Omit<Hole, "name">;
    const example = member.text === "Repeat" ? given[0]?.[0]?.value : hole.example;
    const kind = member.text === "TupleOf" ? kindOfTuple(given[0]?.[0]) : hole.kind;
    holes.push({ kind, example, name: type.slice(start, last.end), start, end: last.end });
  }
  return holes;
}

function kindOfLiteral([first, second]: Token[]): HoleKind {
  if (first?.kind === "string") return second ? "keys" : "string";
  if (first?.text === "[") return kindOfTuple(second);
  if (/^\d/.test(first?.text ?? "")) return second ? "union" : "number";
  return first?.text === "{" ? "object" : "unknown";
}

/** A probe may write its input itself. That is an argument of `Subject` which is another one at another depth. */
function literalHoles(type: string, shallower: string): PlacedHole[] {
  const [deep = [], shallow = []] = [type, shallower].map((text) => {
    const tokens = tokensOf(text);
    return tokens[0]?.text === "Subject" && tokens[1]?.text === "<" ? argumentsAt(tokens, 1).given : [];
  });
  const textOf = (tokens: Token[] = []): string => tokens.map(({ text }) => text).join(" ");
  return deep.flatMap((tokens, index) => {
    const [first, last] = [tokens[0], tokens.at(-1)];
    if (!first || !last || textOf(tokens) === textOf(shallow[index])) return [];
    const example = first.kind === "string" ? first.value : undefined;
    return { kind: kindOfLiteral(tokens), name: textOf(tokens), example, start: first.start, end: last.end };
  });
}

const isApart = (span: Span, others: Span[]): boolean =>
  others.every(({ start, end }) => span.end <= start || end <= span.start);

/** The arguments of types and calls that hold none of the holes. Of two that nest, the outer one. */
function fixedArgumentsIn(type: string, holes: Span[]): Span[] {
  const tokens = tokensOf(type);
  const found: Span[] = [];
  for (const [index, { text }] of tokens.entries()) {
    const before = tokens[index - 1];
    const opensArguments = (text === "<" || text === "(") && (before?.kind === "word" || before?.text === ")");
    for (const given of opensArguments ? argumentsAt(tokens, index).given : []) {
      const [first, last] = [given[0], given.at(-1)];
      const span = first && last && { start: first.start, end: last.end };
      if (span && isApart(span, [...holes, ...found])) found.push(span);
    }
  }
  return found;
}

const KEYWORDS = ["string", "number", "boolean", "unknown", "null", "undefined"];

/** What could stand in the place of an argument. Nothing can for a type that is only named. */
function holeFor(argument: string): Hole | undefined {
  const tokens = tokensOf(argument);
  const switches = tokens.filter(({ text }) => text === "true" || text === "false");
  if (switches.length > 0) {
    const flipped = switches.map((token) => applyEdits(argument, [{ ...token, text: String(token.text !== "true") }]));
    return { kind: "unknown", name: argument, forms: [argument, ...flipped] };
  }
  const kind = argument.startsWith("-") ? "number" : kindOfLiteral(tokens);
  if (kind === "unknown" && !KEYWORDS.includes(argument)) return undefined;
  const blank = `«${kind === "string" ? "word" : kind}»`;
  return { kind, name: argument, forms: [argument, blank, blank] };
}

function withHoles(type: string, unsorted: PlacedHole[], strings: string[]): Template {
  const holes = unsorted.toSorted((a, b) => a.start - b.start);
  const editsFor = (values: Value[]): Edit[] =>
    holes.map(({ start, end }, index) => ({
      start,
      end,
      text: writeBetween(type.slice(0, start), values[index] as Value, type.slice(end)),
    }));
  return { holes, strings, write: (values) => applyEdits(type, editsFor(values)) };
}

/** `shallower` is what the same probe gives at another depth. */
export function templateOf(type: string, shallower: string = type): ExpressionTemplate {
  const inputs = inputHoles(type);
  const holes = [...inputs, ...literalHoles(type, shallower).filter((hole) => isApart(hole, inputs))];
  const stringTokens = tokensOf(type).filter((token) => token.kind === "string" && isApart(token, holes));
  const strings = stringTokens.map(({ value }) => value).filter(Boolean);
  const fixed = fixedArgumentsIn(type, holes).map((span) => ({ ...span, text: type.slice(span.start, span.end) }));
  return {
    ...withHoles(type, holes, strings),
    fixedArguments: fixed.map(({ text }) => text),
    varying(chosen) {
      const further = fixed.flatMap(({ text, start, end }) => {
        const hole = chosen.includes(text) ? holeFor(text) : undefined;
        return hole ? { ...hole, start, end } : [];
      });
      return further.length > 0 ? withHoles(type, [...holes, ...further], strings) : undefined;
    },
  };
}

/**
 * Gives two templates the same holes, or `undefined` where they take different inputs. Where one names an input more
 * often than the other, or in another order, all the uses of that input get one value.
 */
export function withSharedHoles(first: Template, other: Template): [Template, Template] | undefined {
  const namesOf = ({ holes }: Template): string[] => holes.map(({ name }) => name);
  if (String(namesOf(first)) === String(namesOf(other))) return [first, other];
  const holes = first.holes.filter(({ name }, index) => namesOf(first).indexOf(name) === index);
  const shared = holes.map(({ name }) => name);
  if (String(shared.toSorted()) !== String([...new Set(namesOf(other))].sort())) return undefined;
  const tied = (template: Template): Template => ({
    ...template,
    holes,
    write: (values) => template.write(namesOf(template).map((name) => values[shared.indexOf(name)] as Value)),
  });
  return [tied(first), tied(other)];
}
