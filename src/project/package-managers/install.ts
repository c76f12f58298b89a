// Installs a project's packages, with no install script. It is only ever given a copy of the project.

import { readTextIfAny } from "../../support/files.js";
import type { PackageManager } from "./package-manager.js";
import { majorVersionOf, type RunOptions, runManager } from "./run.js";
import { requireNoBuilds, withoutPrepareScripts } from "./without-scripts.js";

/**
 * - "frozen" installs exactly what the lockfile has, and fails if that does not fit the manifests.
 * - "update" keeps what it can of the lockfile.
 * - "force" does so too, and goes on where peer dependencies conflict.
 * - "lockfile" is "update", with as little installed as the package manager allows.
 */
export type InstallMode = "frozen" | "update" | "force" | "lockfile";

/** These flags undo settings that would install less, or somewhere else. */
export const NPM_INSTALL_FLAGS: string[] = [
  "--ignore-scripts",
  "--no-audit",
  "--no-fund",
  "--no-global",
  "--no-dry-run",
  "--no-package-lock-only",
  "--no-engine-strict",
];

function argumentsFor(kind: PackageManager["kind"], mode: InstallMode, yarnMajor: number): string[] {
  const when = (wanted: InstallMode, ...flags: string[]): string[] => (mode === wanted ? flags : []);
  switch (kind) {
    case "npm":
      return [
        mode === "frozen" ? "ci" : "install",
        ...NPM_INSTALL_FLAGS,
        "--include=dev",
        ...when("force", "--force"),
        ...when("lockfile", "--package-lock-only", "--package-lock"),
      ];
    case "pnpm":
      return [
        "install",
        "--ignore-scripts",
        mode === "frozen" ? "--frozen-lockfile" : "--no-frozen-lockfile",
        ...when("force", "--no-strict-peer-dependencies"),
        ...when("lockfile", "--lockfile-only"),
      ];
    case "yarn1":
      return [
        "install",
        "--ignore-scripts",
        "--ignore-engines",
        "--non-interactive",
        "--production=false",
        ...when("frozen", "--frozen-lockfile"),
      ];
    case "yarn2":
      if (yarnMajor === 2) return ["install", "--skip-builds"];
      return ["install", mode === "lockfile" ? "--mode=update-lockfile" : "--mode=skip-build"];
    case "bun":
      return ["install", "--ignore-scripts", ...when("frozen", "--frozen-lockfile")];
  }
}

function yarnSettings(root: string, mode: InstallMode): Record<string, string> {
  const usesLinks = /^nodeLinker:\s*["']?pnpm/m.test(readTextIfAny(`${root}/.yarnrc.yml`) ?? "");
  return {
    YARN_ENABLE_IMMUTABLE_INSTALLS: String(mode === "frozen"),
    // The compilers cannot read Plug'n'Play's archives.
    YARN_NODE_LINKER: usesLinks ? "pnpm" : "node-modules",
  };
}

export interface InstallOptions extends RunOptions {
  /** The folder in which the user has installed the same project. */
  original?: string;
  /** The user lets a dependency be built from its source, where the package manager insists on that. */
  allowsBuilds?: boolean;
}

/** Gives what the package manager printed. */
export async function install(
  manager: PackageManager,
  mode: InstallMode,
  options: InstallOptions = {},
): Promise<string> {
  const { name, kind, root, lockfile } = manager;
  const yarnMajor = name === "yarn" ? await majorVersionOf(manager, options.signal) : 0;
  const env = kind === "yarn2" ? yarnSettings(root, mode) : {};
  if (!options.allowsBuilds) await requireNoBuilds(manager, options.original, options.signal);
  return withoutPrepareScripts(manager, async () => {
    const { stdout, stderr } = await runManager(manager, argumentsFor(kind, mode, yarnMajor), { ...options, env });
    // `npm install` only warns of a conflict with a peer that is in the lockfile already. `npm ci` refuses it.
    const needsSecondLook = kind === "npm" && lockfile && (mode === "update" || mode === "lockfile");
    if (needsSecondLook) await runManager(manager, ["ci", ...NPM_INSTALL_FLAGS, "--dry-run"], options);
    return `${stderr}\n${stdout}`;
  });
}
