// Proves an edit to a project's dependencies, by having its package manager resolve the lockfile in a copy.

import { copyFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { glob } from "tinyglobby";
import { isInside } from "../../support/paths.js";
import type { Texts } from "../manifest-edits.js";
import { peerWarningsIn } from "./complaint.js";
import { install, NPM_INSTALL_FLAGS } from "./install.js";
import { installFiles } from "./install-files.js";
import { lockedReleases } from "./lockfile.js";
import { type PackageManager, packageManagerOf } from "./package-manager.js";
import { PackageManagerError, runManager } from "./run.js";
import { carryRegistrySettings, carryYarn } from "./settings.js";
import { withoutPrepareScripts } from "./without-scripts.js";

export type Resolution =
  /** `versions` are the releases of the package in the new lockfile. */
  | { outcome: "resolved"; versions: string[]; peerWarnings: string[] }
  /** The project resolves as it stands, and does not with the edit. */
  | { outcome: "refused"; reason: string }
  /** It does not resolve without the edit either, so nothing is known. */
  | { outcome: "untried"; reason: string };

export interface ResolveOptions {
  signal?: AbortSignal;
  /** Once this is aborted, the edit counts as untried. */
  timeLimit?: AbortSignal;
  /** npm leaves a nested copy that its lockfile has, until it is asked to dedupe. */
  dedupes?: boolean;
}

async function copyInstallFiles(manager: PackageManager, edits: Texts, copy: string): Promise<void> {
  const { root } = manager;
  const ignore = ["**/node_modules/**"];
  const manifests = await glob("**/package.{json,yaml}", {
    cwd: root,
    absolute: true,
    ignore,
    followSymbolicLinks: false,
  });
  const placeOf = (file: string): string => {
    const target = path.join(copy, path.relative(root, file));
    mkdirSync(path.dirname(target), { recursive: true });
    return target;
  };
  const files = [...manifests, ...installFiles(manager, manifests.map(path.dirname))];
  for (const file of files) if (isInside(file, root)) copyFileSync(file, placeOf(file));
  for (const [file, text] of Object.entries(edits)) if (isInside(file, root)) writeFileSync(placeOf(file), text);
  carryRegistrySettings(manager, root, copy);
  carryYarn(manager, root, copy);
}

async function resolveCopy(
  manager: PackageManager,
  edits: Texts,
  name: string,
  { dedupes, signal, timeLimit }: ResolveOptions,
): Promise<Resolution> {
  const options = { signal: AbortSignal.any([signal, timeLimit].filter((each) => each !== undefined)) };
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), "recurse-bench-resolve-")));
  try {
    await copyInstallFiles(manager, edits, root);
    const copy = { ...manager, root };
    const output = await install(copy, "lockfile", { ...options, original: manager.root });
    const dedupe = ["dedupe", ...NPM_INSTALL_FLAGS, "--package-lock-only", "--package-lock"];
    if (dedupes && manager.kind === "npm") await withoutPrepareScripts(copy, () => runManager(copy, dedupe, options));
    const versions = lockedReleases({ ...copy, lockfile: packageManagerOf(root, root).lockfile }).get(name) ?? [];
    return { outcome: "resolved", versions, peerWarnings: peerWarningsIn(output, name) };
  } catch (error) {
    if (timeLimit?.aborted && !signal?.aborted) return { outcome: "untried", reason: `${manager.name} took too long` };
    if (!(error instanceof PackageManagerError)) throw error;
    return { outcome: error.isRefusal ? "refused" : "untried", reason: error.message };
  } finally {
    rmSync(root, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** `name` is the package that the edits are about. No install script runs. */
export async function resolveEdit(
  manager: PackageManager,
  edits: Texts,
  name: string,
  options: ResolveOptions = {},
): Promise<Resolution> {
  const edited = await resolveCopy(manager, edits, name, options);
  if (edited.outcome !== "refused") return edited;
  const unedited = await resolveCopy(manager, {}, name, options);
  return unedited.outcome === "resolved" ? edited : { outcome: "untried", reason: unedited.reason };
}
