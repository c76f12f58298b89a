// The files that decide what a package manager installs.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { readManifest } from "../../support/manifests.js";
import { isFile, statOf } from "../../support/paths.js";
import { DEPENDENCY_GROUPS, rangesIn } from "../packages.js";
import type { PackageManager } from "./package-manager.js";

export const SETTINGS_FILES: string[] = [
  ".npmrc",
  ".yarnrc",
  ".yarnrc.yml",
  ".env.yarn",
  "pnpm-workspace.yaml",
  ".pnpmfile.cjs",
  ".pnpmfile.mjs",
  "bunfig.toml",
];

/** The other fields, such as `scripts` and `version`, change often and change nothing in node_modules. */
const MANIFEST_FIELDS = [
  ...DEPENDENCY_GROUPS,
  "name",
  "peerDependencies",
  "peerDependenciesMeta",
  "dependenciesMeta",
  "workspaces",
  "overrides",
  "resolutions",
  "patchedDependencies",
  "installConfig",
  "catalog",
  "catalogs",
  "pnpm",
];

function filesUnder(location: string): string[] {
  if (!statOf(location)?.isDirectory()) return [location];
  const ignore = ["**/node_modules/**", "**/.git/**"];
  return globSync("**", { cwd: location, absolute: true, dot: true, ignore, followSymbolicLinks: false }).sort();
}

/** The folders and archives in the project that are installed as copies, and not as links. */
function copiedPackages({ kind, root, lockfile }: PackageManager, packageFolders: string[]): string[] {
  const locked = (lockfile && readTextIfAny(path.join(root, lockfile))) ?? "";
  const lockedPaths = (pattern: RegExp): string[] =>
    [...locked.matchAll(pattern)].map((match) => path.resolve(root, match[1] as string));
  if (kind === "npm") return lockedPaths(/"resolved": "file:(.+)"/g);
  if (kind === "pnpm" && lockfile) return lockedPaths(/resolution: \{.*(?:directory: |tarball: file:)([^,}]+)/g);
  return packageFolders.flatMap((folder) =>
    rangesIn(folder, ...DEPENDENCY_GROUPS, "resolutions")
      .filter(([, spec]) => /^(?:file:|\.\.?\/)/.test(spec))
      .map(([, spec]) => path.resolve(folder, spec.replace(/^file:/, ""))),
  );
}

/** Those besides the manifests of `packageFolders`, which are the root and the packages in it. */
export function installFiles(manager: PackageManager, packageFolders: string[]): string[] {
  const { root, lockfile } = manager;
  const inRoot = [...(lockfile ? [lockfile] : []), ...SETTINGS_FILES, "patches", ".yarn/patches"];
  const locations = [...inRoot.map((name) => path.join(root, name)), ...copiedPackages(manager, packageFolders)];
  return unique(locations.flatMap(filesUnder)).filter(isFile);
}

/** Two projects with the same digest get the same packages, wherever each of them lies. */
export function installDigest(manager: PackageManager, packageFolders: string[]): string {
  const hash = createHash("sha256").update(`${manager.kind} ${process.platform} ${process.arch}`);
  const add = (file: string, content: string): void => {
    hash.update(`\0${path.relative(manager.root, file)}\0${content}`);
  };
  for (const folder of packageFolders) {
    const manifest = readManifest(folder);
    add(folder, JSON.stringify(MANIFEST_FIELDS.map((field) => manifest[field])));
  }
  for (const file of installFiles(manager, packageFolders)) {
    // Git may have changed the line endings, and CI often adds a login to .npmrc.
    const text = readFileSync(file, "latin1").replaceAll("\r\n", "\n");
    const content = path.basename(file) === ".npmrc" ? text.replace(/^\/\/.*\n?/gm, "").trim() : text;
    if (content !== "") add(file, content);
  }
  return hash.digest("hex").slice(0, 24);
}
