// A folder outside the user's project that stands for the whole of their repository.

import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { copiesFolder } from "../../engine/compilers/cache.js";
import { cacheFolder } from "../../engine/compilers/cache-folder.js";
import { causeOf, UserError } from "../../support/errors.js";
import { ancestors, isInside, statOf, toPosix } from "../../support/paths.js";
import { isInNodeModules } from "./working-tree.js";

export interface CopyContext {
  signal?: AbortSignal;
  /** Told before a step that may take long. */
  onNotice(message: string): void;
}

/** Paths are real ones, with forward slashes. Never write to a file in its node_modules: it may be the user's own. */
export class ProjectCopy {
  /** The root of the repository, or where there is none, of the workspace. */
  readonly originalRoot: string;
  readonly root: string;
  /** Stands for the folder that the copy was asked for. The base may have no such folder. */
  readonly folder: string;
  /** The folders of the copy that have a package.json, outside node_modules. */
  packageFolders: string[] = [];
  /** The git-ignored files and folders that came from the working tree, as paths from the root. */
  readonly generated: string[] = [];
  /** Sentences for the user, on where its packages may not be what they expect. */
  readonly notes: string[] = [];
  /** False where it has the very packages of the working tree. */
  hasOwnPackages = false;
  readonly #parent: string;

  constructor(originalRoot: string, folder: string) {
    // From inside the repository, an import that the copy cannot resolve would find the working tree's packages.
    const place = isInside(cacheFolder(), originalRoot) ? tmpdir() : copiesFolder();
    this.#parent = realpathSync(mkdtempSync(path.join(place, "recurse-bench-")));
    this.originalRoot = toPosix(originalRoot);
    this.root = toPosix(path.join(this.#parent, path.basename(originalRoot) || "project"));
    this.folder = this.pathOf(folder);
    mkdirSync(this.root);
    const above = [...ancestors(path.dirname(originalRoot))].map((each) => path.join(each, "node_modules"));
    const shared = above.find((each) => statOf(each)?.isDirectory());
    if (shared) symlinkSync(shared, path.join(this.#parent, "node_modules"), "junction");
  }

  /** The place in the copy of a path in the working tree. A path outside the repository stays as it is. */
  readonly pathOf = (file: string): string => moved(file, this.originalRoot, this.root);

  /** The reverse of `pathOf`. */
  readonly originalOf = (file: string): string => moved(file, this.root, this.originalRoot);

  /** `files` are paths from the root. */
  findPackagesAmong(files: string[]): void {
    const manifests = files.filter((file) => path.basename(file) === "package.json" && !isInNodeModules(file));
    this.packageFolders = manifests.map((file) => path.posix.dirname(`${this.root}/${file}`)).sort();
  }

  remove(): void {
    rmSync(this.#parent, { recursive: true, force: true, maxRetries: 3 });
  }
}

function moved(file: string, from: string, to: string): string {
  return toPosix(isInside(file, from) ? path.join(to, path.relative(from, file)) : file);
}

/** Nothing is left behind if `fill` fails. */
export async function makeCopy(
  originalRoot: string,
  folder: string,
  fill: (copy: ProjectCopy) => Promise<void>,
): Promise<ProjectCopy> {
  let copy: ProjectCopy | undefined;
  try {
    copy = new ProjectCopy(realpathSync(originalRoot), realpathSync(folder));
    await fill(copy);
    return copy;
  } catch (error) {
    copy?.remove();
    const { syscall, path: file } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new UserError(`The project cannot be copied: ${file}: ${causeOf(error)}.`);
  }
}
