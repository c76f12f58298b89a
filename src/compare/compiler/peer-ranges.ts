// The installed packages that say they do not work with another compiler.

import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { compilersAmong, findPackage } from "../../engine/compilers/installed.js";
import type { PeerConflict } from "../../model/upgrade.js";
import type { InstalledPackage } from "../../project/packages.js";
import { dependenciesAbove, installedAs, nameAndVersion, rangesIn } from "../../project/packages.js";
import { uniqueBy } from "../../support/collections.js";
import type { Project } from "../projects.js";

type Sides = Pick<Project, "before" | "after">;

/** False where a project builds with an alias, and keeps another release as `typescript` for its tools. */
function toolsUseCompiler({ before }: Sides): boolean {
  const folder = findPackage("typescript", path.dirname(before.tsconfig));
  const [forTools] = compilersAmong(folder ? [folder] : []);
  return forTools === undefined || forTools.folder === before.compiler.folder;
}

/** The projects' own dependencies come first. */
export function peerConflicts(projects: Sides[]): PeerConflict[] {
  const wanted = projects[0]?.after.compiler.version ?? "";
  const direct = projects.filter(toolsUseCompiler).flatMap(({ after }) => dependenciesAbove(after.tsconfig));
  const reached = new Map<string, InstalledPackage & { through?: string }>(direct.map((each) => [each.folder, each]));
  const conflicts: PeerConflict[] = [];
  for (const { name, version, folder, through } of reached.values()) {
    const [, range] = rangesIn(folder, "peerDependencies").find(([key]) => key === "typescript") ?? [];
    if (range && validRange(range) && !satisfies(wanted, range, { includePrerelease: true }))
      conflicts.push({ name, version, range, through });
    for (const [key] of rangesIn(folder, "dependencies", "optionalDependencies")) {
      const found = installedAs(key, folder);
      if (found && !reached.has(found.folder)) reached.set(found.folder, { ...found, through: through ?? name });
    }
  }
  return uniqueBy(conflicts, nameAndVersion);
}
