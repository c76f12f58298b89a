// The differences between the two sides, each of which can be undone by itself.

import type { FileChanges } from "../check/compare-errors.js";
import type { Change, EditChange } from "../model/comparison.js";
import type { Place, PlacedDiagnostic, Span } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { unique } from "../support/collections.js";
import { applyEdits, lineAt, linesOf, spanOfLine, truncate } from "../support/text.js";
import type { ChangedFile, FileVersion, Hunk } from "./changed-files.js";
import { isLink } from "./changed-files.js";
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
  return file.before?.file === file.after?.file && !isLink(file) ? file.hunks : [file, ...file.hunks];
}

const textIn = (version: FileVersion | undefined, { start, end }: Span): string =>
  version?.text.slice(start, end) ?? "";

function textOfHunk(file: ChangedFile, hunk: Hunk, undone: Undone): string {
  return undone.has(hunk) ? textIn(file.before, hunk.before) : textIn(file.after, hunk.after);
}

/** `undefined` where the file does not exist. */
export function versionOf(file: ChangedFile, undone: Undone): FileVersion | undefined {
  const named = undone.has(file) ? file.before : file.after;
  if (!named || !file.after || file.hunks.length === 0) return named;
  const edits = file.hunks.map((hunk) => ({ ...hunk.after, text: textOfHunk(file, hunk, undone) }));
  return { file: named.file, text: applyEdits(file.after.text, edits) };
}

/** Everything that differs. All paths are the working tree's, but for the folder that a package had before. */
export class Differences {
  readonly files: ChangedFile[];
  readonly packages: MovedPackage[];
  /** Folders whose files are not the same on both sides, and cannot be followed line by line. */
  readonly #replacedFolders: string[];
  readonly #byName: Map<string, ChangedFile>;

  constructor(files: ChangedFile[], packages: MovedPackage[] = [], replacedFolders: string[] = []) {
    this.files = files;
    this.packages = packages;
    this.#replacedFolders = replacedFolders;
    // A name that one file had and another has now stands for the second.
    const named = (side: "before" | "after"): [string, ChangedFile][] =>
      files.flatMap((file) => (file[side] ? [[file[side].file, file] as [string, ChangedFile]] : []));
    this.#byName = new Map([...named("before"), ...named("after")]);
  }

  /** By its name on either side. */
  fileNamed(name: string): ChangedFile | undefined {
    return this.#byName.get(name);
  }

  with(files: ChangedFile[]): Differences {
    return files.length === 0 ? this : new Differences([...this.files, ...files], this.packages, this.#replacedFolders);
  }

  /** The files of the base in which the lines of some errors may have stood. */
  originsOf(errors: PlacedDiagnostic[]): string[] {
    const lines = new Set(errors.map(({ lineText }) => lineText));
    const hasLostLine = ({ before, after, hunks }: ChangedFile): boolean => {
      const lost = after ? hunks.map((hunk) => textIn(before, hunk.before)) : [before?.text ?? ""];
      return lost.flatMap(linesOf).some((line) => lines.has(line.trim()));
    };
    const sameFiles = errors.flatMap(({ file }) => (file ? (this.fileNamed(file)?.before?.file ?? file) : []));
    return unique([...sameFiles, ...this.files.filter(hasLostLine).flatMap(({ before }) => before?.file ?? [])]);
  }

  /** The hunk that wrote a line of the "after" side, or its file if that was added. */
  writerOf({ file, line }: Place): Hunk | ChangedFile | undefined {
    const changed = this.fileNamed(file);
    if (changed?.after?.file !== file) return undefined;
    const { start } = spanOfLine(changed.after.text, line);
    return changed.before ? changed.hunks.find(({ after }) => after.start <= start && start < after.end) : changed;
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
    return { edits, renames, removed, replacesLines: true };
  }

  /** A line of the "after" side, as an edit shows it. */
  shownLine({ file, line }: Place): string[] {
    return firstLinesOf(linesOf(this.fileNamed(file)?.after?.text ?? "")[line - 1] ?? "");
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
  if (before && before.file === after?.file) return { ...whole, removed: [before.text], added: [after.text] };
  if (!before) return { ...whole, wholeFile: "added" };
  return { ...whole, wholeFile: after ? "renamed" : "deleted" };
}

function firstLinesOf(text: string): string[] {
  const lines = linesOf(text).filter((line) => line.trim() !== "");
  const shown = lines.slice(0, MOST_LINES_SHOWN).map((line) => truncate(line, LONGEST_LINE_SHOWN));
  return lines.length > MOST_LINES_SHOWN ? [...shown, "…"] : shown;
}
