// Fits a project's options to one compiler. Those with a near equivalent are translated here; any other that
// the compiler refuses is dropped on its own word. The defaults that have changed are here too.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isRecord, unique } from "../support/collections.js";
import { toPosix } from "../support/paths.js";
import { isAtLeast } from "../support/versions.js";

export type CompilerOptions = Record<string, unknown>;

export interface FittedOptions {
  options: CompilerOptions;
  /** What had to change, in words. */
  changes: string[];
}

/** Options about how code must be written. They add errors, and a probe is not written to meet them. */
const STYLE =
  /^(?:noUnused\w+|isolatedModules|verbatimModuleSyntax|importsNotUsedAsValues|preserveValueImports|erasableSyntaxOnly)$/;

/** Options about output, builds and tooling, which have no bearing on what a type resolves to. */
const OUTPUT = new RegExp(
  `^(?:${[
    "out(?:Dir|File)?|rootDir|declaration\\w*|emit\\w+|noEmit\\w*|\\w*[sS]ourceMap|inlineSources|mapRoot|sourceRoot",
    "removeComments|newLine|stripInternal|importHelpers|preserveConstEnums|rewriteRelativeImportExtensions",
    "composite|incremental|tsBuildInfoFile|assumeChangesOnlyAffectDirectDependencies|disable\\w+|noCheck",
    "isolatedDeclarations|plugins|pretty|locale|charset|watch|preserveWatchOutput|diagnostics|extendedDiagnostics|generate\\w+",
    "traceResolution|list\\w+|explainFiles|ignoreDeprecations|singleThreaded|checkers",
  ].join("|")})$`,
);

export function isAboutOutput(option: string): boolean {
  return OUTPUT.test(option) || STYLE.test(option);
}

/**
 * The output options that do matter. A package's imports of its own output are mapped back to its sources through
 * the folders, and declarations have a limit of their own.
 */
export function outputLayout(given: CompilerOptions, version: string, folder: string): CompilerOptions {
  const { outDir, declarationDir, composite, declaration, noEmit } = given;
  const rootDir = given.rootDir ?? (composite ? folder : undefined);
  // Under `noEmit`, tsc looks at declarations only from 5.6.
  const declares = (declaration || composite) && (!noEmit || isAtLeast(version, "5.6"));
  return { outDir, declarationDir, rootDir, declaration: declares ? true : undefined };
}

/** For each option, the version that brought a value in and the value that stood nearest before. */
const NEWER_VALUES: Record<string, Record<string, [since: string, before: string]>> = {
  target: {
    es2021: ["4.3", "esnext"],
    es2022: ["4.6", "esnext"],
    es2023: ["5.5", "esnext"],
    es2024: ["5.7", "esnext"],
    es2025: ["6.0", "esnext"],
    es2026: ["7.1", "esnext"],
  },
  module: {
    es2020: ["3.8", "esnext"],
    es2022: ["4.5", "esnext"],
    preserve: ["5.4", "esnext"],
    node16: ["4.7", "esnext"],
    nodenext: ["4.7", "esnext"],
    node18: ["5.8", "nodenext"],
    node20: ["5.9", "nodenext"],
  },
  moduleresolution: {
    node10: ["5.0", "node"],
    bundler: ["5.0", "node"],
    node16: ["4.7", "node"],
    nodenext: ["4.7", "node"],
  },
};

const REMOVED_IN_7: Record<string, Record<string, string>> = {
  target: { es3: "es2015", es5: "es2015" },
  module: { amd: "esnext", umd: "esnext", system: "esnext", none: "esnext" },
  moduleresolution: { node: "bundler", node10: "bundler", classic: "bundler" },
};

function nearestValue(name: string, value: string, version: string): string {
  const [option, key] = [name.toLowerCase(), value.toLowerCase()];
  if (isAtLeast(version, "7.0") && REMOVED_IN_7[option]?.[key]) return REMOVED_IN_7[option][key];
  const [since, before] = NEWER_VALUES[option]?.[key] ?? [];
  return since && before && !isAtLeast(version, since) ? nearestValue(name, before, version) : value;
}

function nearestLibraries(libraries: unknown[], available: string[]): unknown[] {
  return libraries.flatMap((library) => {
    const name = String(library).toLowerCase();
    // `es6` and some parts of `esnext` are aliases with no file, so they are left to the compiler.
    if (available.includes(name) || /^es(?:6|7|next)/.test(name)) return [library];
    if (/^es\d{4}$/.test(name)) return ["esnext"];
    // A part of a standard was in `esnext` before its year was known.
    return [name.replace(/^es\d{4}\./, "esnext.")].filter((earlier) => available.includes(earlier));
  });
}

