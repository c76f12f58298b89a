import { range, unique } from "../support/collections.js";
import { applyEdits, type Edit } from "../support/text.js";
import { tokensOf } from "../support/tokens.js";

/** `helpers` are declared beside the namespace, and `type` may name them. */
type Input = (depth: number) => { type: string; helpers?: string[] };

const indexes = (depth: number): number[] => range(0, depth - 1);
const keys = (depth: number): string[] => indexes(depth).map((index) => `"k${index}"`);

function literal(write: (depth: number) => string): Input {
  return (depth) => ({ type: write(depth) });
}

/** The checker takes an object type in a namespace for possibly generic, and instantiating it costs nesting. */
function topLevel(name: string, write: (depth: number) => string): Input {
  return (depth) => ({ type: `__${name}`, helpers: [`type __${name} = ${write(depth)};`] });
}

/** One alias a level: a nested literal would overflow the parser before the type under test gave way. */
function chain(name: string, wrap: (inner: string) => string): Input {
  return (depth) => {
    const levels = range(1, depth).map((level) => `type __${name}${level} = ${wrap(`__${name}${level - 1}`)};`);
    return { type: `__${name}${depth}`, helpers: [`type __${name}0 = "leaf";`, ...levels] };
  };
}

function flatObject(width: number, leafOf: (key: string) => string): string {
  const names = indexes(width).map((index) => `k${index}`);
  return `{ ${names.map((key) => `${key}: "${leafOf(key)}"`).join("; ")} }`;
}

const INPUTS: Record<string, Input> = {
  Depth: literal((depth) => `${depth}`),
  // Saved baselines hold what it costs in the namespace, and no limit is known to depend on that.
  Tuple: literal((depth) => `[${indexes(depth).join(", ")}]`),
  Union: literal((depth) => indexes(depth).join(" | ")),
  String: literal((depth) => `"${"a".repeat(depth)}"`),
  Path: literal((depth) => `"a${".a".repeat(depth - 1)}"`),
  Object: chain("Object", (inner) => `{ a: ${inner} }`),
  Array: chain("Array", (inner) => `${inner}[]`),
  Promise: chain("Promise", (inner) => `globalThis.Promise<${inner}>`),
  Words: literal((depth) => `"ab${"_ab".repeat(depth - 1)}"`),
  Strings: topLevel("Strings", (depth) => `[${keys(depth).join(", ")}]`),
  Keys: literal((depth) => keys(depth).join(" | ")),
  Wide: topLevel("Wide", (depth) => flatObject(depth, () => "leaf")),
  // Unlike those of `Wide`, no two of its leaves are alike, so the checker cannot reuse the work of one for the next.
  Fields: topLevel("Fields", (depth) => flatObject(depth, (key) => key)),
  Tree: chain("Tree", (inner) => `{ a: ${inner}; b: ${inner} }`),
  Tagged: topLevel("Tagged", (depth) =>
    indexes(depth)
      .map((index) => `{ kind: "k${index}"; value: ${index} }`)
      .join(" | "),
  ),
  Steps: topLevel("Steps", (depth) => `[${Array(depth).fill('"a"').join(", ")}]`),
  Json: topLevel("Json", () => "string | number | boolean | null | __Json[] | { [key: string]: __Json }"),
  Cycle: (depth) => ({
    type: "__Cycle0",
    helpers: indexes(depth).map((at) => `interface __Cycle${at} { leaf: "leaf"; a: __Cycle${(at + 1) % depth} }`),
  }),
};

export const INPUT_NAMES: string[] = [...Object.keys(INPUTS), "Repeat", "TupleOf"];

/** What each input is at depth 3, for `try --help`. */
export const INPUT_EXAMPLES: Record<string, string> = {
  Depth: "3",
  Tuple: "[0, 1, 2]",
  Strings: '["k0", "k1", "k2"]',
  "TupleOf<X>": "[X, X, X]",
  Union: "0 | 1 | 2",
  Keys: '"k0" | "k1" | "k2"',
  Tagged: '{ kind: "k0"; value: 0 } | …, with three members',
  String: '"aaa"',
  Words: '"ab_ab_ab"',
  'Repeat<"a-">': '"a-a-a-", for any string literal',
  Object: '{ a: { a: { a: "leaf" } } }',
  Path: '"a.a.a", which leads to that leaf',
  Steps: '["a", "a", "a"], which does too',
  Tree: "three levels of { a: …; b: … }",
  Wide: '{ k0: "leaf"; k1: "leaf"; k2: "leaf" }',
  Fields: '{ k0: "k0"; k1: "k1"; k2: "k2" }',
  Array: '"leaf"[][][]',
  Promise: 'Promise<Promise<Promise<"leaf">>>',
  Cycle: "three interfaces that refer to each other in a cycle",
  Json: "the usual JSON alias, the same at every depth",
};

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

/**
 * Gives each `Input.TupleOf<…>` in some types a name. Unlike the other inputs it takes work to make, which a sample
 * must have done before it starts to count.
 */
export function hoistInputs(types: string[]): { declarations: string[]; types: string[] } {
  const hoisted: string[] = [];
  const renamed = types.map((type) => {
    const tokens = type.includes("TupleOf") ? tokensOf(type) : [];
    const edits: Edit[] = [];
    for (const [index, { text, start }] of tokens.entries()) {
      if (text !== "Input" || tokens[index + 2]?.text !== "TupleOf" || start < (edits.at(-1)?.end ?? 0)) continue;
      let open = 0;
      const last = tokens.slice(index + 3).find((token) => {
        open += Number(token.text === "<") - Number(token.text === ">");
        return open === 0;
      });
      if (last) edits.push({ start, end: last.end, text: `__Made${hoisted.push(type.slice(start, last.end))}` });
    }
    return applyEdits(type, edits);
  });
  return { declarations: hoisted.map((type, index) => `type __Made${index + 1} = ${type};`), types: renamed };
}

/** `Input.Json` is meant to be the same at every depth. */
export function hasNoDepth(text: string): boolean {
  return inputsNamedIn(text).join() === "Json";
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
    if (name === "TupleOf") return `  export type TupleOf<Item> = [${Array(depth).fill("Item").join(", ")}];`;
    const input = INPUTS[name]?.(depth);
    if (!input) return declareRepeat(unique(uses.flatMap(({ argument }) => argument ?? [])), depth);
    helpers.push(input.helpers ?? []);
    return `  export type ${name} = ${input.type};`;
  });
  return [...helpers.flat(), "declare namespace Input {", ...members, "}"];
}
