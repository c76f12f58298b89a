import { mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, utimesSync } from "node:fs";
import path from "node:path";
import validVersion from "semver/functions/valid.js";
import { CompilerError, causeOf, UserError } from "../../support/errors.js";
import { readTextIfAny, writeText } from "../../support/files.js";
import { readManifest } from "../../support/manifests.js";
import { entriesOf, statOf, toPosix } from "../../support/paths.js";
import { withoutPasswords } from "../../support/text.js";
import type { Registry } from "../package-managers/registry.js";
import { bytecodeFolder, cacheFolder } from "./folder.js";

export const PREFIX = "typescript-";
const RELEASE_PREFIX = "recurse-bench-package-";
const INSTALL_PREFIX = "recurse-bench-install-";
const COPIES = "recurse-bench-copies";
const STAGING_PREFIX = ".installing-";
/** No install takes this long, so a folder that is still unfinished by then was left by one that died. */
const ABANDONED_AFTER_MS = 60 * 60 * 1000;
/** A copy of a project is in use for as long as a comparison runs. */
const COPY_ABANDONED_AFTER_MS = 24 * ABANDONED_AFTER_MS;
/** Each is a project's whole node_modules. This many serve a few branches of a few projects. */
const MOST_INSTALLS = 6;

export function entriesNamed(isWanted: (name: string) => boolean): string[] {
  return entriesOf(cacheFolder())
    .filter(isWanted)
    .map((name) => path.join(cacheFolder(), name));
}

export const isCompilerEntry = (name: string): boolean =>
  name.startsWith(PREFIX) && !!validVersion(name.slice(PREFIX.length));
const isStagingEntry = (name: string): boolean => name.startsWith(STAGING_PREFIX);
const isInstallEntry = (name: string): boolean => name.startsWith(INSTALL_PREFIX);

const ageOf = (entry: string): number => Date.now() - (statOf(entry)?.mtimeMs ?? 0);

function remove(entry: string): void {
  rmSync(entry, { recursive: true, force: true, maxRetries: 3 });
}

/** Moves an entry out of use at once, as deleting takes a while. */
function discard(entry: string): void {
  const bin = mkdtempSync(path.join(cacheFolder(), STAGING_PREFIX));
  if (statOf(entry)) renameSync(entry, path.join(bin, "discarded"));
  remove(bin);
}

/** Removes only what recurse-bench put there: the folder may have been set to one that holds more. */
export function clearCache(): void {
  try {
    const isOurs = (name: string): boolean =>
      isCompilerEntry(name) || name.startsWith(RELEASE_PREFIX) || isInstallEntry(name) || name === COPIES;
    for (const entry of entriesNamed(isOurs)) discard(entry);
    for (const entry of [...entriesNamed(isStagingEntry), bytecodeFolder()]) remove(entry);
  } catch (error) {
    throw new UserError(`${cacheFolder()}: cannot clear it: ${causeOf(error)}`);
  }
}

/** Where the package managers note what they installed, and from which address. */
const INSTALL_RECORDS = [
  ".package-lock.json",
  ".modules.yaml",
  ".pnpm/lock.yaml",
  ".yarn-integrity",
  ".yarn-state.yml",
];

/** A cache is kept long, and CI may upload it. */
export function removePasswordsIn(modules: string): void {
  for (const file of INSTALL_RECORDS.map((name) => path.join(modules, name))) {
    const text = readTextIfAny(file) ?? "";
    if (withoutPasswords(text) !== text) writeText(file, withoutPasswords(text));
  }
}

