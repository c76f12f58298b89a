// The files that git says have changed, with their texts on both sides and the hunks between those.

import { readlinkSync } from "node:fs";
import { diffLines } from "diff";
import type { Span } from "../model/program.js";
import type { ChangedPath } from "../project/git-diff.js";
import { readTextIfAny } from "../support/files.js";
import { linkStatOf } from "../support/paths.js";

export interface FileVersion {
  /** As the working tree names it. */
  file: string;
  /** For a symbolic link, where it leads. */
  text: string;
  isLink?: boolean;
}

/** Whole lines that were replaced, with no unchanged line among them. */
export interface Hunk {
  before: Span;
  after: Span;
}

/** One that was added has no `before`, and one that was deleted has no `after`. A link has no hunks. */
export interface ChangedFile {
  before?: FileVersion;
  after?: FileVersion;
  hunks: Hunk[];
}

/** Past this, the file was written anew or generated, and counts as one hunk. The diff's time is its square. */
const MOST_CHANGED_LINES = 2000;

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

export const isLink = ({ before, after }: ChangedFile): boolean => Boolean(before?.isLink || after?.isLink);

export const namesOf = ({ before, after }: ChangedFile): string[] => [before?.file ?? [], after?.file ?? []].flat();

/** Gives the place on disk of a path in the working tree. */
type PathOf = (file: string) => string;

function versionIn(pathOf: PathOf, file: string | undefined): FileVersion | undefined {
  if (file === undefined) return undefined;
  const onDisk = pathOf(file);
  if (linkStatOf(onDisk)?.isSymbolicLink()) return { file, text: readlinkSync(onDisk), isLink: true };
  const text = readTextIfAny(onDisk);
  return text === undefined ? undefined : { file, text };
}

/** `undefined` where the texts are the same after all, or are no text. */
export function readChangedFile(paths: ChangedPath, inBefore: PathOf, inAfter: PathOf): ChangedFile | undefined {
  const [before, after] = [versionIn(inBefore, paths.before), versionIn(inAfter, paths.after)];
  if (before?.file === after?.file && before?.text === after?.text) return undefined;
  if ([before, after].some((version) => version?.text.includes("\0") && !/\.[cm]?[jt]sx?$/.test(version.file)))
    return undefined;
  const file = { before, after, hunks: [] };
  const hasHunks = before && after && before.text !== after.text && !isLink(file);
  return hasHunks ? { ...file, hunks: hunksBetween(before.text, after.text) } : file;
}
