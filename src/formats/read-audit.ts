import * as z from "zod/mini";
import type { AuditReport } from "../model/audit.js";
import { GAUGE_NAMES } from "../model/limits.js";
import { count, failedOutcome, readSavedFile, savedFileHas, version } from "./saved-file.js";

const text = z.string();
const place = { file: text, line: count };
const taken = { milliseconds: z.number(), instantiations: count };
const gauges = z.record(text, z.number());
const stack = z.array(z.looseObject({ name: text, ...place, count: z.number() }));
const error = z.looseObject({ outcome: failedOutcome, code: z.nullable(count), message: text });

const line = z.looseObject({
  ...place,
  column: count,
  error: z.nullable(error),
  gauges: z.nullable(gauges),
  gauge: z.nullable(z.enum(GAUGE_NAMES)),
  share: z.number(),
  needs: z.nullable(z.union([z.number(), z.literal("endless")])),
  stack,
  neededStack: z.optional(stack),
  cycle: z.optional(z.array(z.looseObject({ name: text, ...place, through: text }))),
  suppressed: z.optional(error),
  gaveUp: z.optional(z.looseObject({ source: text, target: text, depth: count })),
  room: z.optional(z.looseObject({ part: text, current: count, deepest: count })),
  others: z.optional(z.array(z.looseObject({ ...place, share: z.number() }))),
});

const schema = z.looseObject({
  formatVersion: z.literal(1),
  compiler: version,
  gaugedWith: z.nullable(version),
  limits: gauges,
  projects: z.array(text),
  checkedFiles: count,
  ordinaryErrors: count,
  instantiations: z.optional(count),
  checkMilliseconds: z._default(z.number(), 0),
  gaugedMilliseconds: z.optional(z.number()),
  changedSince: z.optional(text),
  changes: z.optional(
    z.looseObject({
      commit: text,
      checked: z.array(z.looseObject({ project: text, reason: text, wholeReason: z.optional(text) })),
      skipped: z.array(text),
    }),
  ),
  unchecked: z.optional(z.array(z.looseObject({ file: text, reason: text }))),
  slowest: z.optional(z.array(z.looseObject({ ...place, ...taken, stack, sharedWith: z.optional(count) }))),
  costs: z.optional(
    z.array(
      z.looseObject({ file: text, ...taken, lines: z.optional(z.array(z.looseObject({ line: count, ...taken }))) }),
    ),
  ),
  shard: z.optional(z.looseObject({ index: count, total: count })),
  lines: z.array(line),
  omitted: count,
  warnings: z.array(text),
  explain: z.optional(text),
  cheapen: z.optional(z.looseObject({ ...place, command: text })),
  gate: z.optional(
    z.looseObject({
      passed: z.boolean(),
      failAt: z.optional(z.number()),
      against: z.optional(text),
      reasons: z.array(text),
      notes: z.optional(z.array(text)),
    }),
  ),
});

export const isSavedAudit = (file: string): boolean => savedFileHas(file, "gaugedWith");

/** Fields that this release does not know are kept. */
export const readAudit = (file: string): AuditReport => readSavedFile(file, "audit", schema);
