// All that is known of each of the checker's limits.
import { isAtLeast } from "../support/versions.js";

export type LimitOutcome = "too-deep" | "circular" | "too-complex";

export interface CompilerLimit {
  /** Completes "The limit: ". */
  name: string;
  /** Its gauge's name in a table. A limit with none has no gauge. */
  label?: string;
  outcome: LimitOutcome;
  codes: number[];
  /** Its size, from each version on. A gauge takes its limit from the compiler's own text where it can. */
  sizes: Record<string, number>;
  advice: string;
}

/** A gauge has the key of its limit, in reports too. */
export const LIMITS = {
  nesting: {
    name: "nested instantiations",
    label: "nesting",
    outcome: "too-deep",
    codes: [2589, 5114, 5115],
    sizes: { "3.6": 50, "4.5": 100 },
    advice: "Pass the result so far along in a parameter, so that the call is the last thing that the type does.",
  },
  tailCalls: {
    name: "tail calls",
    label: "tail calls",
    outcome: "too-deep",
    codes: [2589],
    sizes: { "4.5": 1000 },
    advice: "The calls are tail calls already, so an accumulator would not help. Take several elements a step.",
  },
  comparison: {
    name: "comparison depth",
    label: "comparison",
    outcome: "too-deep",
    codes: [2321],
    sizes: { "3.6": 100 },
    advice: "Compare less deep types: annotate or name the inner parts, so that each is compared on its own.",
  },
  instantiations: {
    name: "the instantiation budget",
    label: "instantiations",
    outcome: "too-deep",
    codes: [2589],
    sizes: { "3.6": 5_000_000 },
    advice: "The budget is for one statement, so spread the work over several, or give it smaller types to work on.",
  },
  unionSize: {
    name: "union size",
    label: "union size",
    outcome: "too-complex",
    codes: [2590],
    sizes: { "3.6": 100_000 },
    advice: "The sizes of unions that are combined multiply. Combine fewer of them, or smaller ones.",
  },
  tupleSize: {
    name: "tuple size",
    label: "tuple size",
    outcome: "too-complex",
    codes: [2799, 2800],
    sizes: { "4.2": 10_000 },
    advice: "Use an array past some length, or count with digits in place of elements.",
  },
  subtypeChecks: {
    name: "subtype reduction",
    label: "subtype checks",
    outcome: "too-complex",
    codes: [2590],
    sizes: { "3.6": 1_000_000 },
    advice:
      "Write `as const` after the array literal, which makes it a tuple that needs no reduction. An annotation on the variable does not help.",
  },
  relations: {
    name: "comparison size",
    label: "relations",
    outcome: "too-complex",
    codes: [2859],
    sizes: { "5.3": 2_000_000 },
    advice:
      "Give the members of both unions one property with a literal type, by which the compiler can pair them at once.",
  },
  flowDepth: {
    name: "control flow depth",
    label: "flow depth",
    outcome: "too-complex",
    codes: [2563],
    sizes: { "3.6": 2000 },
    advice: "Split the body into several functions. An array that is filled with `push` needs only a declared type.",
  },
  templateLength: {
    name: "template length",
    label: "template length",
    outcome: "too-deep",
    codes: [2589],
    sizes: { "7.1": 50_000_000 },
    advice: "Look for a step that repeats the whole string, which doubles its length each time.",
  },
  declarationSize: {
    name: "declaration size",
    outcome: "too-complex",
    codes: [7056],
    sizes: {},
    advice:
      "Annotate the export, or give its repeated parts a name with an interface, so that the declaration can refer to them.",
  },
  circularReference: {
    name: "a circular reference",
    outcome: "circular",
    sizes: {},
    codes: [2456, 2615, 2310, 2313, 2502, 2506, 2577, 2716, 4109, 4110, 7022, 7023, 7024],
    advice: "Put the reference in an interface, or annotate one of the values that are inferred from each other.",
  },
} as const satisfies Record<string, CompilerLimit>;

export type LimitName = keyof typeof LIMITS;

export type GaugeName = {
  [Name in LimitName]: (typeof LIMITS)[Name] extends { label: string } ? Name : never;
}[LimitName];

const NAMES = Object.keys(LIMITS) as LimitName[];

export const GAUGE_NAMES: GaugeName[] = NAMES.filter((name): name is GaugeName => "label" in LIMITS[name]);

/** `undefined` where that version has no such limit. */
export function sizeOn(name: LimitName, version: string): number | undefined {
  return Object.entries<number>(LIMITS[name].sizes).findLast(([since]) => isAtLeast(version, since))?.[1];
}

/** Several limits share a code, and only a gauge tells them apart. */
export function limitsWithCode(code: number | null): LimitName[] {
  return NAMES.filter((name) => LIMITS[name].codes.some((own) => own === code));
}

interface Message {
  code: number;
  message: string;
}

export function outcomeOfCode(code: number): LimitOutcome | undefined {
  const [name] = limitsWithCode(code);
  return name && LIMITS[name].outcome;
}

/** The limit that a diagnostic reports, itself or in its message chain. */
export function limitIn(
  diagnostic: Message & { nested: Message[] },
): (Message & { outcome: LimitOutcome }) | undefined {
  for (const { code, message } of [diagnostic, ...diagnostic.nested]) {
    const outcome = outcomeOfCode(code);
    if (outcome) return { outcome, code, message };
  }
  return undefined;
}

/** A mapped type that meets itself is led there by its input. Every other circle is written out. */
export const CIRCLE_IN_MAPPED_TYPE = 2615;