export function fitOptions(
  given: CompilerOptions,
  compiler: { version: string; libraries: string[] },
  folder: string,
  keepsStyle = false,
): FittedOptions {
  const { version } = compiler;
  const options = Object.fromEntries(
    Object.entries(given).filter(([name]) => !OUTPUT.test(name) && (keepsStyle || !STYLE.test(name))),
  );
  const changes: string[] = [];
  const replace = (name: string, value: unknown): void => {
    const [before, after] = [JSON.stringify(options[name]), JSON.stringify(value)];
    if (before !== after) changes.push(`${name} ${before} became ${after}`);
    options[name] = value;
  };

  // These modules imply a resolution, which their stand-ins would not.
  const module = String(options.module);
  if (/^(?:node|preserve)/i.test(module) && nearestValue("module", module, version) === "esnext") {
    options.moduleResolution ??= "bundler";
  }
  for (const name of ["target", "module", "moduleResolution"]) {
    const value = options[name];
    if (typeof value === "string") replace(name, nearestValue(name, value, version));
  }
  // A package that only forwards to another has no library files of its own.
  if (Array.isArray(options.lib) && compiler.libraries.length > 0)
    replace("lib", nearestLibraries(options.lib, compiler.libraries));

  if (options.baseUrl && isAtLeast(version, "7.0")) {
    const paths = isRecord(options.paths) ? options.paths : {};
    // The targets of paths are tried first, and baseUrl only after them.
    options.paths = { ...paths, "*": unique([paths["*"] ?? [], `${options.baseUrl}/*`].flat()) };
    delete options.baseUrl;
    changes.push("baseUrl became an entry in paths");
  }
  if (options.paths && !isAtLeast(version, "4.1")) options.baseUrl ??= toPosix(folder);
  if (given.rewriteRelativeImportExtensions) options.allowImportingTsExtensions = true;
  return { options: { ...options, noEmit: true }, changes };
}

const DEPRECATION_CODES = [5101, 5107];

const quotedIn = (message: string): string[] =>
  [...message.matchAll(/'(?:--)?([^'=]+)[^']*'/g)].map(([, word]) => word as string);

/** The options with one refusal dealt with, or `undefined` if it names nothing that can be changed. */
export function yieldTo(
  refusal: { code: number; message: string },
  { options, changes }: FittedOptions,
  version: string,
): FittedOptions | undefined {
  const quoted = quotedIn(refusal.message);
  const name = quoted.find((word) => word in options && word !== "noEmit");
  const ignoreDeprecations = isAtLeast(version, "6.0") ? "6.0" : "5.0";
  if (DEPRECATION_CODES.includes(refusal.code) && options.ignoreDeprecations !== ignoreDeprecations) {
    return {
      options: { ...options, ignoreDeprecations },
      changes: [...changes, `the deprecated ${name ?? "options"} needed ignoreDeprecations`],
    };
  }
  // This refusal lists the entries that the compiler knows.
  const libraries = name === "lib" && Array.isArray(options.lib) ? options.lib : [];
  const unknown = libraries.filter((entry) => !quoted.includes(String(entry).toLowerCase()));
  if (refusal.code === 6046 && unknown.length > 0) {
    return {
      options: { ...options, lib: libraries.filter((entry) => !unknown.includes(entry)) },
      changes: [...changes, `${unknown.join(", ")} was dropped from lib`],
    };
  }
  const types = Array.isArray(options.types) ? options.types : [];
  const missing = quoted.find((word) => types.includes(word));
  if (missing) {
    return {
      options: { ...options, types: types.filter((entry) => entry !== missing) },
      changes: [...changes, `"${missing}" was not found and was dropped from types`],
    };
  }
  if (!name) return undefined;
  const { [name]: _dropped, ...rest } = options;
  return { options: rest, changes: [...changes, `${name} was dropped`] };
}

const UNCLEAR_ROOT_DIR = 5011;
const NON_RELATIVE_PATHS = 5090;
/** These name a file or a package, which may be spelled like an option. */
const NOT_ABOUT_AN_OPTION = [2688, 6053, 6059];

/** What takes the place of a refused option. `undefined` in `changes` takes an option away. */
export interface Replacement {
  option: string;
  changes: CompilerOptions;
}

