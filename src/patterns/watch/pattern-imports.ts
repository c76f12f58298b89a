import path from "node:path";
import { readTextIfAny } from "../../support/files.js";
import { isFile, isRelativeSpecifier } from "../../support/paths.js";
import { specifiersIn } from "../../support/tokens.js";

const EXTENSIONS = ["", ".ts", ".mts", ".js", ".mjs", "/index.ts", "/index.js"];

/** A pattern file and the files that running it loads, as far as relative specifiers show. */
export function filesRunBy(patternFile: string): string[] {
  const files = new Set([patternFile]);
  for (const file of files) {
    const specifiers = specifiersIn(readTextIfAny(file) ?? "").map(({ value }) => value);
    for (const specifier of specifiers.filter(isRelativeSpecifier)) {
      const target = path.resolve(path.dirname(file), specifier);
      const candidates = [...EXTENSIONS.map((extension) => target + extension), target.replace(/js$/, "ts")];
      for (const found of candidates.filter(isFile)) files.add(path.resolve(found));
    }
  }
  return [...files];
}
