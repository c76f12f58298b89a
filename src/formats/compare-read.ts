import * as z from "zod/mini";
import type { ComparisonReport } from "../model/comparison.js";
import { count, readSavedFile, savedFileHas } from "./saved-file.js";

const text = z.string();
const texts = z.array(text);
const totals = z.looseObject({
  compiler: text,
  instantiations: z.nullable(count),
  types: z.nullable(count),
  milliseconds: z.number(),
  errors: z.nullable(count),
});
const errorFields = {
  file: z.nullable(text),
  line: count,
  column: count,
  code: count,
  message: text,
  details: z.optional(text),
};
const errors = z.array(z.looseObject(errorFields));

const edit = {
  kind: z.literal("edit"),
  file: text,
  line: count,
  wholeFile: z.optional(z.enum(["added", "deleted", "renamed"])),
  removed: texts,
  added: texts,
};
const release = { kind: z.literal("package"), name: text, from: z.nullable(text), to: z.nullable(text) };
const changes = z.optional(z.array(z.union([z.looseObject(edit), z.looseObject(release)])));
const effect = {
  errors,
  instantiations: z.optional(z.int()),
  instantiationsWithout: z.optional(count),
  undoneWith: changes,
  togetherWith: changes,
  description: z.optional(text),
};
const cause = z.union([
  z.looseObject({ ...edit, ...effect }),
  z.looseObject({ ...release, ...effect }),
  z.looseObject({ kind: z.literal("option"), name: text, ...effect }),
  z.looseObject({ kind: z.literal("compiler"), since: z.nullable(text), ...effect }),
]);

const growthFields = { untouchedCode: z.int(), newCode: z.int() };
const fault = z.union([
  z.looseObject({ kind: z.enum(["untouched", "newCode"]), instantiations: count }),
  z.looseObject({ kind: z.literal("statement"), instantiations: count, file: text, line: count }),
]);
const project = z.looseObject({
  tsconfig: text,
  before: z.nullable(totals),
  after: totals,
  hasGrown: z.boolean(),
  growth: z.optional(z.looseObject({ ...growthFields, statements: count, costliest: count, faults: z.array(fault) })),
});
const lessChecked = z.union([
  z.looseObject({ kind: z.literal("option"), name: text }),
  z.looseObject({ kind: z.literal("files"), files: texts }),
  z.looseObject({ kind: z.literal("nocheck"), file: text }),
]);

const schema = z.looseObject({
  formatVersion: z.literal(1),
  base: z.optional(z.looseObject({ revision: text, commit: text })),
  ts: z.optional(text),
  with: z.optional(texts),
  shard: z.optional(z.looseObject({ index: count, total: count })),
  before: totals,
  after: totals,
  projects: z.array(project),
  growth: z.optional(z.nullable(z.looseObject(growthFields))),
  accepted: z.optional(z.nullable(text)),
  lessChecked: z.optional(z.array(lessChecked)),
  nextSteps: z.optional(z.array(z.looseObject({ text, command: z.optional(text) }))),
  classicApiUsers: z.optional(z.array(z.looseObject({ name: text, version: text, file: text }))),
  newErrors: errors,
  goneErrors: errors,
  refusedOptions: z.array(z.looseObject({ ...errorFields, option: z.optional(text) })),
  hangs: z.array(
    z.looseObject({
      project: text,
      message: text,
      file: z.optional(text),
      line: z.optional(count),
      explain: z.optional(text),
    }),
  ),
  causes: z.array(cause),
  lines: z.array(z.looseObject({ file: text, line: count, before: count, after: count, explain: z.optional(text) })),
  peerConflicts: z.optional(
    z.array(z.looseObject({ name: text, version: text, range: text, through: z.optional(text) })),
  ),
  patch: z.optional(
    z.looseObject({ edits: z.array(z.looseObject({ file: text, option: text })), errorsLeft: errors, byHand: texts }),
  ),
  notes: texts,
  warnings: texts,
  gate: z.looseObject({ passed: z.boolean(), tolerance: z.number(), reasons: texts, failures: count }),
});

export const isSavedComparison = (file: string): boolean => savedFileHas(file, "refusedOptions");

/** Fields that this release does not know are kept. */
export const readComparison = (file: string): ComparisonReport => readSavedFile(file, "comparison", schema);
