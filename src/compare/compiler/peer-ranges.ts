// The installed packages that say they do not work with another compiler.

import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import type { ProjectState } from "../../check/state.js";
import { compilersAmong, findPackage } from "../../engine/compilers/installed.js";
import type { PeerConflict } from "../../model/upgrade.js";
import type { InstalledPackage } from "../../project/packages.js";
import { dependenciesAbove, installedAs, rangesIn } from "../../project/packages.js";
import { uniqueBy } from "../../support/collections.js";

/** False where a project builds with an alias, and keeps another release as `typescript` for its tools. */
function toolsUseCompiler({ tsconfig, compiler }: ProjectState): boolean {
  const [forTools] = compilersAmong([findPackage("typescript", path.dirname(tsconfig)) ?? []].flat());
  return forTools === undefined || forTools.folder === compiler.folder;
}

/** `projects` are on their old compilers. Their own dependencies come first. */
export function peerConflicts(projects: ProjectState[], version: string): PeerConflict[] {
  const direct = projects.filter(toolsUseCompiler).flatMap(({ tsconfig }) => dependenciesAbove(tsconfig));
  const reached = new Map<string, InstalledPackage & { through?: string }>(direct.map((each) => [each.folder, each]));
  const conflicts: PeerConflict[] = [];
  for (const { name, version: installed, folder, through } of reached.values()) {
    const [, range] = rangesIn(folder, "peerDependencies").find(([key]) => key === "typescript") ?? [];
    if (range && validRange(range) && !satisfies(version, range, { includePrerelease: true }))
      conflicts.push({ name, version: installed, range, through });
    for (const [key] of rangesIn(folder, "dependencies", "optionalDependencies")) {
      const found = installedAs(key, folder);
      if (found && !reached.has(found.folder)) reached.set(found.folder, { ...found, through: through ?? name });
    }
  }
  return uniqueBy(conflicts, (conflict) => `${conflict.name} ${conflict.version}`);
}
