// Finds the components that a tsconfig includes, and those that its files import.

import path from "node:path";
import { parse } from "jsonc-parser";
import type { Tsconfig } from "../../project/read-config.js";
import { aliasedPaths, packageNameOf, specifiersMentionedIn } from "../../project/specifiers.js";
import { isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { isFile, isInPackage, isRelativeSpecifier, portablePath, toPosix } from "../../support/paths.js";
import { findPackage } from "../compilers/installed.js";
import { packageFrom } from "./framework.js";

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

function readLoosely(file: string): Record<string, unknown> {
  const json = parse(readTextIfAny(file) ?? "");
  return isRecord(json) ? json : {};
}

/** A list in a tsconfig, or in the last one that it extends and that has it. */
function listIn({ file, configFiles }: Tsconfig, field: string): { owner: string; list: unknown[] } | undefined {
  const owner = [file, ...configFiles.toReversed()].find((name) => Array.isArray(readLoosely(name)[field]));
  return owner === undefined ? undefined : { owner, list: readLoosely(owner)[field] as unknown[] };
}

/** No compiler tells a tsconfig's patterns. These are from `root`, and each also matches all that is in its folder. */
function patternsOf(config: Tsconfig, field: string, root: string): string[] | undefined {
  const { owner = "", list } = listIn(config, field) ?? {};
  return list?.map(String).flatMap((given) => {
    const absolute = path.resolve(path.dirname(owner), given.replace("${configDir}", path.dirname(config.file)));
    const pattern = (portablePath(absolute, root) || ".").replace(/[()[\]{}!]/g, "\\$&");
    return [pattern, `${pattern}/**/*`];
  });
}

async function includedWith(config: Tsconfig, extensions: string[]): Promise<string[]> {
  const root = path.dirname(config.file);
  const listed = patternsOf(config, "files", root);
  const include = patternsOf(config, "include", root) ?? (listed ? [] : ["**/*"]);
  const { glob } = await import("tinyglobby");
  const ignore = ["**/node_modules/**", ...(patternsOf(config, "exclude", root) ?? [])];
  const narrowed = [...include, ...(listed ?? [])].map((pattern) =>
    pattern.replace(/\*$/, `*.@(${extensions.join("|")})`),
  );
  const found = await glob(narrowed, { cwd: root, ignore, absolute: true, expandDirectories: false });
  return found.filter((file) => extensions.some((extension) => file.endsWith(`.${extension}`))).sort();
}

/** The components that some files import, directly or through each other, and those of the workspace's packages that they use. */
async function importedBy(config: Tsconfig, starts: string[]): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const reached = new Set(starts.filter((file) => !isInPackage(file)));
  const packages = new Set<string>();
  for (const file of reached) {
    for (const specifier of specifiersMentionedIn(readTextIfAny(file) ?? "")) {
      const isRelative = isRelativeSpecifier(specifier);
      const targets = isRelative ? [path.resolve(path.dirname(file), specifier)] : aliasedPaths(config, specifier);
      for (const target of targets.map((each) => toPosix(each)))
        if (checkerOf(target) && isFile(target) && !isInPackage(target)) reached.add(target);
      if (isRelative || packages.has(packageNameOf(specifier))) continue;
      packages.add(packageNameOf(specifier));
      const linked = packageFrom(packageNameOf(specifier), path.dirname(file));
      if (!linked || isInPackage(linked)) continue;
      for (const each of await glob(`**/*.@(${EXTENSIONS.join("|")})`, {
        cwd: linked,
        ignore: ["**/node_modules/**"],
        absolute: true,
      }))
        reached.add(each);
    }
  }
  // A package that is built comes with a declaration file for each.
  return [...reached].filter((file) => checkerOf(file) && !isFile(`${file}.d.ts`));
}

export interface FoundComponents {
  included: string[];
  /** With those that are only imported. */
  all: string[];
  /** The files that one of the tsconfig's `contentMappers` covers. */
  mapped: string[];
}

export async function componentsOf(config: Tsconfig): Promise<FoundComponents> {
  const mappers = listIn(config, "contentMappers")?.list.filter(isRecord) ?? [];
  const covered = mappers
    .flatMap(({ extensions }) => [extensions ?? []].flat())
    .map((each) => String(each).replace(/^\./, ""));
  const isMapped = (file: string): boolean => covered.some((extension) => file.endsWith(`.${extension}`));
  const found = await includedWith(config, unique([...EXTENSIONS, ...covered]));
  const mayImport = found.length > 0 || EXTENSIONS.some((name) => findPackage(name, path.dirname(config.file)));
  const all = unique([...found, ...(mayImport ? await importedBy(config, [...config.files, ...found]) : [])]);
  return {
    included: found.filter((file) => !isMapped(file)),
    all: all.filter((file) => !isMapped(file)),
    mapped: all.filter(isMapped),
  };
}
