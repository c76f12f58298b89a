// Reads a tsconfig without a compiler: none of them accepts every option that the others do.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { isRecord } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { readText, readTextIfAny } from "../support/files.js";
import { ancestors, displayPath, isFile, isRelativeSpecifier, toPosix } from "../support/paths.js";
import { lineAt } from "../support/text.js";

export type CompilerOptions = Record<string, unknown>;

/** A tsconfig with everything that it extends merged in, and every path absolute. */
export interface Tsconfig {
  file: string;
  /** This file and those that it extends. */
  chain: string[];
  compilerOptions: CompilerOptions;
  files?: string[];
  include?: string[];
  exclude?: string[];
  references: string[];
}

type Layer = Omit<Tsconfig, "file" | "references"> & { pathsFolder?: string; references?: string[] };

const PATH_OPTIONS = ["baseUrl", "rootDirs", "typeRoots", "outDir"];

function parseFile(file: string): Record<string, unknown> {
  const text = readText(file);
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const [error] = errors;
  if (error) {
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
    throw new UserError(
      `${displayPath(file)}: syntax error on line ${lineAt(text, error.offset)}: ${cause.toLowerCase()}.`,
    );
  }
  if (!isRecord(json)) throw new UserError(`${displayPath(file)}: a tsconfig must be a JSON object.`);
  return json;
}

function stringsIn(value: unknown, field: string, file: string): string[] {
  const list = [value].flat();
  if (list.every((item) => typeof item === "string")) return list;
  throw new UserError(`${displayPath(file)}: "${field}" must hold strings.`);
}

function packageCandidates(specifier: string, file: string): string[] {
  const candidates: string[] = [];
  try {
    candidates.push(createRequire(file).resolve(specifier));
  } catch {
    // Not among the package's `exports`; it may still be a file in the package.
  }
  for (const folder of ancestors(path.dirname(file))) {
    const target = path.join(folder, "node_modules", specifier);
    const manifest: unknown = parse(readTextIfAny(path.join(target, "package.json")) ?? "{}");
    const named = isRecord(manifest) && typeof manifest.tsconfig === "string" ? manifest.tsconfig : "tsconfig.json";
    candidates.push(target, `${target}.json`, path.join(target, named));
  }
  return candidates.filter((candidate) => candidate.endsWith(".json"));
}

function resolveExtends(specifier: string, file: string): string {
  const local = path.resolve(path.dirname(file), specifier.replaceAll("\\", "/"));
  const isLocal = isRelativeSpecifier(specifier) || path.isAbsolute(specifier);
  const found = (isLocal ? [local, `${local}.json`] : packageCandidates(specifier, file)).find(isFile);
  if (!found) throw new UserError(`${displayPath(file)}: "extends" names "${specifier}", which cannot be found.`);
  return isLocal ? found : realpathSync(found);
}

function absolute(entry: string, folder: string, root: string): string {
  return toPosix(
    path.resolve(
      folder,
      entry.replaceAll("\\", "/").replace(/^\$\{configDir\}/, () => root),
    ),
  );
}

function merge(base: Layer, layer: Layer): Layer {
  return {
    ...base,
    ...layer,
    chain: [...base.chain, ...layer.chain],
    compilerOptions: { ...base.compilerOptions, ...layer.compilerOptions },
  };
}

function readLayer(file: string, root: string, extenders: string[]): Layer {
  if (extenders.includes(file)) throw new UserError(`${displayPath(file)}: "extends" leads back to this file.`);
  const json = parseFile(file);
  const folder = path.dirname(file);
  const resolveAll = (value: unknown, field: string): string[] =>
    stringsIn(value, field, file).map((entry) => absolute(entry, folder, root));

  const given = json.compilerOptions ?? {};
  if (!isRecord(given)) throw new UserError(`${displayPath(file)}: "compilerOptions" must be an object.`);
  const layer: Layer = { chain: [file], compilerOptions: { ...given } };
  for (const name of PATH_OPTIONS.filter((option) => given[option])) {
    const resolved = resolveAll(given[name], name);
    layer.compilerOptions[name] = Array.isArray(given[name]) ? resolved : resolved[0];
  }
  if (given.paths) layer.pathsFolder = folder;
  for (const field of ["files", "include", "exclude"] as const) {
    if (json[field]) layer[field] = resolveAll(json[field], field);
  }
  // Unlike the other fields, references are not inherited.
  const references = Array.isArray(json.references) ? json.references.filter(isRecord) : [];
  layer.references = resolveAll(
    references.map((reference) => reference.path),
    "references",
  ).map((target) => (isFile(target) ? target : path.join(target, "tsconfig.json")));

  const bases = stringsIn(json.extends ?? [], "extends", file).map((specifier) =>
    readLayer(resolveExtends(specifier, file), root, [...extenders, file]),
  );
  return [...bases, layer].reduce(merge);
}

export function readTsconfig(file: string): Tsconfig {
  const root = path.dirname(file);
  const { pathsFolder = root, references = [], ...config } = readLayer(file, root, []);
  // `null` undoes an inherited option.
  const options = Object.fromEntries(Object.entries(config.compilerOptions).filter(([, value]) => value !== null));
  if (isRecord(options.paths)) {
    const base = typeof options.baseUrl === "string" ? options.baseUrl : pathsFolder;
    options.paths = Object.fromEntries(
      Object.entries(options.paths).map(([alias, targets]) => [
        alias,
        stringsIn(targets, "paths", file).map((target) => absolute(target, base, root)),
      ]),
    );
  }
  return { ...config, file, references, compilerOptions: options };
}
