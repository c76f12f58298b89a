import path from "node:path";
import { escapePath, glob } from "tinyglobby";
import { unique } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { isFile, toPosix } from "../support/paths.js";
import type { Tsconfig } from "./tsconfig.js";

/** A tsconfig's wildcards are `*`, `?` and `**`; brackets and braces are part of a name. */
function toGlob(entry: string, folder: string): string {
  const relative = toPosix(path.relative(folder, entry)) || "**";
  return relative.replace(/[^*?]+/g, (literal) => escapePath(literal));
}

/** The TypeScript files that a tsconfig names. */
export async function sourcesOf({ file, files, include, exclude, compilerOptions }: Tsconfig): Promise<string[]> {
  const folder = path.dirname(file);
  const included = include ?? (files ? [] : [folder]);
  const excluded = exclude ?? [compilerOptions.outDir].filter((entry) => typeof entry === "string");
  const found = await glob(
    included.map((entry) => toGlob(entry, folder)),
    { cwd: folder, ignore: ["**/node_modules/**", ...excluded.map((entry) => toGlob(entry, folder))] },
  );
  const sources = [
    ...(files ?? []).filter(isFile),
    ...found.sort().map((entry) => toPosix(path.resolve(folder, entry))),
  ];
  return unique(sources).filter((source) => /\.[cm]?tsx?$/.test(source) && !/\.recurse\.[cm]?ts$/.test(source));
}

/** Whether a file can declare names for files that never import it. */
export function isAmbient(file: string): boolean {
  const code = (readTextIfAny(file) ?? "").replace(/^\s*\/\*[\s\S]*?\*\//gm, "");
  const augments = /^\s*(?:declare\s+(?:global\b|module\s*["'])|\/\/\/\s*<reference\s)/m.test(code);
  return augments || !/^(?:import|export)\b(?!\s*\()/m.test(code);
}
