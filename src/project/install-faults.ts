// The ways in which what is installed can be other than what a CI job would install.

import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { getOrCreate } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { readManifest } from "../support/manifests.js";
import { isFile, isInside, portablePath } from "../support/paths.js";
import { lockedReleases } from "./package-managers/lockfile.js";
import type { PackageManager } from "./package-managers/package-manager.js";
import { packageManagerOf } from "./package-managers/package-manager.js";
import type { InstalledPackage } from "./packages.js";
import { dependenciesAbove, nameAndVersion } from "./packages.js";

/** Something that keeps a check from seeing what it should. */
export interface Obstacle {
  /** A clause. */
  reason: string;
  /** A sentence. */
  remedy: string;
}

/** A package may ship others inside it, which no lockfile need list. */
const INSTALLED_BY_MANAGER =
  /^(?!\.\.)(?:(?!node_modules\/).)*node_modules\/(?:\.pnpm\/[^/]+\/node_modules\/)?(?:@[^/]+\/)?[^/]+$/;

function hasOverride({ root }: PackageManager, name: string): boolean {
  const { overrides, resolutions, pnpm } = readManifest(root);
  const text = JSON.stringify([overrides, resolutions, pnpm, readTextIfAny(path.join(root, "pnpm-workspace.yaml"))]);
  return text.includes(name);
}

/** Remembers each lockfile that it has read. */
export class InstallFaults {
  readonly #locked = new Map<string, Map<string, string[]>>();

  /** `read` are the packages that matter to the project of that tsconfig. */
  of(tsconfig: string, read: InstalledPackage[]): Obstacle | undefined {
    const manager = packageManagerOf(path.dirname(tsconfig));
    if ([".pnp.cjs", ".pnp.js"].some((name) => isFile(path.join(manager.root, name))))
      return {
        reason: "Yarn's Plug'n'Play keeps the packages in archives, which the compiler cannot read here",
        remedy: "Put `nodeLinker: node-modules` in .yarnrc.yml, and run `yarn install`.",
      };
    const reason = this.#staleAmong(read, manager) ?? outOfRangeAmong(read, manager, tsconfig);
    return reason === undefined ? undefined : { reason, remedy: `Run \`${manager.name} install\`, and try again.` };
  }

  #staleAmong(read: InstalledPackage[], manager: PackageManager): string | undefined {
    const locked = getOrCreate(this.#locked, manager.root, () => lockedReleases(manager));
    const stale = read.find(
      ({ name, version, folder }) =>
        version !== "" &&
        INSTALLED_BY_MANAGER.test(portablePath(folder, manager.root)) &&
        locked.get(name)?.includes(version) === false,
    );
    return stale && `${nameAndVersion(stale)} is installed, which is not what ${manager.lockfile} gives`;
  }
}

function outOfRangeAmong(read: InstalledPackage[], manager: PackageManager, tsconfig: string): string | undefined {
  const folders = new Set(read.map(({ folder }) => folder));
  const stale = dependenciesAbove(tsconfig).find(
    ({ name, version, folder, spec, manifest }) =>
      folders.has(folder) &&
      isInside(manifest, manager.root) &&
      validRange(spec) !== null &&
      !satisfies(version, spec, { includePrerelease: true }) &&
      !hasOverride(manager, name),
  );
  return stale && `${nameAndVersion(stale)} is installed, and package.json asks for ${stale.spec}`;
}
