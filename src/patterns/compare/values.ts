// Generated inputs as trees, which can be written as types and made simpler.

import { uniqueBy } from "../../support/collections.js";

export interface Property {
  key: string | number;
  modifier?: "optional" | "readonly";
  value: Value;
}

export type Value =
  /** Written as it is, and not taken apart: `null`, `Date`, `() => void`. */
  | { kind: "leaf"; text: string }
  | { kind: "number"; value: number }
  /** Words and separators, in order. */
  | { kind: "string"; parts: string[] }
  | { kind: "tuple" | "union"; items: Value[] }
  | { kind: "object"; properties: Property[] }
  | { kind: "array" | "promise"; item: Value }
  /** The first two are elements of a tuple, and the last holds a tuple or an array. */
  | { kind: "optional" | "rest" | "readonly"; item: Value }
  /** Any other syntax, with an item between each two texts: `Map<`, `, ` and `>`. */
  | { kind: "form"; texts: string[]; items: Value[] };

/** A value for each hole of a template. */
export type Input = Value[];

export const leaf = (text: string): Value => ({ kind: "leaf", text });
export const numberValue = (value: number): Value => ({ kind: "number", value });
export const stringValue = (...parts: string[]): Value => ({ kind: "string", parts });
export const tupleValue = (...items: Value[]): Value => ({ kind: "tuple", items });
export const unionValue = (...items: Value[]): Value => ({ kind: "union", items: uniqueBy(items, writeValue) });

export const isWord = (part: string): boolean => /^[\p{L}\p{N}]+$/u.test(part);

/** In parentheses, where `[]` or an operator beside it would otherwise take only a part. */
function asOperand(value: Value): string {
  const text = writeValue(value);
  const isUnion = value.kind === "union" && value.items.length > 1;
  const ownText = value.kind === "form" ? value.texts.join("") : value.kind === "leaf" ? text : "";
  return isUnion || value.kind === "readonly" || /[|&]|=>|^readonly/.test(ownText) ? `(${text})` : text;
}

/** Writes a value for the place between two texts. */
export function writeBetween(before: string, value: Value, after: string): string {
  return /[<,:(]\s*$/.test(before) && /^\s*[>,;)}]/.test(after) ? writeValue(value) : asOperand(value);
}

function writeForm(texts: string[], items: Value[]): string {
  const written = items.map((item, index) => writeBetween(texts[index] ?? "", item, texts[index + 1] ?? ""));
  return texts.map((text, index) => text + (written[index] ?? "")).join("");
}

function writeProperty({ key, modifier, value }: Property): string {
  const name = typeof key === "number" || /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key);
  return `${modifier === "readonly" ? "readonly " : ""}${name}${modifier === "optional" ? "?" : ""}: ${writeValue(value)}`;
}

export function writeValue(value: Value): string {
  switch (value.kind) {
    case "leaf":
      return value.text;
    case "number":
      return String(value.value);
    case "string":
      return JSON.stringify(value.parts.join(""));
    case "tuple":
      return `[${value.items.map(writeValue).join(", ")}]`;
    case "union":
      return value.items.map(asOperand).join(" | ");
    case "object":
      return value.properties.length > 0 ? `{ ${value.properties.map(writeProperty).join("; ")} }` : "{}";
    case "array":
      return `${asOperand(value.item)}[]`;
    case "promise":
      return `Promise<${writeValue(value.item)}>`;
    case "optional":
      return `${asOperand(value.item)}?`;
    case "rest":
      return `...${asOperand(value.item)}[]`;
    case "readonly":
      return `readonly ${writeValue(value.item)}`;
    case "form":
      return writeForm(value.texts, value.items);
  }
}

export const writeInput = (input: Input): string => input.map(writeValue).join(", ");

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

/** `"a.b"` shows a mistake more plainly than `"."` does, so an empty part weighs more than a short word. */
const EMPTY_PART_WEIGHT = 3;

function weightOfString(parts: string[]): number {
  const gaps = [...parts, ""].filter((part, index) => !isWord(part) && !isWord(parts[index - 1] ?? ""));
  const letters = [...parts.join("")].map((letter) => 1 + (letter === "a" ? 0 : letter === "b" ? 0.01 : 0.02));
  return sum(letters) + (parts.length > 0 ? gaps.length * EMPTY_PART_WEIGHT : 0);
}

/** How hard a value is to take in. Shrinking goes on for as long as this falls. */
export function weightOf(value: Value): number {
  switch (value.kind) {
    case "leaf":
      // A type that walks into a `Date` gives a result that is full of its methods.
      return value.text === "Date" ? 7 : 2 + value.text.length / 100;
    case "number":
      return 1 + Math.abs(value.value) / 100 + (Number.isInteger(value.value) && value.value >= 0 ? 0 : 0.5);
    case "string":
      return 0.5 + weightOfString(value.parts);
    case "tuple":
    case "union":
    case "form":
      return 2 + sum(value.items.map(weightOf));
    case "object":
      return 2 + sum(value.properties.map(weightOfProperty));
    default:
      return 2 + weightOf(value.item);
  }
}

