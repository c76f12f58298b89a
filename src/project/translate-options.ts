// Fits a project's options to one compiler. Those with a near equivalent are translated here; any other that
// the compiler refuses is dropped on its own word.
import { isRecord } from "../support/collections.js";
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
    options.paths = { "*": [`${options.baseUrl}/*`], ...paths };
    delete options.baseUrl;
    changes.push("baseUrl became an entry in paths");
  }
  if (options.paths && !isAtLeast(version, "4.1")) options.baseUrl ??= toPosix(folder);
  if (given.rewriteRelativeImportExtensions) options.allowImportingTsExtensions = true;
  return { options: { ...options, noEmit: true }, changes };
}

const DEPRECATION_CODES = [5101, 5107];

/** The options with one refusal dealt with, or `undefined` if it names nothing that can be changed. */
export function yieldTo(
  refusal: { code: number; message: string },
  { options, changes }: FittedOptions,
  version: string,
): FittedOptions | undefined {
  const quoted = [...refusal.message.matchAll(/'(?:--)?([^'=]+)[^']*'/g)].map(([, word]) => word as string);
  const name = quoted.find((word) => word in options && word !== "noEmit");
  if (DEPRECATION_CODES.includes(refusal.code) && !options.ignoreDeprecations) {
    return {
      options: { ...options, ignoreDeprecations: isAtLeast(version, "6.0") ? "6.0" : "5.0" },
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
