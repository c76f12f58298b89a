import { range, unique } from "../support/collections.js";
import { tokensOf } from "../support/tokens.js";

/** `helpers` are declared beside the namespace, and `type` may name them. */
type Input = (depth: number) => { type: string; helpers?: string[] };

const indexes = (depth: number): number[] => range(0, depth - 1);
const keys = (depth: number): string[] => indexes(depth).map((index) => `"k${index}"`);

function literal(write: (depth: number) => string): Input {
  return (depth) => ({ type: write(depth) });
}

/** One alias a level: a nested literal would overflow the parser before the type under test gave way. */
function chain(name: string, wrap: (inner: string) => string): Input {
  return (depth) => {
    const levels = range(1, depth).map((level) => `type __${name}${level} = ${wrap(`__${name}${level - 1}`)};`);
    return { type: `__${name}${depth}`, helpers: [`type __${name}0 = "leaf";`, ...levels] };
  };
}

const INPUTS: Record<string, Input> = {
  Depth: literal((depth) => `${depth}`),
  Tuple: literal((depth) => `[${indexes(depth).join(", ")}]`),
  Union: literal((depth) => indexes(depth).join(" | ")),
  String: literal((depth) => `"${"a".repeat(depth)}"`),
  Path: literal((depth) => `"a${".a".repeat(depth - 1)}"`),
  Object: chain("Object", (inner) => `{ a: ${inner} }`),
  Array: chain("Array", (inner) => `${inner}[]`),
  Promise: chain("Promise", (inner) => `globalThis.Promise<${inner}>`),
  Words: literal((depth) => `"ab${"_ab".repeat(depth - 1)}"`),
  Strings: literal((depth) => `[${keys(depth).join(", ")}]`),
  Keys: literal((depth) => keys(depth).join(" | ")),
  Wide: literal(
    (depth) =>
      `{ ${indexes(depth)
        .map((index) => `k${index}: "leaf"`)
        .join("; ")} }`,
  ),
  Tree: chain("Tree", (inner) => `{ a: ${inner}; b: ${inner} }`),
  Tagged: literal((depth) =>
    indexes(depth)
      .map((index) => `{ kind: "k${index}"; value: ${index} }`)
      .join(" | "),
  ),
  Json: () => ({
    type: "__Json",
    helpers: ["type __Json = string | number | boolean | null | __Json[] | { [key: string]: __Json };"],
  }),
  Cycle: (depth) => ({
    type: "__Cycle0",
    helpers: indexes(depth).map((at) => `interface __Cycle${at} { leaf: "leaf"; a: __Cycle${(at + 1) % depth} }`),
  }),
};

export const INPUT_NAMES: string[] = [...Object.keys(INPUTS), "Repeat"];

/** Each use of `Input.NAME`, with the string that it is given, if any. */
function usesIn(text: string): { name: string; argument?: string }[] {
  if (!text.includes("Input")) return [];
  return tokensOf(text).flatMap((token, index, tokens) => {
    if (token.text !== "Input" || tokens[index - 1]?.text === ".") return [];
    const [dot, name, open, argument] = tokens.slice(index + 1, index + 5);
    if (dot?.text !== "." || name?.kind !== "word") return [];
    return {
      name: name.text,
      argument: open?.text === "<" && argument?.kind === "string" ? argument.value : undefined,
    };
  });
}

/** The members of `Input` that a text names, whether or not they exist. */
export function inputsNamedIn(text: string): string[] {
  return unique(usesIn(text).map(({ name }) => name));
}

/** A table, since repeating a string with a type would be a recursion of its own. */
function declareRepeat(pieces: string[], depth: number): string {
  const rows = pieces.map((piece) => `${JSON.stringify(piece)}: ${JSON.stringify(piece.repeat(depth))}`);
  return `  interface Repeated { ${rows.join("; ")} }
  export type Repeat<Literal extends keyof Repeated> = Repeated[Literal];`;
}

/** Declares the members of `Input` that a text names. */
export function declareInputs(text: string, depth: number): string[] {
  const uses = usesIn(text).filter(({ name }) => INPUT_NAMES.includes(name));
  if (uses.length === 0) return [];
  const helpers: string[][] = [];
  const members = unique(uses.map(({ name }) => name)).map((name) => {
    const input = INPUTS[name]?.(depth);
    if (!input) return declareRepeat(unique(uses.flatMap(({ argument }) => argument ?? [])), depth);
    helpers.push(input.helpers ?? []);
    return `  export type ${name} = ${input.type};`;
  });
  return [...helpers.flat(), "declare namespace Input {", ...members, "}"];
}
