// A folder that holds one side of a comparison: the working tree, or a copy. It is given states with the working tree's
// paths, and gives results with those paths, so that the results of two trees can be compared.

import { realpathSync, rmSync } from "node:fs";
import path from "node:path";
import type { Checker, CheckOptions } from "../../check/checker.js";
import type { CheckResult } from "../../check/result.js";
import type { FileTexts, ProjectState } from "../../check/state.js";
import { BAD_OPTION } from "../../check/tsconfig.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { ProjectCopy } from "../../project/copy/project-copy.js";
import { packageManagerOf } from "../../project/package-managers/package-manager.js";
import { withConfigField } from "../../project/tsconfig-text.js";
import { getOrCreate } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { readText, writeText } from "../../support/files.js";
import { ancestors, displayPath, isInPackage, isInside, statOf, toPosix } from "../../support/paths.js";
import { digestOf } from "../../support/signature.js";

/** `tsc` reads a tsconfig only from the disk, and may write beside a source. The working tree is never written to. */
export function needsCopy({ method, options = {}, files = {}, scope, output }: ProjectState): boolean {
  const isEdited = Object.keys({ ...options, ...files }).length > 0;
  return method === "tsc" && (isEdited || output !== undefined || scope?.kind === "output");
}

/** The file may be a link that leads out of the copy. */
function replaceFile(file: string, text: string): void {
  rmSync(file, { force: true });
  writeText(file, text);
}

/** Writes a tsconfig that has the state's options, beside the real one, so that each relative path means the same. */
function writeConfigWithOptions({ tsconfig, options = {} }: ProjectState): string {
  if (Object.keys(options).length === 0) return tsconfig;
  let text = readText(tsconfig);
  // In a tsconfig, null takes away an option that is inherited.
  for (const [name, value] of Object.entries(options))
    text = withConfigField(text, ["compilerOptions", name], value ?? null);
  const file = tsconfig.replace(/(?:\.json)?$/, `.${digestOf(text)}.json`);
  writeText(file, text);
  return file;
}

/** An unknown option is an error where it is written, even if it is overridden. A state's `options` replace it. */
function withoutReplaced(result: CheckResult, options: ProjectState["options"] = {}): CheckResult {
  const isLeft = ({ code, message }: PlacedDiagnostic): boolean =>
    !BAD_OPTION.includes(code) || !Object.hasOwn(options, /'(?:--)?([^']+)'/.exec(message)?.[1] ?? "");
  return {
    ...result,
    optionErrors: result.optionErrors.filter(isLeft),
    diagnostics: result.diagnostics.filter(isLeft),
  };
}

function mapPaths<Value>(value: Value, move: (file: string) => string): Value {
  if (typeof value === "string") return (path.isAbsolute(value) ? move(value) : value) as Value;
  if (Array.isArray(value)) return value.map((each) => mapPaths(each, move)) as Value;
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapPaths(each, move)])) as Value;
}

export class Tree {
  /** Absent for the working tree. */
  readonly copy: ProjectCopy | undefined;
  readonly #checker: Checker;
  readonly #names = new Map<string, string>();

  constructor(checker: Checker, copy?: ProjectCopy) {
    this.#checker = checker;
    this.copy = copy;
  }

  readonly pathOf = (file: string): string => this.copy?.pathOf(file) ?? file;

  readonly originalOf = (file: string): string => this.copy?.originalOf(file) ?? file;

