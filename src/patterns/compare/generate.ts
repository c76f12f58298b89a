// Makes small inputs that vary all that a mistake could depend on: order, repeats, empty parts, separators, letter
// case, nesting, width and kinds of leaf.

import { range, unique, uniqueBy } from "../../support/collections.js";
import { fillForm, isConstrained, kindOfBlank } from "./forms.js";
import type { Literals } from "./literals.js";
import { Random } from "./random.js";
import { isWhole, relatedTo, textAround, wayInto } from "./related.js";
import type { Hole, HoleKind, Template } from "./template.js";
import { madeUnusual } from "./unusual.js";
import {
  type Input,
  isWord,
  leaf,
  numberValue,
  type Property,
  stringValue,
  tupleValue,
  unionValue,
  type Value,
  writeInput,
} from "./values.js";

/** A kind with few values, such as a number, never gives as many different ones as are asked for. */
const ATTEMPTS_PER_INPUT = 3;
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
  simplest({ kind, forms }: Hole): Value[] {
    if (forms) return [];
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
      const related = object && this.#random.chance(0.85) ? wayInto(object, kind, this.#random) : undefined;
      return related ?? this.#value(kind, size);
    });
  }

  /** One argument is made first, and most of the others have to do with it: a part of it, an index, a near copy. */
  relatedInput(holes: Hole[], size: number): Input {
    const random = this.#random;
    const forms = holes.map(({ kind, forms }) => (forms ? random.pick(forms) : `«${kind}»`));
    const kinds = forms.map(kindOfBlank);
    const values = forms.map((form, index) => {
      const kind = kinds[index];
      return kind ? this.#value(kind, size) : this.#filled(form, size);
    });
    const wholes = range(0, holes.length - 1).filter((index) => kinds[index] !== "word" && isWhole(values[index]));
    const main = wholes.length > 0 && random.chance(0.25) ? random.pick(wholes) : (wholes[0] ?? 0);
    const wordAt = values.findIndex(({ kind }, index) => kind === "string" && index !== main);
    if (wordAt >= 0 && values[main]?.kind === "string" && random.chance(0.35)) {
      const word = random.chance(0.3) ? this.#separator() : this.#word(WORDS);
      return values.with(wordAt, stringValue(word)).with(main, textAround(word, random));
    }
    return values.map((value, index) => {
      const kind = kinds[index];
      if (index === main || !kind || random.chance(0.3)) return value;
      return relatedTo(values[main] as Value, kind, random, () => this.#propertyValue(2)) ?? value;
    });
  }

  unusualInput(holes: Hole[], size: number): Input {
    const random = this.#random;
    const other = (): Value => (this.#wantsForm() ? this.#form(2) : this.#element(2));
    let input = this.relatedInput(holes, size);
    // A switch takes few values, and all of them are among its forms.
    const open = range(0, holes.length - 1).filter(
      (index) => holes[index]?.forms?.some((form) => form.includes("«")) ?? true,
    );
    for (const index of random.list(1, random.chance(0.5) ? 1 : 2, () => random.pick(open) ?? 0)) {
      input = input.with(index, madeUnusual(input[index] as Value, random, other, isConstrained(holes[index] as Hole)));
    }
    return input;
  }

  #value(kind: HoleKind, size: number): Value {
    const random = this.#random;
    switch (kind) {
      case "number":
        return numberValue(random.integer(0, Math.min(LARGEST_NUMBER, 4 * size)));
      case "string":
      case "path":
        return this.#string(size);
      case "word":
        return random.chance(0.5) ? stringValue(this.#separator()) : this.#shortString();
      case "strings":
      case "steps":
        return this.#tuple(size, () => this.#shortString());
      case "objects":
        return this.#tuple(Math.min(size, 4), () => this.#object(2));
      case "tuple":
        return this.#anyTuple(size);
      case "keys":
        return unionValue(...random.list(1, size, () => this.#shortString()));
      case "union":
        return unionValue(...random.list(1, size, random.chance(0.5) ? () => this.#number() : () => this.#element(2)));
      case "tagged":
        return unionValue(...PLAIN_WORDS.slice(0, random.integer(1, 4)).map((tag) => this.#tagged(tag)));
      case "object":
        return this.#object(size);
      case "array":
      case "promise":
        return this.#wrapped(kind, size);
      case "unknown":
        if (this.#wantsForm()) return this.#form(size);
        return this.#value(random.pick(["number", "string", "strings", "tuple", "object", "array"] as const), size);
    }
  }

  #wantsForm(): boolean {
    return this.#literals.forms.length > 0 && this.#random.chance(0.2);
  }

  /** Something that the source tests for, with smaller values in it. */
  #form(size: number): Value {
    return this.#filled(this.#random.pick(this.#literals.forms), size);
  }

  #filled(form: string, size: number): Value {
    const inner = Math.min(size, 3) - 1;
    return fillForm(form, (kind) => {
      if (kind === "unknown") return this.#propertyValue(inner);
      return kind === "string" ? this.#shortString() : this.#value(kind, Math.max(1, inner));
    });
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
    if (levels > 1 && this.#wantsForm()) return this.#form(levels);
    if (levels > 1 && random.chance(0.15)) return tupleValue(...random.list(0, 2, () => this.#element(levels - 1)));
    if (levels > 1 && random.chance(0.08)) return this.#object(1);
    if (random.chance(0.35)) return leaf(random.pick(ELEMENT_LEAVES));
    return random.chance(0.5) ? this.#number() : this.#shortString();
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
    if (size > 0 && this.#wantsForm()) return this.#form(size);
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

function distinctInputs(first: Input[], most: number, make: (attempt: number) => Input): Input[] {
  const inputs = new Map(first.map((input) => [writeInput(input), input]));
  for (let attempt = 0; attempt < ATTEMPTS_PER_INPUT * most && inputs.size < most; attempt += 1) {
    const input = make(attempt);
    inputs.set(writeInput(input), input);
  }
  return [...inputs.values()];
}

/** Always the same ones for one template and source: the plainest first, and then ever larger ones. */
export function ordinaryInputs(template: Template, literals: Literals, most: number): Input[] {
  const { holes } = template;
  const generator = new Generator(template, literals);
  const simplest = holes.map((hole) => generator.simplest(hole));
  const plainest = range(0, Math.min(...simplest.map(({ length }) => length)) - 1).map((index) =>
    // Each hole is a step ahead of the one before, so that two holes of one kind differ.
    simplest.map((values, hole) => values[(index + hole) % values.length] as Value),
  );
  const hasForms = holes.some(({ forms }) => forms);
  return distinctInputs(plainest, most, (attempt) => {
    const size = 2 + Math.min(4, Math.floor(attempt / 30));
    return hasForms ? generator.relatedInput(holes, size) : generator.input(holes, size);
  });
}

/** Small inputs with an edge case somewhere in them, such as an optional element or a union. */
export function unusualInputs(template: Template, literals: Literals, most: number): Input[] {
  const generator = new Generator(template, literals);
  return distinctInputs([], most, (attempt) => generator.unusualInput(template.holes, 2 + (attempt % 2)));
}
