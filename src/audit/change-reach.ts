// Tells, with no compiler, which projects of a workspace a change cannot reach. Where in doubt, it can.

import { realpathSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { findPackage } from "../engine/compilers/installed.js";
import { rangesIn } from "../project/packages.js";
import type { Tsconfig } from "../project/read-config.js";
import { aliasedPaths, packageNameOf, specifiersMentionedIn } from "../project/specifiers.js";
import { getOrCreate, unique } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { isFile, isInPackage, isRelativeSpecifier, toPosix } from "../support/paths.js";
import type { Changes } from "./changed.js";
import { changesSetUp, isSource } from "./changed.js";

const GROUPS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/** What the files of one package name. */
interface Named {
  paths: string[];
  modules: string[];
}

export class ChangeReach {
  readonly #changed: string[];
  readonly #owners = new Map<string, string>();
  readonly #named = new Map<string, Named>();

  constructor({ files }: Changes) {
    this.#changed = files;
  }

  /** The folder of the package that holds a path, which need not exist. */
  #ownerOf(file: string): string {
    return getOrCreate(this.#owners, file, () => {
      const above = path.dirname(file);
      return above === file || isFile(path.join(file, "package.json")) ? toPosix(file) : this.#ownerOf(above);
    });
  }

  #namedIn(folder: string): Named {
    return getOrCreate(this.#named, folder, () => {
      const options = { cwd: folder, absolute: true, dot: true, ignore: ["**/node_modules/**", "**/.git/**"] };
      const files = globSync("**/*", options).filter((file) => isSource(file) && this.#ownerOf(file) === folder);
      const named: Named = { paths: [], modules: rangesIn(folder, ...GROUPS).map(([key]) => key) };
      for (const file of files) {
        named.paths.push(realpathSync(file));
        for (const specifier of specifiersMentionedIn(readTextIfAny(file) ?? "")) {
          if (isRelativeSpecifier(specifier) || path.isAbsolute(specifier))
            named.paths.push(path.resolve(path.dirname(file), specifier));
          else named.modules.push(specifier);
        }
      }
      return { paths: unique(named.paths), modules: unique(named.modules) };
    });
  }

  reaches(config: Tsconfig): boolean {
    if (changesSetUp(this.#changed, config)) return true;
    const changed = new Set(this.#changed.filter(isSource).map((file) => this.#ownerOf(file)));
    const {
      types = [],
      typeRoots = [],
      rootDirs = [],
    } = config.compilerOptions as Record<string, string[] | undefined>;
    const starts = [config.file, ...config.files, ...config.references, ...typeRoots, ...rootDirs];
    const reached = new Set(starts.filter((file) => !isInPackage(`${file}/`)).map((file) => this.#ownerOf(file)));
    for (const folder of reached) {
      // With no package.json above, there is no telling where the code ends.
      if (changed.has(folder) || folder === toPosix(path.dirname(folder))) return true;
      const { paths, modules } = this.#namedIn(folder);
      const linked = [...modules, ...types].flatMap((module) => {
        const installed = findPackage(packageNameOf(module), folder);
        return [...(installed ? [realpathSync(installed)] : []), ...aliasedPaths(config, module)];
      });
      for (const file of [...paths, ...linked]) if (!isInPackage(toPosix(file))) reached.add(this.#ownerOf(file));
    }
    return false;
  }
}
