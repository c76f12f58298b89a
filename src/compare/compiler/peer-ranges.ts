// The installed packages that say they do not work with another compiler.

import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import type { ProjectState } from "../../check/state.js";
import { compilersAmong } from "../../engine/compilers/installed.js";
import type { ComparisonReport } from "../../model/comparison.js";
import { hasClassicApi } from "../../model/compiler.js";
import type { PeerConflict } from "../../model/upgrade.js";
import type { InstalledPackage } from "../../project/packages.js";
import { dependenciesAbove, installedAs, nameAndVersion, rangesIn } from "../../project/packages.js";
import { uniqueBy } from "../../support/collections.js";
import { findPackage } from "../../support/manifests.js";
import type { ComparedProject } from "../projects.js";
import type { Sides } from "../sides.js";
import { classicApiUsers } from "./classic-api.js";

/** Each with the paths of its own tree. */
type States = Record<"before" | "after", ProjectState>;

/** False where a project builds with an alias, and keeps another release as `typescript` for its tools. */
function toolsUseCompiler({ before, after }: States): boolean {
  // With --ts, what is installed is still the old compiler.
  const { tsconfig, compiler } =
    after.compiler.spec === undefined && before.tsconfig !== after.tsconfig ? after : before;
  const folder = findPackage("typescript", path.dirname(tsconfig));
  const [forTools] = compilersAmong(folder ? [folder] : []);
  return forTools === undefined || forTools.folder === compiler.folder;
}

/** The projects' own dependencies come first. */
export function peerConflicts(projects: States[]): PeerConflict[] {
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

/** Where the compiler changes: the installed packages that will not work with the new one. */
export async function toolsInTheWay(
  compared: ComparedProject[],
  sides: Sides,
  signal?: AbortSignal,
): Promise<Pick<ComparisonReport, "peerConflicts" | "classicApiUsers">> {
  const states = compared
    .map(({ before, after }) => ({
      before: sides.before.stateOf(before.state),
      after: sides.after.stateOf(after.state),
    }))
    .filter(
      ({ before, after }) => after.compiler.spec !== undefined || before.compiler.version !== after.compiler.version,
    );
  if (states.length === 0) return {};
  const goingNative = states.filter(
    ({ before, after }) => hasClassicApi(before.compiler) && !hasClassicApi(after.compiler),
  );
  const direct = goingNative.filter(toolsUseCompiler).flatMap(({ after }) => dependenciesAbove(after.tsconfig));
  return { peerConflicts: peerConflicts(states), classicApiUsers: await classicApiUsers(direct, signal) };
}
