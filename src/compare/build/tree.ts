// `tsc` reads a tsconfig only from the disk, and the user's is never written to. So a state whose options or tsconfig
// files are edited is checked in a copy of the project.

import { rmSync } from "node:fs";
import path from "node:path";
import type { Checker, CheckOptions } from "../../check/checker.js";
import type { CheckResult } from "../../check/result.js";
import { errorsOf } from "../../check/result.js";
import type { FileTexts, ProjectState } from "../../check/state.js";
import type { Session } from "../../engine/session.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { ProjectCopy } from "../../project/copy/project-copy.js";
import { copyOfWorkingTree } from "../../project/copy/working-copy.js";
import { BAD_OPTION } from "../../project/read-config.js";
import { withConfigField } from "../../project/tsconfig-text.js";
import { UserError } from "../../support/errors.js";
import { readText, writeText } from "../../support/files.js";
import { displayPath, isInside, isRelativeSpecifier, statOf } from "../../support/paths.js";
import { digestOf } from "../../support/signature.js";
import { inWorkingTree } from "../sides.js";

/** "Cannot find module", "File not found" and "Cannot read file". */
const NOT_FOUND = [2307, 6053, 5083];

function needsCopy({ method, options = {}, files = {}, scope }: ProjectState): boolean {
  const isEdited = Object.keys({ ...options, ...files }).length > 0;
  // A file outside rootDir has its output written beside it, wherever the rest is sent.
  return method === "tsc" && (isEdited || scope?.kind === "output");
}

/** The file may be a link that leads out of the copy. */
function replaceFile(file: string, text: string): void {
  rmSync(file, { force: true });
  writeText(file, text);
}

/** Writes a tsconfig that has the state's options, beside the real one, so that each relative path means the same. */
function writeConfigWithOptions({ tsconfig, options = {} }: ProjectState, copy: ProjectCopy): string {
  const real = copy.pathOf(tsconfig);
  if (Object.keys(options).length === 0) return real;
  const toCopy = (_: string, value: unknown): unknown =>
    typeof value === "string" && path.isAbsolute(value) ? copy.pathOf(value) : value;
  let text = readText(real);
  for (const [name, value] of Object.entries(options)) {
    // In a tsconfig, null takes away an option that is inherited.
    const written: unknown = JSON.parse(JSON.stringify(value ?? null, toCopy));
    text = withConfigField(text, ["compilerOptions", name], written);
  }
  const file = real.replace(/(?:\.json)?$/, `.${digestOf(text)}.json`);
  writeText(file, text);
  return file;
}

/** `checked` is the tsconfig that stood for the project's. */
function inOriginal(result: CheckResult, copy: ProjectCopy, checked: string, tsconfig: string): CheckResult {
  const originalOf = (file: string): string => (file === checked ? tsconfig : copy.originalOf(file));
  const { root, originalRoot, pathOf } = copy;
  return {
    ...inWorkingTree(result, { root, originalRoot, pathOf, originalOf }),
    outputFiles: result.outputFiles?.map(originalOf),
  };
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

/** A file that only the copy lacks must not pass for an error that the compiler brings. */
function requireWhole(result: CheckResult, copy: ProjectCopy): void {
  for (const { code, file, message } of errorsOf(result).filter((error) => NOT_FOUND.includes(error.code))) {
    const [, name = ""] = /'([^']+)'/.exec(message) ?? [];
    const isOutside =
      code === NOT_FOUND[0]
        ? isRelativeSpecifier(name) && !isInside(path.resolve(path.dirname(file ?? ""), name), copy.originalRoot)
        : path.isAbsolute(name) && isInside(name, path.dirname(copy.root)) && !statOf(name);
    if (isOutside)
      throw new UserError(
        `Other options cannot be tried on a copy of ${displayPath(copy.originalRoot)}, as the project reads ` +
          `${path.basename(name)} from outside that folder. Put both in one git repository with a package.json.`,
      );
  }
}

function copyOf(folder: string, session: Session): Promise<ProjectCopy> {
  return copyOfWorkingTree([folder], { signal: session.signalWith(), onNotice: (message) => session.notify(message) });
}

/** A Checker whose method `tsc` also takes `options`, and edited tsconfigs as `files`. */
export class EditedConfigChecker implements Checker {
  readonly ask: Checker["ask"];
  readonly load: Checker["load"];
  readonly configOf: Checker["configOf"];
  readonly warmUp: Checker["warmUp"];
  readonly release: Checker["release"];
  readonly #checker: Checker;
  readonly #session: Session;
  readonly #copies: ProjectCopy[] = [];
  /** Edited files are seen by every check in the copy, so the checks take turns. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(checker: Checker, session: Session) {
    this.#checker = checker;
    this.#session = session;
    this.ask = checker.ask.bind(checker);
    this.load = checker.load.bind(checker);
    this.configOf = checker.configOf.bind(checker);
    this.warmUp = checker.warmUp.bind(checker);
    this.release = checker.release.bind(checker);
  }

  check(state: ProjectState, options: CheckOptions = {}): Promise<CheckResult> {
    if (!needsCopy(state)) return this.#checker.check(state, options);
    const result = this.#turn.then(() => this.#checkInCopy(state, options));
    this.#turn = result.catch(() => {});
    return result;
  }

  /** Removes the copies. */
  async close(): Promise<void> {
    await this.#turn;
    for (const copy of this.#copies.splice(0)) copy.remove();
  }

  async #copyWith(tsconfig: string): Promise<ProjectCopy> {
    const known = this.#copies.find((copy) => isInside(tsconfig, copy.originalRoot));
    if (known) return known;
    const copy = await copyOf(path.dirname(tsconfig), this.#session);
    this.#copies.push(copy);
    return copy;
  }

  async #checkInCopy(state: ProjectState, options: CheckOptions): Promise<CheckResult> {
    const { files = {}, options: _, ...rest } = state;
    const copy = await this.#copyWith(state.tsconfig);
    const outside = [state.tsconfig, ...Object.keys(files)].find((file) => !isInside(copy.pathOf(file), copy.root));
    if (outside)
      throw new UserError(
        `${displayPath(outside)}: it lies outside ${displayPath(copy.originalRoot)}, so an edit to it cannot be tried.`,
      );

    const unedited: FileTexts = {};
    try {
      for (const [file, text] of Object.entries(files)) {
        unedited[copy.pathOf(file)] = readText(file);
        replaceFile(copy.pathOf(file), text);
      }
      const tsconfig = writeConfigWithOptions(state, copy);
      // A result is remembered by the tsconfig's name, which says nothing of edited files.
      const isKnownByName = tsconfig !== copy.pathOf(state.tsconfig) && Object.keys(files).length === 0;
      const checked = await this.#checker.check(
        { ...rest, tsconfig },
        isKnownByName ? options : { ...options, again: "warm" },
      );
      const result = inOriginal(checked, copy, tsconfig, state.tsconfig);
      requireWhole(result, copy);
      return withoutReplaced(result, state.options);
    } finally {
      for (const [file, text] of Object.entries(unedited)) replaceFile(file, text);
    }
  }
}
