// Says why a file may differ from what it was at a commit. Only git, or a lockfile that git vouches for, ends the doubt.

import { realpathSync } from "node:fs";
import path from "node:path";
import { getOrCreate, isRecord } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { readManifest } from "../support/manifests.js";
import { ancestors, displayPath, packageFolderOf, shortPath, toPosix } from "../support/paths.js";
import type { ChangesSinceCommit } from "./git-changes.js";

const LOCKFILES = ["package-lock.json", "npm-shrinkwrap.json", "yarn.lock", "pnpm-lock.yaml", "bun.lock", "bun.lockb"];

/** These decide which projects there are, what is installed, and where an import leads. */
function isSetUpFile(file: string): boolean {
  const name = path.basename(file);
  if ([...LOCKFILES, "package.json", "pnpm-workspace.yaml"].includes(name)) return true;
  return /^[jt]sconfig.*\.json$/.test(name) || name.endsWith(".patch");
}

const LOCAL_SPEC = /^(?:file:|link:|portal:|workspace:|\.{1,2}\/)/;

/** The names to which a manifest gives a folder or an archive, in its dependencies, overrides or resolutions. */
function localNamesIn(section: unknown): string[] {
  if (!isRecord(section)) return [];
  return Object.entries(section).flatMap(([name, value]) =>
    typeof value === "string" && LOCAL_SPEC.test(value) ? name : localNamesIn(value),
  );
}

const DEPENDENCY_FIELDS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "overrides",
  "resolutions",
  "pnpm",
];

export interface Doubt {
  file: string;
  /** Completes "as …". */
  reason: string;
  /** Git knows what the file was, or that it was not there. */
  isKnownChange: boolean;
}

export class Doubts {
  readonly changes: ChangesSinceCommit;
  /** Why every project may be affected, whichever files its compiler reads now. */
  readonly forEveryProject: string | undefined;
  readonly #byFile = new Map<string, Doubt | undefined>();
  readonly #byPackage = new Map<string, string | undefined>();
  readonly #lockfileTexts = new Map<string, string>();
  #localNames: Set<string> | undefined;

  constructor(changes: ChangesSinceCommit) {
    this.changes = changes;
    this.forEveryProject = reasonForEveryProject(changes);
  }

  /** Those that git knows to have changed come first. */
  among(files: string[]): Doubt[] {
    const doubts = files.flatMap((file) => getOrCreate(this.#byFile, file, () => this.#about(file)) ?? []);
    return doubts.sort((a, b) => Number(b.isKnownChange) - Number(a.isKnownChange));
  }

  #about(file: string): Doubt | undefined {
    const real = realPathIfAny(file);
    // What is not on disk is ours, such as the declarations that a converted component needs.
    if (!real) return undefined;
    const { unchanged, edited, added } = this.changes;
    if (unchanged.has(real)) return undefined;
    const name = displayPath(real);
    // The compiler could not be given the earlier text of a file that it knows by another name.
    const isKnownChange = real === file;
    if (edited.has(real)) return { file, isKnownChange, reason: `${name} has changed` };
    if (added.has(real)) return { file, isKnownChange, reason: `${name} is new` };
    const folder = packageFolderOf(real);
    const reason = folder
      ? getOrCreate(this.#byPackage, folder, () => this.#aboutPackage(folder))
      : `git does not track ${name}`;
    return reason ? { file, isKnownChange: false, reason } : undefined;
  }

  #aboutPackage(folder: string): string | undefined {
    const installedAs = shortPath(folder);
    const { name, version } = readManifest(folder);
    if (this.#isLocal(folder, [installedAs, String(name)]))
      return `${installedAs} is an installed copy of a local package`;
    const lockfiles = this.#lockfilesAbove(folder);
    if (lockfiles.length === 0) return `git tracks no lockfile for the package ${installedAs}`;
    // What a tool has generated in node_modules, such as .prisma/client, is in no lockfile.
    const isListedIn = (text: string): boolean =>
      [name, version].every((part) => typeof part === "string" && text.includes(part));
    return lockfiles.some(isListedIn) ? undefined : `no lockfile lists node_modules/${installedAs}`;
  }

  /** The texts of those that are unchanged. */
  #lockfilesAbove(folder: string): string[] {
    return [...ancestors(folder)]
      .flatMap((ancestor) => LOCKFILES.map((name) => toPosix(path.join(ancestor, name))))
      .filter((file) => this.changes.unchanged.has(file))
      .map((file) => getOrCreate(this.#lockfileTexts, file, () => readTextIfAny(file) ?? ""));
  }

  /** A package manager copies such a package anew at each install, and its lockfile stays the same. */
  #isLocal(folder: string, names: string[]): boolean {
    const isInPnpmStoreAsLocal = /\/\.pnpm\/(?:[^/]*@)?file\+/.test(folder);
    this.#localNames ??= this.#findLocalNames();
    return isInPnpmStoreAsLocal || names.some((name) => this.#localNames?.has(name));
  }

  #findLocalNames(): Set<string> {
    const names = new Set<string>();
    for (const file of this.changes.unchanged) {
      if (!file.endsWith("/package.json")) continue;
      const manifest = readManifest(path.dirname(file));
      if (typeof manifest.name === "string") names.add(manifest.name);
      for (const name of DEPENDENCY_FIELDS.flatMap((field) => localNamesIn(manifest[field]))) names.add(name);
    }
    return names;
  }
}

function realPathIfAny(file: string): string | undefined {
  try {
    return toPosix(realpathSync.native(file));
  } catch {
    return undefined;
  }
}

function reasonForEveryProject({ edited, added, deleted, links }: ChangesSinceCommit): string | undefined {
  const setUp = [...edited.keys(), ...added].find(isSetUpFile);
  if (setUp) return `${displayPath(setUp)} ${added.has(setUp) ? "is new" : "has changed"}`;
  // A compiler lists what it reads now, so it cannot tell who read these.
  if (deleted[0]) return `${displayPath(deleted[0])} was deleted`;
  if (links[0]) return `the link ${displayPath(links[0])} has changed`;
  return undefined;
}