/** For the tsconfig in `folder`, with all of its options. `undefined` where the error is not about one of them. */
export function replacementFor(
  refusal: { code: number; message: string },
  given: CompilerOptions,
  compiler: { version: string; libraries: string[] },
  folder: string,
): Replacement | undefined {
  const quoted = quotedIn(refusal.message);
  if (refusal.code === UNCLEAR_ROOT_DIR) {
    const [, sources = "."] = /' is '(.*?)'\. /.exec(refusal.message) ?? [];
    return { option: "rootDir", changes: { rootDir: toPosix(path.resolve(folder, sources)) } };
  }
  if (NOT_ABOUT_AN_OPTION.includes(refusal.code)) return undefined;
  const option =
    refusal.code === NON_RELATIVE_PATHS ? "paths" : quoted.find((word) => word in given && word !== "noEmit");
  if (!option) return undefined;

  const nearest = fitOptions(given, compiler, folder, true).options;
  const isDeprecated = DEPRECATION_CODES.includes(refusal.code);
  if (!isDeprecated && given.baseUrl && !nearest.baseUrl && ["baseUrl", "paths"].includes(option))
    return { option, changes: { baseUrl: undefined, paths: nearest.paths } };
  if (!isDeprecated && option in nearest && !isDeepStrictEqual(nearest[option], given[option]))
    return { option, changes: { [option]: nearest[option] } };

  const yielded = yieldTo(refusal, { options: given, changes: [] }, compiler.version)?.options;
  if (!yielded) return undefined;
  const changed = Object.keys({ ...given, ...yielded }).filter((name) => yielded[name] !== given[name]);
  return { option, changes: Object.fromEntries(changed.map((name) => [name, yielded[name]])) };
}

/** Where one of these has to be replaced, the JavaScript that the compiler writes is no longer the same. */
export const SHAPES_JAVASCRIPT: string[] = [
  "target",
  "module",
  "outFile",
  "out",
  "esModuleInterop",
  "alwaysStrict",
  "noImplicitUseStrict",
  "importsNotUsedAsValues",
  "preserveValueImports",
];

export const writesJavaScript = ({ noEmit, emitDeclarationOnly }: CompilerOptions): boolean =>
  !noEmit && !emitDeclarationOnly;

/** An option that a tsconfig leaves out, with the value that gives it the meaning that it had before. */
export interface EarlierDefault {
  name: string;
  value: unknown;
  /** What is different now. */
  description: string;
  /** The value is deprecated in 6.0 and refused by 7, so it only serves to find a cause. */
  isGone?: boolean;
}

const TARGET_OF_MODULE: Record<string, string> = {
  node16: "es2022",
  node18: "es2022",
  node20: "es2023",
  nodenext: "esnext",
};

/**
 * The defaults that differ between two versions, for a project with these options. `types` comes first. `sourceFolder`
 * holds all of its sources, where some lie outside the tsconfig's folder.
 */
export function earlierDefaults(
  given: CompilerOptions,
  from: string,
  to: string,
  sourceFolder?: string,
): EarlierDefault[] {
  const brings = (version: string): boolean => !isAtLeast(from, version) && isAtLeast(to, version);
  const target = String(given.target ?? TARGET_OF_MODULE[String(given.module)] ?? "es5");
  const module = String(given.module ?? (/^es[35]$/.test(target) ? "commonjs" : "es2015"));
  const isForNode = /^(?:node|preserve)/.test(module);
  const defaults: EarlierDefault[] = [];
  const add = (name: string, value: unknown, description: string, isGone = false): void => {
    if (given[name] === undefined) defaults.push({ name, value, description, isGone });
  };

  if (brings("6.0")) {
    add("types", ["*"], "@types packages are no longer loaded by default");
    add("strict", false, "strict is now on by default");
    add("noUncheckedSideEffectImports", false, "side-effect imports are now checked");
    add("libReplacement", true, "@typescript/lib-* packages are no longer used by default");
    if (sourceFolder && !given.composite)
      add("rootDir", sourceFolder, "rootDir is now the tsconfig's folder by default");
    // No compiler from 6.0 on takes es5 without complaint.
    add("target", nearestValue("target", target, "7.0"), "target is now the newest standard by default");
    add("module", module, "module has a new default");
    if (!isForNode) add("esModuleInterop", false, "esModuleInterop is now always on", true);
    if (!given.strict) add("alwaysStrict", false, "every file is now in strict mode", true);
  }
  // The default follows the target, and es5 has to be replaced.
  if (!brings("6.0") && brings("7.0") && /^es[35]$/.test(String(given.target)))
    add("module", "commonjs", "module has a new default");
  const isNamed = given.moduleResolution !== undefined;
  const ignoredExports = isNamed ? String(given.moduleResolution) in (REMOVED_IN_7.moduleresolution ?? {}) : !isForNode;
  if (ignoredExports && brings(isNamed ? "7.0" : "6.0"))
    add("resolvePackageJsonExports", false, 'the "exports" of packages now limit what can be imported');
  if (brings("7.0")) add("checkers", 1, "the files are now shared among several checkers");
  return defaults;
}
