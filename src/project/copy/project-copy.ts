// A folder outside the user's project that stands for the whole of their repository.

import { mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { causeOf, UserError } from "../../support/errors.js";
import { ancestors, isInside, statOf, toPosix } from "../../support/paths.js";
import { makeScratchFolder, type ScratchFolder } from "../../support/scratch-folder.js";
import { copiesFolder } from "../cache/entries.js";
import { cacheFolder } from "../cache/folder.js";
import { isInNodeModules } from "./working-tree.js";

export interface Prepare {
  /** For the platform's shell. */
  command: string;
  /** The user's folder. The command runs in the one that stands for it. */
  cwd: string;
}

export interface CopyContext {
  signal?: AbortSignal;
  /** Told before a step that may take long. */
  onNotice(message: string): void;
  /** With `--prepare`. The copy then borrows no generated file, and shares no file with the user's packages. */
  prepare?: Prepare;
}

/** A project may read from a folder beside its repository, or beside one of this many above that. */
const FOLDERS_ABOVE = 3;

/** Paths are real ones, with forward slashes. Never write to a file in its node_modules: it may be the user's own. */
export class ProjectCopy {
  /** The root of the repository, or where there is none, of the workspace. */
  readonly originalRoot: string;
  readonly root: string;
  /** Stands for the folder that the copy was asked for. The base may have no such folder. */
  readonly folder: string;
  /** The folders of the copy that have a package.json, outside node_modules. */
  packageFolders: string[] = [];
  /** What git ignores and the copy has from the working tree, by its paths there: files, and folders in node_modules. */
  readonly borrowed = new Set<string>();
  /** Sentences for the user, on where its packages may not be what they expect. */
  readonly notes: string[] = [];
  /** False where it has the very packages of the working tree. */
  hasOwnPackages = false;
  /** A symbolic link in it leads to a place that has no copy. */
  hasLinkToOutside = false;
  readonly #scratch: ScratchFolder;
  /** The folder above the repository that the scratch folder stands for. */
  readonly #originalTop: string;

  constructor(originalRoot: string, folder: string) {
    // From inside the repository, an import that the copy cannot resolve would find the working tree's packages.
    this.#scratch = makeScratchFolder(isInside(cacheFolder(), originalRoot) ? tmpdir() : copiesFolder());
    const above = [...ancestors(path.dirname(originalRoot))];
    this.#originalTop = above.slice(0, FOLDERS_ABOVE).at(-1) as string;
    this.originalRoot = toPosix(originalRoot);
    this.root = this.placeFor(originalRoot) as string;
    this.folder = this.pathOf(folder);
    mkdirSync(this.root, { recursive: true });
    for (const each of above) this.sharePackagesOf(each);
  }

  /** Where a copy of any file belongs, inside the repository or near it. `undefined` where it is too far away. */
  placeFor(file: string): string | undefined {
    return isInside(file, this.#originalTop) ? moved(file, this.#originalTop, this.#scratch.path) : undefined;
  }

  /** For a folder outside the repository. The nearest of those that are too far away serves for them all. */
  sharePackagesOf(folder: string): void {
    const modules = path.join(folder, "node_modules");
    const link = path.join(this.placeFor(folder) ?? this.#scratch.path, "node_modules");
    if (statOf(modules)?.isDirectory() && !statOf(link)) symlinkSync(modules, link, "junction");
  }

  /** The place in the copy of a path in the working tree. A path outside the repository stays, unless it was copied. */
  readonly pathOf = (file: string): string => {
    if (isInside(file, this.originalRoot)) return moved(file, this.originalRoot, this.root);
    const place = isInNodeModules(toPosix(file)) ? undefined : this.placeFor(file);
    return place && statOf(place) ? place : toPosix(file);
  };

  /** The reverse of `pathOf`. */
  readonly originalOf = (file: string): string => moved(file, this.#scratch.path, this.#originalTop);

  /** A message or an output, with the user's paths in the place of the copy's. */
  readonly withOriginalPaths = (text: string): string =>
    text.replaceAll(`${toPosix(this.#scratch.path)}/`, () => toPosix(this.#originalTop).replace(/\/?$/, "/"));

  /** Whether writing to a path stays in the copy. A link on the way to it could lead to the user's own files. */
  holds(file: string): boolean {
    const existing = [...ancestors(file)].find((each) => statOf(each)) as string;
    return isInside(realpathSync(existing), this.#scratch.path);
  }

  /** `files` are paths from the root. */
  findPackagesAmong(files: string[]): void {
    const manifests = files.filter((file) => path.basename(file) === "package.json" && !isInNodeModules(file));
    this.packageFolders = manifests.map((file) => path.posix.dirname(`${this.root}/${file}`)).sort();
  }

  remove(): void {
    this.#scratch.remove();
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
