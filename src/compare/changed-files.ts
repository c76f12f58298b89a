// Which files differ between the two sides, and in which hunks. Git is not asked, since its idea of a change leaves out
// files that are not yet added, and it would refresh the user's index.

import path from "node:path";
import { diffLines } from "diff";
import { glob } from "tinyglobby";
import type { Span } from "../model/program.js";
import { unique } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { linesOf } from "../support/text.js";

export interface FileVersion {
  /** As the working tree names it. */
  file: string;
  text: string;
}

/** Whole lines that were replaced, with no unchanged line among them. */
export interface Hunk {
  before: Span;
  after: Span;
}

/** One that was added has no `before`, and one that was deleted has no `after`. */
export interface ChangedFile {
  before?: FileVersion;
  after?: FileVersion;
  hunks: Hunk[];
}

/** Past this, the file was written anew or generated, and counts as one hunk. The diff's time is its square. */
const MOST_CHANGED_LINES = 2000;
/** Git's own threshold for a rename. */
const LEAST_SHARE_OF_A_RENAME = 0.5;
const USUAL_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".json", ".vue", ".svelte"];
const NEVER_READ = ["**/node_modules/**", "**/.git/**", "**/package-lock.json", "**/npm-shrinkwrap.json"];

export function hunksBetween(before: string, after: string): Hunk[] {
  const parts = diffLines(before, after, { maxEditLength: MOST_CHANGED_LINES });
  if (!parts) return [{ before: { start: 0, end: before.length }, after: { start: 0, end: after.length } }];
  const hunks: Hunk[] = [];
  let open: Hunk | undefined;
  let inBefore = 0;
  let inAfter = 0;
  for (const { added, removed, value } of parts) {
    if (!added && !removed) open = undefined;
    else if (!open) {
      open = { before: { start: inBefore, end: inBefore }, after: { start: inAfter, end: inAfter } };
      hunks.push(open);
    }
    if (!added) inBefore += value.length;
    if (!removed) inAfter += value.length;
    if (!open) continue;
    open.before.end = inBefore;
    open.after.end = inAfter;
  }
  return hunks;
}

function changed(before: FileVersion, after: FileVersion): ChangedFile {
  return { before, after, hunks: hunksBetween(before.text, after.text) };
}

function distinctLinesOf({ text }: FileVersion): Set<string> {
  return new Set(linesOf(text).map((line) => line.trim()));
}

/** Pairs each deleted file with the added one that is most like it. */
export function withRenames(deleted: FileVersion[], added: FileVersion[]): ChangedFile[] {
  const linesOfAdded = new Map(added.map((after) => [after, distinctLinesOf(after)]));
  const pairs = deleted.flatMap((before) => {
    const oldLines = [...distinctLinesOf(before)].filter((line) => line !== "");
    return [...linesOfAdded].flatMap(([after, newLines]) => {
      const shared = oldLines.filter((line) => newLines.has(line)).length;
      const share = shared / Math.max(1, oldLines.length, newLines.size - Number(newLines.has("")));
      const hasSameName = path.basename(before.file) === path.basename(after.file);
      return share >= LEAST_SHARE_OF_A_RENAME ? { before, after, share, hasSameName } : [];
    });
  });
  pairs.sort((a, b) => b.share - a.share || Number(b.hasSameName) - Number(a.hasSameName));

  const files: ChangedFile[] = [];
  const paired = new Set<FileVersion>();
  for (const { before, after } of pairs) {
    if (paired.has(before) || paired.has(after)) continue;
    paired.add(before).add(after);
    files.push(changed(before, after));
  }
  for (const before of deleted) if (!paired.has(before)) files.push({ before, hunks: [] });
  for (const after of added) if (!paired.has(after)) files.push({ after, hunks: [] });
  return files;
}

export interface Roots {
  before: string;
  after: string;
  workingTree: string;
}

/** Looks at the kinds of file that a compiler reads, and at those with the extension of one of `projectFiles`. */
export async function findChangedFiles(roots: Roots, projectFiles: string[]): Promise<ChangedFile[]> {
  const extensions = unique([...USUAL_EXTENSIONS, ...projectFiles.map((file) => path.extname(file))]);
  const patterns = extensions.filter((extension) => extension !== "").map((extension) => `**/*${extension}`);
  const listed = await Promise.all(
    [roots.before, roots.after].map((cwd) =>
      glob(patterns, { cwd, dot: true, ignore: NEVER_READ, followSymbolicLinks: false }),
    ),
  );

  const edited: ChangedFile[] = [];
  const deleted: FileVersion[] = [];
  const added: FileVersion[] = [];
  for (const name of unique(listed.flat()).sort()) {
    const file = path.posix.join(roots.workingTree, name);
    const was = readTextIfAny(path.join(roots.before, name));
    const is = readTextIfAny(path.join(roots.after, name));
    if (was === is) continue;
    if (was === undefined) added.push({ file, text: is as string });
    else if (is === undefined) deleted.push({ file, text: was });
    else edited.push(changed({ file, text: was }, { file, text: is }));
  }
  return [...edited, ...withRenames(deleted, added)];
}
