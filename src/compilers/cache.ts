import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import validVersion from "semver/functions/valid.js";
import { causeOf, UserError } from "../support/errors.js";
import { entriesOf, statOf } from "../support/paths.js";
import { compareVersions } from "../support/versions.js";
import { bytecodeFolder, cacheFolder } from "./cache-folder.js";
import { type Compiler, CompilerError, compilerAt, compilersAmong } from "./installed.js";
import { installTypeScript, type NpmContext } from "./npm.js";

const PREFIX = "typescript-";
const STAGING_PREFIX = ".installing-";
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

function packageIn(entry: string): string {
  return path.join(entry, "node_modules", "typescript");
}

function entriesNamed(isWanted: (name: string) => boolean): string[] {
  return entriesOf(cacheFolder())
    .filter(isWanted)
    .map((name) => path.join(cacheFolder(), name));
}

const isCompilerEntry = (name: string): boolean => name.startsWith(PREFIX) && !!validVersion(name.slice(PREFIX.length));
const isStagingEntry = (name: string): boolean => name.startsWith(STAGING_PREFIX);

function remove(entry: string): void {
  rmSync(entry, { recursive: true, force: true, maxRetries: 3 });
}

/** Moves an entry out of use at once, as deleting takes a while. */
function discard(entry: string): void {
  const bin = mkdtempSync(path.join(cacheFolder(), STAGING_PREFIX));
  if (statOf(entry)) renameSync(entry, path.join(bin, "discarded"));
  remove(bin);
}

/** Oldest first. */
export function cachedCompilers(): Compiler[] {
  const compilers = compilersAmong(entriesNamed(isCompilerEntry).map(packageIn));
  return compilers.sort((a, b) => compareVersions(a.version, b.version));
}

/** Removes only what recurse-bench put there: the folder may have been set to one that holds more. */
export function clearCache(): void {
  try {
    for (const entry of entriesNamed(isCompilerEntry)) discard(entry);
    for (const entry of [...entriesNamed(isStagingEntry), bytecodeFolder()]) remove(entry);
  } catch (error) {
    throw new UserError(`${cacheFolder()}: cannot clear it: ${causeOf(error)}`);
  }
}

/** Installs under another name and then renames, so an entry is whole or absent whatever else happens. */
export async function installIntoCache(version: string, context: NpmContext): Promise<Compiler> {
  const entry = path.join(cacheFolder(), PREFIX + version);
  const isUsable = (folder: string): boolean => compilersAmong([packageIn(folder)])[0]?.version === version;
  let staging: string | undefined;
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    for (const old of entriesNamed(isStagingEntry)) {
      if (Date.now() - (statOf(old)?.mtimeMs ?? 0) > ABANDONED_AFTER_MS) remove(old);
    }
    staging = mkdtempSync(path.join(cacheFolder(), STAGING_PREFIX));
    await installTypeScript(version, staging, context);
    if (!isUsable(staging)) throw new CompilerError("the package is not a compiler that runs on this platform");
    if (statOf(entry) && !isUsable(entry)) discard(entry);
    try {
      renameSync(staging, entry);
    } catch (error) {
      // Another run may have been quicker.
      if (!isUsable(entry)) throw error;
    }
    return compilerAt(packageIn(entry));
  } catch (error) {
    context.signal?.throwIfAborted();
    const cause = error instanceof CompilerError ? error.message : `${cacheFolder()}: ${causeOf(error)}`;
    throw new CompilerError(`TypeScript ${version} cannot be installed: ${cause}`);
  } finally {
    if (staging) remove(staging);
  }
}
