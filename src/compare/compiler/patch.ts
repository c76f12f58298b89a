// Makes the edit of a project's tsconfig files, and proves it with plain `tsc` on the edited files.

import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { compareErrors } from "../../check/compare-errors.js";
import { newOptionErrors } from "../../check/refused-options.js";
import type { FileTexts, ProjectState } from "../../check/state.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { OptionEdit } from "../../model/upgrade.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { displayPath, isInside } from "../../support/paths.js";
import { listOfWords } from "../../support/text.js";
import { chainOf } from "./config-chain.js";
import { editsFor, textsWith } from "./config-edits.js";
import { outputChanges } from "./output-changes.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { newErrorsOn } from "./project-upgrade.js";
import { smallestChange } from "./smallest-change.js";

export interface ProvedPatch {
  files: FileTexts;
  edits: OptionEdit[];
  errorsLeft: PlacedDiagnostic[];
  /** Those that are written where they were before. Absent where no project writes any. */
  sameOutput?: string[];
  byHand: string[];
}

/** The project on the new compiler, with nothing changed but some files. */
function patched({ before, accepted }: ProjectUpgrade, files: FileTexts): ProjectState {
  return { ...before, compiler: accepted.state.compiler, files };
}

async function outputOf({ checker }: UpgradeContext, state: ProjectState): Promise<FileTexts | undefined> {
  return (await checker.check({ ...state, output: undefined, scope: { kind: "output" } })).outputTexts;
}

async function editsOf(
  context: UpgradeContext,
  project: ProjectUpgrade,
  changes: CompilerOptions,
  byHand: string[],
): Promise<OptionEdit[]> {
  const config = await context.checker.configOf(project.before);
  const chain = await chainOf(config);
  if (chain.readOnly.includes(config.file)) {
    const names = listOfWords(Object.keys(changes));
    if (names) byHand.push(`${displayPath(config.file)} is generated. Have the tool that writes it change ${names}.`);
    return [];
  }
  // An unknown option is an error where it is written, whatever overrides it.
  const unhidden = project.accepted.refusedOptions.filter(({ file }) => file && chain.readOnly.includes(file));
  for (const { file = "", option } of unhidden)
    byHand.push(`${displayPath(file)} sets ${option}, which no override hides. Update it, or stop extending it.`);
  const isIdle = ({ option, value }: OptionEdit): boolean =>
    value === null && unhidden.some((each) => each.option === option);
  return editsFor(chain, changes).filter((edit) => !isIdle(edit));
}

async function proveOutput(context: UpgradeContext, project: ProjectUpgrade, patch: ProvedPatch): Promise<void> {
  const { file, compilerOptions } = await context.checker.configOf(project.before);
  if (compilerOptions.noEmit) return;
  const before = await outputOf(context, project.before);
  const after = await outputOf(context, patched(project, patch.files));
  if (!before || !after) {
    patch.byHand.push(`The output of ${displayPath(file)} could not be read. See that it is the same as before.`);
    return;
  }
  const { kept, sentences } = outputChanges(file, before, after);
  patch.byHand.push(...sentences);
  patch.sameOutput = unique([...(patch.sameOutput ?? []), ...kept]);
}

/** Adds what is left of one project to the patch. */
async function prove(context: UpgradeContext, project: ProjectUpgrade, patch: ProvedPatch): Promise<void> {
  const { before } = project;
  const state = patched(project, patch.files);
  const refused = await newOptionErrors(context.checker, before, state);
  const errors = await newErrorsOn(context, project, state);
  if (!errors) {
    const reason = refused.length > 0 ? "is still refused" : "does not come to the end of its check";
    patch.byHand.push(`With the patch, ${displayPath(before.tsconfig)} ${reason}, so the patch is not proved for it.`);
    patch.errorsLeft.push(...refused, ...project.newErrors);
    return;
  }
  // Some errors in the options show only where tsc writes output.
  patch.errorsLeft.push(...compareErrors(errors, refused).newErrors, ...errors);
  await proveOutput(context, project, patch);
  if (patch.edits.length === 0) return;
  const [onOld] = await newOptionErrors(context.checker, before, { ...before, files: patch.files });
  if (onOld)
    patch.byHand.push(
      `Change the compiler in the same commit, as ${before.compiler.version} refuses the patched tsconfig (TS${onOld.code}).`,
    );
}

/** A `rootDir` is inherited with the rest, and a project that has files outside it needs its own. */
async function withOwnRootDir(
  { checker }: UpgradeContext,
  { before }: ProjectUpgrade,
  changes: CompilerOptions,
  editsSoFar: OptionEdit[],
): Promise<CompilerOptions> {
  const { configFiles, compilerOptions, files } = await checker.configOf(before);
  const inherited = editsSoFar.find(({ file, option }) => option === "rootDir" && configFiles.includes(file));
  if (!inherited || changes.rootDir || compilerOptions.rootDir) return changes;
  const rootDir = path.resolve(path.dirname(inherited.file), String(inherited.value));
  return files.every((file) => isInside(file, rootDir))
    ? changes
    : { ...changes, rootDir: path.posix.dirname(before.tsconfig) };
}

/** One patch for all the projects, since they may share a base config. `projectsExtending` gives those that it reaches too. */
export async function makePatch(
  context: UpgradeContext,
  compared: ProjectUpgrade[],
  projectsExtending: (edited: string[]) => Promise<ProjectUpgrade[]>,
): Promise<ProvedPatch> {
  const byHand: string[] = [];
  const found: OptionEdit[] = [];
  async function addEditsOf(project: ProjectUpgrade): Promise<void> {
    context.onProgress?.(`Finding the smallest edit of ${displayPath(project.before.tsconfig)}`);
    const changes = await withOwnRootDir(context, project, await smallestChange(context, project), found);
    const { configFiles } = await context.checker.configOf(project.before);
    const isInherited = ({ option, value }: OptionEdit): boolean =>
      option !== "rootDir" &&
      isDeepStrictEqual(
        found.findLast((edit) => edit.option === option && configFiles.includes(edit.file))?.value ?? {},
        value,
      );
    found.push(
      ...(await editsOf(context, project, changes, byHand)).filter(
        (edit) => edit.file !== project.before.tsconfig || !isInherited(edit),
      ),
    );
  }
  for (const project of compared) await addEditsOf(project);
  const extending = found.length > 0 ? await projectsExtending(unique(found.map(({ file }) => file))) : [];
  for (const project of extending) await addEditsOf(project);

  const edits = uniqueBy(found, (edit) => JSON.stringify(edit));
  const patch: ProvedPatch = { files: textsWith(edits), edits, errorsLeft: [], byHand };
  for (const project of [...compared, ...extending]) {
    context.onProgress?.(`Checking ${displayPath(project.before.tsconfig)} with the patch`);
    await prove(context, project, patch);
  }
  return { ...patch, byHand: unique(byHand) };
}
