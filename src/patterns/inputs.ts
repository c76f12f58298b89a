import { range, unique } from "../support/collections.js";

/** One alias a level: a nested literal would overflow the parser before the type under test gave way. */
function chain(name: string, depth: number, wrap: (inner: string) => string): string[] {
  const levels = range(1, depth).map((level) => `type __${name}${level} = ${wrap(`__${name}${level - 1}`)};`);
  return [`type __${name}0 = "leaf";`, ...levels];
}

const LITERALS: Record<string, (depth: number) => string> = {
  Depth: (depth) => `${depth}`,
  Tuple: (depth) => `[${range(0, depth - 1).join(", ")}]`,
  Union: (depth) => range(0, depth - 1).join(" | "),
  String: (depth) => `"${"a".repeat(depth)}"`,
  Path: (depth) => `"a${".a".repeat(depth - 1)}"`,
};

const WRAPPERS: Record<string, (inner: string) => string> = {
  Object: (inner) => `{ a: ${inner} }`,
  Array: (inner) => `${inner}[]`,
  Promise: (inner) => `globalThis.Promise<${inner}>`,
};

export const INPUT_NAMES: string[] = [...Object.keys(LITERALS), ...Object.keys(WRAPPERS)];

/** The members of `Input` that a text names, whether or not they exist. */
export function inputsNamedIn(text: string): string[] {
  return unique([...text.matchAll(/(?<![\w$]|[^.]\.)Input\s*\.\s*(\w+)/g)].map(([, name]) => name as string));
}

/** Declares the members of `Input` that a text names. */
export function declareInputs(text: string, depth: number): string[] {
  const names = inputsNamedIn(text).filter((name) => INPUT_NAMES.includes(name));
  if (names.length === 0) return [];
  const chains = names.flatMap((name) => (WRAPPERS[name] ? chain(name, depth, WRAPPERS[name]) : []));
  const members = names.map((name) => `  export type ${name} = ${LITERALS[name]?.(depth) ?? `__${name}${depth}`};`);
  return [...chains, "declare namespace Input {", ...members, "}"];
}
