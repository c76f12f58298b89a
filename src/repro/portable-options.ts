// A folder's tsconfig goes to people who try it on other compilers.

import { realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Session } from "../engine/session.js";
import type { Compiler } from "../model/compiler.js";
import type { CompilerOptions } from "../project/translate-options.js";
import { toPosix } from "../support/paths.js";

/** Every import in such a folder is a relative one, which needs none of these. */
const NEEDLESS = [
  "moduleResolution",
  "customConditions",
  "resolvePackageJsonExports",
  "resolvePackageJsonImports",
  "allowImportingTsExtensions",
  "allowArbitraryExtensions",
  "preserveSymlinks",
  "resolveJsonModule",
  "ignoreDeprecations",
];

/** A folder that does not exist, for a project that is only in memory. */
export const NOWHERE: string = toPosix(path.join(realpathSync.native(tmpdir()), "recurse-bench-nowhere"));

export async function portableOptions(
  session: Session,
  given: CompilerOptions,
  sources: string[],
  older: Compiler | undefined,
): Promise<CompilerOptions> {
  const isNode = /^node/i.test(String(given.module));
  const hasJson = sources.some((file) => file.endsWith(".json"));
  const isNeeded = (name: string): boolean =>
    !NEEDLESS.includes(name) || (name === "ignoreDeprecations" && !older) || isNode || hasJson;
  const options = Object.fromEntries(
    Object.entries(given).filter(([name, value]) => value !== undefined && isNeeded(name)),
  );
  if (!older) return options;

  const config = {
    file: `${NOWHERE}/tsconfig.json`,
    compilerOptions: options,
    files: [],
    references: [],
    configFiles: [],
    omissions: [],
  };
  const fitted = await session.workers.use(older, "experiments", (worker) => session.projects.whole(config, worker));
  const { compilerOptions } = fitted.settings;
  // What an older compiler is given in place of a newer way to resolve modules is gone from the newest.
  if (!hasJson && !/^node/i.test(String(compilerOptions.module))) delete compilerOptions.moduleResolution;
  return { ...compilerOptions, paths: given.paths, ignoreDeprecations: undefined };
}
