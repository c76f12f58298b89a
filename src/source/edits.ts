// Edits to files, and where a span of text lies after them.

import type { Span } from "../model/program.js";
import type { Edit } from "../support/text.js";

export interface FileEdit extends Edit {
  file: string;
}

export const replacing = (file: string, { start, end }: Span, text: string): FileEdit => ({ file, start, end, text });
export const inserting = (file: string, at: number, text: string): FileEdit => ({ file, start: at, end: at, text });

export const editsTo = (file: string, edits: FileEdit[]): FileEdit[] => edits.filter((edit) => edit.file === file);

/** Where a span lies after some edits to its file. */
export function shifted({ start, end }: Span, edits: Edit[]): Span {
  const growth = (test: (edit: Edit) => boolean): number =>
    edits.filter(test).reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return {
    start: start + growth((edit) => edit.end <= start && edit.start < start),
    end: end + growth((edit) => edit.start <= end),
  };
}

/** Whether two edits change some of the same text, or one is made inside the other. */
export const overlaps = (a: FileEdit, b: FileEdit): boolean => a.file === b.file && a.start < b.end && b.start < a.end;

/** The one edit that turns a text into another: all that lies between their common start and their common end. */
export function editBetween(before: string, after: string): Edit {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  while (start < shortest && before[start] === after[start]) start += 1;
  let common = 0;
  while (common < shortest - start && before.at(-1 - common) === after.at(-1 - common)) common += 1;
  return { start, end: before.length - common, text: after.slice(start, after.length - common) };
}
