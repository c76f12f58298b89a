// Where a file's imports may lead, as far as that can be told with no compiler.

import path from "node:path";
import { isRecord } from "../support/collections.js";
import { entriesOf, withoutScriptExtension } from "../support/paths.js";
import type { Tsconfig } from "./read-config.js";

/** Also matches in comments and strings, so it finds too many and never too few. */
const SPECIFIER = /\b(?:from|import|require|module|path|types|jsxImportSource)\s*[(=]?\s*["'`]([^"'`\n]+)["'`]/g;

export const specifiersMentionedIn = (text: string): string[] =>
  [...text.matchAll(SPECIFIER)].map(([, specifier = ""]) => specifier);

export const packageNameOf = (specifier: string): string =>
  specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

/** The paths that `paths` and `baseUrl` make of a module's name. */
export function aliasedPaths({ compilerOptions: { paths, baseUrl } }: Tsconfig, module: string): string[] {
  const aliased = Object.entries(isRecord(paths) ? paths : {}).flatMap(([alias, targets]) => {
    const [prefix = "", suffix] = alias.split("*");
    if (suffix === undefined ? module !== alias : !module.startsWith(prefix)) return [];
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
