// The fewest changes to a project's options that keep today's behaviour on another compiler.

import path from "node:path";
import { compareErrors } from "../../check/compare-errors.js";
import { withOptions } from "../../check/refused-options.js";
import { smallestSubset } from "../../check/smallest-subset.js";
import type { Tsconfig } from "../../check/tsconfig.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import { filesAt, specifiersMentionedIn } from "../../project/specifiers.js";
import type { CompilerOptions, EarlierDefault } from "../../project/translate-options.js";
import { SHAPES_JAVASCRIPT, writesJavaScript } from "../../project/translate-options.js";
import { isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { ancestors, entriesOf, isRelativeSpecifier, statOf } from "../../support/paths.js";
import type { RestoredDefault } from "./defaults.js";
import { defaultsChangedIn, optionsOf, restoreDefaults } from "./defaults.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { newErrorsOn } from "./project-upgrade.js";

/** Whether some changes leave no error that the fullest set of changes does not leave. */
type IsEnough = (changes: CompilerOptions) => Promise<boolean>;

/** The packages that `types: ["*"]` stands for. */
function typePackagesOf({ file, compilerOptions: { typeRoots } }: Tsconfig): string[] {
  const usualRoots = [...ancestors(path.dirname(file))].map((folder) => path.join(folder, "node_modules", "@types"));
  const roots = Array.isArray(typeRoots) ? typeRoots.map(String) : usualRoots;
  const names = roots.flatMap((root) => entriesOf(root).filter((name) => statOf(path.join(root, name))?.isDirectory()));
  return unique(names.filter((name) => !name.startsWith(".")));
}

/** The compiler looks into every package that is named, so `"*"` costs time on each run. */
async function withFewestTypes(
  changes: CompilerOptions,
  config: Tsconfig,
  isEnough: IsEnough,
): Promise<CompilerOptions> {
  const serves = (types: string[]): Promise<boolean> => isEnough({ ...changes, types });
  const all = typePackagesOf(config);
  // Most projects need only this one, which spares the search.
  if (all.includes("node") && (await serves(["node"]))) return { ...changes, types: ["node"] };
  if (all.length === 0 || !(await serves(all))) return changes;
  return { ...changes, types: await smallestSubset(all, serves) };
}

/** An import of a style sheet, or one in a file that is not checked, would break with no error to show it. */
function importsThroughBaseUrl({ files, compilerOptions: { baseUrl } }: Tsconfig): boolean {
  const specifiers = unique(files.flatMap((file) => specifiersMentionedIn(readTextIfAny(file) ?? "")));
  return specifiers.some((name) => !isRelativeSpecifier(name) && filesAt(`${baseUrl}/${name}`).length > 0);
}

/** `baseUrl` is replaced by an entry `"*"` in `paths`, which a project needs only if it imports that way. */
async function withoutUnusedWildcard(
  changes: CompilerOptions,
  config: Tsconfig,
  isEnough: IsEnough,
): Promise<CompilerOptions> {
  if (!("baseUrl" in changes) || importsThroughBaseUrl(config)) return changes;
  const { paths } = config.compilerOptions;
  const smaller = { ...changes, paths: isRecord(paths) ? paths : {} };
  return (await isEnough(smaller)) ? smaller : changes;
}

/** The place of the build info is worked out from `rootDir`. If it left `outDir`, deleting that would no longer clean. */
function withBuildInfoInPlace(changes: CompilerOptions, { file, compilerOptions }: Tsconfig): CompilerOptions {
  const { incremental, composite, outDir, tsBuildInfoFile } = compilerOptions;
  const wouldMove = changes.rootDir && outDir && (incremental || composite) && !tsBuildInfoFile;
  return wouldMove ? { ...changes, tsBuildInfoFile: `${outDir}/${path.basename(file, ".json")}.tsbuildinfo` } : changes;
}

export async function smallestChange(context: UpgradeContext, project: ProjectUpgrade): Promise<CompilerOptions> {
  const { state, replacements } = project.accepted;
  const config = await context.checker.configOf(project.before);
  const changed = await defaultsChangedIn(context, project, state.compiler.version);
  // No error shows that the output would be in another dialect.
  const forOutput = writesJavaScript(config.compilerOptions)
    ? changed.filter(({ name, isGone }) => SHAPES_JAVASCRIPT.includes(name) && !isGone)
    : [];
  const changesWith = (defaults: EarlierDefault[]): CompilerOptions => ({
    ...replacements,
    ...optionsOf([...forOutput, ...defaults]),
  });
  const errorsWith = (changes: CompilerOptions): Promise<PlacedDiagnostic[] | undefined> =>
    newErrorsOn(context, project, withOptions(state, changes));

  const restored: RestoredDefault[] = [];
  for await (const each of restoreDefaults(context, project)) restored.push(each);
  const fewestErrors = (await errorsWith(changesWith(restored))) ?? [];
  const isEnough: IsEnough = async (changes) => {
    const errors = await errorsWith(changes);
    return errors !== undefined && compareErrors(fewestErrors, errors).newErrors.length === 0;
  };

  const useful = restored.filter(({ errors }) => errors.length > 0);
  const candidates = useful.length === 0 || (await isEnough(changesWith(useful))) ? useful : restored;
  const needed = await smallestSubset(candidates, (some) => isEnough(changesWith(some)));
  let changes = changesWith(needed);
  if (needed.some(({ name }) => name === "types")) changes = await withFewestTypes(changes, config, isEnough);
  return withBuildInfoInPlace(await withoutUnusedWildcard(changes, config, isEnough), config);
}
