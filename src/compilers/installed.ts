import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import validVersion from "semver/functions/valid.js";
import { isRecord } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { readTextIfAny } from "../support/files.js";
import { OLDEST_COMPILER } from "../support/limits.js";
import { ancestors, displayPath, entriesOf, isFile } from "../support/paths.js";
import { isAtLeast } from "../support/versions.js";

/** A `typescript` package on disk. */
export interface Compiler {
  version: string;
  /** A `--ts` value that names it, where it was asked for by one. */
  spec?: string;
  folder: string;
  /** The native executable. A classic compiler has none. */
  executable?: string;
  /** The names that its `lib` option takes. */
  libraries: string[];
}

/** A compiler that cannot be had or cannot be run. */
export class CompilerError extends UserError {}

export const OWN_FOLDER: string = fileURLToPath(new URL("../..", import.meta.url));

export function readManifest(folder: string): Record<string, unknown> {
  try {
    const manifest: unknown = JSON.parse(readTextIfAny(path.join(folder, "package.json")) ?? "{}");
    return isRecord(manifest) ? manifest : {};
  } catch {
    return {};
  }
}

export function findPackage(name: string, from: string): string | undefined {
  return [...ancestors(from)]
    .map((folder) => path.join(folder, "node_modules", name))
    .find((folder) => isFile(path.join(folder, "package.json")));
}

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
      "Install again with optional dependencies.",
  );
}

export function compilerAt(location: string): Compiler {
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
  if (!folder) throw new CompilerError("The bundled typescript package is missing. Install recurse-bench again.");
  return compilerAt(folder);
}

/** The project's own `typescript`, else the bundled one. */
export function defaultCompiler(cwd: string): Compiler {
  const folder = findPackage("typescript", cwd);
  return folder ? compilerAt(folder) : bundledCompiler();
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

/** `typescript` and its aliases, in the project and beside recurse-bench. */
export function installedCompilers(cwd: string): Compiler[] {
  const folders = [...ancestors(cwd), ...ancestors(OWN_FOLDER)].flatMap((ancestor) => {
    const modules = path.join(ancestor, "node_modules");
    return entriesOf(modules)
      .filter((name) => /^(?:typescript|ts)/.test(name))
      .map((name) => path.join(modules, name));
  });
  return compilersAmong(folders);
}
