// Puts an edge case somewhere in an ordinary input: a modifier, a union, or a wide type in place of a literal.

import { fillForm } from "./forms.js";
import type { Random } from "./random.js";
import { leaf, numberValue, type Property, stringValue, tupleValue, unionValue, type Value } from "./values.js";

const WIDE_TYPES = ["any", "never", "unknown", "string", "number", "boolean", "undefined", "null", "{}"];
const RARE_TYPES = ["object", "symbol", "bigint", "void", "unknown[]", "never[]", "Record<string, unknown>"];
const CHARACTERS = [" ", "\t", "\n", "0", "9", "Z", "z", "é", "$", "[0]", "*"];

type Change = () => Value;

const around = (form: string, value: Value): Value => fillForm(form, () => value);
const asReadonly = (item: Value): Value => ({ kind: "readonly", item });

function tupleChanges(items: Value[], random: Random, other: () => Value): Change[] {
  const element = (): Value => (items.length > 0 && random.chance(0.7) ? random.pick(items) : other());
  const rest = (): Value => ({ kind: "rest", item: element() });
  const optionalAtEnd = (): Value[] => {
    const from = random.integer(0, items.length - 1);
    return items.map((item, index) => (index < from ? item : { kind: "optional", item }));
  };
  const changes: Change[] = [
    () => tupleValue(...optionalAtEnd()),
    () => tupleValue(...optionalAtEnd(), rest()),
    () => tupleValue(...items, rest()),
    () => tupleValue(...items.toSpliced(random.integer(0, items.length - 1), 0, rest())),
    () => ({ kind: "array", item: element() }),
    () => tupleValue(),
  ];
  return [
    ...changes,
    ...changes,
    () => asReadonly(tupleValue(...items)),
    () => asReadonly(random.pick(changes)()),
    () => unionValue(tupleValue(...items), tupleValue(...items.slice(1))),
  ];
}

function stringChanges(parts: string[], random: Random): Change[] {
  const place = (): number => random.integer(0, parts.length);
  const withPlaceholder = (placeholder: string): Value => {
    const escaped = parts.map((part) => JSON.stringify(part).slice(1, -1).replace(/[`$]/g, "\\$&"));
    return leaf(`\`${escaped.toSpliced(place(), random.integer(0, 1), placeholder).join("")}\``);
  };
  return [
    () => leaf("string"),
    () => stringValue(),
    () => withPlaceholder("${string}"),
    () => withPlaceholder(random.pick(["${string}", "${number}"])),
    () => unionValue(stringValue(...parts), stringValue(...parts.slice(1), "b")),
    () => stringValue(...parts.toSpliced(place(), 0, random.pick(CHARACTERS))),
    () => stringValue(...parts.toSpliced(place(), 0, random.pick(CHARACTERS))),
  ];
}

function numberChanges(value: number, random: Random): Change[] {
  const negative: Change = () => numberValue(-value || -1);
  return [
    negative,
    negative,
    negative,
    () => leaf("number"),
    () => numberValue(random.pick([1, -1]) * (value + 0.5)),
    () => numberValue(random.pick([1, 1, -1]) * random.integer(10, 120)),
    () => unionValue(numberValue(value), numberValue(value + 1)),
    () => leaf(random.pick([`${Math.trunc(value)}n`, "-1n", "1e999", "-1e999"])),
  ];
}

function objectChanges(properties: Property[], random: Random, other: () => Value): Change[] {
  const object: Value = { kind: "object", properties };
  const held = (): Value => (properties.length > 0 ? random.pick(properties).value : other());
  const withAll = (modifier: Property["modifier"]): Value => ({
    kind: "object",
    properties: properties.map((property) => ({ ...property, modifier })),
  });
  return [
    () => withAll("optional"),
    () => withAll("readonly"),
    () => around(`{ [key: ${random.pick(["string", "string", "number"])}]: «unknown» }`, held()),
    () => around("«object» & { [key: string]: unknown }", object),
    () => around("«object» & { z: 1 }", object),
    () => unionValue(object, { kind: "object", properties: [{ key: random.pick(["a", "z"]), value: other() }] }),
    () => ({ kind: "object", properties: [] }),
    () => tupleValue(object, held()),
  ];
}

function changesOf(value: Value, random: Random, other: () => Value): Change[] {
  if (value.kind === "tuple") {
    const plain = value.items.filter(({ kind }) => kind !== "optional" && kind !== "rest");
    return tupleChanges(plain, random, other);
  }
  if (value.kind === "array") return [() => asReadonly(value), ...tupleChanges([value.item], random, other)];
  if (value.kind === "string") return stringChanges(value.parts, random);
  if (value.kind === "number") return numberChanges(value.value, random);
  return value.kind === "object" ? objectChanges(value.properties, random, other) : [];
}

/** `undefined` for a value that has no parts. */
function withUnusualPart(value: Value, random: Random, other: () => Value): Value | undefined {
  const changeOne = <Item>(items: Item[], change: (item: Item) => Item): Item[] => {
    const index = random.integer(0, items.length - 1);
    return items.with(index, change(items[index] as Item));
  };
  const change = (part: Value): Value => madeUnusual(part, random, other);
  if ("items" in value && value.items.length > 0) return { ...value, items: changeOne(value.items, change) };
  if ("item" in value) return { ...value, item: change(value.item) };
  if (value.kind !== "object" || value.properties.length === 0) return undefined;
  const properties = changeOne(value.properties, (property) => ({ ...property, value: change(property.value) }));
  return { kind: "object", properties };
}

/** `other` makes an unrelated value. With `keepsKind`, a tuple stays some sort of array, a string some string, and so on. */
export function madeUnusual(value: Value, random: Random, other: () => Value, keepsKind = false): Value {
  if (value.kind === "readonly") return value;
  const isElement = value.kind === "optional" || value.kind === "rest";
  const inside = isElement || random.chance(0.45) ? withUnusualPart(value, random, other) : undefined;
  if (inside) return inside;
  const own = changesOf(value, random, other);
  if (own.length > 0 && (keepsKind || random.chance(0.7))) return random.pick(own)();
  if (keepsKind) return withUnusualPart(value, random, other) ?? value;
  return random.pick<Change>([
    () => leaf(random.pick(WIDE_TYPES)),
    () => leaf(random.pick(WIDE_TYPES)),
    () => leaf(random.pick(RARE_TYPES)),
    () => unionValue(value, leaf(random.pick(["undefined", "null"]))),
    () => unionValue(value, other()),
    () => ({ kind: "array", item: value }),
    () => asReadonly({ kind: "array", item: value }),
    other,
  ])();
}
