// Makes small inputs that vary all that a mistake could depend on: order, repeats, empty parts, separators, letter
// case, nesting, width and kinds of leaf.

import { range, unique, uniqueBy } from "../../support/collections.js";
import type { Literals } from "./literals.js";
import { Random } from "./random.js";
import type { Hole, HoleKind, Template } from "./template.js";
import { isWord, leaf, numberValue, type Property, stringValue, tupleValue, type Value, writeValue } from "./values.js";

/** A value for each hole of a template. */
export type Input = Value[];

const MOST_INPUTS = 300;
/** A kind with few values, such as a number, never gives `MOST_INPUTS` different ones. */
const MOST_ATTEMPTS = 3 * MOST_INPUTS;
/** A naive type gets this far on every compiler, and it is past the first carries of a type that works on digits. */
const LARGEST_NUMBER = 22;

const PLAIN_WORDS = ["a", "b", "c", "d"];
const WORDS = [...PLAIN_WORDS, "ab", "ba", "abc", "aa", "A", "B", "Ab", "aB", "AB", "ABc", "1", "12", "a1"];
const DIGITS = [..."0123456789"];
const COMMON_SEPARATORS = [" ", "-", "_", ".", "/", ","];
const KEYS = ["a", "b", "c", "d", "ab_cd", "abCd", "Ab", "a-b"];
/** No unions and no plain `string`: in a tuple those are edge cases. */
const ELEMENT_LEAVES = ["true", "false", "null", "undefined", "number", "{}", "() => void"];
const PROPERTY_LEAVES = ["string", "number", "boolean", "null", "undefined", "Date", "() => void", "string | null"];

function splitIntoParts(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+|[^\p{L}\p{N}]+/gu) ?? [];
}

class Generator {
  readonly #random = new Random();
  readonly #literals: Literals;
  /** Those that the expression or the source names, the most telling first. */
  readonly #separators: string[];
  readonly #given: string[];
  readonly #exampleWords: string[];

  constructor({ holes, strings }: Template, literals: Literals) {
    const exampleParts = holes.flatMap(({ example = "" }) => splitIntoParts(example));
    const marks = [...exampleParts, ...literals.strings].filter((part) => !isWord(part));
    const ownMarks = exampleParts.filter((part) => !isWord(part));
    this.#literals = literals;
    this.#given = unique([...strings, ...ownMarks]);
    this.#separators = unique([...this.#given, ...literals.separators, ...marks]);
    this.#exampleWords = exampleParts.filter(isWord);
  }

  /** The plainest inputs of a kind, so that a plain mistake is shown on a plain input. */
  simplest({ kind }: Hole): Value[] {
    const [separator = ""] = this.#separators;
    const letters = (count: number): string[] => PLAIN_WORDS.slice(0, count);
    const words = (count: number): Value[] => letters(count).map((letter) => stringValue(letter));
    const numbers = (count: number): Value[] => range(1, count).map(numberValue);
    const separated = (count: number): string[] =>
      letters(count)
        .flatMap((letter) => [separator, letter])
        .slice(1);
    const counts = [2, 3, 1, 0];
    if (kind === "number") return counts.map(numberValue);
    if (kind === "string" || kind === "path")
      return counts.map((count) => stringValue(...separated(count).filter(Boolean)));
    if (kind === "objects") return [tupleValue()];
    if (kind === "tuple") return counts.map((count) => tupleValue(...numbers(count)));
    if (kind === "strings" || kind === "steps") return counts.map((count) => tupleValue(...words(count)));
    return [];
  }

  /** `size` is from 2 up, and bounds lengths and nesting. */
  input(holes: Hole[], size: number): Input {
    const object = holes.some(({ kind }) => kind === "object") ? this.#object(size) : undefined;
    const objectAt = holes.findIndex(({ kind }) => kind === "object");
    return holes.map(({ kind }, index) => {
      if (object && index === objectAt) return object;
      // A path or a key that is not in the object beside it would seldom get past the first step.
      const related = object && this.#random.chance(0.85) ? this.#relatedTo(object, kind) : undefined;
      return related ?? this.#value(kind, size);
    });
  }

