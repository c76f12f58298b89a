// Gives a copy of a project its packages: those of the working tree, those of an earlier run, or newly installed ones.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cachedInstall, saveInstall } from "../../engine/compilers/cache.js";
import { groupBy } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { ancestors, isInside, portablePath, statOf } from "../../support/paths.js";
import { digestOf } from "../../support/signature.js";
import { type InstallMode, install } from "../package-managers/install.js";
import { installDigest } from "../package-managers/install-files.js";
import { type PackageManager, packageManagerOf } from "../package-managers/package-manager.js";
import { PackageManagerError } from "../package-managers/run.js";
import { carryRegistrySettings } from "../package-managers/settings.js";
import { DEPENDENCY_GROUPS, rangesIn } from "../packages.js";
import { requireLinkedFolders, staleInstallNote } from "./install-checks.js";
import { applyPatches, linkGeneratedFolders } from "./install-scripts.js";
import { linkPackages } from "./link-packages.js";
import type { CopyContext, ProjectCopy } from "./project-copy.js";

/** A way to install, and what the user must be told if it was the one that worked. */
export interface Attempt {
  mode: InstallMode;
  note?(refusal: string): string;
}

export interface InstallPlan {
  /** Such as "the base". */
  subject: string;
  attemptsFor(manager: PackageManager): Attempt[];
  /** What to do if none works. */
  advice: string;
}

/** One lockfile, and the folders of the copy that have a package.json and belong to it. */
interface Install {
  manager: PackageManager;
  folders: string[];
}

const NOTES_FILE = "recurse-bench-notes.json";

/** The node_modules folders that `tree` has for some packages of the copy, as paths from either. */
function moduleFolders(copy: ProjectCopy, { folders }: Install, tree: string): string[] {
  return folders
    .map((folder) => path.join(path.relative(copy.root, folder), "node_modules"))
    .filter((name) => statOf(path.join(tree, name))?.isDirectory());
}

async function linkAll(
  copy: ProjectCopy,
  each: Install,
  from: string,
  to: string,
  signal?: AbortSignal,
): Promise<void> {
  const linking = { from, to, sharesCompilers: to === copy.root, signal };
  for (const name of moduleFolders(copy, each, from)) await linkPackages(name, linking);
}

/** Gives the notes. */
async function installAnew(manager: PackageManager, plan: InstallPlan, signal?: AbortSignal): Promise<string[]> {
  const refusals: string[] = [];
  for (const { mode, note } of plan.attemptsFor(manager)) {
    try {
      await install(manager, mode, { signal });
      return note ? [note(refusals.at(-1) ?? "")] : [];
    } catch (error) {
      if (!(error instanceof PackageManagerError)) throw error;
      refusals.push(error.message);
      if (!error.isRefusal) break;
    }
  }
  throw new UserError(`The packages of ${plan.subject} cannot be installed: ${refusals.at(-1)}. ${plan.advice}`);
}

async function provide(copy: ProjectCopy, each: Install, plan: InstallPlan, context: CopyContext): Promise<void> {
  const { manager, folders } = each;
  const { signal } = context;
  const digest = installDigest(manager, folders);
  const original = packageManagerOf(copy.originalOf(manager.root), copy.originalRoot);
  const stale = staleInstallNote(original, folders.map(copy.originalOf));
  if (stale) copy.notes.push(stale);
  if (digest === installDigest(original, folders.map(copy.originalOf))) {
    await linkAll(copy, each, copy.originalRoot, copy.root, signal);
    return;
  }
  if (folders.every((folder) => rangesIn(folder, ...DEPENDENCY_GROUPS).length === 0) && folders.length === 1) return;

  copy.hasOwnPackages = true;
  // The entry holds paths from the repository's root, so the same lockfile in another folder is another entry.
  const key = `${digest}-${digestOf(portablePath(manager.root, copy.root))}`;
  const cached = cachedInstall(key);
  if (cached) {
    await linkAll(copy, each, cached, copy.root, signal);
    copy.notes.push(...JSON.parse(readFileSync(path.join(cached, NOTES_FILE), "utf8")));
  } else {
    context.onNotice(`Installing the packages of ${plan.subject} with ${manager.name}, outside the project`);
    carryRegistrySettings(original, original.root, manager.root);
    // One that was committed may be a link to the user's own, which the package manager would empty.
    for (const folder of folders) rmSync(path.join(folder, "node_modules"), { recursive: true, force: true });
    const notes = await installAnew(manager, plan, signal);
    requireLinkedFolders(copy, folders, plan.subject);
    for (const folder of folders) notes.push(...(await applyPatches(folder, signal)));
    copy.notes.push(...notes);
    await saveInstall(key, async (entry) => {
      await linkAll(copy, each, copy.root, entry, signal);
      writeFileSync(path.join(entry, NOTES_FILE), JSON.stringify(notes));
    });
  }
  for (const modules of moduleFolders(copy, each, copy.originalRoot)) await linkGeneratedFolders(copy, modules);
}

/** With no package.json on either side, nothing says that the base had other packages than those that are there. */
async function linkUnlistedPackages(copy: ProjectCopy, signal?: AbortSignal): Promise<void> {
  const linking = { from: copy.originalRoot, to: copy.root, sharesCompilers: true, signal };
  for (const folder of [...ancestors(copy.folder)].filter((each) => isInside(each, copy.root))) {
    const original = copy.originalOf(folder);
    const isListed = [folder, original].some((side) => statOf(path.join(side, "package.json")));
    if (!isListed && statOf(path.join(original, "node_modules"))?.isDirectory())
      await linkPackages(path.join(path.relative(copy.root, folder), "node_modules"), linking);
  }
}

/** A repository may have several lockfiles. Those that the user has not installed are left alone, but for the project's own. */
export async function providePackages(copy: ProjectCopy, plan: InstallPlan, context: CopyContext): Promise<void> {
  const rootOf = (folder: string): string => packageManagerOf(folder, copy.root).root;
  for (const [root, folders] of groupBy(copy.packageFolders, rootOf)) {
    const each = { manager: packageManagerOf(root, copy.root), folders };
    const isInstalled = moduleFolders(copy, each, copy.originalRoot).length > 0;
    if (isInstalled || root === rootOf(copy.folder)) await provide(copy, each, plan, context);
  }
  await linkUnlistedPackages(copy, context.signal);
}
