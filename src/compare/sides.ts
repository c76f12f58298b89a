// Gets the two sides of a comparison onto the disk, and reads their projects. The working tree is never written to.

import type { Checker, CheckOptions } from "../check/checker.js";
import type { CheckResult } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import type { Session } from "../engine/session.js";
import { copyOfBase } from "../project/copy/base.js";
import type { CopyContext, ProjectCopy } from "../project/copy/project-copy.js";
import { releaseNamed, type WantedRelease } from "../project/copy/release-edits.js";
import { copyOfWorkingTree } from "../project/copy/working-copy.js";
import { allSettled } from "../support/collections.js";
import { removeBorrowedOutput } from "./build/outputs.js";
import type { Project } from "./build/project.js";
import { needsCopy, Tree } from "./build/tree.js";

export interface SidesRequest {
  /** The value of `--base`. */
  base?: string;
  /** The values of `--with`. */
  releases: string[];
  /** The value of `--prepare`. */
  prepare?: string;
}

export class Sides {
  /** The merge base. */
  commit: string | undefined;
  /** Each is the working tree until something has to be installed, run or built in it. */
  before: Tree;
  after: Tree;
  readonly context: CopyContext;
  readonly #session: Session;
  readonly #checker: Checker;
  readonly #request: SidesRequest;
  readonly #folders: string[];
  readonly #copies: ProjectCopy[] = [];
  #writable: Promise<Tree> | undefined;

  /** `folders` are those of the projects. The first decides the repository. The caller must call `remove` in the end. */
  constructor(session: Session, checker: Checker, request: SidesRequest, folders: string[]) {
    const { prepare: command } = request;
    this.#session = session;
    this.#checker = checker;
    this.#request = request;
    this.#folders = folders;
    this.before = new Tree(checker);
    this.after = this.before;
    this.context = {
      signal: session.signalWith(),
      onNotice: (message) => session.notify(message),
      prepare: command === undefined ? undefined : { command, cwd: session.cwd },
    };
  }

  #treeOf(copy: ProjectCopy): Tree {
    this.#copies.push(copy);
    return new Tree(this.#checker, copy);
  }

  async #copyOfWorkingTree(releases: WantedRelease[] = []): Promise<Tree> {
    return this.#treeOf(await copyOfWorkingTree(this.#folders, this.context, releases));
  }

  async openBefore(): Promise<void> {
    const { base, prepare } = this.#request;
    if (base !== undefined) {
      const { commit, copy } = await copyOfBase(this.#folders[0] as string, base, this.context);
      this.commit = commit;
      this.before = this.#treeOf(copy);
    } else if (prepare !== undefined) this.before = await this.#copyOfWorkingTree();
  }

  async openAfter(): Promise<void> {
    const { releases: specs, prepare } = this.#request;
    const session = this.#session;
    const wanted: WantedRelease[] = [];
    for (const spec of specs)
      wanted.push(await releaseNamed(spec, session.cwd, (await session.releases()).from(this.#folders[0] as string)));
    if (wanted.length > 0 || prepare !== undefined) this.after = await this.#copyOfWorkingTree(wanted);
  }

  /** Where any of the projects of either side writes output, gives each side a copy that has none yet. */
  async makeRoomToBuild(projects: Project[]): Promise<void> {
    if (!projects.some(({ emits }) => emits)) return;
    const inCopy = async (tree: Tree): Promise<Tree> => (tree.copy ? tree : this.#copyOfWorkingTree());
    [this.before, this.after] = await allSettled([inCopy(this.before), inCopy(this.after)]);
    for (const { copy, pathOf } of [this.before, this.after]) {
      if (!copy || !removeBorrowedOutput(copy, projects)) continue;
      for (const { tsconfig, compiler } of projects) this.#session.projects.forget(pathOf(tsconfig), compiler);
    }
  }

  /** A copy of the "after" side, for experiments. Where that side is the working tree, it has nothing to build. */
  writable(): Promise<Tree> {
    if (this.after.copy) return Promise.resolve(this.after);
    this.#writable ??= this.#copyOfWorkingTree();
    return this.#writable;
  }

  /** Checks any state of the "after" side, in a copy if it needs one. */
  async checkAfter(state: ProjectState, options?: CheckOptions): Promise<CheckResult> {
    return (needsCopy(state) ? await this.writable() : this.after).check(state, options);
  }

  get notes(): string[] {
    return [this.before, this.after].flatMap(({ copy }) => copy?.notes ?? []);
  }

  async remove(): Promise<void> {
    await this.#writable?.catch(() => undefined);
    for (const copy of this.#copies.splice(0)) copy.remove();
  }
}
