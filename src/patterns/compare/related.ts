// Makes an argument that has to do with another one. Two unrelated ones would seldom get past a type's first step.

import type { Random } from "./random.js";
import type { HoleKind } from "./template.js";
import { leaf, numberValue, partsOf, stringValue, tupleValue, unionValue, type Value } from "./values.js";

/** Whether other arguments could name a part of it. */
export const isWhole = (value?: Value): boolean => ["object", "tuple", "string", "union"].includes(value?.kind ?? "");

/** A path into an object, or some of its keys. */
export function wayInto(object: Value, kind: HoleKind, random: Random): Value | undefined {
  const path: string[] = [];
  let inner = object;
  while (inner.kind === "object" && inner.properties.length > 0 && (path.length === 0 || random.chance(0.8))) {
    const { key, value } = random.pick(inner.properties);
    path.push(String(key));
    inner = value;
  }
  if (path.length === 0 || object.kind !== "object") return undefined;
  if (kind === "path") return stringValue(...path.flatMap((key) => [".", key]).slice(1));
  if (kind === "steps") return tupleValue(...path.map((key) => stringValue(key)));
  if (kind !== "keys") return undefined;
  return unionValue(...random.list(1, 3, () => stringValue(String(random.pick(object.properties).key))));
}

/** The keys and indexes that lead some way into a value, through its arrays too. */
function stepsInto(value: Value, random: Random): string[] {
  const onwards = (key: string | number, inner: Value): string[] => [
    String(key),
    ...(random.chance(0.8) ? stepsInto(inner, random) : []),
  ];
  if (value.kind === "object" && value.properties.length > 0) {
    const property = random.pick(value.properties);
    return onwards(property.key, property.value);
  }
  if (value.kind === "array") return onwards(0, value.item);
  if (value.kind !== "tuple" || value.items.length === 0) return [];
  const index = random.integer(0, value.items.length - 1);
  return onwards(index, value.items[index] as Value);
}

function sliceOf<Item>(items: Item[], random: Random): Item[] {
  const length = random.integer(1, Math.min(items.length, 3));
  const start = random.pick([0, items.length - length, random.integer(0, items.length - length)]);
  return items.slice(start, start + length);
}

/** The same value, with some of its parts replaced or left out. */
function nearCopy(value: Value, random: Random, other: () => Value): Value {
  const part = (item: Value): Value => (random.chance(0.3) ? other() : nearCopy(item, random, other));
  if (value.kind === "tuple") return tupleValue(...value.items.filter(() => random.chance(0.85)).map(part));
  if (value.kind === "array") return { ...value, item: part(value.item) };
  if (value.kind !== "object") return value;
  const kept = value.properties.filter(() => random.chance(0.85));
  const properties = kept.map(({ key, modifier, value: held }) => ({
    key,
    modifier: random.chance(0.2) ? random.pick(["optional", undefined] as const) : modifier,
    value: part(held),
  }));
  return { kind: "object", properties };
}

/** Chooses some of an object's properties, as in `{ a: { b: true } }`. */
function maskOf(value: Value, random: Random, mark: Value): Value {
  if (value.kind === "array") return { ...value, item: maskOf(value.item, random, mark) };
  if (value.kind !== "object") return mark;
  const chosen = value.properties.filter(() => random.chance(0.75));
  const properties = chosen.map(({ key, value: held }) => ({
    key,
    value: random.chance(0.4) ? mark : maskOf(held, random, mark),
  }));
  return { kind: "object", properties };
}

function stringFrom(main: Value, random: Random): Value | undefined {
  if (main.kind === "string") {
    const pieces = random.chance(0.5) ? main.parts : [...main.parts.join("")];
    return stringValue(...sliceOf(pieces, random));
  }
  const path = main.kind === "object" ? stepsInto(main, random).flatMap((step) => [".", step]) : [];
  return path.length > 0 ? stringValue(...path.slice(1)) : partsOf(main).find(({ kind }) => kind === "string");
}

/** A text in which a word is repeated, cut short, or has another of itself inside it. */
export function textAround(word: string, random: Random): Value {
  const [head, tail] = [word.slice(0, 1), word.slice(1)];
  const pieces = [[word], [word], [head], [tail], [head, word, tail], ["a"], ["b"]];
  return stringValue(
    ...random
      .list(1, 5, () => random.pick(pieces))
      .flat()
      .filter(Boolean),
  );
}

function lengthOf(value: Value): number {
  if (value.kind === "number") return Math.floor(value.value);
  return value.kind === "string" ? value.parts.join("").length : partsOf(value).length;
}

/** A value of some kind that has to do with `main`, if there is one. `other` makes an unrelated part. */
export function relatedTo(main: Value, kind: HoleKind, random: Random, other: () => Value): Value | undefined {
  const parts = partsOf(main);
  if (main.kind === "object" && (kind === "object" || kind === "unknown") && random.chance(0.25))
    return maskOf(main, random, leaf(random.pick(["true", "true", "true", "false", "never"])));
  switch (kind) {
    case "number":
      return numberValue(random.chance(0.3) ? lengthOf(main) : random.integer(0, lengthOf(main) + 1));
    case "string":
    case "word":
    case "path":
      return stringFrom(main, random);
    case "keys":
      return wayInto(main, kind, random);
    case "steps":
    case "strings":
    case "tuple":
    case "objects":
      if (main.kind === "object") return tupleValue(...stepsInto(main, random).map((step) => stringValue(step)));
      if (main.kind !== "tuple") return undefined;
      return random.chance(0.5) ? tupleValue(...sliceOf(parts, random)) : nearCopy(main, random, other);
    case "object":
      return main.kind === "object" ? nearCopy(main, random, other) : undefined;
    case "unknown":
      if (random.chance(0.3)) return nearCopy(main, random, other);
      if (main.kind === "string" || (main.kind === "object" && random.chance(0.6))) return stringFrom(main, random);
      return parts.length > 0 ? random.pick(parts) : undefined;
    default:
      return undefined;
  }
}
