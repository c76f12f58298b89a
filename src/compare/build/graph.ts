// Reads the projects of one side, and puts them in the order in which they must be built.

import path from "node:path";
import type { Tsconfig } from "../../check/tsconfig.js";
import { emptyConfig } from "../../check/tsconfig.js";
import { componentsOf } from "../../engine/components/find.js";
import type { Session } from "../../engine/session.js";
import type { Compiler } from "../../model/compiler.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { tscCommandsIn } from "../../project/tsc-scripts.js";
import { isRecord, unique } from "../../support/collections.js";
import { CompilerError, UserError } from "../../support/errors.js";
import { readManifest } from "../../support/manifests.js";
import { findUp, isFile, isInside } from "../../support/paths.js";
import type { Project } from "./project.js";
import { allUpstreamOf, folderOf, outputPlacesOf } from "./project.js";
import type { Tree } from "./tree.js";
import type { Dependency } from "./upstream.js";
import { dependenciesOf } from "./upstream.js";

/** `tsconfig` is the tree's own path. */
function howItIsBuilt(
  tsconfig: string,
  { noEmit, declaration, composite }: CompilerOptions,
  hasComponents: boolean,
): Pick<Project, "emits" | "sharesOutputFolder"> {
  const packageFolder = path.dirname(findUp(path.dirname(tsconfig), "package.json") ?? tsconfig);
  const { scripts } = readManifest(packageFolder);
  const commands = tscCommandsIn(packageFolder);
  const own = commands.filter((command) => command.tsconfig === tsconfig);
  const isOnlyChecked = hasComponents || (own.length > 0 && own.every(({ options }) => options.noEmit));
  const hasOtherBuilder = isRecord(scripts) && "build" in scripts && commands.every(({ options }) => options.noEmit);
  return {
    emits: !noEmit && Boolean(declaration || composite || !isOnlyChecked),
    sharesOutputFolder: hasOtherBuilder && !composite,
  };
}

function kindOf(config: Tsconfig | undefined, sources: string[]): Project["kind"] {
  if (!config) return "unreadable";
  if (sources.length > 0) return "sources";
  return config.references.length > 0 ? "solution" : "empty";
}

export class ProjectGraph {
  readonly #session: Session;
  readonly #tree: Tree;
  /** The values of `--ts`. Without any, each project has the compiler that is installed for it. */
  readonly #ts: string[];
  readonly #projects = new Map<string, Project>();
  readonly #ordered = new Set<Project>();

  constructor(session: Session, tree: Tree, ts: string[]) {
    this.#session = session;
    this.#tree = tree;
    this.#ts = ts;
  }

  /** With those that are only built for others. */
  get all(): Project[] {
    return [...this.#projects.values()];
  }

  /** Gives the projects of some tsconfigs and of their references, each after its own references. */
  async add(tsconfigs: string[]): Promise<Project[]> {
    const members: Project[] = [];
    for (const tsconfig of tsconfigs) members.push(...(await this.#readWithReferences(tsconfig)));
    await this.#putInOrder();
    return unique(members);
  }

  async #readConfig(tsconfig: string, compiler: Compiler): Promise<Tsconfig | undefined> {
    const session = this.#session;
    try {
      return await session.workers.use(compiler, "projects", (worker) => session.projects.read(tsconfig, worker));
    } catch (error) {
      if (error instanceof UserError && !(error instanceof CompilerError)) return undefined;
      throw error;
    }
  }

  async #read(tsconfig: string, compiler: Compiler, options?: CompilerOptions): Promise<Project> {
    const key = JSON.stringify([tsconfig, options]);
    const known = this.#projects.get(key);
    if (known) return known;
    const tree = this.#tree;
    const file = tree.pathOf(tsconfig);
    const read = await this.#readConfig(file, compiler);
    const { included = [], mapped = [] } = read ? await componentsOf(read) : {};
    const config = tree.withOriginalPaths(read ?? emptyConfig(file));
    config.compilerOptions = { ...config.compilerOptions, ...options };
    const sources = unique([...config.files, ...[...included, ...mapped].map(tree.originalOf)]);
    const kind = kindOf(read, sources);
    const { emits, sharesOutputFolder } = howItIsBuilt(file, config.compilerOptions, included.length > 0);
    const project: Project = {
      tsconfig,
      compiler,
      options,
      config,
      sources,
      kind,
      hasBrokenReferences: false,
      // Nobody knows what `tsc` makes of a tsconfig that cannot be read, so it is run in a copy.
      emits: kind === "unreadable" || (kind === "sources" && emits),
      sharesOutputFolder,
      upstream: [],
    };
    this.#projects.set(key, project);
    return project;
  }

  /** One `tsc -b` builds them all, so they have the compiler of the first. */
  async #readWithReferences(tsconfig: string, options?: CompilerOptions): Promise<Project[]> {
    const from = this.#tree.pathOf(folderOf({ tsconfig }));
    const compiler = await this.#session.compilers.resolveOne(this.#ts, "--ts", from);
    const root = await this.#read(tsconfig, compiler, options);
    const members = new Set<Project>();
    const visit = async (project: Project, referrers: Project[]): Promise<void> => {
      for (const reference of project.config.references) {
        const referred = isFile(this.#tree.pathOf(reference)) ? await this.#read(reference, compiler) : undefined;
        if (!referred || referred === project || referrers.includes(referred)) {
          // `tsc -b` builds none of the projects in a circle.
          for (const each of referred ? [project, ...referrers] : [root]) each.hasBrokenReferences = true;
          continue;
        }
        if (!members.has(referred)) await visit(referred, [...referrers, project]);
        this.#addUpstream(project, referred);
      }
      members.add(project);
    };
    await visit(root, []);
    return [...members];
  }

  /** Packages often need each other in a circle, for their tests. The link that would close it is left out. */
  #addUpstream(project: Project, upstream: Project): void {
    if (upstream === project || project.upstream.includes(upstream)) return;
    if (!allUpstreamOf(upstream).includes(project)) project.upstream.push(upstream);
  }

  async #putInOrder(): Promise<void> {
    const links: (Dependency & { project: Project })[] = [];
    const read = (tsconfig: string, options?: CompilerOptions): Promise<Project[]> =>
      this.#readWithReferences(tsconfig, options);
    // The map grows as the projects of other packages are read.
    for (const project of this.#projects.values()) {
      if (this.#ordered.has(project)) continue;
      this.#ordered.add(project);
      for (const dependency of await dependenciesOf(project, this.#tree, read)) links.push({ ...dependency, project });
    }
    links.sort((a, b) => Number(b.isDeclared) - Number(a.isDeclared));
    for (const { project, builder } of links) this.#addUpstream(project, builder);

    // The `include` of a project may take in what another writes, and must see all of that or none.
    for (const project of this.all) {
      const isBelow = (other: Project): boolean =>
        folderOf(other) !== folderOf(project) && isInside(folderOf(other), folderOf(project));
      for (const other of this.all.filter((each) => each.emits && outputPlacesOf(each).length > 0 && isBelow(each)))
        if (project.sources.some((file) => isInside(file, folderOf(other)))) this.#addUpstream(project, other);
    }
  }
}
