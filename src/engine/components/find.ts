// Finds the components that a tsconfig includes, and those that its files import.

import path from "node:path";
import { parse } from "jsonc-parser";
import type { Tsconfig } from "../../check/tsconfig.js";
import { aliasedPaths, filesAt, packageNameOf, specifiersMentionedIn } from "../../project/specifiers.js";
import { isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { findPackage, readManifest } from "../../support/manifests.js";
import { isFile, isInPackage, isRelativeSpecifier, isScript, portablePath, toPosix } from "../../support/paths.js";
import { packageFrom } from "./framework.js";

const CHECKERS: Record<string, string> = { vue: "vue-tsc", svelte: "svelte-check", astro: "astro check" };
/** "Cannot find module", and the same for an import that names nothing. */
const UNRESOLVED = [2307, 2882];
/** The fields of `vueCompilerOptions` that give vue-tsc further kinds of file. */
const VUE_EXTENSION_FIELDS = ["extensions", "vitePressExtensions", "petiteVueExtensions"];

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
  for (const owner of [file, ...configFiles.toReversed()]) {
    const list = readLoosely(owner)[field];
    if (Array.isArray(list)) return { owner, list };
  }
  return undefined;
}

const stringsIn = (list: unknown): string[] => (Array.isArray(list) ? list.map(String) : []);

const hasExtensionIn = (extensions: string[], file: string): boolean =>
  extensions.some((extension) => file.endsWith(extension));

/** Every extension that a tsconfig, or one that it extends, offers to vue-tsc. Its converter says which it takes. */
export function vueExtensionsOf({ configFiles }: Tsconfig): string[] {
  const offered = configFiles.flatMap((file) => {
    const options = readLoosely(file).vueCompilerOptions;
    return isRecord(options) ? VUE_EXTENSION_FIELDS.flatMap((field) => stringsIn(options[field])) : [];
  });
  return unique([".vue", ...offered]);
}

interface Mapper {
  name: string;
  extensions: string[];
}

/** An entry of `contentMappers` that has no `extensions` goes by those in its package's manifest. */
function mappersOf(config: Tsconfig): Mapper[] {
  const entries = listIn(config, "contentMappers")?.list.filter(isRecord) ?? [];
  return entries.map((entry) => {
    const name = String(entry.package);
    if (Array.isArray(entry.extensions)) return { name, extensions: stringsIn(entry.extensions) };
    const folder = findPackage(name, path.dirname(config.file));
    const section = folder && readManifest(folder).typescript;
    const manifest = isRecord(section) ? section.contentMapper : undefined;
    return { name, extensions: isRecord(manifest) ? stringsIn(manifest.extensions) : [] };
  });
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
  const ignore = ["**/node_modules/**", ...(patternsOf(config, "exclude", root) ?? [])];
  const narrowed = [...include, ...(listed ?? [])].map((pattern) => pattern.replace(/\*$/, anyNameWith(extensions)));
  const { glob } = await import("tinyglobby");
  const found = await glob(narrowed, { cwd: root, ignore, absolute: true, expandDirectories: false });
  return found.filter((file) => hasExtensionIn(extensions, file)).sort();
}

const anyNameWith = (extensions: string[]): string => `*@(${extensions.join("|")})`;

/** Every file that a specifier may stand for by its path or by an alias. */
function filesNamedBy(config: Tsconfig, importer: string, specifier: string): string[] {
  const targets = isRelativeSpecifier(specifier)
    ? [path.resolve(path.dirname(importer), specifier)]
    : aliasedPaths(config, specifier);
  return targets.flatMap((target) => filesAt(toPosix(target))).filter((file) => !isInPackage(file));
}

/**
 * The components that some files may import, directly or not, and those of the workspace's packages that they use.
 * They are only offered to the compiler, which reads those that are really imported.
 */
async function importedBy(config: Tsconfig, starts: string[], extensions: string[]): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const isComponent = (file: string): boolean => hasExtensionIn(extensions, file);
  const reached = new Set(starts.filter((file) => !isInPackage(file)));
  const seenPackages = new Set<string>();

  async function componentsOfLinkedPackage(importer: string, specifier: string): Promise<string[]> {
    const name = packageNameOf(specifier);
    if (isRelativeSpecifier(specifier) || seenPackages.has(name)) return [];
    seenPackages.add(name);
    const folder = packageFrom(name, path.dirname(importer));
    if (!folder || isInPackage(folder)) return [];
    return glob(`**/${anyNameWith(extensions)}`, { cwd: folder, ignore: ["**/node_modules/**"], absolute: true });
  }

  for (const file of reached) {
    for (const specifier of specifiersMentionedIn(readTextIfAny(file) ?? "")) {
      const named = filesNamedBy(config, file, specifier).filter((each) => isComponent(each) || isScript(each));
      for (const each of [...named, ...(await componentsOfLinkedPackage(file, specifier))]) reached.add(each);
    }
  }
  // A package that is built comes with a declaration file for each.
  return [...reached].filter((file) => isComponent(file) && !isFile(`${file}.d.ts`));
}

export interface FoundComponents {
  included: string[];
  /** With those that are only imported. */
  all: string[];
  /** The files that one of the tsconfig's `contentMappers` covers. */
  mapped: string[];
  /** The content mappers of which it is not known what they cover. */
  unknownMappers: string[];
}

export async function componentsOf(config: Tsconfig): Promise<FoundComponents> {
  const mappers = mappersOf(config);
  const mappedExtensions = mappers.flatMap(({ extensions }) => extensions);
  const frameworks = Object.keys(CHECKERS);
  const extensions = unique([...frameworks.map((name) => `.${name}`), ...vueExtensionsOf(config), ...mappedExtensions]);

  const found = await includedWith(config, extensions);
  const usesFramework = frameworks.some((name) => findPackage(name, path.dirname(config.file)));
  const imported =
    found.length > 0 || usesFramework ? await importedBy(config, [...config.files, ...found], extensions) : [];
  const all = unique([...found, ...imported]);
  const isMapped = (file: string): boolean => hasExtensionIn(mappedExtensions, file);
  return {
    included: found.filter((file) => !isMapped(file)),
    all: all.filter((file) => !isMapped(file)),
    mapped: all.filter(isMapped),
    unknownMappers: mappers.filter((mapper) => mapper.extensions.length === 0).map(({ name }) => name),
  };
}