function weightOfProperty({ key, modifier, value }: Property): number {
  return (typeof key === "number" ? 2 : weightOfString([key])) + (modifier ? 1 : 0) + weightOf(value);
}

/** About how many steps a recursive type takes over a value. */
export function stepsIn(value: Value): number {
  switch (value.kind) {
    case "leaf":
      return 1;
    case "number":
      return Math.abs(value.value);
    case "string":
      return value.parts.join("").length;
    case "tuple":
    case "union":
    case "form":
      return value.items.length + Math.max(0, ...value.items.map(stepsIn));
    case "object":
      return 1 + Math.max(0, ...value.properties.map((property) => stepsIn(property.value)));
    default:
      return 1 + stepsIn(value.item);
  }
}

/** The list without a half, one item or two neighbours, and with one item simpler, alone or with its repeats. */
function simplerLists<Item>(items: Item[], simpler: (item: Item) => Item[]): Item[][] {
  const replaceAll = (item: Item, other: Item): Item[] =>
    items.map((each) => (JSON.stringify(each) === JSON.stringify(item) ? other : each));
  const half = Math.floor(items.length / 2);
  return [
    ...(half > 1 ? [items.slice(0, half), items.slice(half)] : []),
    ...items.flatMap((_, index) => [items.toSpliced(index, 1), items.toSpliced(index, 2)]),
    ...items.flatMap((item, index) =>
      simpler(item).flatMap((other) => [items.with(index, other), replaceAll(item, other)]),
    ),
  ];
}

function simplerWords(word: string): string[] {
  const shorter = word.length > 1 ? [word.slice(0, 1), word.slice(1), word.slice(0, -1)] : [];
  return ["a", "b", ...shorter];
}

/** An optional or rest element cannot stand outside its tuple. */
const bare = (item: Value): Value => (item.kind === "optional" || item.kind === "rest" ? item.item : item);

export function partsOf(value: Value): Value[] {
  if ("items" in value) return value.items.map(bare);
  if ("item" in value) return [value.item];
  return value.kind === "object" ? value.properties.map((property) => property.value) : [];
}

/** Inside another value, any part may turn into a plain leaf. */
function simplerParts(value: Value): Value[] {
  const object: Value = { kind: "object", properties: [{ key: "a", value: numberValue(0) }] };
  return [
    numberValue(0),
    numberValue(1),
    stringValue("a"),
    stringValue("b"),
    object,
    ...partsOf(value),
    ...simplerValues(value),
  ];
}

function simplerProperties(property: Property, siblings: Property[]): Property[] {
  const keys = simplerWords(String(property.key)).filter((key) => siblings.every((other) => String(other.key) !== key));
  return [
    { ...property, modifier: undefined },
    ...keys.map((key) => ({ ...property, key })),
    ...simplerParts(property.value).map((value) => ({ ...property, value })),
  ];
}

/** Values of the same kind that are one step from this one. Not all of them weigh less. */
export function simplerValues(value: Value): Value[] {
  switch (value.kind) {
    case "leaf":
      return [];
    case "number":
      return [0, 1, 2, Math.floor(value.value / 2), value.value - Math.sign(value.value)].map(numberValue);
    case "string":
      return simplerLists(value.parts, simplerWords).map((parts) => ({ ...value, parts }));
    case "tuple":
    case "union": {
      const lists = simplerLists(value.items, simplerParts).filter(
        (items) => value.kind === "tuple" || items.length > 0,
      );
      return [...value.items.filter(({ kind }) => kind === value.kind), ...lists.map((items) => ({ ...value, items }))];
    }
    case "object": {
      const inner = partsOf(value).filter(({ kind }) => kind === "object");
      const lists = simplerLists(value.properties, (property) => simplerProperties(property, value.properties));
      return [...inner, ...lists.map((properties) => ({ ...value, properties }))];
    }
    case "array":
    case "promise":
      return [
        ...(value.item.kind === value.kind ? [value.item] : []),
        ...simplerParts(value.item).map((item) => ({ ...value, item })),
      ];
    case "optional":
    case "rest":
      return simplerParts(value.item).map((item) => ({ ...value, item }));
    case "readonly":
      return [value.item, ...simplerValues(value.item).map((item) => ({ ...value, item }))];
    case "form":
      return value.items.flatMap((item, index) =>
        simplerParts(item).map((other) => ({ ...value, items: value.items.with(index, other) })),
      );
  }
}
