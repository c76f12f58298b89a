// What every kind of part gives.

import type { Span } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import type { SyntaxNode } from "../source/tree.js";
import type { Edit } from "../support/text.js";
import type { Inliner, Way } from "./likeness.js";
import type { List, ListKind } from "./lists.js";

/** Something that can be counted in a statement, or in the user's declarations that it leads to. */
export interface Part {
  /** Such as "properties of Order, db.ts:3". */
  name: string;
  kind: ListKind | "levels" | "segments";
  file: string;
  node: SyntaxNode;
  size: number;
  /** The ways to make it larger, most likely first. Each also makes it smaller, down to 1. */
  resizers: Resizer[];
  /** Where its items can be taken away one by one. */
  list?: List;
  /** For a string, so many segments with other words in them. */
  reworded?(size: number): Edit[];
}

export interface Resizer extends Omit<Way, "write"> {
  edits(size: number): Edit[];
}

/** A part, before it has a place and a name. */
export type Shape = Omit<Part, "name" | "file">;

export interface Surroundings {
  text: string;
  /** The nodes above, nearest first. */
  above: SyntaxNode[];
  inline: Inliner;
  /** Whether a word is used anywhere in the line's code outside a span. */
  isMentioned(word: string, outside: Span): boolean;
}

export function resized({ file, resizers }: Part, size: number, way = 0): FileEdit[] {
  return (resizers[way]?.edits(size) ?? []).map((edit) => ({ ...edit, file }));
}

/** What a part counts, such as "properties" or ".add() calls". */
export function nounOf({ kind, list }: Shape): string {
  if (kind === "calls") return `.${list?.method}() calls`;
  return kind === "chain" ? "chained calls" : kind;
}
