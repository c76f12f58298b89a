import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { statOf } from "../support/paths.js";

const PATTERN_SUFFIX = /\.recurse\.[cm]?[jt]s$/;
const BUILD_OUTPUT = /(?:^|\/)(?:dist|build|out|lib)\/.*js$/;
const NAMING = "NAME.recurse.ts (or .mts, .js, .mjs)";
const CATALOGUE = fileURLToPath(new URL("../../fixtures", import.meta.url));
const COMPILED_CATALOGUE = fileURLToPath(new URL("../../dist/catalogue", import.meta.url));

export interface PatternFile {
  name: string;
  file: string;
  builtin: boolean;
  /** The file to run, which for the catalogue is its compiled form. */
  module: string;
}

export const isPatternFile = (file: string): boolean => PATTERN_SUFFIX.test(file);

function nameOf(file: string): string {
  // macOS may spell an accented name with combining marks, and baselines are shared between machines.
  return path.basename(file).replace(PATTERN_SUFFIX, "").normalize();
}

function describeFile(file: string): PatternFile {
  const builtin = path.dirname(path.dirname(file)) === CATALOGUE;
  return {
    name: nameOf(file),
    file,
    builtin,
    module: builtin ? path.join(COMPILED_CATALOGUE, path.relative(CATALOGUE, file)).replace(/ts$/, "js") : file,
  };
}

function catalogueFiles(): string[] {
  return readdirSync(CATALOGUE, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => path.join(CATALOGUE, name, `${name}.recurse.ts`));
}

async function search(folder: string, pattern = "**/*.recurse.*"): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const found = await glob(pattern, { cwd: folder, ignore: ["**/node_modules/**"], followSymbolicLinks: false });
  const files = found.filter((file) => PATTERN_SUFFIX.test(file));
  // A build copies the pattern files among its sources, and the copy is no second pattern.
  const sourceNames = new Set(files.filter((file) => !BUILD_OUTPUT.test(file)).map(nameOf));
  return files
    .filter((file) => !(BUILD_OUTPUT.test(file) && sourceNames.has(nameOf(file))))
    .map((file) => path.resolve(folder, file));
}

async function filesAt(given: string, cwd: string): Promise<string[]> {
  const target = path.resolve(cwd, given);
  const stats = statOf(target);
  if (stats?.isDirectory()) {
    const found = await search(target);
    if (found.length === 0) throw new UserError(`${given}: this folder has no pattern file. They are named ${NAMING}.`);
    return found;
  }
  if (stats) {
    if (PATTERN_SUFFIX.test(target)) return [target];
    throw new UserError(`${given}: not a pattern file. They are named ${NAMING}; \`try\` measures a type without one.`);
  }
  // Windows shells leave wildcards to the program.
  const matches = given.includes("*") ? await search(cwd, given.replaceAll("\\", "/")) : [];
  if (matches.length === 0) throw new UserError(`${given}: no such file or folder.`);
  return matches;
}

/** The files at `paths`; with no paths, the project's own, else the catalogue. */
export async function discoverPatterns(paths: string[], builtin: boolean, cwd: string): Promise<PatternFile[]> {
  const given = (await Promise.all(paths.map((entry) => filesAt(entry, cwd)))).flat();
  const own = paths.length > 0 || builtin ? given : await search(cwd);
  const files = builtin || own.length === 0 ? [...catalogueFiles(), ...own] : own;
  return unique(files.map((file) => realpathSync(file)))
    .sort()
    .map(describeFile);
}
