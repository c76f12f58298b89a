// The packages that a project has installed, and how it came by each.

import { realpathSync } from "node:fs";
import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import { isRecord, unique, uniqueBy } from "../support/collections.js";
import { findPackage, readManifest } from "../support/manifests.js";
import { ancestors, isLibraryFile, packageFolderOf, shortPath, toPosix } from "../support/paths.js";

export interface InstalledPackage {
  /** As it is published. */
  name: string;
  version: string;
  folder: string;
}

/** A package that the user's own package.json asks for. */
export interface Dependency extends InstalledPackage {
  /** The name that it is imported by, which an alias makes another. */
  key: string;
  spec: string;
  manifest: string;
  group: string;
}

export const DEPENDENCY_GROUPS: string[] = ["dependencies", "devDependencies", "optionalDependencies"];

export function packageOf(file: string): InstalledPackage | undefined {
  const folder = isLibraryFile(file) ? undefined : packageFolderOf(file);
  if (folder === undefined) return undefined;
  const { name = shortPath(folder), version = "" } = readManifest(folder);
  return { name: String(name), version: String(version), folder };
}

/** Those that hold any of some files. */
export function packagesAmong(files: string[]): InstalledPackage[] {
  const folders = unique(files.flatMap((file) => packageFolderOf(file) ?? []));
  return folders.flatMap((folder) => packageOf(`${folder}/package.json`) ?? []);
}

export const nameAndVersion = ({ name, version }: Omit<InstalledPackage, "folder">): string =>
  `${name} ${version}`.trim();

export function rangesIn(folder: string, ...groups: string[]): [key: string, spec: string][] {
  const manifest = readManifest(folder);
  return groups.flatMap((group) => {
    const ranges = manifest[group];
    return Object.entries(isRecord(ranges) ? ranges : {}).map(([key, spec]): [string, string] => [key, String(spec)]);
  });
}

/** What an import of `key` finds from a folder. A workspace's own package is none. */
export function installedAs(key: string, from: string): InstalledPackage | undefined {
  const found = findPackage(key, from);
  return found === undefined ? undefined : packageOf(toPosix(realpathSync(found)));
}

/** Those of each package.json above a file, the nearest first. */
export function dependenciesAbove(file: string): Dependency[] {
  const all = [...ancestors(path.dirname(file))].flatMap((folder) =>
    DEPENDENCY_GROUPS.flatMap((group) =>
      rangesIn(folder, group).flatMap(([key, spec]) => {
        const installed = installedAs(key, folder);
        return installed
          ? { ...installed, key, spec, group, manifest: toPosix(path.join(folder, "package.json")) }
          : [];
      }),
    ),
  );
  return uniqueBy(all, ({ key }) => key);
}

/** A link, a folder, an archive or a git repository has no releases to try. */
export function isFromRegistry(spec: string): boolean {
  return /^(?:npm|catalog):/.test(spec) || !/[:/\\]|\.tgz$/.test(spec);
}

/** Whether a package needs another, directly or not. */
export function bringsIn(dependent: InstalledPackage, wanted: InstalledPackage): boolean {
  const folders = new Set([dependent.folder]);
  for (const folder of folders) {
    if (folder === wanted.folder) return true;
    for (const [key] of rangesIn(folder, "dependencies")) folders.add(installedAs(key, folder)?.folder ?? folder);
  }
  return false;
}

/** Those of some packages whose ranges do not take a release, each with its range. */
export function refusersOf(
  { name, version }: Omit<InstalledPackage, "folder">,
  dependents: InstalledPackage[],
  ...groups: string[]
): string[] {
  return dependents.flatMap((dependent) =>
    rangesIn(dependent.folder, ...groups)
      .filter(([key, spec]) => key === name || spec.startsWith(`npm:${name}@`))
      .map(([, spec]) => spec.replace(`npm:${name}@`, ""))
      .filter((range) => !satisfies(version, range, { includePrerelease: true }))
      .slice(0, 1)
      .map((range) => `${dependent.name} (${range})`),
  );
}
