// Finds the tsconfigs that some paths stand for.

import path from "node:path";
import { readManifest } from "../compilers/installed.js";
import { isRecord, unique } from "../support/collections.js";
import { messageOf, UserError } from "../support/errors.js";
import { readText } from "../support/files.js";
import { ancestors, displayPath, isFile } from "../support/paths.js";
import { linesOf } from "../support/text.js";
import { configAt } from "./project.js";

/** The patterns of an npm, pnpm or Yarn workspace whose root this is. */
async function packagePatternsAt(folder: string): Promise<string[] | undefined> {
  const file = path.join(folder, "pnpm-workspace.yaml");
  let { workspaces } = readManifest(folder);
  if (isFile(file)) {
    try {
      workspaces = (await import("yaml")).parse(readText(file));
    } catch (error) {
      throw new UserError(`${displayPath(file)}: it is not valid YAML: ${linesOf(messageOf(error))[0]}`);
    }
  }
  const patterns = isRecord(workspaces) ? workspaces.packages : workspaces;
  return Array.isArray(patterns) ? patterns.map(String) : undefined;
}

async function configsIn(folder: string, warn: (message: string) => void): Promise<string[] | undefined> {
  const own = configAt(folder, folder);
  if (own) return [own];
  const patterns = await packagePatternsAt(folder);
  if (!patterns) return undefined;
  const { glob } = await import("tinyglobby");
  const manifests = await glob(
    patterns.map((pattern) => `${pattern.replace(/\/$/, "")}/package.json`),
    { cwd: folder, ignore: ["**/node_modules/**"], absolute: true },
  );
  const packages = manifests.map((manifest) => path.dirname(manifest)).sort();
  const without = packages.filter((each) => !configAt(each, each));
  if (without.length === packages.length)
    throw new UserError(`${displayPath(folder)}: no package of this workspace has a tsconfig.json.`);
  if (without.length > 0)
    warn(`These packages have no tsconfig.json, and were left out: ${without.map(displayPath).join(", ")}.`);
  return packages.flatMap((each) => configAt(each, each) ?? []);
}

/** With no paths, the nearest tsconfig, or the packages of a workspace that has none at its root. */
export async function configsAt(paths: string[], cwd: string, warn: (message: string) => void): Promise<string[]> {
  if (paths.length === 0) {
    for (const folder of ancestors(cwd)) {
      const found = await configsIn(folder, warn);
      if (found) return found;
    }
    throw new UserError(`There is no tsconfig.json in ${displayPath(cwd)} or above it, and no workspace.`);
  }
  const configs: string[] = [];
  for (const given of paths) {
    const target = path.resolve(cwd, given);
    const found = isFile(target) ? [target] : await configsIn(target, warn);
    if (!found) throw new UserError(`${given}: no such tsconfig.`);
    configs.push(...found);
  }
  return unique(configs);
}
