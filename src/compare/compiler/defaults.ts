// Finds the errors that come from a changed default, by restoring it.

import path from "node:path";
import { withOptions } from "../../check/refused-options.js";
import type { CheckResult } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { CompilerOptions, EarlierDefault } from "../../project/translate-options.js";
import { earlierDefaults } from "../../project/translate-options.js";
import { without } from "../../support/collections.js";
import { ancestors, isDeclarationFile, isInPackage, isInside, toPosix } from "../../support/paths.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { errorsGoneOn } from "./project-upgrade.js";

export interface RestoredDefault extends EarlierDefault {
  /** The errors that went when it was restored. */
  errors: PlacedDiagnostic[];
}

export function optionsOf(defaults: EarlierDefault[]): CompilerOptions {
  return Object.fromEntries(defaults.map(({ name, value }) => [name, value]));
}

/** The folder that holds all of a project's sources, where that is above its tsconfig. */
function outerSourceFolder({ tsconfig }: ProjectState, { programFiles = [] }: CheckResult): string | undefined {
  const sources = programFiles.filter((file) => !isDeclarationFile(file) && !isInPackage(file));
  const [own, ...above] = ancestors(path.dirname(tsconfig));
  const holdsAll = (folder = ""): boolean => sources.every((file) => isInside(file, folder));
  const outer = holdsAll(own) ? undefined : above.find(holdsAll);
  return outer && toPosix(outer);
}

/** The defaults that a project relies on today, and that another version does not have. */
export async function defaultsChangedIn(
  { checker }: UpgradeContext,
  { before, beforeResult, accepted }: ProjectUpgrade,
  version: string,
): Promise<EarlierDefault[]> {
  const { compilerOptions } = await checker.configOf(before);
  const changed = earlierDefaults(
    compilerOptions,
    before.compiler.version,
    version,
    outerSourceFolder(before, beforeResult),
  );
  return changed.filter(({ name }) => accepted.state.options?.[name] === undefined);
}

/**
 * Restores one default after another, until no new error is left. Each stays restored, as an error may come from
 * two of them and go only with both.
 */
export async function* restoreDefaults(
  context: UpgradeContext,
  project: ProjectUpgrade,
): AsyncIterable<RestoredDefault> {
  const { state } = project.accepted;
  const restored: EarlierDefault[] = [];
  let left = project.newErrors;
  if (left.length === 0) return;
  for (const each of await defaultsChangedIn(context, project, state.compiler.version)) {
    if (each.isGone || left.length === 0) continue;
    context.onProgress?.(`Checking with the earlier default of ${each.name}`);
    const errors = await errorsGoneOn(context, withOptions(state, optionsOf([...restored, each])), left);
    if (!errors) continue;
    restored.push(each);
    left = without(left, errors);
    yield { ...each, errors };
  }
}
