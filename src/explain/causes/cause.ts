// What every account of a cause is made from.

import path from "node:path";
import type { ShownMark } from "../../model/explanation.js";
import type { StackFrame } from "../../model/gauges.js";
import { repeatedIn } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import type { Span } from "../../model/program.js";
import { isProbeFile } from "../../patterns/probe-file.js";
import { readTextIfAny } from "../../support/files.js";
import { isLibraryFile, portablePath } from "../../support/paths.js";
import { columnAt, linesOf, listOfWords } from "../../support/text.js";
import type { Trigger } from "../triggers/trigger.js";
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
  /** What only the author of the type can use. */
  details?: string[];
  marks: Mark[];
  advice?: string;
  /** It is about the code that uses a type, and not about how the type is written. */
  isAdviceForUser?: boolean;
  /** The facts only say why the gauges cannot tell. */
  hasNoReason?: boolean;
  /** One of the rewrites may apply. */
  isRewritable?: boolean;
}

export interface Diagnosis extends Evidence {
  recursion: Recursion;
  trigger?: Trigger;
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
export const hitOn = ({ reading, status }: Diagnosis, gauge: GaugeName): boolean =>
  reading?.gauge === gauge && (status.error ? reading.isHit && status.error.outcome !== "circular" : !status.isSettled);

/** The recursive types that fill the stack, else the user's own, else the standard library's. */
export function culpritsOf({ reading, recursion }: Diagnosis): StackFrame[] {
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
  { recursion }: Diagnosis,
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

export const shownFile = (file: string): string =>
  isLibraryFile(file) ? path.basename(file) : portablePath(file, process.cwd());

export function shownMark({ file, line, span, label }: Mark): ShownMark {
  const text = span && readTextIfAny(file);
  const source =
    span && text
      ? {
          text: (linesOf(text)[line - 1] ?? "").trimEnd(),
          column: columnAt(text, span.start),
          length: span.end - span.start,
        }
      : undefined;
  return { file: shownFile(file), line, label, source };
}
