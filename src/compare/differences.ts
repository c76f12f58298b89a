// The differences between the two sides, each of which can be undone by itself.

import type { FileChanges } from "../check/compare-errors.js";
import type { Change, EditChange } from "../model/comparison.js";
import type { Span } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { applyEdits, lineAt, linesOf, truncate } from "../support/text.js";
import type { ChangedFile, FileVersion, Hunk } from "./changed-files.js";
import type { MovedPackage } from "./moved-packages.js";

/** A hunk, a package, or for a whole file its being added, deleted or renamed. */
export type Difference = Hunk | MovedPackage | ChangedFile;

/** The differences that are undone. With none, that is the "after" side, and with all, the "before" side. */
export type Undone = Pick<Set<Difference>, "has">;

export const BEFORE: Undone = { has: () => true };
export const AFTER: Undone = { has: () => false };

/** Enough to recognise an edit, and little enough for a pull request's comment. */
const MOST_LINES_SHOWN = 3;
const LONGEST_LINE_SHOWN = 160;

export const isPackage = (difference: Difference): difference is MovedPackage => "name" in difference;

export function differencesIn(file: ChangedFile): Difference[] {
  return file.before?.file === file.after?.file ? file.hunks : [file, ...file.hunks];
}

const textIn = (version: FileVersion | undefined, { start, end }: Span): string =>
  version?.text.slice(start, end) ?? "";

function textOfHunk(file: ChangedFile, hunk: Hunk, undone: Undone): string {
  return undone.has(hunk) ? textIn(file.before, hunk.before) : textIn(file.after, hunk.after);
}

/** `undefined` where the file does not exist. */
export function versionOf(file: ChangedFile, undone: Undone): FileVersion | undefined {
  const named = undone.has(file) ? file.before : file.after;
  if (!named || !file.after) return named;
  const edits = file.hunks.map((hunk) => ({ ...hunk.after, text: textOfHunk(file, hunk, undone) }));
  return { file: named.file, text: applyEdits(file.after.text, edits) };
}

/** Everything that differs. All paths are the working tree's, but for the folder that a package had before. */
export class Differences {
  readonly files: ChangedFile[];
  readonly packages: MovedPackage[];
  /** Folders whose files are not the same on both sides, and cannot be followed line by line. */
  readonly #replacedFolders: string[];

  constructor(files: ChangedFile[], packages: MovedPackage[] = [], replacedFolders: string[] = []) {
    this.files = files;
    this.packages = packages;
    this.#replacedFolders = replacedFolders;
  }

  /** How the files of one state lead to those of another, so that an error can be followed. */
  between(from: Undone, to: Undone): FileChanges {
    const edits: FileEdit[] = [];
    const renames: Record<string, string> = {};
    const removed = [...this.#replacedFolders];
    for (const file of this.files) {
      const name = (from.has(file) ? file.before : file.after)?.file;
      const newName = (to.has(file) ? file.before : file.after)?.file;
      if (name === undefined) continue;
      if (newName === undefined) removed.push(name);
      else if (newName !== name) renames[name] = newName;

      let growth = 0;
      for (const hunk of file.hunks) {
        const start = hunk.after.start + growth;
        const { length } = textOfHunk(file, hunk, from);
        growth += length - (hunk.after.end - hunk.after.start);
        if (from.has(hunk) !== to.has(hunk))
          edits.push({ file: name, start, end: start + length, text: textOfHunk(file, hunk, to) });
      }
    }
    return { edits, renames, removed };
  }

  describe(difference: Difference): Change {
    if (isPackage(difference)) {
      const { name, from, to } = difference;
      return { kind: "package", name, from, to };
    }
    if ("hunks" in difference) return describeWholeFile(difference);
    const file = this.files.find(({ hunks }) => hunks.includes(difference)) as Required<ChangedFile>;
    return {
      kind: "edit",
      file: file.after.file,
      line: lineAt(file.after.text, difference.after.start),
      removed: firstLinesOf(textIn(file.before, difference.before)),
      added: firstLinesOf(textIn(file.after, difference.after)),
    };
  }
}

function describeWholeFile({ before, after }: ChangedFile): EditChange {
  const { file } = (after ?? before) as FileVersion;
  const whole = { kind: "edit" as const, file, line: 1, removed: [], added: [] };
  if (!before) return { ...whole, wholeFile: "added" };
  return { ...whole, wholeFile: after ? "renamed" : "deleted" };
}

function firstLinesOf(text: string): string[] {
  const lines = linesOf(text).filter((line) => line.trim() !== "");
  const shown = lines.slice(0, MOST_LINES_SHOWN).map((line) => truncate(line, LONGEST_LINE_SHOWN));
  return lines.length > MOST_LINES_SHOWN ? [...shown, "…"] : shown;
}
