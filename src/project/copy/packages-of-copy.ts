// Gives a copy of a project its packages: those of the working tree, those of an earlier run, or newly installed ones.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { groupBy } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { ancestors, isInside, portablePath, statOf } from "../../support/paths.js";
import { digestOf } from "../../support/signature.js";
import { cachedInstall, removePasswordsIn, saveInstall } from "../cache/entries.js";
import { type InstallMode, type InstallOptions, install } from "../package-managers/install.js";
import { installDigest } from "../package-managers/install-files.js";
import { type PackageManager, packageManagerOf } from "../package-managers/package-manager.js";
import { PackageManagerError } from "../package-managers/run.js";
import { carryRegistrySettings } from "../package-managers/settings.js";
import { ScriptRefusal } from "../package-managers/without-scripts.js";
import { DEPENDENCY_GROUPS, rangesIn } from "../packages.js";
import { requireLinkedFolders } from "./install-checks.js";
import { applyPatches, borrowGeneratedFolders } from "./install-scripts.js";
import { type Linking, linkPackages } from "./link-packages.js";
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
  /** That of the same folder in the working tree. */
  original: PackageManager;
  folders: string[];
}

/** Changes when an entry that an earlier release saved can no longer be used. */
const ENTRY_LAYOUT = 2;
const NOTES_FILE = "recurse-bench-notes.json";

/** The node_modules folders that `tree` has for some packages of the copy, as paths from either. */
function moduleFolders(copy: ProjectCopy, { folders }: Install, tree: string): string[] {
  return folders
    .map((folder) => path.join(path.relative(copy.root, folder), "node_modules"))
    .filter((name) => statOf(path.join(tree, name))?.isDirectory());
}

async function linkAll(copy: ProjectCopy, each: Install, linking: Linking): Promise<void> {
  for (const name of moduleFolders(copy, each, linking.from)) await linkPackages(name, linking);
}

/** How a copy takes packages from the working tree or the cache. A command of the user's may write to them. */
function linkingInto(copy: ProjectCopy, from: string, { signal, prepare }: CopyContext): Linking {
  return { from, to: copy.root, sharesCompilers: true, copiesFiles: prepare !== undefined, signal };
}

/** Gives the notes. */
async function runInstall(manager: PackageManager, plan: InstallPlan, options: InstallOptions): Promise<string[]> {
  const refusals: string[] = [];
  let { advice } = plan;
  for (const { mode, note } of plan.attemptsFor(manager)) {
    try {
      await install(manager, mode, options);
      return note ? [note(refusals.at(-1) ?? "")] : [];
    } catch (error) {
      if (!(error instanceof PackageManagerError)) throw error;
      refusals.push(error.message);
      if (error instanceof ScriptRefusal)
        advice = "To let them run, give --prepare, with your build command or `exit 0`.";
      if (!error.isRefusal) break;
    }
  }
  throw new UserError(`The packages of ${plan.subject} cannot be installed: ${refusals.at(-1)}. ${advice}`);
}

/** Installs, and keeps the result in the cache. Gives the notes. */
async function installAnew(
  copy: ProjectCopy,
  each: Install,
  key: string,
  plan: InstallPlan,
  { signal, prepare, onNotice }: CopyContext,
): Promise<string[]> {
  const { manager, original, folders } = each;
  onNotice(`Installing the packages of ${plan.subject} with ${manager.name}, outside the project`);
  carryRegistrySettings(original, original.root, manager.root);
  // One that was committed may be a link to the user's own, which the package manager would empty.
  for (const folder of folders) rmSync(path.join(folder, "node_modules"), { recursive: true, force: true });
  const mayWrite = prepare !== undefined;
  const notes = await runInstall(manager, plan, { signal, original: original.root, allowsBuilds: mayWrite });
  requireLinkedFolders(copy, folders, plan.subject);
  for (const folder of folders) notes.push(...(await applyPatches(folder, signal)));
  await saveInstall(key, async (staging, finalFolder) => {
    await linkAll(copy, each, { from: copy.root, to: staging, finalFolder, copiesFiles: mayWrite, signal });
    for (const name of moduleFolders(copy, each, staging)) removePasswordsIn(path.join(staging, name));
    writeFileSync(path.join(staging, NOTES_FILE), JSON.stringify(notes));
  });
  return notes;
}

async function provide(copy: ProjectCopy, each: Install, plan: InstallPlan, context: CopyContext): Promise<void> {
  const { manager, original, folders } = each;
  const digest = installDigest(manager, folders);
  if (digest === installDigest(original, folders.map(copy.originalOf)))
    return linkAll(copy, each, linkingInto(copy, copy.originalRoot, context));
  if (folders.every((folder) => rangesIn(folder, ...DEPENDENCY_GROUPS).length === 0) && folders.length === 1) return;

  copy.hasOwnPackages = true;
  // The entry holds paths from the repository's root, so the same lockfile in another folder is another entry.
  const key = `${digest}-${digestOf(`${ENTRY_LAYOUT} ${portablePath(manager.root, copy.root)}`)}`;
  const cached = cachedInstall(key);
  if (!cached) {
    copy.notes.push(...(await installAnew(copy, each, key, plan, context)));
    return;
  }
  await linkAll(copy, each, linkingInto(copy, cached, context));
  copy.notes.push(...JSON.parse(readFileSync(path.join(cached, NOTES_FILE), "utf8")));
}

/** With no package.json on either side, nothing says that the base had other packages than those that are there. */
async function linkUnlistedPackages(copy: ProjectCopy, context: CopyContext): Promise<void> {
  const linking = linkingInto(copy, copy.originalRoot, context);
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
    const original = packageManagerOf(copy.originalOf(root), copy.originalRoot);
    const each = { manager: packageManagerOf(root, copy.root), original, folders };
    const installed = moduleFolders(copy, each, copy.originalRoot);
    if (installed.length > 0 || root === rootOf(copy.folder)) await provide(copy, each, plan, context);
    for (const modules of context.prepare ? [] : installed) await borrowGeneratedFolders(copy, modules);
  }
  await linkUnlistedPackages(copy, context);
}
