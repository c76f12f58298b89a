import { lstatSync, readdirSync, type Stats, statSync } from "node:fs";
import path from "node:path";

const SCRIPT_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;

/** Compilers spell paths with forward slashes on every platform. */
export function toPosix(file: string, separator: string = path.sep): string {
  return file.split(separator).join("/");
}

/** A path as messages show it: from the working folder where it lies inside. */
export function displayPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith("..") || path.isAbsolute(relative) ? file : toPosix(relative) || ".";
}

/** A path as saved files hold it, the same on every machine. */
export function portablePath(file: string, from: string): string {
  return toPosix(path.relative(from, file));
}

/** The folder and each one above it, nearest first. */
export function* ancestors(folder: string): Generator<string> {
  for (let current = path.resolve(folder); ; current = path.dirname(current)) {
    yield current;
    if (current === path.dirname(current)) return;
  }
}

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Of a symbolic link itself. */
export function linkStatOf(file: string): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

/** The names in a folder; none if it cannot be read. */
export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export function findUp(folder: string, name: string): string | undefined {
  return [...ancestors(folder)].map((ancestor) => path.join(ancestor, name)).find(isFile);
}

/** TypeScript or JavaScript. */
export function isScript(file: string): boolean {
  return SCRIPT_EXTENSION.test(file);
}

export function isJavaScript(file: string): boolean {
  return /\.[cm]?jsx?$/.test(file);
}

export function withoutScriptExtension(file: string): string {
  return file.replace(SCRIPT_EXTENSION, "");
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

export const isBuildInfo = (file: string): boolean => file.endsWith(".tsbuildinfo");

const LIBRARY_NAME = /(?:^|\/)lib\.(?:(?:es\d+|esnext|dom|webworker|scripthost|decorators)(?:\.\w+)*\.)?d\.ts$/;
const COMPILER_FILES = ["typescript.js", "tsc.js", "tsc", "tsc.exe", "tsgo", "tsgo.exe"];

/**
 * One of a compiler's own libraries, such as `lib.es5.d.ts`. A user's file may have such a name too, so it has to lie
 * beside a compiler. A report gives a library by its name alone.
 */
export function isLibraryFile(file: string): boolean {
  if (!LIBRARY_NAME.test(file)) return false;
  if (!file.includes("/") || file.startsWith("bundled:")) return true;
  const folder = path.dirname(file);
  return path.isAbsolute(folder) && COMPILER_FILES.some((name) => isFile(path.join(folder, name)));
}

/** Takes forward slashes. */
export function isInPackage(file: string): boolean {
  return file.includes("/node_modules/");
}

export function isRelativeSpecifier(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier);
}

/** Every compiler finds `a.ts` or `a.d.ts` when given `a.js`, and few accept `a.ts`. */
export function withImportExtension(file: string): string {
  return file.replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
}

/** The specifier by which a module in `folder` imports `file`. */
export function importSpecifier(folder: string, file: string, platform: path.PlatformPath = path): string {
  const relative = platform.relative(folder, file);
  const specifier = withImportExtension(toPosix(relative, platform.sep));
  return isRelativeSpecifier(specifier) || platform.isAbsolute(relative) ? specifier : `./${specifier}`;
}

/** A package's file goes by the package's name, wherever the package manager has put it. Takes forward slashes. */
export function shortPath(file: string): string {
  return file.replace(/^(?:.*\/)?node_modules\//, "");
}

/** The installed package that holds a file. Takes forward slashes. */
export function packageFolderOf(file: string): string | undefined {
  return /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0];
}

/** A folder counts as inside itself. */
export function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** Every folder that holds one of some files, however deep. */
export function foldersHolding(files: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files) {
    for (let folder = path.posix.dirname(file); !folders.has(folder); folder = path.posix.dirname(folder))
      folders.add(folder);
  }
  return folders;
}
