import { isRecord } from "../support/collections.js";
import { MAX_DEPTH, MAX_PROBE_CHARACTERS } from "../support/defaults.js";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import { formatNumber, truncate } from "../support/text.js";
import type { Pattern } from "./pattern.js";
import type { Probe } from "./variant.js";

interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
}

const anyText: Rule = { expected: "a string", accepts: (value) => typeof value === "string" };
const callable: Rule = { expected: "a function of the depth", accepts: (value) => typeof value === "function" };
const depth: Rule = {
  expected: `a whole number from 1 to ${formatNumber(MAX_DEPTH)}`,
  accepts: (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= MAX_DEPTH,
};

function textLike(expected: string, shape: RegExp): Rule {
  return { expected, accepts: (value) => typeof value === "string" && shape.test(value) };
}

const type = textLike("a type written in a string", /\S/);
const cases: Rule = { expected: "an object of cases by name", accepts: isRecord };

const CASE_FIELDS: Record<string, Rule> = { type, setup: anyText, equals: type };

const PATTERN_FIELDS: Record<string, Rule> = {
  description: anyText,
  variants: { expected: "an object of variants by name", accepts: isRecord },
  maxDepth: depth,
  probe: callable,
  cases,
};

const VARIANT_FIELDS: Record<string, Rule> = {
  from: textLike("a module name in a string", /\S/),
  import: textLike("the name of one export", /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u),
  since: textLike('a version in a string, such as "4.1"', /^\d+(\.\d+){0,2}$/),
  minDepth: depth,
  probe: callable,
  cases,
};

const PROBE_FIELDS: Record<string, Rule> = {
  setup: anyText,
  type,
  path: {
    expected: "an array of strings and numbers",
    accepts: (value) =>
      Array.isArray(value) && Array.from(value).every((key) => typeof key === "string" || Number.isFinite(key)),
  },
  equals: type,
  read: { expected: "true or false", accepts: (value) => typeof value === "boolean" },
};

function show(value: unknown): string {
  if (value instanceof Promise) return "a promise";
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  if (isRecord(value)) return "an object";
  return truncate(typeof value === "string" ? JSON.stringify(value) : String(value), 60);
}

function checkFields(value: unknown, rules: Record<string, Rule>, owner: string): void {
  if (!isRecord(value) || value instanceof Promise) {
    throw new UserError(`${owner} must be an object ({ ${Object.keys(rules).join(", ")} }), but is ${show(value)}.`);
  }
  for (const [field, given] of Object.entries(value)) {
    const rule = Object.hasOwn(rules, field) ? rules[field] : undefined;
    if (!rule) {
      const fields = Object.keys(rules);
      const advice = didYouMean(field, fields) || ` The fields are ${fields.join(", ")}.`;
      throw new UserError(`${owner} has an unknown field "${field}".${advice}`);
    }
    if (given !== undefined && !rule.accepts(given)) {
      throw new UserError(`"${field}" in ${owner} must be ${rule.expected}, but is ${show(given)}.`);
    }
  }
}

function checkCases({ cases: given = {} }: Pick<Pattern, "cases">): void {
  for (const [name, fields] of Object.entries(given)) {
    if (name.trim() === "") throw new UserError('a name in "cases" is empty.');
    checkFields(fields, CASE_FIELDS, `case "${name}"`);
    if (fields.type === undefined) throw new UserError(`case "${name}" has no "type".`);
  }
}

export function validatePattern(value: unknown): Pattern {
  checkFields(value, PATTERN_FIELDS, "the default export");
  const pattern = value as Pattern;
  checkCases(pattern);
  const variants = Object.entries(pattern.variants ?? {});
  if (variants.length === 0) throw new UserError('"variants" must name at least one variant.');
  for (const [name, variant] of variants) {
    const owner = `variant "${name}"`;
    if (name.trim() === "") throw new UserError('a name in "variants" is empty.');
    checkFields(variant, VARIANT_FIELDS, owner);
    if ((variant.from === undefined) !== (variant.import === undefined)) {
      const [given, missing] = variant.from ? ["from", "import"] : ["import", "from"];
      throw new UserError(`${owner} has "${given}" but no "${missing}".`);
    }
    checkCases(variant);
    const hasCases = Object.keys({ ...pattern.cases, ...variant.cases }).length > 0;
    if (!variant.probe && !pattern.probe && !hasCases) {
      throw new UserError(`neither ${owner} nor the pattern has a "probe" or "cases".`);
    }
  }
  return pattern;
}

export function validateProbe(value: unknown, depth: number): Probe {
  const owner = `the result of probe(${depth})`;
  checkFields(value, PROBE_FIELDS, owner);
  const { setup, type, path, equals, read } = value as Probe;
  if (type === undefined) {
    if (equals !== undefined || path) throw new UserError(`${owner} has "${path ? "path" : "equals"}" but no "type".`);
    if (!setup?.trim()) throw new UserError(`${owner} has neither "type" nor "setup", so there is nothing to check.`);
  }
  // A step of `path` becomes an alias of some 50 characters.
  const size = (setup?.length ?? 0) + (type?.length ?? 0) + (equals?.length ?? 0) + (path?.length ?? 0) * 50;
  if (size > MAX_PROBE_CHARACTERS) {
    throw new UserError(`${owner} is too large: the limit is ${MAX_PROBE_CHARACTERS / 1e6} MB of source.`);
  }
  return { setup, type, path: path && [...path], equals, read };
}
