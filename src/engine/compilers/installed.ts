import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import validVersion from "semver/functions/valid.js";
import type { Compiler } from "../../model/compiler.js";
import { isRecord } from "../../support/collections.js";
import { OLDEST_COMPILER } from "../../support/defaults.js";
import { CompilerError } from "../../support/errors.js";
import { findPackage, readManifest } from "../../support/manifests.js";
import { ancestors, displayPath, entriesOf, isFile } from "../../support/paths.js";
import { isAtLeast } from "../../support/versions.js";
import { plugAndPlayAdvice } from "./plug-and-play.js";

export const OWN_FOLDER: string = fileURLToPath(new URL("../../..", import.meta.url));

function findExecutable(folder: string, packageName: string, version: string): string {
  const name = `@typescript/${packageName.split("/").at(-1)}-${process.platform}-${process.arch}`;
  const platformFolder = findPackage(name, folder);
  const suffix = process.platform === "win32" ? ".exe" : "";
  const executable =
    platformFolder && readManifest(platformFolder).version === version
      ? ["tsc", "tsgo"].map((command) => path.join(platformFolder, "lib", command + suffix)).find(isFile)
      : undefined;
  if (executable) return realpathSync(executable);
  throw new CompilerError(
    `${displayPath(folder)}: TypeScript ${version} needs ${name} of the same version, which is not installed. ` +
      (plugAndPlayAdvice(folder).trim() || "Install again with optional dependencies."),
  );
}

/** The compiler that a package such as `@typescript/typescript6` only forwards to, and whose version it may not have. */
function wrappedBy(location: string): string | undefined {
  const { dependencies } = readManifest(location);
  const [alias] =
    Object.entries(isRecord(dependencies) ? dependencies : {}).find(([, spec]) =>
      String(spec).startsWith("npm:typescript@"),
    ) ?? [];
  const hasLibraries = isFile(path.join(location, "lib", "lib.d.ts"));
  return alias && !hasLibraries ? findPackage(alias, realpathSync(location)) : undefined;
}

export function compilerAt(given: string): Compiler {
  const location = wrappedBy(given) ?? given;
  const { name, version, exports } = readManifest(location);
  const isClassic = isFile(path.join(location, "lib", "typescript.js"));
  const isNative = isRecord(exports) && isFile(path.join(location, "lib", "getExePath.js"));
  if (typeof version !== "string" || !validVersion(version) || !(isClassic || isNative)) {
    throw new CompilerError(`${displayPath(location)}: not a TypeScript compiler package.`);
  }
  if (!isAtLeast(version, OLDEST_COMPILER)) {
    throw new CompilerError(`${displayPath(location)}: TypeScript ${version} is older than ${OLDEST_COMPILER}.`);
  }
  const folder = realpathSync(location);
  const executable = isClassic ? undefined : findExecutable(folder, String(name), version);
  const libraries = readdirSync(executable ? path.dirname(executable) : path.join(folder, "lib"))
    .map((file) => /^lib\.(.+)\.d\.ts$/.exec(file)?.[1])
    .filter((library) => library !== undefined);
  return { version, folder, executable, libraries };
}

export function bundledCompiler(): Compiler {
  const folder = findPackage("typescript", OWN_FOLDER);
  if (folder) return compilerAt(folder);
  const advice = plugAndPlayAdvice(OWN_FOLDER) || " Install recurse-bench again.";
  throw new CompilerError(`The bundled typescript package cannot be found.${advice}`);
}

/** The usable compilers among some folders. */
export function compilersAmong(folders: string[]): Compiler[] {
  return folders.flatMap((folder) => {
    try {
      return [compilerAt(folder)];
    } catch (error) {
      if (error instanceof CompilerError) return [];
      throw error;
    }
  });
}

/** The names under which a package.json depends on a compiler. */
export function declaredCompilerNames(folder: string): string[] {
  const { dependencies, devDependencies, optionalDependencies } = readManifest(folder);
  const isCompiler = /^(?:npm:)?(?:typescript|@typescript\/(?:native|native-preview|typescript\d+))(?:@|$)/;
  return [dependencies, devDependencies, optionalDependencies]
    .flatMap((group) => Object.entries(isRecord(group) ? group : {}))
    .filter(([name, spec]) => isCompiler.test(name) || isCompiler.test(String(spec)))
    .map(([name]) => name);
}

/** `typescript` and its aliases, in the project and beside recurse-bench. */
export function installedCompilers(cwd: string): Compiler[] {
  const folders = [...ancestors(cwd), ...ancestors(OWN_FOLDER)].flatMap((ancestor) => {
    const modules = path.join(ancestor, "node_modules");
    const scoped = entriesOf(modules)
      .filter((name) => name.startsWith("@"))
      .flatMap((scope) => entriesOf(path.join(modules, scope)).map((name) => `${scope}/${name}`));
    const likely = [...entriesOf(modules), ...scoped].filter((name) =>
      /^@typescript\/|(?:^|\/)(?:typescript|ts)/.test(name),
    );
    return [
      ...likely.map((name) => path.join(modules, name)),
      ...declaredCompilerNames(ancestor).flatMap((name) => findPackage(name, ancestor) ?? []),
    ];
  });
  return compilersAmong(folders);
}
