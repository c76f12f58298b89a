// How each package manager is asked what a registry has, and made to fetch one package.

import { isRecord } from "../../support/collections.js";
import { linesOf } from "../../support/text.js";
import { install, NPM_INSTALL_FLAGS } from "./install.js";
import type { PackageManager } from "./package-manager.js";
import { bunCutoff, cutoffFor, npmCutoff, pnpmCutoff } from "./release-age.js";
import { type Output, PackageManagerError, runManager } from "./run.js";
import { bunSettings } from "./settings.js";

/** An empty package outside the project, with the project's settings for registries. */
export interface Scratch {
  /** Its root is the empty package. */
  manager: PackageManager;
  /** The package manager's major version. */
  major: number;
  /** The user's folder. */
  cwd: string;
  signal?: AbortSignal;
}

export interface RegistryClient {
  /** Some fields of what the registry says of a package, or with a version, of that release. */
  view(scratch: Scratch, name: string, version: string | undefined, fields: string[]): Promise<unknown>;
  /** The time after which a release of it is too young. */
  cutoff(scratch: Scratch, name: string): Promise<number>;
  /** Installs what the package.json asks for, as plain folders, and without peers. */
  fetch(scratch: Scratch, withOptional: boolean): Promise<unknown>;
}

const QUESTION_TIMEOUT_MS = 60_000;

const ask = ({ manager, signal }: Scratch, ...args: string[]): Promise<Output> =>
  runManager(manager, args, { signal, timeoutMs: QUESTION_TIMEOUT_MS });

const specOf = (name: string, version?: string): string => (version ? `${name}@${version}` : name);

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** It runs in the user's folder, from which paths in an .npmrc count. The flags keep it out of their project. */
function npm({ manager, cwd, signal }: Scratch, args: string[], timeoutMs?: number): Promise<Output> {
  const flags = ["--prefix", manager.root, "--no-workspaces", "--no-global", "--location=project"];
  return runManager({ name: "npm", kind: "npm", root: cwd }, [...args, ...flags], { signal, timeoutMs });
}

async function npmView(scratch: Scratch, args: string[]): Promise<unknown> {
  const { stdout, stderr } = await npm(scratch, ["view", ...args, "--json", "--loglevel=http"], QUESTION_TIMEOUT_MS);
  // With the registry down npm answers from its own cache, and only its log says so.
  if (/^npm http fetch GET .*attempt 2 failed/m.test(stderr))
    throw new PackageManagerError("the registry does not answer");
  return [parsed(stdout)].flat()[0];
}

const NPM: RegistryClient = {
  view: (scratch, name, version, fields) => npmView(scratch, [specOf(name, version), ...fields]),
  async cutoff(scratch) {
    return npmCutoff((await npm(scratch, ["config", "get", "before", "min-release-age"], QUESTION_TIMEOUT_MS)).stdout);
  },
  fetch(scratch, withOptional) {
    const layout = ["--legacy-peer-deps", "--install-strategy=hoisted", "--no-bin-links", "--no-package-lock"];
    const optional = withOptional ? "--include=optional" : "--omit=optional";
    return npm(scratch, ["install", ...NPM_INSTALL_FLAGS, ...layout, optional]);
  },
};

async function pnpmSettings(scratch: Scratch): Promise<Record<string, unknown>> {
  const settings = parsed((await ask(scratch, "config", "list", "--json")).stdout);
  if (isRecord(settings)) return settings;
  throw new PackageManagerError("pnpm did not give its settings");
}

/** Before this version `pnpm view` only runs npm, which knows nothing of the registries in pnpm's own files. */
const PNPM_VIEWS_FROM = 11;

const PNPM: RegistryClient = {
  async view(scratch, name, version, fields) {
    const args = [specOf(name, version), ...fields];
    if (scratch.major >= PNPM_VIEWS_FROM) return parsed((await ask(scratch, "view", ...args, "--json")).stdout);
    const settings = await pnpmSettings(scratch);
    const registries = isRecord(settings.registries) ? settings.registries : {};
    const scope = name.startsWith("@") ? name.split("/")[0] : undefined;
    const ofScope = scope && (registries[scope] ?? settings[`${scope}:registry`]);
    const registry = ofScope ?? registries.default ?? settings.registry;
    if (typeof registry !== "string") return npmView(scratch, args);
    return npmView(scratch, [...args, `--${scope ? `${scope}:` : ""}registry=${registry}`]);
  },
  cutoff: async (scratch, name) => pnpmCutoff(name, await pnpmSettings(scratch), scratch.major),
  fetch({ manager, signal }, withOptional) {
    const layout = ["node-linker=hoisted", "auto-install-peers=false", "strict-peer-dependencies=false"];
    const flags = [...layout.map((setting) => `--config.${setting}`), ...(withOptional ? [] : ["--no-optional"])];
    return runManager(manager, ["install", "--ignore-scripts", "--no-frozen-lockfile", ...flags], { signal });
  },
};

const YARN_1: RegistryClient = {
  async view(scratch, name, version) {
    const { stdout } = await ask(scratch, "info", specOf(name, version), "--json", "--non-interactive");
    const answer = linesOf(stdout)
      .map(parsed)
      .find((line) => isRecord(line) && line.type === "inspect");
    if (isRecord(answer)) return answer.data;
    // Its exit status is 0, and its message the same, whether it was refused or the package is not there.
    throw new PackageManagerError(`yarn could not get ${name} from the registry, which may need a login`);
  },
  cutoff: async (_scratch, name) => cutoffFor(name, 0, []),
  fetch: ({ manager, signal }) => install(manager, "update", { signal }),
};

/** An older Yarn fails on a setting that it does not know. */
async function yarnSetting(scratch: Scratch, name: string): Promise<unknown> {
  try {
    return parsed((await ask(scratch, "config", "get", name, "--json")).stdout);
  } catch (error) {
    if (error instanceof PackageManagerError) return undefined;
    throw error;
  }
}

const YARN_2: RegistryClient = {
  async view(scratch, name, version, fields) {
    const { stdout } = await ask(scratch, "npm", "info", specOf(name, version), "--json", "--fields", fields.join(","));
    return parsed(linesOf(stdout.trim()).at(-1) as string);
  },
  async cutoff(scratch, name) {
    const minutes = await yarnSetting(scratch, "npmMinimalAgeGate");
    return cutoffFor(name, minutes, minutes ? await yarnSetting(scratch, "npmPreapprovedPackages") : []);
  },
  fetch: ({ manager, signal }) => install(manager, "update", { signal }),
};

const BUN: RegistryClient = {
  view: async (scratch, name, version) => parsed((await ask(scratch, "info", specOf(name, version), "--json")).stdout),
  cutoff: async ({ manager }, name) => bunCutoff(name, bunSettings(manager.root)),
  fetch({ manager, signal }, withOptional) {
    const flags = ["--linker=hoisted", "--omit=peer", ...(withOptional ? [] : ["--omit=optional"])];
    return runManager(manager, ["install", "--ignore-scripts", ...flags], { signal });
  },
};

export const CLIENTS: Record<PackageManager["kind"], RegistryClient> = {
  bun: BUN,
  npm: NPM,
  pnpm: PNPM,
  yarn1: YARN_1,
  yarn2: YARN_2,
};
