// Where the two sides of a comparison lie on disk. The working tree is never written to.

import type { CheckResult } from "../check/result.js";
import type { Session } from "../engine/session.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { copyOfBase } from "../project/copy/base.js";
import { staleInstallNote } from "../project/copy/install-checks.js";
import type { CopyContext, ProjectCopy } from "../project/copy/project-copy.js";
import { releaseNamed } from "../project/copy/release-edits.js";
import { copyOfWorkingTree } from "../project/copy/working-copy.js";
import { packageManagerOf } from "../project/package-managers/package-manager.js";
import { findChangedFiles } from "./changed-files.js";
import { Differences } from "./differences.js";
import type { MovedPackage } from "./moved-packages.js";
import { movedPackages } from "./moved-packages.js";

/** A folder that holds the project. */
export type Tree = Pick<ProjectCopy, "pathOf" | "originalOf"> & Partial<Pick<ProjectCopy, "root" | "originalRoot">>;

export const WORKING_TREE: Tree = { pathOf: (file) => file, originalOf: (file) => file };

/** The same result with the working tree's paths, in messages too, so that those of two trees can be compared. */
export function inWorkingTree(result: CheckResult, { root, originalRoot, originalOf }: Tree): CheckResult {
  if (!root || !originalRoot) return result;
  const moved = <Entry extends { file?: string }>(entry: Entry): Entry =>
    entry.file === undefined ? entry : { ...entry, file: originalOf(entry.file) };
  const movedError = (error: PlacedDiagnostic): PlacedDiagnostic => ({
    ...moved(error),
    message: error.message.replaceAll(root, () => originalRoot),
  });
  return {
    ...result,
    ending: "file" in result.ending ? moved(result.ending) : result.ending,
    optionErrors: result.optionErrors.map(movedError),
    syntaxErrors: result.syntaxErrors.map(movedError),
    diagnostics: result.diagnostics.map(movedError),
    cost: { ...result.cost, byStatement: result.cost.byStatement.map(moved) },
  };
}

export interface SidesRequest {
  /** The value of `--base`. */
  base?: string;
  /** The values of `--with`. */
  releases: string[];
}

export class Sides {
  /** The merge base. */
  commit: string | undefined;
  #base: ProjectCopy | undefined;
  #withReleases: ProjectCopy | undefined;
  #scratch: Promise<ProjectCopy> | undefined;
  readonly #session: Session;
  readonly #folder: string;
  readonly #context: CopyContext;

  /** `folder` is any folder of the project. The caller must call `remove` in the end. */
  constructor(session: Session, folder: string) {
    this.#session = session;
    this.#folder = folder;
    this.#context = { signal: session.signalWith(), onNotice: (message) => session.notify(message) };
  }

  async prepare({ base, releases }: SidesRequest): Promise<void> {
    if (base !== undefined) {
      const { commit, copy } = await copyOfBase(this.#folder, base, this.#context);
      this.commit = commit;
      this.#base = copy;
    }
    if (releases.length > 0) this.#withReleases = await this.#copyOfWorkingTree(releases);
  }

  async #copyOfWorkingTree(specs: string[]): Promise<ProjectCopy> {
    const session = this.#session;
    const releases = (await session.releases()).from(this.#folder);
    const wanted = [];
    for (const spec of specs) wanted.push(await releaseNamed(spec, session.cwd, releases));
    return copyOfWorkingTree([this.#folder], this.#context, wanted);
  }

  get before(): Tree {
    return this.#base ?? WORKING_TREE;
  }

  get after(): Tree {
    return this.#withReleases ?? WORKING_TREE;
  }

  /** The git-ignored files and folders that the base has from the working tree. */
  get generated(): string[] {
    return [...(this.#base?.borrowed ?? [])];
  }

  get notes(): string[] {
    return [
      ...[this.#base, this.#withReleases].flatMap((copy) => copy?.notes ?? []),
      ...[staleInstallNote(packageManagerOf(this.#folder), [this.#folder]) ?? []].flat(),
    ];
  }

  /** `projectFiles` are those that the tsconfigs include, and `compilerFolders` hold the standard libraries. */
  async differences(projectFiles: string[], compilerFolders: string[]): Promise<Differences> {
    const base = this.#base;
    // `--with` edits only package.json files, and what that does shows in the packages.
    const roots = base && { before: base.root, after: base.originalRoot, workingTree: base.originalRoot };
    const files = roots ? await findChangedFiles(roots, projectFiles) : [];
    const packages = this.#movedPackages();
    const packageFolders = packages.flatMap(({ beforeFolder, afterFolder }) => [beforeFolder ?? [], afterFolder ?? []]);
    return new Differences(files, packages, [...compilerFolders, ...packageFolders.flat()].map(this.before.originalOf));
  }

  /** From the base to the working tree, and on from there to the releases of `--with`. */
  #movedPackages(): MovedPackage[] {
    const moved = this.#base ? movedPackages(this.#base, "before") : [];
    for (const each of this.#withReleases ? movedPackages(this.#withReleases, "after") : []) {
      const afterFolder = each.afterFolder && this.after.originalOf(each.afterFolder);
      const earlier = moved.find((first) => first.name === each.name && first.afterFolder === each.beforeFolder);
      if (earlier) Object.assign(earlier, { to: each.to, afterFolder });
      else moved.push({ ...each, afterFolder });
    }
    return moved;
  }

  /**
   * A copy with the packages of the "after" side, whose files may be written. It may be the base's, so from here on
   * the "before" side must not be checked again.
   */
  scratch(): Promise<ProjectCopy> {
    const existing = this.#withReleases ?? (this.#base?.hasOwnPackages ? undefined : this.#base);
    this.#scratch ??= existing ? Promise.resolve(existing) : this.#copyOfWorkingTree([]);
    return this.#scratch;
  }

  async remove(): Promise<void> {
    const scratch = await this.#scratch?.catch(() => undefined);
    for (const copy of [this.#base, this.#withReleases, scratch]) copy?.remove();
  }
}
