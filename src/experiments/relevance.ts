// Tells the parts that a statement's types depend on from those that only lie near it.

import type { Checker } from "../check/checker.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import { GAUGE_NAMES } from "../model/limits.js";
import type { FileEdit } from "../source/edits.js";
import { chunk } from "../support/collections.js";
import { CompilerError } from "../support/errors.js";
import type { FoundPart } from "./find-parts.js";
import type { Line } from "./line.js";
import { resized } from "./part.js";

/** The counters give these no reading until they are very large. */
const isAlwaysRelevant = ({ kind, declaration, isInner }: FoundPart): boolean =>
  kind === "statements" || (kind === "elements" && declaration.distance === 0 && !isInner);

const overlap = (a: FileEdit, b: FileEdit): boolean =>
  a !== b && a.file === b.file && a.start <= b.end && b.start <= a.end;

/** All that the checker's counters show of the statement. */
async function workOf(checker: Checker, line: Line, edits: FileEdit[]): Promise<string | undefined> {
  const focus = { ...line.place, alone: line.spanAfter(edits), endsAtLimit: true };
  const gauging = await unlessNoAnswer(checker.ask(line.stateWith(edits), "readGauges", [[line.place.file], focus]));
  if (!gauging) return undefined;
  const peaks = GAUGE_NAMES.map((gauge) => Math.max(0, ...gauging.readings.map(({ gauges }) => gauges[gauge] ?? 0)));
  return `${gauging.instantiations} ${peaks}`;
}

/** Grows many parts by one item at once. If the checker's work stays the same, none of them matters. */
async function sift(checker: Checker, line: Line, parts: FoundPart[], wanted: number): Promise<Sifted> {
  const asItStands = await workOf(checker, line, []);
  const relevant = parts.filter(isAlwaysRelevant);
  let idle = 0;
  const pending = [parts.filter((part) => !relevant.includes(part))];
  for (let group = pending.shift(); group?.length && relevant.length < wanted; group = pending.shift()) {
    // A part to which nothing can be added is made smaller.
    const edits = group.flatMap((part) =>
      resized(part, part.size + (resized(part, part.size + 1).some(({ text }) => text) ? 1 : -1)),
    );
    const canCombine = group.length === 1 || !edits.some((a) => edits.some((b) => overlap(a, b)));
    if (canCombine && asItStands !== undefined && (await workOf(checker, line, edits)) === asItStands)
      idle += group.length;
    else if (group.length === 1) relevant.push(...group);
    else pending.unshift(...chunk(group, Math.ceil(group.length / 2)));
  }
  return { relevant: parts.filter((part) => relevant.includes(part)), idle };
}

export interface Sifted {
  relevant: FoundPart[];
  /** How many were seen not to matter. */
  idle: number;
}

/** Up to `wanted` parts that matter. With no gauges to tell by, all are taken to. */
export async function relevantParts(checker: Checker, line: Line, parts: FoundPart[], wanted: number): Promise<Sifted> {
  try {
    return await sift(checker, line.withGauges(), parts, wanted);
  } catch (error) {
    if (!(error instanceof CompilerError)) throw error;
    return { relevant: parts.slice(0, wanted), idle: 0 };
  }
}
