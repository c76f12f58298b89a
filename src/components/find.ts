// Finds the components that a tsconfig includes, which only their framework's own tool can check.

import path from "node:path";
import type { Tsconfig } from "../project/read-config.js";
import { readTextIfAny } from "../support/files.js";
import { portablePath } from "../support/paths.js";
import { tokensOf } from "../support/tokens.js";

const CHECKERS: Record<string, string> = { vue: "vue-tsc", svelte: "svelte-check", astro: "astro check" };
const EXTENSIONS = Object.keys(CHECKERS);
const UNRESOLVED = [2307, 2882];

/** The tool that checks a file of another language. */
export function checkerOf(file: string): string | undefined {
  return CHECKERS[path.extname(file).slice(1)];
}

/** The file of another language that a diagnostic says cannot be found, as the import spells it. */
export function componentImportedIn({ code, message }: { code: number; message: string }): string | undefined {
  const specifier = UNRESOLVED.includes(code) ? /'([^']+)'/.exec(message)?.[1] : undefined;
  return specifier && checkerOf(specifier) ? specifier : undefined;
}

/** A compiler has read it already, so it is valid but for comments and trailing commas. */
function readLoosely(file: string): Record<string, unknown> {
  const tokens = tokensOf(readTextIfAny(file) ?? "").map(({ text }) => text);
  try {
    return JSON.parse(tokens.filter((text, at) => text !== "," || !["}", "]"].includes(tokens[at + 1] ?? "")).join(""));
  } catch {
    return {};
  }
}

/** No compiler tells a tsconfig's patterns. These are from `root`, and each also matches all that is in its folder. */
function patternsOf({ file, configFiles }: Tsconfig, field: string, root: string): string[] | undefined {
  const owner = [file, ...configFiles.toReversed()].find((name) => Array.isArray(readLoosely(name)[field]));
  if (!owner) return undefined;
  return (readLoosely(owner)[field] as string[]).flatMap((given) => {
    const absolute = path.resolve(path.dirname(owner), given.replace("${configDir}", path.dirname(file)));
    const pattern = (portablePath(absolute, root) || ".").replace(/[()[\]{}!]/g, "\\$&");
    return [pattern, `${pattern}/**/*`];
  });
}

export async function componentsOf(config: Tsconfig): Promise<string[]> {
  const root = path.dirname(config.file);
  const listed = patternsOf(config, "files", root);
  const include = patternsOf(config, "include", root) ?? (listed ? [] : ["**/*"]);
  const { glob } = await import("tinyglobby");
  const ignore = ["**/node_modules/**", ...(patternsOf(config, "exclude", root) ?? [])];
  const narrowed = [...include, ...(listed ?? [])].map((pattern) => pattern.replace(/\*$/, `*.{${EXTENSIONS}}`));
  const found = await glob(narrowed, { cwd: root, ignore, absolute: true, expandDirectories: false });
  return found.filter(checkerOf).sort();
}
