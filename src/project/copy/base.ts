// The project as it was at the merge base, with the packages that its lockfile gives.

import { UserError } from "../../support/errors.js";
import { GitError } from "../git.js";
import type { PackageManager } from "../package-managers/package-manager.js";
import { borrowFiles } from "./borrow.js";
import { checkOut, mergeBase, repositoryOf } from "./checkout.js";
import { matchLineEndings } from "./line-endings.js";
import { type Attempt, providePackages } from "./packages-of-copy.js";
import { runPrepare } from "./prepare.js";
import { type CopyContext, makeCopy, type ProjectCopy } from "./project-copy.js";

export interface Base {
  /** The full name of the merge base. */
  commit: string;
  copy: ProjectCopy;
}

/** Nobody can mend a commit that is past, so a lockfile that does not fit it is used as far as it goes. */
function attemptsFor({ lockfile }: PackageManager): Attempt[] {
  if (!lockfile) {
    const note = (): string => "The base has no lockfile, so it has the newest packages that its ranges allow.";
    return [{ mode: "update", note }];
  }
  const note = (refusal: string): string =>
    `The base's ${lockfile} could not be installed as it is (${refusal}), so some of its packages were resolved anew.`;
  return [{ mode: "frozen" }, { mode: "force", note }];
}

/** The caller removes the copy. */
export async function copyOfBase(folder: string, revision: string, context: CopyContext): Promise<Base> {
  const { signal } = context;
  try {
    const repository = await repositoryOf(folder, signal);
    const commit = await mergeBase(repository, revision, signal);
    const copy = await makeCopy(repository, folder, async (copy) => {
      const files = await checkOut(repository, commit, copy.root, signal);
      for (const name of files) matchLineEndings(`${copy.root}/${name}`, `${copy.originalRoot}/${name}`);
      copy.findPackagesAmong(files);
      await borrowFiles(copy, files, context);
      const subject = `the base (${commit.slice(0, 7)})`;
      const advice =
        "See that the registry can be reached and that you are logged in to it. If a package is gone for good, name a later base.";
      await providePackages(copy, { subject, attemptsFor, advice }, context);
      if (context.prepare) await runPrepare(copy, context.prepare, subject, signal);
    });
    return { commit, copy };
  } catch (error) {
    throw error instanceof GitError ? new UserError(`--base ${revision}: ${error.message}`) : error;
  }
}
