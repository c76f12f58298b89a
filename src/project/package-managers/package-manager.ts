// Finds out which package manager installs a project.

import path from "node:path";
import { readTextIfAny } from "../../support/files.js";
import { readManifest } from "../../support/manifests.js";
import { ancestors, isFile, toPosix } from "../../support/paths.js";
import { DEPENDENCY_GROUPS, rangesIn } from "../packages.js";

export interface PackageManager {
  /** Its command. */
  name: "npm" | "pnpm" | "yarn" | "bun";
  /** Yarn 1 shares little but its name with Yarn 2 and later, which are all "yarn2". */
  kind: "npm" | "pnpm" | "yarn1" | "yarn2" | "bun";
  /** The folder in which it installs: that of the lockfile, or of the workspace. */
  root: string;
  /** The lockfile's name, if there is one. */
  lockfile?: string;
}

type Name = PackageManager["name"];

/** A stray package-lock.json beside another lockfile is common, so npm's come last. */
export const LOCKFILES: Record<string, Name> = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "npm-shrinkwrap.json": "npm",
  "package-lock.json": "npm",
};

/** What the `packageManager` field of a package.json says. */
export function declaredManager(folder: string): { name: Name; version: string } | undefined {
  const match = /^(npm|pnpm|yarn|bun)@([\d.]+)/.exec(String(readManifest(folder).packageManager));
  return match ? { name: match[1] as Name, version: match[2] as string } : undefined;
}

const has = (folder: string, file: string): boolean => isFile(path.join(folder, file));

const lockfilesIn = (folder: string): string[] => Object.keys(LOCKFILES).filter((file) => has(folder, file));

export const isWorkspace = (folder: string): boolean =>
  has(folder, "pnpm-workspace.yaml") || readManifest(folder).workspaces !== undefined;

/** A package.json that only says `"type": "module"` is no project. */
const hasDependencies = (folder: string): boolean => rangesIn(folder, ...DEPENDENCY_GROUPS).length > 0;

/** `folders` are nearest first. A lockfile above a project is another project's, unless it is a workspace's. */
function rootAmong(folders: string[]): string | undefined {
  const project = folders.find(hasDependencies);
  const isAboveProject = (folder: string): boolean => project !== undefined && folder.length < project.length;
  const candidates = folders.filter((folder) => !isAboveProject(folder) || isWorkspace(folder));
  return (
    candidates.find((folder) => lockfilesIn(folder).length > 0 || has(folder, "pnpm-workspace.yaml")) ??
    candidates.findLast(isWorkspace) ??
    project ??
    candidates.find((folder) => has(folder, "package.json"))
  );
}

function nameAt(root: string): Name {
  const declared = declaredManager(root);
  if (declared) return declared.name;
  if (has(root, "pnpm-workspace.yaml")) return "pnpm";
  const [lockfile] = lockfilesIn(root);
  if (lockfile) return LOCKFILES[lockfile] as Name;
  if (has(root, ".yarnrc.yml") || has(root, ".yarnrc")) return "yarn";
  return has(root, "bunfig.toml") ? "bun" : "npm";
}

function yarnKindAt(root: string): "yarn1" | "yarn2" {
  const declared = declaredManager(root);
  if (declared) return declared.version.startsWith("1.") ? "yarn1" : "yarn2";
  const lockfile = readTextIfAny(path.join(root, "yarn.lock")) ?? "";
  if (lockfile.includes("# yarn lockfile v1")) return "yarn1";
  return /^__metadata:/m.test(lockfile) || has(root, ".yarnrc.yml") ? "yarn2" : "yarn1";
}

/** No folder above `top` is looked at. */
export function packageManagerOf(folder: string, top?: string): PackageManager {
  const folders = [...ancestors(folder)];
  const candidates = top === undefined ? folders : folders.slice(0, folders.indexOf(path.resolve(top)) + 1);
  const root = rootAmong(candidates) ?? path.resolve(folder);
  const name = nameAt(root);
  return {
    name,
    kind: name === "yarn" ? yarnKindAt(root) : name,
    root: toPosix(root),
    lockfile: lockfilesIn(root).find((file) => LOCKFILES[file] === name),
  };
}
