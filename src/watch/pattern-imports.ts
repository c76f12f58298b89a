import path from "node:path";
import { readTextIfAny } from "../support/files.js";
import { isFile } from "../support/paths.js";

const EXTENSIONS = ["", ".ts", ".mts", ".js", ".mjs", "/index.ts", "/index.js"];

/** A pattern file and the files that running it loads, as far as relative specifiers show. */
export function filesRunBy(patternFile: string): string[] {
  const files = new Set([patternFile]);
  for (const file of files) {
    const text = readTextIfAny(file) ?? "";
    for (const [, specifier = ""] of text.matchAll(/\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"'\n]*)["']/g)) {
      const target = path.resolve(path.dirname(file), specifier);
      const candidates = [...EXTENSIONS.map((extension) => target + extension), target.replace(/js$/, "ts")];
      for (const found of candidates.filter(isFile)) files.add(path.resolve(found));
    }
  }
  return [...files];
}
