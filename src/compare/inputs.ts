// What one project's compiler reads, and which of that is not the same on both sides.

import { copyFileSync, mkdirSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parse } from "jsonc-parser";
import type { CheckResult } from "../check/result.js";
import { errorsOf } from "../check/result.js";
import { readTextIfAny } from "../support/files.js";
import { foldersHolding, isFile, isInPackage, isLibraryFile } from "../support/paths.js";
import type { Project } from "./build/project.js";
import { allUpstreamOf } from "./build/project.js";
import type { ChangedFile, FileVersion } from "./changed-files.js";
import { isLink, namesOf } from "./changed-files.js";
import type { Differences } from "./differences.js";
import type { Sides } from "./sides.js";

/** The others, such as `scripts` and `dependencies`, mean nothing to a compiler. */
const MANIFEST_FIELDS_READ = ["name", "type", "main", "types", "typings", "typesVersions", "exports", "imports"];

/** A package.json or a link can change where an import leads, though no program lists it. */
export function changesResolution(changed: ChangedFile): boolean {
  if (isLink(changed)) return true;
  if (!namesOf(changed).some((file) => file.endsWith("/package.json"))) return false;
  const fieldsOf = (version?: FileVersion): unknown[] => {
    const manifest = parse(version?.text ?? "{}") ?? {};
    return [version?.file, ...MANIFEST_FIELDS_READ.map((field) => manifest[field])];
  };
  return !isDeepStrictEqual(fieldsOf(changed.before), fieldsOf(changed.after));
}

/** Those of some files whose text is not the same on both sides, which may be build output or generated. */
export function differingAmong(files: string[], { before, after, context }: Sides): string[] {
  if (before === after) return [];
  // Only a command of the user's changes a package that has not moved.
  const mayDiffer = (file: string): boolean =>
    !isLibraryFile(file) && (!isInPackage(file) || context.prepare !== undefined);
  const differs = (file: string): boolean => readTextIfAny(before.pathOf(file)) !== readTextIfAny(after.pathOf(file));
  return files.filter((file) => mayDiffer(file) && differs(file));
}

/** As far as that can be told before either side is checked. */
export function mayBeTheSame(before: Project, after: Project, differences: Differences): boolean {
  const settingsOf = ({ compiler, config, sources, emits }: Project): unknown[] => [
    [compiler.version, compiler.spec],
    [config.compilerOptions, config.references],
    [sources, emits],
  ];
  // The compiler reads the tsconfigs of its references too.
  const configFiles = [after, ...allUpstreamOf(after)].flatMap(({ tsconfig, config }) => [
    tsconfig,
    ...config.configFiles,
  ]);
  return (
    differences.packages.length === 0 &&
    isDeepStrictEqual(settingsOf(before), settingsOf(after)) &&
    ![...after.sources, ...configFiles].some((file) => differences.fileNamed(file))
  );
}

/** Whether the base would give the result that the "after" side gave. What both read must be built by now. */
export function hasSameInputs(result: CheckResult, sides: Sides, differences: Differences): boolean {
  const { programFiles } = result;
  // Another install may have the same releases in other places, and so lead an import elsewhere.
  if (sides.before.copy?.hasOwnPackages || sides.after.copy?.hasOwnPackages) return false;
  if (!programFiles || differingAmong(programFiles, sides).length > 0) return false;
  // A file that is gone is in no list. An import of it now fails, or leads to a file of the same name or folder.
  const hasErrors = errorsOf(result).length > 0;
  const folders = foldersHolding(programFiles.filter((file) => !isInPackage(file)));
  const mayHaveMattered = (file: string): boolean => hasErrors || folders.has(path.posix.dirname(file));
  const isGone = ({ before, after }: ChangedFile): boolean => before !== undefined && before.file !== after?.file;
  return !differences.files.some(
    (changed) =>
      isLink(changed) || ((isGone(changed) || changesResolution(changed)) && namesOf(changed).some(mayHaveMattered)),
  );
}

/** Gives the base the output that it would have written. */
export function shareOutput({ outputFiles = [] }: CheckResult, { before, after }: Sides): void {
  for (const file of outputFiles.filter((each) => isFile(after.pathOf(each)))) {
    const target = before.copy?.placeFor(file);
    if (!target || !before.copy?.holds(target)) continue;
    mkdirSync(path.dirname(target), { recursive: true });
    copyFileSync(after.pathOf(file), target);
  }
}
