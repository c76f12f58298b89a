// What every account of a cause is made from.

import type { StackFrame } from "../../model/gauges.js";
import { LIFT, repeatedIn } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import { LIMITS } from "../../model/limits.js";
import type { Span } from "../../model/program.js";
import { isProbeFile } from "../../patterns/probe-file.js";
import { isLibraryFile } from "../../support/paths.js";
import { formatNumber, listOfWords } from "../../support/text.js";
import type { Cap } from "../triggers/own-cap.js";
import type { Evidence } from "./evidence.js";
import type { Call, Position } from "./recursion.js";
import { POSITIONS, type Recursion } from "./recursion.js";

/** A place to show, with the source there if `span` is known. */
export interface Mark {
  file: string;
  line: number;
  span?: Span;
  label: string;
}

export interface Cause {
  /** Completes "The limit: ". Absent where none was hit. */
  limit?: string;
  facts: string[];
  marks: Mark[];
  advice?: string;
  /** One of the rewrites may apply. */
  isRewritable?: boolean;
}

export interface Findings extends Evidence {
  recursion: Recursion;

  cap?: Cap;
}

export const HELD_ADVICE: Partial<Record<Position, string>> = {
  "mapped array":
    "A mapped type is lazy for an object, but evaluates an array's element at once. Give arrays a branch of their own, written as `Element[]`, which waits until it is read.",
  "indexed object":
    "An object that is indexed at once keeps each level open. Where it only chooses a branch, use a conditional type; where it visits every key, keep a cap on the depth.",
  deferred:
    "Something tests or indexes each level's object as soon as it is made. Leave that until a property is read, or keep a cap on the depth.",
};

export const namesOf = (frames: StackFrame[]): string => listOfWords(frames.slice(0, 4).map(({ name }) => name));
export const hitOn = ({ reading, standing }: Findings, gauge: GaugeName): boolean =>
  reading?.gauge === gauge &&
  (standing.error ? reading.isHit && standing.error.outcome !== "circular" : !standing.isSettled);

/** The recursive types that fill the stack, else the user's own, else the standard library's. */
export function culpritsOf({ reading, recursion }: Findings): StackFrame[] {
  const repeated = repeatedIn(reading?.stack ?? []).filter(
    ({ file, name }) => !isProbeFile(file) || !name.startsWith("__"),
  );
  const own = repeated.filter(({ file }) => !isLibraryFile(file));
  // A helper such as `Simplify` is open at every level only because a recursive type calls it there.
  const recursive = own.filter((frame) =>
    [recursion.declarationOf(frame)].some((entry) => entry && recursion.isRecursive(entry)),
  );
  return [recursive, own].find(({ length }) => length > 0) ?? repeated;
}

export function markOf(
  { recursion }: Findings,
  { from, node, position }: Call,
  label: string = POSITIONS[position],
): Mark {
  return {
    file: from.file,
    line: recursion.lineOf(from, node.start),
    span: node,
    label: `in ${from.name ?? "a declaration"}: ${label}`,
  };
}

export const declaredAt = (frames: { name: string; file: string; line: number }[]): Mark[] =>
  frames.map(({ name, file, line }) => ({ file, line, label: name }));

/** The limit's name with what fills it, and how far over or under it is. */
export function gauged(
  findings: Findings,
  frames: StackFrame[] = culpritsOf(findings),
): Pick<Cause, "limit" | "facts"> {
  const { reading, limits = {}, needs } = findings;
  const gauge = reading?.gauge ?? "nesting";
  const [peak, limit] = [formatNumber(reading?.gauges[gauge] ?? 0), formatNumber(limits[gauge] ?? 0)];
  const amount =
    needs === "endless"
      ? `${LIFT} times the limit of ${limit} is not enough.`
      : needs
        ? `It is not infinite: it needs ${formatNumber(needs)}, and the limit is ${limit}.`
        : reading?.isHit
          ? `It reached the limit of ${limit}.`
          : `It reaches ${peak} of ${limit}.`;
  return {
    limit: LIMITS[gauge].name + (frames.length > 0 ? `, in ${namesOf(frames)}` : ""),
    facts: [amount],
  };
}
