// Finds the tsconfigs that some paths stand for.

import path from "node:path";
import { parse } from "jsonc-parser";
import { isRecord, unique } from "../support/collections.js";
import { messageOf, UserError } from "../support/errors.js";
import { readText, readTextIfAny } from "../support/files.js";
import { readManifest } from "../support/manifests.js";
import { ancestors, displayPath, entriesOf, isFile, toPosix } from "../support/paths.js";
import { linesOf } from "../support/text.js";
import { configAt } from "./find-config.js";
import { tscCommandsIn } from "./tsc-scripts.js";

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

/** Yarn lets a package be the root of a further workspace. `undefined` where the folder is no workspace's root. */
async function allPackagesAt(root: string): Promise<string[] | undefined> {
  const direct = await packagesAt(root);
  if (!direct) return undefined;
  const found = new Set(direct);
  for (const folder of found) {
    for (const inner of (await packagesAt(folder)) ?? []) found.add(inner);
  }
  found.delete(root);
  return [...found].sort();
}

/** A package with no tsconfig.json is checked by those that it has under other names, such as tsconfig.build.json. */
function tsconfigsOfPackage(folder: string): string[] {
  const usual = configAt(folder, folder);
  if (usual) return [usual];
  const names = entriesOf(folder).filter((name) => /^tsconfig[.-].+\.json$/.test(name));
  // One that the others extend has no `include` of its own, and would take in files that they leave out.
  const texts = names.map((name) => readTextIfAny(path.join(folder, name)) ?? "");
  const isExtended = (name: string): boolean => texts.some((text) => extendedBy(text).includes(name));
  return names
    .filter((name) => !isExtended(name))
    .map((name) => path.join(folder, name))
    .sort();
}

/** The files that a tsconfig extends, as paths from its folder. */
function extendedBy(tsconfigText: string): string[] {
  const json: unknown = parse(tsconfigText);
  const extended = isRecord(json) ? [json.extends ?? []].flat() : [];
  return extended.map((name) => String(name).replace(/^\.\/|\.json$/g, "")).map((name) => `${name}.json`);
}

export interface FoundProjects {
  tsconfigs: string[];
  /** The folders of the packages, where a path is the root of a workspace. */
  packages: string[];
}

/** A root tsconfig that packages extend, and that lists no files, would take in all of theirs with the wrong options. */
async function isOnlyABase(root: string, ofPackages: string[], packages: string[]): Promise<boolean> {
  const json: unknown = parse(readTextIfAny(root) ?? "");
  if (!isRecord(json) || ["files", "include", "references"].some((field) => field in json)) return false;
  if (tscCommandsIn(path.dirname(root)).some(({ tsconfig }) => tsconfig === toPosix(root))) return false;
  const extendsRoot = (file: string): boolean =>
    extendedBy(readTextIfAny(file) ?? "").some((name) => path.resolve(path.dirname(file), name) === root);
  return ofPackages.some(extendsRoot) && (await packagesLeftOut(packages, ofPackages)).length === 0;
}

async function projectsIn(folder: string): Promise<FoundProjects | undefined> {
  const own = configAt(folder, folder);
  const packages = await allPackagesAt(folder);
  if (!packages) return own ? { tsconfigs: [own], packages: [] } : undefined;
  const ofPackages = packages.flatMap(tsconfigsOfPackage);
  const tsconfigs = own && !(await isOnlyABase(own, ofPackages, packages)) ? [own, ...ofPackages] : ofPackages;
  if (tsconfigs.length === 0)
    throw new UserError(`${displayPath(folder)}: no package of this workspace has a tsconfig.json.`);
  return { tsconfigs, packages };
}

/** With no paths, the nearest tsconfig, and at the root of a workspace those of its packages. */
export async function findProjects(paths: string[], cwd: string): Promise<FoundProjects> {
  if (paths.length === 0) {
    for (const folder of ancestors(cwd)) {
      const found = await projectsIn(folder);
      if (found) return found;
    }
    throw new UserError(`There is no tsconfig.json in ${displayPath(cwd)} or above it, and no workspace.`);
  }
  const all: FoundProjects[] = [];
  for (const given of paths) {
    const target = path.resolve(cwd, given);
    const found = isFile(target) ? { tsconfigs: [target], packages: [] } : await projectsIn(target);
    if (!found) throw new UserError(`${given}: no such tsconfig.`);
    all.push(found);
  }
  return {
    tsconfigs: unique(all.flatMap(({ tsconfigs }) => tsconfigs)),
    packages: unique(all.flatMap(({ packages }) => packages)),
  };
}

/** The packages that have TypeScript sources or components, none of which is among the files that the tsconfigs include. */
export async function packagesLeftOut(packages: string[], includedFiles: string[]): Promise<string[]> {
  const folders = new Set(packages);
  const packageOf = (file: string): string | undefined => [...ancestors(file)].find((folder) => folders.has(folder));
  const covered = new Set(unique(includedFiles.map((file) => path.dirname(file))).map(packageOf));
  const leftOut: string[] = [];
  for (const folder of packages.filter((each) => !covered.has(each))) {
    const { glob } = await import("tinyglobby");
    const sources = await glob("**/*.{ts,tsx,mts,cts,vue,svelte,astro}", {
      cwd: folder,
      absolute: true,
      // A package that is written in JavaScript may well ship declarations.
      ignore: ["**/node_modules/**", "**/*.d.{ts,mts,cts}"],
    });
    if (sources.some((file) => packageOf(file) === folder)) leftOut.push(folder);
  }
  return leftOut;
}
