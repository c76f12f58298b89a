import path from "node:path";
import { getOrCreate } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { findUp, isFile, statOf, toPosix } from "../support/paths.js";
import type { CompilerOptions } from "./tsconfig.js";

/** The settings that a probe is checked under. */
export interface Project {
  /** The tsconfig, where there is one. */
  file?: string;
  compilerOptions: CompilerOptions;
  /** Files that declare globals or augment modules, which a probe needs without importing them. */
  ambientFiles: string[];
  /** The tsconfig files that it was read from. */
  configFiles: string[];
}

const DEFAULT_PROJECT: Project = {
  compilerOptions: {
    strict: true,
    skipLibCheck: true,
    target: "es2020",
    lib: ["es2020"],
    types: [],
    module: "esnext",
    moduleResolution: "bundler",
    esModuleInterop: true,
  },
  ambientFiles: [],
  configFiles: [],
};

interface ListedProject extends Project {
  sources: string[];
  /** The projects that it stands for, if it has no files of its own. */
  delegates: string[];
}

async function readProject(file: string): Promise<ListedProject> {
  const [{ readTsconfig }, { isAmbient, sourcesOf }] = await Promise.all([
    import("./tsconfig.js"),
    import("./sources.js"),
  ]);
  const config = readTsconfig(file);
  const sources = await sourcesOf(config);
  return {
    file,
    compilerOptions: config.compilerOptions,
    ambientFiles: sources.filter(isAmbient),
    configFiles: config.chain,
    sources,
    delegates: sources.length === 0 ? config.references.filter(isFile) : [],
  };
}

/** Finds and reads each tsconfig once. */
export class Projects {
  readonly #read = new Map<string, Promise<ListedProject>>();
  readonly #chosen: string | false | undefined;

  /** `choice` is one tsconfig for all, `false` for none, or `undefined` for the nearest. */
  constructor(choice: string | false | undefined, cwd: string) {
    this.#chosen = choice;
    if (typeof choice !== "string") return;
    const target = path.resolve(cwd, choice);
    this.#chosen = statOf(target)?.isDirectory() ? path.join(target, "tsconfig.json") : target;
    if (!isFile(this.#chosen)) throw new UserError(`--project ${choice}: no such tsconfig.`);
  }

  async for({ folder, builtin }: { folder: string; builtin: boolean }): Promise<Project> {
    const file = builtin ? false : (this.#chosen ?? findUp(folder, "tsconfig.json"));
    if (!file) return DEFAULT_PROJECT;
    const project = await this.#readOnce(file);
    // A tsconfig of references alone has no options: those of the project that covers the folder apply.
    const delegates = await Promise.all(project.delegates.map((delegate) => this.#readOnce(delegate)));
    const covers = ({ sources }: ListedProject): boolean =>
      sources.some((source) => source.startsWith(`${toPosix(folder)}/`));
    const chosen = delegates.find(covers) ?? delegates[0];
    return chosen ? { ...chosen, configFiles: [...project.configFiles, ...chosen.configFiles] } : project;
  }

  #readOnce(file: string): Promise<ListedProject> {
    return getOrCreate(this.#read, file, () => readProject(file));
  }
}
