// A solution is a tsconfig of references alone. It has no options, so those of one of its projects apply.

import { realpathSync } from "node:fs";
import path from "node:path";
import type { Tsconfig } from "../../check/tsconfig.js";
import { aliasedPaths, packageNameOf } from "../../project/specifiers.js";
import { findPackage } from "../../support/manifests.js";
import { isRelativeSpecifier, toPosix, withoutScriptExtension } from "../../support/paths.js";

const stemOf = (file: string): string => withoutScriptExtension(file).replace(/\/index$/, "");

function hasFileUnder({ files }: Tsconfig, folder: string): boolean {
  return files.some((file) => file.startsWith(`${toPosix(folder)}/`));
}

function holdsModule(project: Tsconfig, specifier: string, folder: string): boolean {
  if (isRelativeSpecifier(specifier) || path.isAbsolute(specifier)) {
    const stem = stemOf(toPosix(path.resolve(folder, specifier)));
    return project.files.some((file) => stemOf(file) === stem);
  }
  const installed = findPackage(packageNameOf(specifier), folder);
  if (installed && hasFileUnder(project, realpathSync(installed))) return true;
  return aliasedPaths(project, specifier).some((target) => holdsModule(project, target, folder));
}

/** The project that the pattern lies in, or where that does not decide, the one that holds its subject. */
export function chooseProject(solution: Tsconfig, projects: Tsconfig[], folder: string, modules: string[]): Tsconfig {
  const holdsSubject = (project: Tsconfig): boolean => modules.some((module) => holdsModule(project, module, folder));
  const isAtRoot = path.relative(path.dirname(solution.file), folder) === "";
  const around = projects.filter((project) => !isAtRoot && hasFileUnder(project, folder));
  const candidates = around.length > 0 ? around : projects;
  return candidates.find(holdsSubject) ?? candidates[0] ?? solution;
}
