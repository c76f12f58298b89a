// Reads from a lockfile which releases an install would give.

import path from "node:path";
import { groupBy, isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { shortPath } from "../../support/paths.js";
import { getField } from "../manifest-edits.js";
import type { PackageManager } from "./package-manager.js";

type Release = [name: string, version: string];

function npmReleases(file: string): Release[] {
  const packages = getField({}, file, ["packages"]);
  return Object.entries(isRecord(packages) ? packages : {}).flatMap(([folder, entry]): Release[] => {
    if (!folder.includes("node_modules/") || !isRecord(entry) || entry.link) return [];
    // Only an alias has a name of its own.
    return [[String(entry.name ?? shortPath(folder)), String(entry.version)]];
  });
}

/** Each gives a name and a version. */
const ENTRIES = {
  // `  zod@3.25.0:`, with a slash in front before pnpm 9, and one in place of the at sign before pnpm 8.
  pnpm: /^ {2}'?\/?((?:@[^/\s]+\/)?[^@/\s]+)[@/](\d[^(_:'\s]*).*:(?: \{\})?\r?$/gm,
  // `"alias@npm:zod@^3", zod@^3:` and then `  version "3.25.0"`.
  yarn1: /^"?(?:@?[^@\s]+@npm:(?=.[^@\s]*@))?(@?[^@\s]+)@.*:\r?\n(?: {2}name .*\r?\n)? {2}version "(.+)"/gm,
  yarn2: /^ {2}resolution: "(@?[^@]+)@npm:([^:"]+)/gm,
  bun: /^ {4}".+": \["(@?[^@]+)@(\d[^"]*)"/gm,
};

/** The versions of each package, by its published name. */
export function lockedReleases({ kind, root, lockfile }: PackageManager): Map<string, string[]> {
  if (!lockfile) return new Map();
  const file = path.join(root, lockfile);
  const matchesOf = (pattern: RegExp): Release[] =>
    [...(readTextIfAny(file) ?? "").matchAll(pattern)].map((match) => match.slice(1) as Release);
  const byName = groupBy(kind === "npm" ? npmReleases(file) : matchesOf(ENTRIES[kind]), ([name]) => name);
  return new Map([...byName].map(([name, releases]) => [name, unique(releases.map(([, version]) => version))]));
}
