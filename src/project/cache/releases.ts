// Releases of packages other than the compiler. They are fetched as compilers are, and never into the project.

import path from "node:path";
import prerelease from "semver/functions/prerelease.js";
import maxSatisfying from "semver/ranges/max-satisfying.js";
import { getOrCreate } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { findUp } from "../../support/paths.js";
import { compareVersions } from "../../support/versions.js";
import { type Published, Registry } from "../package-managers/registry.js";
import { TOO_NEW } from "../package-managers/release-age.js";
import { PackageManagerError } from "../package-managers/run.js";
import { cachedReleases, releaseInCache } from "./entries.js";

export interface ReleaseList extends Published {
  /** Why the registry could not be asked. The versions are then those in the cache. */
  offline?: string;
}

/** The release that a prerelease leads up to. */
const targetOf = (version: string): string => version.split("-")[0] as string;

export class Releases {
  readonly #context: StoreContext;
  readonly #registry: Registry;
  readonly #lists = new Map<string, Promise<ReleaseList>>();
  readonly #deprecations = new Map<string, Promise<boolean>>();
  readonly #folders = new Map<string, Promise<string>>();
  readonly #ofOtherProjects = new Map<string, Releases>();

  constructor(context: StoreContext) {
    this.#context = context;
    this.#registry = new Registry(context);
  }

  /** The releases as the project in a folder gets them. It may have other registries than the working folder. */
  from(folder: string): Releases {
    const cwd = path.dirname(findUp(folder, "package.json") ?? path.join(folder, "package.json"));
    if (cwd === this.#context.cwd) return this;
    return getOrCreate(this.#ofOtherProjects, cwd, () => new Releases({ ...this.#context, cwd }));
  }

  /**
   * Its `versions` are oldest first, up to the one that is tagged latest, and without prereleases. Someone who has a
   * prerelease `installed` also gets the others that lead up to the same release.
   */
  async of(name: string, installed?: string): Promise<ReleaseList> {
    const list = await this.#listOf(name);
    const { latest } = list.tags;
    const awaited = installed && prerelease(installed) ? targetOf(installed) : undefined;
    const isOffered = (version: string): boolean => {
      if (targetOf(version) === awaited) return true;
      const isPastLatest = typeof latest === "string" && compareVersions(version, latest) > 0;
      return !prerelease(version) && !isPastLatest;
    };
    return { ...list, versions: list.versions.filter(isOffered).sort(compareVersions) };
  }

  /** The release that a version, a range or a tag stands for. `subject` starts the message where there is none. */
  async versionFor(name: string, spec: string, subject: string): Promise<string> {
    const { versions: all, tags, tooNew, offline } = await this.#listOf(name);
    const offered = (await this.of(name)).versions;
    const range = spec === "latest" ? "*" : String(Object.hasOwn(tags, spec) ? tags[spec] : spec);
    const found = maxSatisfying(offered, range) ?? maxSatisfying(all, range);
    if (found) return found;
    if (offline) throw new UserError(`${subject}: the releases of ${name} cannot be listed: ${offline}.`);
    const young = maxSatisfying(tooNew, range);
    if (young) throw new UserError(`${subject}: ${name} ${young} is ${TOO_NEW}.`);
    throw new UserError(`${subject}: no such release of ${name} was found.`);
  }

  /** Rejects with a `CompilerError` where the registry cannot be asked. */
  isDeprecated(name: string, version: string): Promise<boolean> {
    return getOrCreate(this.#deprecations, `${name} ${version}`, () => this.#registry.isDeprecated(name, version));
  }

  /** Rejects with a `CompilerError` where it cannot be had. */
  folderOf(name: string, version: string): Promise<string> {
    const announce = (): void => this.#context.onNotice(`Fetching ${name} ${version} into the cache`);
    return getOrCreate(this.#folders, `${name} ${version}`, () =>
      releaseInCache(name, version, this.#registry, announce),
    );
  }

  #listOf(name: string): Promise<ReleaseList> {
    return getOrCreate(this.#lists, name, async () => {
      try {
        return await this.#registry.view(name);
      } catch (error) {
        if (!(error instanceof PackageManagerError)) throw error;
        const versions = cachedReleases(name, this.#registry.key);
        return { versions, tags: {}, times: {}, tooNew: [], offline: error.message };
      }
    });
  }
}

export interface StoreContext {
  cwd: string;
  signal?: AbortSignal;
  onNotice(message: string): void;
}
