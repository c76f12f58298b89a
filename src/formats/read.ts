import * as z from "zod/mini";
import { isApproximate } from "../model/outcomes.js";
import { CHANGE_KINDS, type Report } from "../model/report.js";
import {
  count,
  failedOutcome,
  limitErrors,
  limitFields,
  outcome,
  readingFields,
  readSavedFile,
  version,
} from "./saved-file.js";

const text = z.string();
const place = { pattern: text, variant: text, compiler: version };
const twoTexts = z.tuple([text, text]);
const difference = { input: text, results: twoTexts };
const limit = z.nullable(z.looseObject(limitFields));

const result = z.looseObject({
  ...place,
  deepest: count,
  verified: z.boolean(),
  failure: z.nullable(
    z.looseObject({
      depth: count,
      outcome: failedOutcome,
      code: z._default(z.nullable(count), null),
      stage: z._default(z.nullable(z.enum(["declaration", "setup", "type", "path", "comparison"])), null),
      message: z._default(text, ""),
      approximate: z.optional(z.boolean()),
    }),
  ),
  probes: z.array(
    z.looseObject({ depth: count, outcome, instantiations: z.nullable(count), milliseconds: z.number() }),
  ),
  order: z.optional(count),
  levelsOff: z.optional(count),
  current: z.optional(count),
  ...readingFields,
  limitErrors,
});

const base = z.looseObject({
  revision: text,
  commit: text,
  kind: z.enum(["exports", "variants"]),
  total: count,
  reached: count,
  inputsCompared: count,
  uncompared: z.array(z.looseObject({ name: text, reason: text })),
  notRecursive: z.array(text),
  accepted: z.looseObject({ change: z.nullable(text), cost: z.nullable(text) }),
});

const check = z.looseObject({
  passed: z.boolean(),
  comparisons: z.array(z.looseObject({ compiler: version, with: z.array(version) })),
  changes: z.array(
    z.looseObject({
      kind: z.enum(CHANGE_KINDS),
      limitErrors,
      fails: z.boolean(),
      ...place,
      before: limit,
      after: limit,
      depth: z.nullable(count),
      file: z.nullable(text),
      case: z.optional(text),
      example: z.optional(text),
      results: z.optional(twoTexts),
      counts: z.optional(z.tuple([count, count])),
      input: z.optional(text),
      renamedTo: z.optional(text),
      line: z.optional(count),
      isAccepted: z.optional(z.literal(true)),
    }),
  ),
  advice: z.array(z.looseObject({ purpose: text, command: text })),
  base: z.optional(base),
});

const schema = z.looseObject({
  formatVersion: z.literal(1),
  results: z.array(result),
  problems: z._default(z.array(z.looseObject({ pattern: text, variant: z.optional(text), message: text })), []),
  warnings: z._default(z.array(text), []),
  depths: z.optional(z.array(count)),
  shard: z.optional(z.looseObject({ index: count, total: count })),
  unfinished: z.optional(z.array(z.looseObject({ ...place, deepest: count, order: count }))),
  check: z.optional(check),
  unmeasured: z.optional(z.array(z.looseObject({ name: text, reason: text }))),
  otherParts: z.optional(z.looseObject({ idle: count, untried: count })),
  place: z.optional(text),
  explain: z.optional(text),
  agreements: z.optional(
    z.array(
      z.looseObject({
        compiler: version,
        pattern: z.optional(text),
        variants: twoTexts,
        sameAt: z.array(count),
        differsAt: z.nullable(count),
        counterexample: z.optional(
          z.nullable(
            z.looseObject({
              ...difference,
              case: z.optional(text),
              depth: z.optional(count),
              hasOtherArguments: z.optional(z.literal(true)),
            }),
          ),
        ),
        inputsCompared: z.optional(count),
        casesCompared: z.optional(count),
        fixedArguments: z.optional(z.looseObject({ varied: z.array(text), kept: z.array(text) })),
        unanswered: z.optional(text),
        edgeDifferences: z.optional(z.array(z.looseObject(difference))),
      }),
    ),
  ),
});

/** Fields that can be worked out may be absent, and fields that this release does not know are kept. */
export function readReport(file: string): Report {
  const saved = readSavedFile(file, "report", schema);
  const results = saved.results.map((entry) => ({
    ...entry,
    failure: entry.failure && { ...entry.failure, approximate: isApproximate(entry.failure.outcome) },
    order:
      entry.order ??
      saved.results
        .filter(({ pattern }) => pattern === entry.pattern)
        .findIndex(({ variant }) => variant === entry.variant),
  }));
  return { ...saved, results };
}
