import path from "node:path";
import { unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { importSpecifier, isFile } from "../support/paths.js";
import { didYouMean } from "../support/suggest.js";
import { tokensOf } from "../support/tokens.js";
import { INPUT_NAMES, inputsNamedIn } from "./inputs.js";
import type { Variant } from "./variant.js";

/** The identifiers in a type that could refer to an import. */
export function namesUsedIn(type: string): string[] {
  const names = tokensOf(type).filter(({ kind }, index, tokens) => {
    const [before = "", after] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    const isLabelled = after === ":" || (after === "?" && tokens[index + 2]?.text === ":");
    const isKey = isLabelled && ["{", "[", "(", ",", ";", "readonly"].includes(before);
    return kind === "word" && before !== "." && !isKey;
  });
  return unique(names.map(({ text }) => text)).filter((name) => name !== "Input" && name !== "default");
}

/** The name of the one case that an expression with no `Input` has. */
export const SOLE_CASE = "as written";

function requireKnownInputs(expression: string): void {
  const unknown = inputsNamedIn(expression).find((name) => !INPUT_NAMES.includes(name));
  if (unknown === undefined) return;
  const inputs = INPUT_NAMES.map((name) => `Input.${name}`);
  const advice = didYouMean(`Input.${unknown}`, inputs);
  throw new UserError(
    `${expression} uses Input.${unknown}, which does not exist.${advice}\nThe inputs are ${inputs.join(", ")}.`,
  );
}

/** Where probes over some modules lie, and how they import those from there. */
export interface ExpressionPlace {
  folder: string;
  importFrom: string[];
}

export function placeFor(from: string[]): ExpressionPlace {
  const files = from.map((module) => path.resolve(module)).filter(isFile);
  // Beside the first file, the nearest tsconfig is the one that its types were written for.
  const isOwn = (file: string): boolean => !file.split(path.sep).includes("node_modules");
  const anchor = files.find((file) => isOwn(file) && !path.relative(".", file).startsWith(".."));
  const folder = anchor ? path.dirname(anchor) : process.cwd();
  const importFrom = from.map((module) => {
    const file = path.resolve(module);
    return files.includes(file) || module.startsWith(".") ? importSpecifier(folder, file) : module;
  });
  return { folder, importFrom };
}

/** An expression is a variant that is named by its text. */
export function expressionVariant(type: string, place: ExpressionPlace, equals?: string): Variant {
  return {
    pattern: "try",
    name: type,
    order: 0,
    ...place,
    builtin: false,
    imports: [],
    // An alias may refer to itself through an array only from 3.7.
    since: inputsNamedIn(type).includes("Json") ? "3.7" : undefined,
    ...(inputsNamedIn(type).length === 0 && { hasOneDepth: true, cases: { [SOLE_CASE]: { type, equals } } }),
    probe: async () => ({ type, equals, read: true }),
  };
}

export function expressionVariants(expressions: string[], from: string[], equals: string | undefined): Variant[] {
  const place = placeFor(from);
  return unique(expressions).map((type, order) => {
    requireKnownInputs(type);
    return { ...expressionVariant(type, place, equals), order };
  });
}
