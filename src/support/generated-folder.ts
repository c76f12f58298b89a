import { lstatSync, rmSync } from "node:fs";
import path from "node:path";
import { UserError } from "./errors.js";
import { readTextIfAny, writeText } from "./files.js";
import { displayPath, statOf } from "./paths.js";
import { digestOf, isSigned, signed } from "./signature.js";

/** Lists each file that was written, after its digest. */
const MANIFEST = ".recurse-bench";

function exists(file: string): boolean {
  return statOf(path.dirname(file))?.isDirectory() === true && lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

/** The files in a folder that were written there before and are unchanged. */
function ownFiles(folder: string): string[] {
  const manifest = readTextIfAny(path.join(folder, MANIFEST)) ?? "";
  if (!isSigned(manifest)) return [];
  const unchanged = [...manifest.matchAll(/^(\w{12}) (.+)/gm)].flatMap(([, digest, name = ""]) => {
    const isInside = !path.relative(folder, path.resolve(folder, name)).startsWith("..");
    return isInside && digestOf(readTextIfAny(path.join(folder, name)) ?? "\0") === digest ? [name] : [];
  });
  return [...unchanged, MANIFEST];
}

/** Replaces what was written there before. Writes nothing if any other file is in the way. */
export function writeGeneratedFolder(folder: string, files: Record<string, string>): void {
  const listing = Object.entries(files).map(([name, text]) => `${digestOf(text)} ${name}\n`);
  const all = { ...files, [MANIFEST]: signed(listing.join("")) };
  const own = ownFiles(folder);
  const obstacle = Object.keys(all).find((name) => !own.includes(name) && exists(path.join(folder, name)));
  if (obstacle) {
    const file = displayPath(path.join(folder, obstacle));
    throw new UserError(
      `${file} exists, and recurse-bench did not write it as it is. It will not overwrite it: choose another --out.`,
    );
  }
  for (const name of own) rmSync(path.join(folder, name));
  for (const [name, text] of Object.entries(all)) writeText(path.join(folder, name), text);
}
