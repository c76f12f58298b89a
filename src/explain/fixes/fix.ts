// What every kind of fix is given, and gives. It only proposes: the user's compiler accepts or refuses.

import type { FileEdit, Line, Patch, Verdict } from "../../experiments/line.js";
import type { Fix } from "../../model/explanation.js";
import type { Span } from "../../model/program.js";
import { linesOf } from "../../support/text.js";
import type { Inquiry } from "../inquiry.js";
import type { Trigger } from "../triggers/trigger.js";
import type { TwoCopies } from "../triggers/two-copies.js";
import type { Repair } from "./rewrites/repair.js";

export interface Situation {
  inquiry: Inquiry;
  line: Line;
  /** The verdict on the line as it stands. */
  first: Verdict;
  trigger?: Trigger;
  twoCopies?: TwoCopies;
  /** The rewrite of the recursive type at fault, which takes seconds to find. */
  rewrite?: { isInPackage: boolean; find(): Promise<Repair | undefined> };
}

export interface Proposal extends Pick<Fix, "title" | "notes" | "differences"> {
  /** What the compiler is to check. */
  edits: FileEdit[];
  /** The change that the user makes, where that is not the edits themselves. */
  patch?: Patch;
  /** The line on another compiler, where that is the fix. */
  line?: Line;
}

/** The likeliest proposal comes first. */
export type Proposer = (situation: Situation) => Iterable<Proposal> | AsyncIterable<Proposal>;

export const replacing = (file: string, { start, end }: Span, text: string): FileEdit => ({ file, start, end, text });

export const inserting = (file: string, at: number, text: string): FileEdit => ({ file, start: at, end: at, text });

/** A line break as the file writes it, and the indentation of the line that a node starts on. */
export function breakAt(line: Line, file: string, { start }: Span): string {
  const text = line.code.files[file]?.text ?? "";
  return (text.includes("\r\n") ? "\r\n" : "\n") + /^[ \t]*/.exec(linesOf(text.slice(0, start)).at(-1) ?? "")?.[0];
}

/** A name that nothing in the file uses. */
export function freshName(line: Line, file: string, wanted: string): string {
  const taken = new Set(line.code.files[file]?.text.match(/[\p{ID_Continue}$]+/gu));
  let name = wanted;
  for (let suffix = 2; taken.has(name); suffix += 1) name = wanted + suffix;
  return name;
}
