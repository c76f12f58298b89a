// The registries of a project. They are asked through its own package manager, so that its logins and rules apply.

import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import validVersion from "semver/functions/valid.js";
import { isRecord } from "../../support/collections.js";
import { readManifest } from "../../support/manifests.js";
import { displayPath, entriesOf } from "../../support/paths.js";
import { type PackageManager, packageManagerOf } from "./package-manager.js";
import { CLIENTS, type RegistryClient, type Scratch } from "./registry-clients.js";
import { majorVersionOf, PackageManagerError } from "./run.js";
import { registriesKey, settingsHiddenFromNpm, writeSettings } from "./settings.js";

export interface Published {
  versions: string[];
  tags: Record<string, unknown>;
  /** When each was published. */
  times: Record<string, unknown>;
  /** Left out of `versions`: the package manager would refuse them as too young. */
  tooNew: string[];
}

interface Choice {
  client: RegistryClient;
  major: number;
}

/** Each method rejects with a `PackageManagerError` where the registry cannot be asked, or refuses. */
export class Registry {
  readonly signal: AbortSignal | undefined;
  readonly #cwd: string;
  readonly #manager: PackageManager;
  #choice: Promise<Choice> | undefined;

  constructor({ cwd, signal }: { cwd: string; signal?: AbortSignal }) {
    this.signal = signal;
    this.#cwd = cwd;
    this.#manager = packageManagerOf(cwd);
  }

  /** Differs between projects that name different registries. */
  get key(): string {
    return registriesKey(this.#manager, this.#cwd);
  }

  async view(name: string): Promise<Published> {
    const [answer, cutoff] = await this.#ask(async (client, scratch) => {
      const both = [
        client.view(scratch, name, undefined, ["versions", "dist-tags", "time"]),
        client.cutoff(scratch, name),
      ] as const;
      // Neither may be left running in a folder that is about to be removed.
      await Promise.allSettled(both);
      return Promise.all(both);
    });
    if (!isRecord(answer)) throw new PackageManagerError(`${this.#manager.name} gave no list of versions`);
    const versions = [answer.versions].flat().filter((version) => typeof version === "string");
    const times = isRecord(answer.time) ? answer.time : {};
    const isTooNew = (version: string): boolean => Date.parse(String(times[version])) > cutoff;
    return {
      versions: versions.filter((version) => validVersion(version) === version && !isTooNew(version)),
      times,
      tooNew: versions.filter(isTooNew),
      tags: isRecord(answer["dist-tags"]) ? answer["dist-tags"] : {},
    };
  }

  async isDeprecated(name: string, version: string): Promise<boolean> {
    const answer = await this.#ask((client, scratch) => client.view(scratch, name, version, ["version", "deprecated"]));
    return isRecord(answer) && Boolean(answer.deprecated);
  }

  /** Leaves nothing but node_modules in `folder`, which is empty. No install script runs. */
  async fetch(name: string, version: string, folder: string, { withOptional = false } = {}): Promise<void> {
    try {
      await this.#workIn(folder, { [name]: version }, (client, scratch) => client.fetch(scratch, withOptional));
    } finally {
      for (const entry of entriesOf(folder)) {
        if (entry !== "node_modules") rmSync(path.join(folder, entry), { recursive: true, force: true });
      }
    }
  }

  async #ask<Value>(work: (client: RegistryClient, scratch: Scratch) => Promise<Value>): Promise<Value> {
    const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "recurse-bench-registry-")));
    try {
      return await this.#workIn(folder, {}, work);
    } finally {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  async #workIn<Value>(
    folder: string,
    dependencies: Record<string, string>,
    work: (client: RegistryClient, scratch: Scratch) => Promise<Value>,
  ): Promise<Value> {
    const { name, kind, root } = this.#manager;
    const { packageManager } = readManifest(root);
    writeFileSync(path.join(folder, "package.json"), JSON.stringify({ private: true, packageManager, dependencies }));
    // With these the folder is a project of its own, even inside another.
    if (name === "yarn") writeFileSync(path.join(folder, "yarn.lock"), "");
    if (name === "pnpm") writeFileSync(path.join(folder, "pnpm-workspace.yaml"), 'packages: ["."]\n');
    writeSettings(this.#manager, this.#cwd, folder);
    const manager = { name, kind, root: folder };
    this.#choice ??= this.#choose(manager);
    const { client, major } = await this.#choice;
    return work(client, { manager, major, cwd: this.#cwd, signal: this.signal });
  }

  /** npm stands in for a package manager that cannot be run, but only where it would ask the same registries. */
  async #choose(manager: PackageManager): Promise<Choice> {
    const npm = { client: CLIENTS.npm, major: 0 };
    const hidden = settingsHiddenFromNpm(this.#manager, this.#cwd);
    // Only a recent Bun can list releases, so it is asked only where npm would not do.
    if (manager.kind === "npm" || (manager.kind === "bun" && !hidden)) return npm;
    try {
      return { client: CLIENTS[manager.kind], major: await majorVersionOf(manager, this.signal) };
    } catch (error) {
      if (!(error instanceof PackageManagerError)) throw error;
      if (!hidden) return npm;
      throw new PackageManagerError(`${error.message}, and npm would not use the settings in ${displayPath(hidden)}`);
    }
  }
}