  #relatedTo(object: Value, kind: HoleKind): Value | undefined {
    const path: string[] = [];
    let inner = object;
    while (inner.kind === "object" && inner.properties.length > 0 && (path.length === 0 || this.#random.chance(0.8))) {
      const { key, value } = this.#random.pick(inner.properties);
      path.push(String(key));
      inner = value;
    }
    if (path.length === 0 || object.kind !== "object") return undefined;
    if (kind === "path") return stringValue(...path.flatMap((key) => [".", key]).slice(1));
    if (kind === "steps") return tupleValue(...path.map((key) => stringValue(key)));
    if (kind !== "keys") return undefined;
    return this.#union(this.#random.list(1, 3, () => stringValue(String(this.#random.pick(object.properties).key))));
  }

  #value(kind: HoleKind, size: number): Value {
    const random = this.#random;
    switch (kind) {
      case "number":
        return numberValue(random.integer(0, Math.min(LARGEST_NUMBER, 4 * size)));
      case "string":
      case "path":
        return this.#string(size);
      case "strings":
      case "steps":
        return this.#tuple(size, () => this.#shortString());
      case "objects":
        return this.#tuple(Math.min(size, 4), () => this.#object(2));
      case "tuple":
        return this.#anyTuple(size);
      case "keys":
        return this.#union(random.list(1, size, () => this.#shortString()));
      case "union":
        return this.#union(random.list(1, size, random.chance(0.5) ? () => this.#number() : () => this.#element(2)));
      case "tagged":
        return this.#union(PLAIN_WORDS.slice(0, random.integer(1, 4)).map((tag) => this.#tagged(tag)));
      case "object":
        return this.#object(size);
      case "array":
      case "promise":
        return this.#wrapped(kind, size);
      case "unknown":
        return this.#value(random.pick(["number", "string", "strings", "tuple", "object", "array"] as const), size);
    }
  }

  #number(): Value {
    const { numbers } = this.#literals;
    const own = numbers.length > 0 && this.#random.chance(0.15);
    return numberValue(own ? this.#random.pick(numbers) : this.#random.integer(0, 5));
  }

  #word(words: string[]): string {
    const own = [...this.#literals.strings.filter(isWord), ...this.#exampleWords];
    return this.#random.pick(own.length > 0 && this.#random.chance(0.2) ? own : words);
  }

  #separator(): string {
    const random = this.#random;
    if (this.#given.length > 0 && random.chance(0.4)) return random.pick(this.#given);
    return random.pick(this.#separators.length > 0 && random.chance(0.85) ? this.#separators : COMMON_SEPARATORS);
  }

  #string(size: number): Value {
    const random = this.#random;
    const isNumeric = this.#exampleWords.some((word) => /^\d+$/.test(word));
    if (random.chance(isNumeric ? 0.7 : 0.05)) return stringValue(...random.list(1, size, () => random.pick(DIGITS)));
    const words = random.chance(0.3) ? PLAIN_WORDS : WORDS;
    const separators = random.list(1, random.chance(0.5) ? 1 : 3, () => this.#separator());
    if (random.chance(0.3)) {
      const part = (): string => (random.chance(0.45) ? random.pick(separators) : this.#word(words));
      return stringValue(...random.list(1, size + 2, part));
    }
    const emptyChance = random.pick([0, 0.3]);
    const pairs = random.list(1, size, () => [
      random.pick(separators),
      random.chance(emptyChance) ? "" : this.#word(words),
    ]);
    return stringValue(
      ...pairs
        .flat()
        .slice(random.chance(0.25) ? 0 : 1)
        .filter(Boolean),
    );
  }

  #shortString(): Value {
    if (this.#random.chance(0.12)) return stringValue();
    return this.#random.chance(0.1) ? this.#string(2) : stringValue(this.#word(WORDS));
  }

  /** Half of them are drawn from a few elements, and so have repeats. */
  #tuple(size: number, element: () => Value): Value {
    const random = this.#random;
    const few = random.chance(0.5) ? random.list(2, 3, element) : undefined;
    return tupleValue(...random.list(1, size, () => (few ? random.pick(few) : element())));
  }

  /** Most tuples hold one kind of element, since a constraint such as `number[]` refuses the others. */
  #anyTuple(size: number): Value {
    const random = this.#random;
    const nested = (levels: number): Value =>
      levels > 0 && random.chance(0.45) ? tupleValue(...random.list(0, 3, () => nested(levels - 1))) : this.#number();
    const elements = [
      () => this.#number(),
      () => this.#number(),
      () => this.#shortString(),
      () => this.#element(2),
      () => this.#element(2),
      () => nested(3),
      () => tupleValue(...random.list(0, 3, () => this.#element(1))),
      () => leaf(random.pick(["true", "false"])),
      () => this.#object(2),
    ];
    return this.#tuple(size, random.pick(elements));
  }

  #element(levels: number): Value {
    const random = this.#random;
    if (levels > 1 && random.chance(0.15)) return tupleValue(...random.list(0, 2, () => this.#element(levels - 1)));
    if (levels > 1 && random.chance(0.08)) return this.#object(1);
    if (random.chance(0.35)) return leaf(random.pick(ELEMENT_LEAVES));
    return random.chance(0.5) ? this.#number() : this.#shortString();
  }

  #union(items: Value[]): Value {
    return { kind: "union", items: uniqueBy(items, writeValue) };
  }

  #tagged(tag: string): Value {
    const value = this.#propertyValue(2);
    return {
      kind: "object",
      properties: [
        { key: "kind", value: stringValue(tag) },
        { key: "value", value },
      ],
    };
  }

  #key(): string | number {
    const random = this.#random;
    const own = [...this.#literals.keys, ...this.#given.filter(isWord)];
    if (own.length > 0 && random.chance(0.15)) return random.pick(own);
    if (random.chance(0.04)) return random.integer(0, 1);
    return random.pick(random.chance(0.6) ? PLAIN_WORDS : KEYS);
  }

  #object(size: number): Value {
    const random = this.#random;
    const properties = random.list(1, Math.min(size, 3), (): Property => {
      const modifier = random.chance(0.25) ? random.pick(["optional", "optional", "readonly"] as const) : undefined;
      return { key: this.#key(), modifier, value: this.#propertyValue(Math.min(size, 4)) };
    });
    return { kind: "object", properties: uniqueBy(properties, ({ key }) => String(key)) };
  }

  #propertyValue(size: number): Value {
    const random = this.#random;
    if (size > 1 && random.chance(0.45)) return this.#object(size - 1);
    if (size > 1 && random.chance(0.2)) return { kind: "array", item: this.#propertyValue(size - 1) };
    if (size > 1 && random.chance(0.1)) return tupleValue(...random.list(0, 2, () => this.#propertyValue(size - 1)));
    if (random.chance(0.06)) return { kind: "object", properties: [] };
    return random.chance(0.55) ? leaf(random.pick(PROPERTY_LEAVES)) : this.#element(1);
  }

  #wrapped(kind: "array" | "promise", size: number): Value {
    const isNested = size > 1 && this.#random.chance(0.6);
    return { kind, item: isNested ? this.#wrapped(kind, size - 1) : this.#propertyValue(2) };
  }
}

export const writeInput = (input: Input): string => input.map(writeValue).join(", ");

/** Always the same ones for one template and source: the plainest first, and then ever larger ones. */
export function ordinaryInputs(template: Template, literals: Literals): Input[] {
  const { holes } = template;
  const generator = new Generator(template, literals);
  const inputs = new Map<string, Input>();
  const simplest = holes.map((hole) => generator.simplest(hole));
  for (const index of range(0, Math.min(...simplest.map(({ length }) => length)) - 1)) {
    // Each hole is a step ahead of the one before, so that two holes of one kind differ.
    const input = simplest.map((values, hole) => values[(index + hole) % values.length] as Value);
    inputs.set(writeInput(input), input);
  }
  for (let attempt = 0; attempt < MOST_ATTEMPTS && inputs.size < MOST_INPUTS; attempt += 1) {
    const input = generator.input(holes, 2 + Math.min(4, Math.floor(attempt / 30)));
    inputs.set(writeInput(input), input);
  }
  return [...inputs.values()];
}
