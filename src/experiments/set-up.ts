// The set-up in which another release of a package takes the place of the installed one.

import satisfies from "semver/functions/satisfies.js";
import type { Releases } from "../project/cache/releases.js";
import type { Dependency, InstalledPackage } from "../project/packages.js";
import { installedAs, isFromRegistry, rangesIn } from "../project/packages.js";
import { uniqueBy } from "../support/collections.js";
import type { SetUp } from "./line.js";

/**
 * Puts a fetched release in the place of an installed one. As after a real install, it shares with the project each
 * dependency whose installed version it accepts, and has its own of the others.
 */
export function mountsFor(installed: InstalledPackage, release: string): Record<string, string> {
  const mounts = { [installed.folder]: release };
  const sources = new Set([release]);
  for (const source of sources) {
    for (const [key, range] of rangesIn(source, "dependencies")) {
      const shared = installedAs(key, installed.folder);
      const isReplaced = shared?.folder.startsWith(`${installed.folder}/`);
      if (shared && !isReplaced && satisfies(shared.version, range, { includePrerelease: true })) continue;
      const own = installedAs(key, source);
      if (!own) continue;
      sources.add(own.folder);
      // One that lies inside its dependent comes with that.
      if (!own.folder.startsWith(`${source}/`)) mounts[`${installed.folder}/node_modules/${key}`] = own.folder;
    }
  }
  return mounts;
}

/** Packages of one scope that are installed at one version are released together, and have to be upgraded together. */
export function familyOf(installed: InstalledPackage, dependencies: Dependency[]): InstalledPackage[] {
  const scope = /^@(?!types\/)[^/]+\//.exec(installed.name)?.[0];
  const isKin = ({ name, version, spec }: Dependency): boolean =>
    scope !== undefined && name.startsWith(scope) && version === installed.version && isFromRegistry(spec);
  return uniqueBy([installed, ...dependencies.filter(isKin)], ({ folder }) => folder);
}

export interface Upgrade {
  setUp: SetUp;
  /** Each package that changes, with the folder of its release. */
  members: { installed: InstalledPackage; release: string }[];
}

/** The first of the family is the one asked for. Rejects with a `CompilerError` where its release cannot be had. */
export async function upgradeTo(releases: Releases, family: InstalledPackage[], version: string): Promise<Upgrade> {
  const found = await Promise.all(
    family.map(async (installed, at) => {
      if (at > 0 && !(await releases.of(installed.name, installed.version)).versions.includes(version)) return [];
      return { installed, release: await releases.folderOf(installed.name, version) };
    }),
  );
  const members = found.flat();
  return {
    members,
    setUp: { packages: Object.assign({}, ...members.map(({ installed, release }) => mountsFor(installed, release))) },
  };
}
