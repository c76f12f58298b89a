// Finds the projects whose output a project reads without having a reference to them, as in most workspaces.

import { realpathSync } from "node:fs";
import path from "node:path";
import { DEPENDENCY_GROUPS, rangesIn } from "../../project/packages.js";
import { packageNameOf, specifiersMentionedIn } from "../../project/specifiers.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { tscCommandsIn } from "../../project/tsc-scripts.js";
import { groupBy, isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { findPackage, readManifest } from "../../support/manifests.js";
import { findUp, isFile, isInPackage, isInside, isRelativeSpecifier, toPosix } from "../../support/paths.js";
import type { Project } from "./project.js";
import { folderOf, outputPlacesOf, writesDeclarations, writesTo } from "./project.js";
import type { Tree } from "./tree.js";

export interface Dependency {
  builder: Project;
  /** A package.json asks for it. A name that is only found in the text may stand in a comment. */
  isDeclared: boolean;
}

/** Gives the projects of a tsconfig and of its references. */
type ReadProjects = (tsconfig: string, options?: CompilerOptions) => Promise<Project[]>;

const ENTRY_FIELDS = ["types", "typings", "main", "exports", "typesVersions"];

const declaredIn = (folder: string): string[] =>
  rangesIn(folder, ...DEPENDENCY_GROUPS, "peerDependencies").map(([name]) => name);

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return isRecord(value) || Array.isArray(value) ? Object.values(value).flatMap(stringsIn) : [];
}

function entryFilesOf(folder: string): string[] {
  const manifest = readManifest(folder);
  return stringsIn(ENTRY_FIELDS.map((field) => manifest[field])).map((entry) => toPosix(path.resolve(folder, entry)));
}

/** The folder of a package that is installed as a link into the project, as a workspace's packages are. */
export function linkedPackage(name: string, from: string, tree: Tree): string | undefined {
  const found = findPackage(name, tree.pathOf(from));
  const real = found && toPosix(realpathSync(found));
  if (!real || isInPackage(real)) return undefined;
  return tree.holds(real, from) ? tree.originalOf(real) : undefined;
}

/** The projects that write a folder's declarations: those that its scripts build, or else its usual tsconfig. */
async function buildersIn(folder: string, tree: Tree, read: ReadProjects): Promise<Project[]> {
  const commands = tscCommandsIn(tree.pathOf(folder)).filter(({ tsconfig, options }) => tsconfig && !options.noEmit);
  const ofBuild = commands.filter(({ script }) => /build|compile|prepa/.test(script));
  const builders: Project[] = [];
  for (const command of ofBuild.length > 0 ? ofBuild : commands) {
    const { tsconfig, options } = tree.withOriginalPaths(command);
    builders.push(...(await read(tsconfig as string, Object.keys(options).length > 0 ? options : undefined)));
  }
  for (const tsconfig of ["tsconfig.build.json", "tsconfig.json"].map((name) => `${folder}/${name}`)) {
    if (!builders.some(writesDeclarations) && isFile(tree.pathOf(tsconfig))) builders.push(...(await read(tsconfig)));
  }
  return builders.filter((builder) => writesDeclarations(builder) && isInside(builder.tsconfig, folder));
}

/** Where a package's manifest leads to its sources, what matters is the output that those read in their turn. */
async function buildersOfPackage(folder: string, tree: Tree, read: ReadProjects): Promise<Project[]> {
  const folders = new Set([folder]);
  const found: Project[] = [];
  for (const each of folders) {
    const entries = entryFilesOf(tree.pathOf(each)).map(tree.originalOf);
    const isRead = (builder: Project): boolean =>
      entries.length === 0 || outputPlacesOf(builder).length === 0 || entries.some((entry) => writesTo(builder, entry));
    const builders = (await buildersIn(each, tree, read)).filter(isRead);
    found.push(...builders);
    if (builders.length > 0) continue;
    for (const name of declaredIn(tree.pathOf(each))) folders.add(linkedPackage(name, each, tree) ?? each);
  }
  return found;
}

/** The names of the packages that a project's files mention, and the paths outside its own folder that they point to. */
function mentionsOf(project: Project, tree: Tree): { names: Set<string>; targets: string[] } {
  const { types, paths } = project.config.compilerOptions;
  const names = new Set(stringsIn(types).map(packageNameOf));
  const targets = stringsIn(paths);
  for (const file of project.sources) {
    for (const specifier of specifiersMentionedIn(readTextIfAny(tree.pathOf(file)) ?? "")) {
      if (isRelativeSpecifier(specifier)) targets.push(path.posix.join(file, "..", specifier));
      else if (/^[\w@]/.test(specifier)) names.add(packageNameOf(specifier));
    }
  }
  const outside = unique(targets).filter((target) => !isInside(target, folderOf(project)));
  return { names, targets: outside };
}

export async function dependenciesOf(project: Project, tree: Tree, read: ReadProjects): Promise<Dependency[]> {
  const folder = folderOf(project);
  const { names, targets: outside } = mentionsOf(project, tree);
  const declared = declaredIn(path.dirname(findUp(tree.pathOf(folder), "package.json") ?? project.tsconfig));
  const dependencies: Dependency[] = [];
  for (const name of names) {
    const linked = linkedPackage(name, folder, tree);
    for (const builder of linked ? await buildersOfPackage(linked, tree, read) : [])
      dependencies.push({ builder, isDeclared: declared.includes(name) });
  }
  const targetsByOwner = groupBy(outside, (target) => findUp(tree.pathOf(target), "tsconfig.json"));
  for (const [owner, targets] of targetsByOwner) {
    if (!owner || isInPackage(toPosix(owner)) || !tree.holds(owner, folder)) continue;
    for (const builder of await buildersIn(tree.originalOf(toPosix(path.dirname(owner))), tree, read))
      if (targets.some((target) => writesTo(builder, target))) dependencies.push({ builder, isDeclared: true });
  }
  return dependencies;
}

/** Whether any of the files that a package's manifest leads to is there. */
export function hasEntryFile(folder: string): boolean {
  return entryFilesOf(folder).some((entry) => isFile(entry) && !entry.endsWith(".json"));
}