/** Installs under another name and then renames, so an entry is whole or absent whatever else happens. */
export async function fillEntry(
  entry: string,
  install: (staging: string) => Promise<void>,
  isUsable: (folder: string) => boolean,
): Promise<void> {
  mkdirSync(cacheFolder(), { recursive: true });
  for (const old of entriesNamed(isStagingEntry)) {
    if (ageOf(old) > ABANDONED_AFTER_MS) remove(old);
  }
  const staging = mkdtempSync(path.join(cacheFolder(), STAGING_PREFIX));
  try {
    await install(staging);
    removePasswordsIn(path.join(staging, "node_modules"));
    if (!isUsable(staging)) throw new CompilerError("the package is not one that can be used on this platform");
    if (statOf(entry) && !isUsable(entry)) discard(entry);
    try {
      renameSync(staging, entry);
    } catch (error) {
      // Another run may have been quicker.
      if (!isUsable(entry)) throw error;
    }
  } finally {
    remove(staging);
  }
}

export function installError(name: string, error: unknown, { signal }: Registry): CompilerError {
  signal?.throwIfAborted();
  const cause = error instanceof CompilerError ? error.message : `${cacheFolder()}: ${causeOf(error)}`;
  return new CompilerError(`${name} cannot be installed: ${cause}`);
}

const releasesOf = (name: string): string => `${RELEASE_PREFIX}${name.replace("/", "+")}@`;

/** One name may be two packages in two registries, so each project's registries have entries of their own. */
const releaseEntryName = (name: string, version: string, registryKey: string): string =>
  releasesOf(name) + (registryKey ? `${version}@${registryKey}` : version);

/** Without a key, those from any registry. */
export function cachedReleases(name: string, registryKey?: string): string[] {
  const entries = entriesOf(cacheFolder()).filter((entry) => entry.startsWith(releasesOf(name)));
  return entries.flatMap((entry) => {
    const [version = "", key = ""] = entry.slice(releasesOf(name).length).split("@");
    return registryKey === undefined || key === registryKey ? version : [];
  });
}

/** The folder of a package's release, with its dependencies beside it. Its peers are for the project to give. */
export async function releaseInCache(
  name: string,
  version: string,
  registry: Registry,
  onInstall: () => void,
): Promise<string> {
  const entry = path.join(cacheFolder(), releaseEntryName(name, version, registry.key));
  const folderIn = (prefix: string): string => path.join(prefix, "node_modules", name);
  const isUsable = (prefix: string): boolean => readManifest(folderIn(prefix)).version === version;
  try {
    if (!isUsable(entry)) {
      onInstall();
      await fillEntry(entry, (staging) => registry.fetch(name, version, staging), isUsable);
    }
    return toPosix(realpathSync(folderIn(entry)));
  } catch (error) {
    throw installError(`${name} ${version}`, error, registry);
  }
}

/** The folder that holds the packages of a project, if `saveInstall` has been given that key. */
export function cachedInstall(key: string): string | undefined {
  const entry = path.join(cacheFolder(), INSTALL_PREFIX + key);
  if (!statOf(entry)) return undefined;
  utimesSync(entry, new Date(), new Date());
  return realpathSync(entry);
}

/** `write` fills a folder that is then renamed to `finalFolder`. Those that were used longest ago make room for it. */
export async function saveInstall(
  key: string,
  write: (folder: string, finalFolder: string) => Promise<void>,
): Promise<void> {
  const entry = path.join(cacheFolder(), INSTALL_PREFIX + key);
  await fillEntry(
    entry,
    (staging) => write(staging, entry),
    (folder) => statOf(folder) !== undefined,
  );
  const newestFirst = entriesNamed(isInstallEntry).sort((a, b) => ageOf(a) - ageOf(b));
  for (const old of newestFirst.slice(MOST_INSTALLS)) discard(old);
}

/** Where copies of projects are made. It is on the disk of the cached packages, so that they can be hard links. */
export function copiesFolder(): string {
  const folder = path.join(cacheFolder(), COPIES);
  mkdirSync(folder, { recursive: true });
  for (const name of entriesOf(folder)) {
    if (ageOf(path.join(folder, name)) > COPY_ABANDONED_AFTER_MS) remove(path.join(folder, name));
  }
  return folder;
}