  /** The name by which git knows a file that the compiler has read, perhaps through a link. */
  readonly nameOf = (file: string): string =>
    getOrCreate(this.#names, file, () => {
      const mayBeLinked = !isInPackage(file) && statOf(file) !== undefined;
      return this.originalOf(mayBeLinked ? toPosix(realpathSync.native(file)) : file);
    });

  /** With this tree's own paths, as the checker takes it. */
  stateOf(state: ProjectState): ProjectState {
    return { ...state, ...mapPaths({ tsconfig: state.tsconfig, options: state.options }, this.pathOf) };
  }

  /** For the compiler's API, which takes none of the settings for running `tsc`. */
  stateForApi({ tsconfig, compiler, options }: ProjectState): ProjectState {
    return this.stateOf({ tsconfig, compiler, options });
  }

  /** For plain data, such as a tsconfig as it was read. */
  withOriginalPaths<Data>(data: Data): Data {
    return mapPaths(data, this.originalOf);
  }

  /** Whether a path of this tree is of the same repository as a project's folder, and so this side's to build. */
  holds(file: string, folder: string): boolean {
    if (this.copy) return isInside(file, this.copy.root);
    const repository = [...ancestors(folder)].findLast((each) => statOf(path.join(each, ".git")));
    return isInside(file, repository ?? packageManagerOf(folder).root);
  }

  /** `renamed` has the real tsconfig for one that stood in its place. */
  resultOf(result: CheckResult, renamed: Record<string, string> = {}): CheckResult {
    const nameOf = (file: string): string => this.nameOf(renamed[file] ?? file);
    function moved<Entry extends { file?: string }>(entry: Entry): Entry {
      return entry.file === undefined ? entry : { ...entry, file: nameOf(entry.file) };
    }
    const inOriginal = (text: string): string => {
      const named = Object.entries(renamed).reduce((all, [from, to]) => all.replaceAll(from, () => to), text);
      return this.copy?.withOriginalPaths(named) ?? named;
    };
    const movedError = (error: PlacedDiagnostic): PlacedDiagnostic => ({
      ...moved(error),
      message: inOriginal(error.message),
      details: error.details && inOriginal(error.details),
    });
    const { ending, outputTexts } = result;
    return {
      ...result,
      ending: "message" in ending ? { ...moved(ending), message: inOriginal(ending.message) } : ending,
      optionErrors: result.optionErrors.map(movedError),
      syntaxErrors: result.syntaxErrors.map(movedError),
      diagnostics: result.diagnostics.map(movedError),
      programFiles: result.programFiles?.map(nameOf),
      outputFiles: result.outputFiles?.map(this.originalOf),
      outputTexts:
        outputTexts &&
        Object.fromEntries(Object.entries(outputTexts).map(([file, text]) => [this.originalOf(file), text])),
      cost: { ...result.cost, byStatement: result.cost.byStatement.map(moved) },
    };
  }

  /** With the method `tsc`, it also takes `options`, and edited tsconfigs as `files`, which all checks here then see. */
  async check(state: ProjectState, options: CheckOptions = {}): Promise<CheckResult> {
    const { copy } = this;
    if (!needsCopy(state)) return this.resultOf(await this.#checker.check(this.stateOf(state), options));
    if (!copy) throw new Error("The working tree cannot be written to.");

    const { files = {}, ...inCopy } = this.stateOf(state);
    const outside = [state.tsconfig, ...Object.keys(files)].find((file) => !copy.holds(copy.pathOf(file)));
    if (outside)
      throw new UserError(
        `${displayPath(outside)}: it lies outside ${displayPath(copy.originalRoot)}, so it cannot be tried in a copy.`,
      );
    const unedited: FileTexts = {};
    try {
      for (const [file, text] of Object.entries(files)) {
        unedited[copy.pathOf(file)] = readText(copy.pathOf(file));
        replaceFile(copy.pathOf(file), text);
      }
      const tsconfig = writeConfigWithOptions(inCopy);
      // A result is remembered by the tsconfig's name, which says nothing of edited files.
      const isKnownByName = tsconfig !== inCopy.tsconfig && Object.keys(files).length === 0;
      const result = await this.#checker.check(
        { ...inCopy, tsconfig, options: undefined },
        isKnownByName ? options : { ...options, again: "warm" },
      );
      return withoutReplaced(this.resultOf(result, { [tsconfig]: inCopy.tsconfig }), state.options);
    } finally {
      for (const [file, text] of Object.entries(unedited)) replaceFile(file, text);
    }
  }
}
