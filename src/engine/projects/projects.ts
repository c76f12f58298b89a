import path from "node:path";
import type { Tsconfig } from "../../check/tsconfig.js";
import type { ProgramInput } from "../../model/program.js";
import { configAt, nearestConfig } from "../../project/find-config.js";
import { fitOptions } from "../../project/translate-options.js";
import { getOrCreate } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { displayPath, isFile, toPosix } from "../../support/paths.js";
import { isAtLeast } from "../../support/versions.js";
import { checkerOf } from "../components/find.js";
import { NoAnswerError } from "../workers/process.js";
import type { Worker } from "../workers/worker.js";
import { chooseProject } from "./choose-project.js";
import { readTsconfig } from "./read-config.js";
import { settleOptions } from "./settle-options.js";

export type ProgramSettings = Omit<ProgramInput, "probeFile" | "virtualFiles">;

/** What one compiler is given for one tsconfig. */
export interface Project {
  /** The tsconfig, where there is one. */
  file?: string;
  settings: ProgramSettings;
  /** The tsconfig files that it was read from. */
  configFiles: string[];
  /** What had to change for this compiler. */
  warning?: string;
}

/** Where a probe lies, and the modules that its subject comes from. */
interface ProbePlace {
  folder: string;
  builtin: boolean;
  modules: string[];
  tsconfig?: string;
}

const DEFAULT_OPTIONS = {
  strict: true,
  skipLibCheck: true,
  target: "es2020",
  lib: ["es2020"],
  types: [],
  module: "esnext",
  moduleResolution: "bundler",
  esModuleInterop: true,
};

/** A compiler looks for the libraries and for `types` only where the program has a file. */
function withOneEmptyFile(place: Pick<ProgramInput, "configFolder" | "generation">): ProgramInput {
  const file = `${place.configFolder}/recurse-bench-options.ts`;
  return { ...place, compilerOptions: {}, rootFiles: [file], references: [], virtualFiles: { [file]: "export {};" } };
}

/** Finds each tsconfig, and has each compiler read it once. */
export class Projects {
  readonly #configs = new Map<string, Promise<Tsconfig>>();
  readonly #projects = new Map<string, Promise<Project>>();

  readonly #chosen: string | false | undefined;
  readonly #generation: number;
  readonly #bundled: () => Worker;

  /** `choice` is one tsconfig for all, `false` for none, or `undefined` for the nearest. */
  constructor(choice: string | false | undefined, cwd: string, generation: number, bundled: () => Worker) {
    this.#chosen = typeof choice === "string" ? configAt(choice, cwd) : choice;
    this.#generation = generation;
    this.#bundled = bundled;
    if (typeof choice === "string" && !this.#chosen) throw new UserError(`--project ${choice}: no such tsconfig.`);
  }

  /** The settings for a probe. Of the project's files it holds those that count without being imported. */
  async for({ folder, builtin, modules, tsconfig }: ProbePlace, worker: Worker): Promise<Project> {
    const file = builtin ? false : (tsconfig ?? this.#chosen ?? nearestConfig(folder));
    if (!file) {
      const compilerOptions = fitOptions(DEFAULT_OPTIONS, worker.compiler, folder).options;
      const rest = { rootFiles: [], references: [], generation: this.#generation };
      return { settings: { configFolder: toPosix(folder), compilerOptions, ...rest }, configFiles: [] };
    }
    const nearest = await this.read(file, worker);
    const config =
      nearest.files.length > 0
        ? nearest
        : chooseProject(
            nearest,
            (await this.membersOf(file, worker)).filter(({ files }) => files.length > 0),
            folder,
            modules,
          );
    const key = JSON.stringify([worker.compiler.folder, config.file]);
    const project = await getOrCreate(this.#projects, key, () => this.#forProbes(config, worker));
    return { ...project, configFiles: [...nearest.configFiles, ...project.configFiles] };
  }

  /** A tsconfig and those that it refers to, each after its own references. */
  async membersOf(file: string, worker: Worker, seen: Set<string> = new Set()): Promise<Tsconfig[]> {
    if (seen.has(toPosix(file))) return [];
    seen.add(toPosix(file));
    const config = await this.read(file, worker);
    const members: Tsconfig[] = [];
    for (const reference of config.references.filter(isFile))
      members.push(...(await this.membersOf(reference, worker, seen)));
    return [...members, config];
  }

  /** All of a project, as `tsc` checks it. */
  whole(config: Tsconfig, worker: Worker): Promise<Project> {
    return this.#settle(config, worker, true);
  }

  /** A tsconfig's options with those about style, which probes do without. */
  async styleOf(file: string | undefined, worker: Worker): Promise<ProgramSettings["compilerOptions"]> {
    if (!file) return {};
    const key = JSON.stringify([worker.compiler.folder, file, "whole"]);
    return (await getOrCreate(this.#projects, key, async () => this.whole(await this.read(file, worker), worker)))
      .settings.compilerOptions;
  }

  async #settle(config: Tsconfig, worker: Worker, keepsStyle: boolean): Promise<Project> {
    const { file, configFiles } = config;
    const rootFiles = config.files.filter((name) => config.components || !checkerOf(name));
    // 3.6 reads a referenced project only from its output.
    const references = isAtLeast(worker.compiler.version, "3.7") ? config.references.filter(isFile) : [];
    const place = { configFolder: toPosix(path.dirname(file)), generation: this.#generation };
    const bare = withOneEmptyFile(place);
    const { compilerOptions, warning } = await settleOptions(config, bare, worker, keepsStyle);
    return { file, settings: { ...place, compilerOptions, rootFiles, references }, configFiles, warning };
  }

  async #forProbes(config: Tsconfig, worker: Worker): Promise<Project> {
    try {
      const project = await this.#settle(config, worker, false);
      const rootFiles = await worker.ask("ambientFiles", { ...project.settings, virtualFiles: {} });
      return { ...project, settings: { ...project.settings, rootFiles } };
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      throw new UserError(`${displayPath(config.file)}: its files could not be read. ${error.message}`);
    }
  }

  forget(file: string, compiler: Worker["compiler"]): void {
    this.#configs.delete(JSON.stringify([compiler.folder, toPosix(file)]));
  }

  read(file: string, worker: Worker): Promise<Tsconfig> {
    const bundled = (): Worker => (worker.isBundled ? worker : this.#bundled());
    return getOrCreate(this.#configs, JSON.stringify([worker.compiler.folder, toPosix(file)]), () =>
      readTsconfig(toPosix(file), worker, bundled),
    );
  }
}
