// Inputs on which a correct accumulator often differs from the naive type, and which are therefore listed apart.

import { range, unique, uniqueBy } from "../../support/collections.js";
import { isConstrained, kindOfBlank } from "./forms.js";
import type { Hole, HoleKind } from "./template.js";
import { type Input, leaf, type Value, writeInput } from "./values.js";

const MOST_SETTINGS = 8;

function tuplesOf(a: string, b: string, c: string): string[] {
  return [
    "readonly []",
    `readonly [${a}, ${b}]`,
    `[${a}, ${b}?]`,
    `[${a}, ...${b}[]]`,
    `[${a}, ${b}, ...${c}[]]`,
    `[...${a}[], ${b}]`,
    `${a}[]`,
    `readonly ${a}[]`,
    `[${a}] | [${b}, ${c}]`,
    `[${a} | ${b}, ${c}]`,
    ...["any", "never", "unknown", "boolean", "string"].map((element) => `[${a}, ${element}, ${b}]`),
  ];
}

const STRINGS = ["string", '"a" | "b.c"', "`a.${string}`"];
const STRING_TUPLES = tuplesOf('"a"', '"b"', '"c"');
const TUPLES = tuplesOf("1", "2", "3");
const OBJECTS = [
  "{}",
  "{ a: 1 } | { b: { c: 2 } }",
  "{ a: { b: 1 } | { c: 2 } }",
  "{ [key: string]: { a: 1 } }",
  "{ a: readonly { b: 1 }[] }",
  "{ a: any }",
  "{ a: never }",
  "{ a: unknown }",
  "{ a: Map<string, { b: 1 }> }",
  "{ a: Promise<{ b: 1 }> }",
];

const EDGES: Record<HoleKind, string[]> = {
  number: ["number", "1 | 2"],
  string: STRINGS,
  word: STRINGS,
  path: STRINGS,
  keys: ["string"],
  union: ["boolean", "string | 1"],
  tagged: [],
  steps: STRING_TUPLES,
  strings: STRING_TUPLES,
  objects: tuplesOf("{ a: 1 }", "{ b: 2 }", "{ a: 3 }"),
  tuple: TUPLES,
  object: OBJECTS,
  array: ["readonly 1[]", "readonly (readonly 1[])[]", "[1, [2]]", "(1 | 2[])[]", "any[]", "never[]"],
  promise: ["PromiseLike<1>", "Promise<1> | 2", "Promise<any>", "Promise<never>"],
  unknown: [...TUPLES, ...STRINGS, ...OBJECTS, "number"],
};

function edgesFor(hole: Hole): string[] {
  if (!hole.forms) return [...EDGES[hole.kind], "never", "any", "unknown"];
  const kinds = hole.forms.flatMap((form) => kindOfBlank(form) ?? []);
  return [...kinds.flatMap((kind) => EDGES[kind]), "never", "any", ...(isConstrained(hole) ? [] : ["unknown"])];
}

/** Each has an edge case in one hole, and what `usual` has in the others. */
export function edgeInputs(holes: Hole[], usual: Input): Input[] {
  return holes.flatMap((hole, index) => unique(edgesFor(hole)).map((text) => usual.with(index, leaf(text))));
}

/** Whether an argument only chooses among behaviours, as a flag or an object of options does. */
const isSwitch = ({ forms }: Hole): boolean => forms !== undefined && !forms.some(kindOfBlank);

/** An option often matters only on an edge case, so those of the first hole are tried with each of its plainest settings. */
export function edgeInputsWithOptions(holes: Hole[], plainestFirst: Input[]): Input[] {
  const [first] = holes;
  const switches = range(1, holes.length - 1).filter((index) => isSwitch(holes[index] as Hole));
  if (!first || switches.length === 0) return [];
  const settingOf = (input: Input): string => writeInput(switches.map((index) => input[index] as Value));
  const weightOfSetting = (input: Input): number => settingOf(input).length;
  const settings = uniqueBy(plainestFirst, (input) => settingOf(input).replace(/\d+/g, "0"))
    .sort((a, b) => weightOfSetting(a) - weightOfSetting(b))
    .slice(0, MOST_SETTINGS);
  return settings.flatMap((input) => unique(edgesFor(first)).map((text) => input.with(0, leaf(text))));
}
