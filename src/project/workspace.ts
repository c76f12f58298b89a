// Finds the tsconfigs that some paths stand for.

import path from "node:path";
import { readManifest } from "../engine/compilers/installed.js";
import { isRecord, unique } from "../support/collections.js";
import { messageOf, UserError } from "../support/errors.js";
import { readText } from "../support/files.js";
import { ancestors, displayPath, isFile } from "../support/paths.js";
import { linesOf } from "../support/text.js";
import { configAt } from "./project.js";

async function pnpmPatternsIn(file: string): Promise<unknown> {
  try {
    return (await import("yaml")).parse(readText(file))?.packages;
  } catch (error) {
    throw new UserError(`${displayPath(file)}: it is not valid YAML: ${linesOf(messageOf(error))[0]}`);
  }
}

async function foldersMatching(patterns: string[], root: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const manifests = await glob(
    patterns.map((pattern) => `${pattern.replace(/\/$/, "")}/package.{json,yaml,json5}`),
    { cwd: root, ignore: ["**/node_modules/**"], absolute: true },
  );
  return manifests.map((manifest) => path.resolve(path.dirname(manifest)));
}

/** The packages of an npm, pnpm, Yarn or Bun workspace whose root this is. */
async function packagesAt(root: string): Promise<string[] | undefined> {
  const pnpmFile = path.join(root, "pnpm-workspace.yaml");
  const forPnpm = isFile(pnpmFile) && (await pnpmPatternsIn(pnpmFile));
  if (Array.isArray(forPnpm)) return foldersMatching(forPnpm.map(String), root);

  const { workspaces } = readManifest(root);
  const listed = isRecord(workspaces) ? workspaces.packages : workspaces;
  if (!Array.isArray(listed)) return undefined;
  const patterns = listed.map(String);
  try {
    const { default: mapWorkspaces } = await import("@npmcli/map-workspaces");
    return [...(await mapWorkspaces({ cwd: root, pkg: { workspaces: patterns } })).values()];
  } catch {
    // npm gives up at a damaged package.json, or at two with one name. No package may go unchecked for that.
    return foldersMatching(
      patterns.filter((pattern) => !pattern.startsWith("!")),
      root,
    );
  }
}

async function configsIn(folder: string, warn: (message: string) => void): Promise<string[] | undefined> {
  const own = configAt(folder, folder);
  const packages = (await packagesAt(folder))?.filter((each) => each !== folder).sort();
  if (!packages) return own ? [own] : undefined;
  const without = packages.filter((each) => !configAt(each, each));
  if (!own && without.length === packages.length)
    throw new UserError(`${displayPath(folder)}: no package of this workspace has a tsconfig.json.`);
  if (without.length > 0)
    warn(
      `These packages have no tsconfig.json${own ? ", so only the root's can cover them" : ", and were left out"}: ${without.map(displayPath).join(", ")}.`,
    );
  return unique([folder, ...packages].flatMap((each) => configAt(each, each) ?? []));
}

/** With no paths, the nearest tsconfig, and at the root of a workspace those of its packages. */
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
