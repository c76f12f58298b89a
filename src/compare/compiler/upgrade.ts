// Finds the causes of an upgrade's errors in all of its projects.

import type { Checker } from "../../check/checker.js";
import type { Session } from "../../engine/session.js";
import { unlessOutOfTime } from "../../support/budget.js";
import { getOrCreate, groupBy, uniqueBy } from "../../support/collections.js";
import type { ErrorGroup } from "./causes.js";
import { causesOfErrors } from "./causes.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { compilerOfRelease } from "./releases-between.js";

/** `checker` must be an `EditedConfigChecker`. */
export function upgradeContext(
  session: Session,
  checker: Checker,
  onProgress?: (text: string) => void,
): UpgradeContext {
  const compilers = new Map<string, ReturnType<UpgradeContext["compilerOf"]>>();
  const compilerOf: UpgradeContext["compilerOf"] = (release) =>
    getOrCreate(compilers, release, () => compilerOfRelease(session, release));
  return { checker, compilerOf, onProgress };
}

/** The causes in all projects, largest first. If the context's signal ends the search, those found until then. */
export async function causesOfUpgrade(context: UpgradeContext, projects: ProjectUpgrade[]): Promise<ErrorGroup[]> {
  const found: ErrorGroup[] = [];
  try {
    for (const project of projects) for await (const group of causesOfErrors(context, project)) found.push(group);
  } catch (error) {
    unlessOutOfTime(error);
  }
  const merged = [...groupBy(found, ({ description }) => description).values()].map((alike) => {
    // Two projects may check one file.
    const errors = uniqueBy(
      alike.flatMap((group) => group.errors),
      ({ file, start, code, message }) => JSON.stringify([file, start, code, message]),
    );
    return { ...(alike[0] as ErrorGroup), errors };
  });
  return merged.sort((a, b) => b.errors.length - a.errors.length);
}
