// Releases of packages other than the compiler. They are fetched as compilers are, and never into the project.

import prerelease from "semver/functions/prerelease.js";
import validVersion from "semver/functions/valid.js";
import maxSatisfying from "semver/ranges/max-satisfying.js";
import { getOrCreate } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { compareVersions } from "../../support/versions.js";
import { cachedReleases, releaseInCache } from "./cache.js";
import type { Published } from "./npm.js";
import { RegistryError, viewPackage } from "./npm.js";
import type { StoreContext } from "./store.js";

export interface ReleaseList extends Pick<Published, "times"> {
  /** Oldest first, up to the one that is tagged latest, without prereleases. */
  versions: string[];
  /** Why the registry could not be asked. The versions are then those in the cache. */
  offline?: string;
}

export class Releases {
  readonly #context: StoreContext;
  readonly #lists = new Map<string, Promise<ReleaseList>>();
  readonly #folders = new Map<string, Promise<string>>();

  constructor(context: StoreContext) {
    this.#context = context;
  }

  of(name: string): Promise<ReleaseList> {
    return getOrCreate(this.#lists, name, async () => {
      try {
        const { versions, tags, times } = await viewPackage(name, this.#context);
        const isPastLatest = (version: string): boolean =>
          typeof tags.latest === "string" && compareVersions(version, tags.latest) > 0;
        return {
          times,
          versions: versions.filter((version) => !prerelease(version) && !isPastLatest(version)).sort(compareVersions),
        };
      } catch (error) {
        if (!(error instanceof RegistryError)) throw error;
        return { times: {}, versions: cachedReleases(name).sort(compareVersions), offline: error.message };
      }
    });
  }

  /** The release that a version, a range or "latest" stands for. `subject` starts the message where there is none. */
  async versionFor(name: string, spec: string, subject: string): Promise<string> {
    if (validVersion(spec) === spec) return spec;
    const { versions, offline } = await this.of(name);
    const found = maxSatisfying(versions, spec === "latest" ? "*" : spec);
    if (found) return found;
    if (offline) throw new UserError(`${subject}: the releases of ${name} cannot be listed: ${offline}.`);
    throw new UserError(`${subject}: no such release of ${name} was found.`);
  }

  /** Rejects with a `CompilerError` where it cannot be had. */
  folderOf(name: string, version: string): Promise<string> {
    const announce = (): void => this.#context.onNotice(`Fetching ${name} ${version} into the cache`);
    return getOrCreate(this.#folders, `${name} ${version}`, () =>
      releaseInCache(name, version, this.#context, announce),
    );
  }
}
