// The working tree as it would be with other releases of some packages.

import { realpathSync, rmSync } from "node:fs";
import path from "node:path";
import validVersion from "semver/functions/valid.js";
import type { Releases } from "../../engine/compilers/releases.js";
import { UserError } from "../../support/errors.js";
import { writeText } from "../../support/files.js";
import { displayPath, findUp, isInside, toPosix } from "../../support/paths.js";
import { GitError, namesFromGit } from "../git.js";
import { setField, type Texts } from "../manifest-edits.js";
import { lockedReleases } from "../package-managers/lockfile.js";
import { packageManagerOf } from "../package-managers/package-manager.js";
import { setDependency, setOverride } from "../package-managers/version-edits.js";
import { DEPENDENCY_GROUPS, installedAs, rangesIn } from "../packages.js";
import { repositoryOf } from "./checkout.js";
import { type Attempt, providePackages } from "./packages-of-copy.js";
import { type CopyContext, makeCopy, type ProjectCopy } from "./project-copy.js";
import { copyAllFiles, copyIgnoredFiles, copyOwnFiles } from "./working-tree.js";

/** A package, by the name that it is imported by, and what package.json is to say of it. */
interface Wanted {
  name: string;
  spec: string;
}

const ATTEMPTS: Attempt[] = [
  { mode: "update" },
  { mode: "force", note: (refusal) => `The packages were installed by force, as a clean install fails: ${refusal}.` },
];

/** A range or a tag becomes a version, so that a cached install is never taken for a newer release. */
async function wantedBy(text: string, cwd: string, releases: Releases): Promise<Wanted> {
  const [, name, spec = "latest"] = /^((?:@[\w.~-]+\/)?\w[\w.~-]*)(?:@(.+))?$/.exec(text) ?? [];
  if (!name) throw new UserError(`--with ${text}: give a package and a version, such as zod@4.`);
  if (/^(?:file:|\.\.?[\\/]|\/)/.test(spec))
    return { name, spec: `file:${toPosix(path.resolve(cwd, spec.replace(/^file:/, "")))}` };
  if (/[:/]/.test(spec)) return { name, spec };
  return { name, spec: await releases.versionFor(name, spec, `--with ${text}`) };
}

function editsFor(copy: ProjectCopy, wanted: Wanted[]): Texts {
  const manager = packageManagerOf(copy.folder, copy.root);
  const folders = copy.packageFolders.filter((folder) => packageManagerOf(folder, copy.root).root === manager.root);
  const texts: Texts = {};
  for (const { name, spec } of wanted) {
    const users = folders.filter((folder) => rangesIn(folder, ...DEPENDENCY_GROUPS).some(([key]) => key === name));
    for (const folder of users)
      setDependency(texts, manager, { key: name, name, manifest: `${folder}/package.json` }, () => spec);
    if (users.length > 0) continue;
    // It is new, or only other packages depend on it.
    const manifest = toPosix(findUp(copy.folder, "package.json") as string);
    if (lockedReleases(manager).has(name)) setOverride(texts, manager, name, name, spec);
    else setField(texts, manifest, ["devDependencies", name], spec);
  }
  return texts;
}

async function rootOf(folder: string, signal?: AbortSignal): Promise<{ root: string; isInGit: boolean }> {
  try {
    const root = await repositoryOf(folder, signal);
    // Git lists nothing of a project that lies in an ignored folder.
    const own = await namesFromGit(folder, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
      signal,
    });
    if (own.length > 0) return { root, isInGit: true };
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
  }
  return { root: packageManagerOf(folder).root, isInGit: false };
}

/** `specs` are the values of `--with`, such as "zod@4". The caller removes the copy. */
export async function copyWithReleases(
  folder: string,
  specs: string[],
  context: CopyContext & { cwd: string; releases: Releases },
): Promise<ProjectCopy> {
  const { signal } = context;
  const subject = `the project with ${specs.join(" and ")}`;
  const { root, isInGit } = await rootOf(folder, signal);
  const manifest = findUp(folder, "package.json");
  if (!manifest || !isInside(realpathSync(manifest), realpathSync(root)))
    throw new UserError(`--with ${specs[0]}: there is no package.json in ${displayPath(folder)} or above it.`);
  const wanted: Wanted[] = [];
  for (const text of specs) wanted.push(await wantedBy(text, context.cwd, context.releases.from(folder)));

  return makeCopy(root, folder, async (copy) => {
    const linking = { from: copy.originalRoot, to: copy.root, signal };
    copy.findPackagesAmong(await (isInGit ? copyOwnFiles : copyAllFiles)(linking));
    if (isInGit) await copyIgnoredFiles(linking);
    for (const [file, text] of Object.entries(editsFor(copy, wanted))) {
      // The file may be a link that leads out of the copy.
      rmSync(file, { force: true });
      writeText(file, text);
    }
    const advice = "See that the release exists, and that the registry can be reached.";
    await providePackages(copy, { subject, attemptsFor: () => ATTEMPTS, advice }, context);
    for (const { name, spec } of wanted) requireInstalled(copy, name, spec);
  });
}

/** Comparing the project with itself would pass, and say nothing of the release. */
function requireInstalled(copy: ProjectCopy, name: string, version: string): void {
  const found = installedAs(name, copy.folder);
  if (!validVersion(version) || !found || found.version === version) return;
  throw new UserError(
    `--with ${name}@${version}: the install still gives ${found.version}. Look for an override that holds it there.`,
  );
}
