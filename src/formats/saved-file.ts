// What reading a saved baseline and reading a saved report have in common.
import validVersion from "semver/functions/valid.js";
import * as z from "zod/mini";
import { OUTCOME_MEANINGS } from "../model/outcomes.js";
import type { Failure, Outcome } from "../model/report.js";
import { isRecord } from "../support/collections.js";
import { messageOf, UserError } from "../support/errors.js";
import { readText } from "../support/files.js";
import { displayPath } from "../support/paths.js";
import { lineAt, singleLine } from "../support/text.js";

const FORMAT_VERSION = 1;

/** The file was one of ours, and is no longer JSON, as after a bad merge. */
export class DamagedFileError extends UserError {}

const OUTCOMES = Object.keys(OUTCOME_MEANINGS) as Outcome[];
export const count = z.int().check(z.nonnegative());
export const version = z.string().check(z.refine((text) => validVersion(text) !== null));
export const outcome = z.enum(OUTCOMES);
export const failedOutcome = z.enum(OUTCOMES.filter((name): name is Failure["outcome"] => name !== "resolved"));
export const limitErrors = z.optional(
  z.array(z.looseObject({ file: z.string(), line: count, code: count, message: z.string() })),
);
const counts = z.record(z.string().check(z.regex(/^[1-9]\d*$/)), count);
const read = { result: z.string(), digest: z.nullable(z.string()) };
const texts = z.array(z.string());
const generated = z.object({
  literals: z.object({ separators: texts, strings: texts, numbers: z.array(z.number()), keys: texts, forms: texts }),
  inputs: z.string(),
  each: z.string(),
  all: z.string(),
  changed: z.optional(z.object({ type: z.string(), result: z.string() })),
});
export const readingFields = {
  generated: z.optional(generated),
  readsExactOptional: z.optional(z.literal(true)),
  ownInstantiations: z.optional(counts),
  examples: z.optional(z.array(z.object({ type: z.string(), ...read }))),
  cases: z.optional(
    z.array(
      z.object({
        name: z.string(),
        outcome,
        ...read,
        instantiations: z.nullable(count),
        message: z.optional(z.string()),
      }),
    ),
  ),
};
export const limitFields = {
  compiler: version,
  deepest: count,
  outcome: z.nullable(failedOutcome),
  code: z.nullable(count),
  instantiations: counts,
  readsSealed: z.optional(z.literal(true)),
  levelsOff: z.optional(count),
  limitErrors,
  limitErrorLines: z.optional(z.array(z.string())),
  ...readingFields,
};

/** Tells the kinds of report apart. A file that is damaged is left for the reader of reports to describe. */
export function savedFileHas(file: string, field: string): boolean {
  try {
    return field in JSON.parse(readText(file));
  } catch {
    return false;
  }
}

export function readSavedFile<Value>(file: string, kind: string, schema: z.ZodMiniType<Value>): Value {
  const name = displayPath(file);
  const text = readText(file);
  // A damaged file may be written afresh, which must not happen to a tsconfig with a comment.
  const wasSaved = text.includes('"formatVersion"') || text.trim() === "";
  const Fault = wasSaved ? DamagedFileError : UserError;
  const conflict = /^(?:<{7}|={7}|>{7})(?:\s|$)/m.exec(text);
  if (conflict) {
    throw new Fault(`${name}: it has merge-conflict markers, from line ${lineAt(text, conflict.index)}.`);
  }
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Fault(`${name}: the ${kind} is not valid JSON: ${singleLine(messageOf(error))}.`);
  }
  const found = isRecord(json) ? json.formatVersion : undefined;
  if (typeof found === "number" && found > FORMAT_VERSION) {
    throw new UserError(
      `${name}: its format version, ${found}, is newer than this release reads. Upgrade recurse-bench.`,
    );
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const field = z.core.toDotPath(parsed.error.issues[0]?.path ?? []);
  throw new UserError(`${name}: not a valid ${kind}: ${field ? `"${field}" is missing or wrong` : "not an object"}.`);
}
