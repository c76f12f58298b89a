// Has a copy ask for the releases that `--with` names.

import { rmSync } from "node:fs";
import path from "node:path";
import validVersion from "semver/functions/valid.js";
import { groupBy } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { writeText } from "../../support/files.js";
import { displayPath, findUp, isInside, toPosix } from "../../support/paths.js";
import type { Releases } from "../cache/releases.js";
import { setField, type Texts } from "../manifest-edits.js";
import { lockedReleases } from "../package-managers/lockfile.js";
import { packageManagerOf } from "../package-managers/package-manager.js";
import { setDependency, setOverride } from "../package-managers/version-edits.js";
import { DEPENDENCY_GROUPS, installedAs, rangesIn } from "../packages.js";
import type { ProjectCopy } from "./project-copy.js";

export interface WantedRelease {
  /** The name that it is imported by. */
  name: string;
  /** What package.json is to say of it. */
  spec: string;
  asGiven: string;
}

/** A range or a tag becomes a version, so that a cached install is never taken for a newer release. */
export async function releaseNamed(asGiven: string, cwd: string, releases: Releases): Promise<WantedRelease> {
  const [, name, spec = "latest"] = /^((?:@[\w.~-]+\/)?\w[\w.~-]*)(?:@(.+))?$/.exec(asGiven) ?? [];
  if (!name) throw new UserError(`--with ${asGiven}: give a package and a version, such as zod@4.`);
  if (/^(?:file:|\.\.?[\\/]|\/)/.test(spec))
    return { name, asGiven, spec: `file:${toPosix(path.resolve(cwd, spec.replace(/^file:/, "")))}` };
  if (/[:/]/.test(spec)) return { name, asGiven, spec };
  return { name, asGiven, spec: await releases.versionFor(name, spec, `--with ${asGiven}`) };
}

/** For one lockfile. `folder` is that of a project which belongs to it. */
function addEdit(texts: Texts, copy: ProjectCopy, folder: string, { name, spec, asGiven }: WantedRelease): void {
  const manifest = findUp(folder, "package.json");
  if (!manifest || !isInside(manifest, copy.root))
    throw new UserError(
      `--with ${asGiven}: there is no package.json in ${displayPath(copy.originalOf(folder))} or above it.`,
    );
  const manager = packageManagerOf(folder, copy.root);
  const users = copy.packageFolders
    .filter((each) => packageManagerOf(each, copy.root).root === manager.root)
    .filter((each) => rangesIn(each, ...DEPENDENCY_GROUPS).some(([key]) => key === name));
  for (const user of users)
    setDependency(texts, manager, { key: name, name, manifest: `${user}/package.json` }, () => spec);
  if (users.length > 0) return;
  // It is new, or only other packages depend on it.
  if (lockedReleases(manager).has(name)) setOverride(texts, manager, name, name, spec);
  else setField(texts, toPosix(manifest), ["devDependencies", name], spec);
}

/** `folders` are the copy's, one for each project. They may belong to several lockfiles. */
export function askForReleases(copy: ProjectCopy, folders: string[], releases: WantedRelease[]): void {
  const texts: Texts = {};
  for (const [folder] of groupBy(folders, (each) => packageManagerOf(each, copy.root).root).values()) {
    for (const release of releases) addEdit(texts, copy, folder as string, release);
  }
  for (const [file, text] of Object.entries(texts)) {
    // The file may be a link that leads out of the copy.
    rmSync(file, { force: true });
    writeText(file, text);
  }
}

/** Comparing the project with itself would pass, and say nothing of the release. */
export function requireInstalled(folders: string[], releases: WantedRelease[]): void {
  for (const { name, spec } of releases.filter((release) => validVersion(release.spec))) {
    const found = folders.flatMap((folder) => installedAs(name, folder)?.version ?? []);
    if (found.length === 0 || found.includes(spec)) continue;
    throw new UserError(
      `--with ${name}@${spec}: the install still gives ${found[0]}. Look for an override that holds it there.`,
    );
  }
}
