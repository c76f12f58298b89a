// Shows a compiler one folder's files in the place of another's, without touching the disk.

import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import type { ProgramInput } from "../../../model/program.js";
import { getOrCreate } from "../../../support/collections.js";
import { readTextIfAny } from "../../../support/files.js";
import { isJavaScript, isScript, statOf, toPosix } from "../../../support/paths.js";

/** The texts of the folder that was last read for each place. */
const kept = new Map<string, { source: string; files: Record<string, string> }>();

/** A compiler reads nothing else of a package. */
const isRead = (name: string): boolean => name.endsWith(".json") || (isScript(name) && !isJavaScript(name));

function readInto(files: Record<string, string>, source: string, place: string): void {
  for (const entry of readdirSync(source, { withFileTypes: true })) {
    const [from, to] = [`${source}/${entry.name}`, `${place}/${entry.name}`];
    if (entry.isDirectory()) readInto(files, from, to);
    else if (isRead(entry.name)) files[to] = readTextIfAny(from) ?? "";
  }
}

export function mountedFiles({ mounts = {} }: ProgramInput): Record<string, string> {
  for (const [place, source] of Object.entries(mounts)) {
    if (kept.get(place)?.source === source) continue;
    const files = {};
    readInto(files, source, place);
    kept.set(place, { source, files });
  }
  return Object.assign({}, ...Object.keys(mounts).map((place) => kept.get(place)?.files));
}

/** Whether what the disk has at a path is out of sight. */
export function isCovered({ mounts = {} }: ProgramInput, file: string): boolean {
  return Object.keys(mounts).some((place) => file === place || file.startsWith(`${place}/`));
}

const realFolders = new Map<string, string>();

/** Follows the links on the way to a file, as far as a mounted folder, below which the disk has no say. */
export function realPathIn(program: ProgramInput, file: string): string {
  const parent = path.posix.dirname(file);
  if (parent === file || parent === ".") return file;
  const here = path.posix.join(realPathIn(program, parent), path.posix.basename(file));
  if (isCovered(program, here)) return here;
  return getOrCreate(realFolders, here, () => (statOf(here) ? toPosix(realpathSync(here)) : here));
}
