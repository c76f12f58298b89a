// Makes the edit of a project's tsconfig files, and proves it with plain `tsc` on the edited files.

import path from "node:path";
import { compareErrors } from "../../check/compare-errors.js";
import type { FileTexts, ProjectState } from "../../check/state.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { OptionEdit } from "../../model/upgrade.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { SHAPES_JAVASCRIPT, writesJavaScript } from "../../project/translate-options.js";
import { unique, uniqueBy, without } from "../../support/collections.js";
import { unlessUserError } from "../../support/errors.js";
import { displayPath, entriesOf } from "../../support/paths.js";
import { listOfWords, plural, someOf } from "../../support/text.js";
import { chainOf } from "./config-chain.js";
import { editsFor, textsWith } from "./config-edits.js";
import { defaultsChangedIn } from "./defaults.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { newErrorsOn } from "./project-upgrade.js";
import { newOptionErrors, refusalsOf, withOptions } from "./refused-options.js";
import { smallestChange } from "./smallest-change.js";

export interface ProvedPatch {
  files: FileTexts;
  edits: OptionEdit[];
  errorsLeft: PlacedDiagnostic[];
  /** Those that are written where they were before. Absent where no project has an `outDir`. */
  sameOutput?: string[];
  byHand: string[];
}

const isBuildInfo = (file: string): boolean => file.endsWith(".tsbuildinfo");

/** The project on the new compiler, with nothing changed but some files. */
function patched({ before, accepted }: ProjectUpgrade, files: FileTexts): ProjectState {
  return { ...before, compiler: accepted.state.compiler, files };
}

