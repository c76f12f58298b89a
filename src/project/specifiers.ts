// Where a file's imports may lead, as far as that can be told with no compiler.

import path from "node:path";
import type { ConfigReading } from "../model/program.js";
import { isRecord } from "../support/collections.js";
import { entriesOf, isFile, withoutScriptExtension } from "../support/paths.js";

const SPACE_OR_COMMENTS = String.raw`(?:\s|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/|//[^\n]*\n)*`;
const KEYWORD = String.raw`\b(?:from|import|require|module|path|types|jsxImportSource)`;
const QUOTED = "[\"'`]([^\"'`\\n]+)[\"'`]";
/** Also matches in comments and strings, so it finds too many. */
const SPECIFIER = new RegExp(`${KEYWORD}${SPACE_OR_COMMENTS}(?:[(=]${SPACE_OR_COMMENTS})?${QUOTED}`, "g");
const SCRIPT_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".d.ts", ".js", ".jsx"];

export const specifiersMentionedIn = (text: string): string[] =>
  [...text.matchAll(SPECIFIER)].map(([, specifier = ""]) => specifier);

/** The files that an import of this path may find: itself, or a script that it names without its extension or by its folder. */
export function filesAt(target: string): string[] {
  if (isFile(target)) return [target];
  const stems = [withoutScriptExtension(target), `${target}/index`];
  return stems.flatMap((stem) => SCRIPT_EXTENSIONS.map((extension) => stem + extension)).filter(isFile);
}

export const packageNameOf = (specifier: string): string =>
  specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

/** The paths that `paths` and `baseUrl` make of a module's name. */
export function aliasedPaths(
  { compilerOptions: { paths, baseUrl } }: Pick<ConfigReading, "compilerOptions">,
  module: string,
): string[] {
  const aliased = Object.entries(isRecord(paths) ? paths : {}).flatMap(([alias, targets]) => {
    const [prefix = "", suffix] = alias.split("*");
    const hasWildcard = suffix !== undefined;
    const matches = hasWildcard ? module.startsWith(prefix) : module === alias;
    if (!matches) return [];
    const middle = module.slice(prefix.length, module.length - (suffix ?? "").length);
    return (targets as string[]).map((target) => target.replace("*", () => middle));
  });
  const candidates = typeof baseUrl === "string" ? [...aliased, module] : aliased;
  // A name that is not found there is a package's.
  const exists = (file: string): boolean =>
    entriesOf(path.dirname(file)).some((entry) =>
      withoutScriptExtension(entry).startsWith(withoutScriptExtension(path.basename(file))),
    );
  return candidates.map((each) => path.resolve(String(baseUrl ?? ""), each)).filter(exists);
}
