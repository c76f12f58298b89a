// A copy of the working tree, as it is or with other releases of some packages.

import { realpathSync } from "node:fs";
import path from "node:path";
import { ancestors, isInside, portablePath, toPosix } from "../../support/paths.js";
import { GitError, namesFromGit } from "../git.js";
import { packageManagerOf } from "../package-managers/package-manager.js";
import { borrowFiles } from "./borrow.js";
import { repositoryOf } from "./checkout.js";
import { type Attempt, providePackages } from "./packages-of-copy.js";
import { runPrepare } from "./prepare.js";
import { type CopyContext, makeCopy, type ProjectCopy } from "./project-copy.js";
import { askForReleases, requireInstalled, type WantedRelease } from "./release-edits.js";
import { copyEntry, filesUnder, listOwnFiles } from "./working-tree.js";

const ATTEMPTS: Attempt[] = [
  { mode: "update" },
  { mode: "force", note: (refusal) => `The packages were installed by force, as a clean install fails: ${refusal}.` },
];

async function repositoryWith(folder: string, signal?: AbortSignal): Promise<string | undefined> {
  try {
    // Git lists nothing of a project that lies in an ignored folder.
    const listOwn = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
    const [root, own] = await Promise.all([repositoryOf(folder, signal), namesFromGit(folder, listOwn, { signal })]);
    return own.length > 0 ? root : undefined;
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    return undefined;
  }
}

/** With no repository, it is the nearest folder that holds the package of each project. */
function rootWithoutGit(folders: string[]): string {
  const roots = folders.map((folder) => realpathSync(packageManagerOf(folder).root));
  const holdsAll = (above: string): boolean => roots.every((root) => isInside(root, above));
  return [...ancestors(roots[0] as string)].find(holdsAll) ?? (roots[0] as string);
}

/** `folders` are those of the projects. The first decides the repository. The caller removes the copy. */
export async function copyOfWorkingTree(
  folders: string[],
  context: CopyContext,
  releases: WantedRelease[] = [],
): Promise<ProjectCopy> {
  const { signal, prepare } = context;
  const first = folders[0] as string;
  const repository = await repositoryWith(first, signal);
  const specs = releases.map(({ asGiven }) => asGiven).join(" and ");
  const subject = specs ? `the project with ${specs}` : "the working tree";

  return makeCopy(repository ?? rootWithoutGit(folders), first, async (copy) => {
    const { originalRoot, root } = copy;
    const files = repository ? await listOwnFiles(originalRoot, signal) : filesUnder(originalRoot);
    const names = files.map((file) => portablePath(file, originalRoot));
    for (const name of names) copyEntry(name, { from: originalRoot, to: root });
    copy.findPackagesAmong(names);
    await borrowFiles(copy, names, context, repository !== undefined);

    const inCopy = folders.map((folder) => copy.pathOf(toPosix(path.resolve(realpathSync(folder)))));
    askForReleases(copy, inCopy, releases);
    const advice = "See that the release exists, and that the registry can be reached.";
    await providePackages(copy, { subject, attemptsFor: () => ATTEMPTS, advice }, context);
    requireInstalled(inCopy, releases);
    if (prepare) await runPrepare(copy, prepare, subject, signal);
  });
}