async function outputFilesOf({ checker }: UpgradeContext, state: ProjectState): Promise<string[] | undefined> {
  return (await checker.check({ ...state, method: "tsc", scope: { kind: "output" } })).outputFiles;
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

/** What is different in the JavaScript, which no error shows. */
async function changesToJavaScript(context: UpgradeContext, project: ProjectUpgrade): Promise<string[]> {
  const { compilerOptions } = await context.checker.configOf(project.before);
  if (!writesJavaScript(compilerOptions)) return [];
  const { replacements, state } = project.accepted;
  const sentences = Object.entries(replacements)
    .filter(([option]) => SHAPES_JAVASCRIPT.includes(option))
    .map(([option, value]) => {
      const change = value === undefined ? "is gone" : `has become ${JSON.stringify(value)}`;
      return `${option} ${JSON.stringify(compilerOptions[option])} ${change}, so tsc writes other JavaScript. Test what you build.`;
    });
  for (const { name, value } of await defaultsChangedIn(context, project, state.compiler.version)) {
    if (name === "target" && value === "es2015")
      sentences.push(
        'target was "es5" by default and is now at least "es2015", so tsc writes other JavaScript. Test what you build.',
      );
    if (name === "esModuleInterop")
      sentences.push(
        "esModuleInterop is now on, which changes how imports of CommonJS modules run. Test what you build.",
      );
  }
  return sentences;
}

async function proveOutput(context: UpgradeContext, project: ProjectUpgrade, patch: ProvedPatch): Promise<void> {
  const { file, compilerOptions } = await context.checker.configOf(project.before);
  const { noEmit, outDir, outFile, declarationDir } = compilerOptions;
  if (noEmit || !(outDir || outFile || (declarationDir && !writesJavaScript(compilerOptions)))) return;
  const before = await outputFilesOf(context, project.before);
  const after = await outputFilesOf(context, patched(project, patch.files));
  if (!before || !after) {
    patch.byHand.push(`The output of ${displayPath(file)} could not be listed. See that it is in the same places.`);
    return;
  }
  const missing = without(before, after);
  if (missing.length > 0)
    patch.byHand.push(
      `${displayPath(file)} no longer writes ${plural(missing.length, "file")}: ${someOf(missing.map(displayPath))}.`,
    );
  const same = without(before, missing).filter((each) => !isBuildInfo(each));
  patch.sameOutput = unique([...(patch.sameOutput ?? []), ...same]);
}

/** Adds what is left of one project to the patch. */
async function prove(
  context: UpgradeContext,
  project: ProjectUpgrade,
  changes: CompilerOptions,
  patch: ProvedPatch,
): Promise<void> {
  const { before } = project;
  const state = patched(project, patch.files);
  const refused = await newOptionErrors(context.checker, before, state);
  // Plain tsc cannot check a project whose references are not built, and the API takes no edited tsconfig.
  const checked = before.method === "tsc" ? state : withOptions(project.accepted.state, changes);
  const errors = await newErrorsOn(context, project, checked);
  if (!errors) {
    const reason = refused.length > 0 ? "is still refused" : "does not come to the end of its check";
    patch.byHand.push(`With the patch, ${displayPath(before.tsconfig)} ${reason}, so the patch is not proved for it.`);
    patch.errorsLeft.push(...refused, ...project.newErrors);
    return;
  }
  // Some errors in the options show only where tsc writes output.
  patch.errorsLeft.push(...compareErrors(errors, refused).newErrors, ...errors);
  await proveOutput(context, project, patch);
  patch.byHand.push(...(await changesToJavaScript(context, project)));
  if (patch.edits.length === 0) return;
  const [onOld] = await newOptionErrors(context.checker, before, { ...before, files: patch.files });
  if (onOld)
    patch.byHand.push(
      `Change the compiler in the same commit, as ${before.compiler.version} refuses the patched tsconfig (TS${onOld.code}).`,
    );
}

/** A build often has a tsconfig of its own, such as tsconfig.build.json, which a comparison takes only if it is named. */
async function refusedNeighbours(
  { checker }: UpgradeContext,
  projects: ProjectUpgrade[],
  files: FileTexts,
): Promise<string[]> {
  const seen = new Set<string>();
  for (const { before } of projects) for (const file of (await checker.configOf(before)).configFiles) seen.add(file);
  const sentences: string[] = [];
  for (const project of projects) {
    const folder = path.posix.dirname(project.before.tsconfig);
    for (const name of entriesOf(folder).filter((each) => /^tsconfig(?:[.-].+)?\.json$/.test(each))) {
      const tsconfig = `${folder}/${name}`;
      if (seen.has(tsconfig)) continue;
      seen.add(tsconfig);
      const after = { ...patched(project, files), tsconfig };
      // One that cannot be read is no concern of this upgrade.
      const refusals = await refusalsOf(checker, { ...project.before, tsconfig }, after).catch(unlessUserError);
      if (!refusals?.length) continue;
      const options = listOfWords(unique(refusals.map(({ option }) => option)));
      sentences.push(
        `${displayPath(tsconfig)} was not compared, and ${after.compiler.version} refuses it for ${options}. Edit it, or give compare its name along with the other tsconfigs.`,
      );
    }
  }
  return sentences;
}

/** One patch for all the projects, since they may share a base config. */
export async function makePatch(context: UpgradeContext, projects: ProjectUpgrade[]): Promise<ProvedPatch> {
  const byHand: string[] = [];
  const found: OptionEdit[] = [];
  const changesByProject = new Map<ProjectUpgrade, CompilerOptions>();
  for (const project of projects) {
    context.onProgress?.(`Finding the smallest edit of ${displayPath(project.before.tsconfig)}`);
    const changes = await smallestChange(context, project);
    changesByProject.set(project, changes);
    found.push(...(await editsOf(context, project, changes, byHand)));
  }
  const edits = uniqueBy(found, (edit) => JSON.stringify(edit));
  const patch: ProvedPatch = { files: textsWith(edits), edits, errorsLeft: [], byHand };
  for (const [project, changes] of changesByProject) {
    context.onProgress?.(`Checking ${displayPath(project.before.tsconfig)} with the patch`);
    await prove(context, project, changes, patch);
  }
  const neighbours = await refusedNeighbours(context, projects, patch.files);
  return { ...patch, byHand: unique([...neighbours, ...byHand]) };
}
