// A type with holes where its inputs stand, so that other inputs can be put there.

import type { Span } from "../../model/program.js";
import { applyEdits } from "../../support/text.js";
import { type Token, tokensOf } from "../../support/tokens.js";
import { asOperand, type Value, writeValue } from "./values.js";

export type HoleKind =
  | "number"
  | "string"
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
}

export interface Template {
  holes: Hole[];
  /** Takes a value for each hole. */
  write(values: Value[]): string;
  /** The strings among its other arguments, such as the separator to split at. */
  strings: string[];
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

/** The arguments of the `<` at `open`, each as its tokens, and the `>` that ends them. */
function argumentsAt(tokens: Token[], open: number): { given: Token[][]; last?: Token } {
  const given: Token[][] = [[]];
  let nesting = 0;
  for (const token of tokens.slice(open + 1)) {
    if (nesting === 0 && token.text === ">") return { given, last: token };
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

/** `shallower` is what the same probe gives at another depth. */
export function templateOf(type: string, shallower: string = type): Template {
  const inputs = inputHoles(type);
  const isApart = (span: Span, holes: Span[]): boolean =>
    holes.every(({ start, end }) => span.end <= start || end <= span.start);
  const holes = [...inputs, ...literalHoles(type, shallower).filter((hole) => isApart(hole, inputs))];
  holes.sort((a, b) => a.start - b.start);
  const isWholeArgument = ({ start, end }: Span): boolean =>
    /[<,]\s*$/.test(type.slice(0, start)) && /^\s*[>,]/.test(type.slice(end));
  const strings = tokensOf(type).filter((token) => token.kind === "string" && isApart(token, holes));
  return {
    holes,
    strings: strings.map(({ value }) => value).filter(Boolean),
    write: (values) =>
      applyEdits(
        type,
        holes.map((hole, index) => {
          const write = isWholeArgument(hole) ? writeValue : asOperand;
          return { start: hole.start, end: hole.end, text: write(values[index] as Value) };
        }),
      ),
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
