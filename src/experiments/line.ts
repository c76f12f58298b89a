// One line of a project, the code that it leads to, and the states in which that code is checked.

import type { Checker, LoadedProject } from "../check/checker.js";
import type { FileTexts, ProjectState, Scope } from "../check/state.js";
import { tsconfigOfLine } from "../engine/projects/find-projects.js";
import type { Session } from "../engine/session.js";
import { NoAnswerError } from "../engine/workers/process.js";
import type { Compiler } from "../model/compiler.js";
import { isFast, usesSeveralCheckers } from "../model/compiler.js";
import type { Place, PlacedDiagnostic, Span } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { WorkLimit } from "../model/readings.js";
import type { FileEdit } from "../source/edits.js";
import { editsTo, replacing, shifted } from "../source/edits.js";
import type { OwnCode } from "../source/tree.js";
import { groupBy, unique } from "../support/collections.js";
import { CompilerError, UserError } from "../support/errors.js";
import { readTextIfAny } from "../support/files.js";
import { displayPath, isInPackage } from "../support/paths.js";
import { applyEdits, lineAt, truncate } from "../support/text.js";

/** A change to what the compiler is given, other than to the code. */
export type SetUp = Pick<ProjectState, "options" | "packages">;

/** With fewer files, finding those that a line needs takes longer than reading the rest. */
const MANY_FILES = 50;

const HIDES_ERRORS = /@ts-(?=ignore|expect-error)/g;

/** Keeps every offset and every line. */
const blanked = (text: string): string => text.replace(/[^\r\n]/g, " ");

interface LineData {
  place: Place;
  code: OwnCode;
  /** The whole project, with no file edited. */
  state: ProjectState;
  /** As the user's own compiler is given it. */
  project: LoadedProject;
  /** The files to check, in order. */
  files: string[];
  /** Their texts, with no comment in the line's code that would hide an error. */
  texts: FileTexts;
  /** Nothing but the statement is checked, which only a copy with gauges can do. */
  isStatementOnly?: boolean;
  stopAfter?: WorkLimit;
  /** In a large project, the files that count without being imported. Its checks then need no others but its own. */
  ambientFiles?: string[];
}

/** It only describes. `check-line.ts` has it checked. */
export class Line {
  readonly #data: LineData;

  constructor(data: LineData) {
    this.#data = data;
  }

  get place(): Place {
    return this.#data.place;
  }

  get code(): OwnCode {
    return this.#data.code;
  }

  get state(): ProjectState {
    return this.#data.state;
  }

  get project(): LoadedProject {
    return this.#data.project;
  }

  get files(): string[] {
    return this.#data.files;
  }

  get compiler(): Compiler {
    return this.state.compiler;
  }

  get name(): string {
    return nameOfLine(this.place);
  }

  /** The statement at the line. */
  get span(): Span {
    const own = this.code.declarations.filter(({ distance }) => distance === 0).map(({ node }) => node);
    return { start: Math.min(...own.map(({ start }) => start)), end: Math.max(...own.map(({ end }) => end)) };
  }

  get hasHidingComment(): boolean {
    return Object.keys(this.#data.texts).some((file) => this.hasHidingCommentIn(file));
  }

  hasHidingCommentIn(file: string): boolean {
    return /@ts_(?:ignore|expect-error)/.test(this.#data.texts[file] ?? "");
  }

  /** The folder of the package that the line lies in, where another release has taken its place. */
  get replacedPackage(): string | undefined {
    return Object.keys(this.state.packages ?? {}).find((folder) => this.place.file.startsWith(`${folder}/`));
  }

  spanAfter(edits: FileEdit[]): Span {
    return shifted(this.span, editsTo(this.place.file, edits));
  }

  /** The first of some errors that lies in the statement as it stands. */
  errorInStatement(diagnostics: PlacedDiagnostic[]): PlacedDiagnostic | undefined {
    return diagnostics.find((error) => liesIn(error, this.place.file, this.span));
  }

  with(changes: Partial<LineData>): Line {
    return new Line({ ...this.#data, ...changes });
  }

  /** The same line, with no other file checked and no other top-level statement in its own. */
  alone(): Line {
    const inOwnFile = this.with({ files: [this.place.file] });
    return inOwnFile.with({ texts: this.textsWith(inOwnFile.withoutOthers()) });
  }

  /** With the comments left in that hide errors. */
  asWritten(): Line {
    return this.with({ texts: {} });
  }

  under({ options, packages }: SetUp): Line {
    // Another set-up may load other files.
    const changed = this.inWholeProgram().with({ state: { ...this.state, options, packages } });
    return changed.replacedPackage ? changed.asWritten() : changed;
  }

  on(compiler: Compiler): Line {
    return this.with({ state: { ...this.state, compiler } });
  }

  withGauges(): Line {
    return this.with({ state: { ...this.state, gauges: {} } });
  }

  /** On a copy with gauges, which checks the statement and no other, and stops once that has done too much. */
  onlyStatement(stopAfter?: WorkLimit): Line {
    return this.withGauges().with({ files: [this.place.file], isStatementOnly: true, stopAfter });
  }

  /** With every file of the project in its program, for what depends on more than the line's own types. */
  inWholeProgram(): Line {
    return this.with({ ambientFiles: undefined });
  }

  textOf(file: string, { start, end }: Span): string {
    return this.code.files[file]?.text.slice(start, end) ?? "";
  }

  placeOf(file: string, { start }: Span): Place {
    return { file, line: lineAt(this.code.files[file]?.text ?? "", start) };
  }

  /** The files as the user would save them after some edits. */
  patchOf(edits: FileEdit[]): FileTexts {
    const patched = [...groupBy(edits, ({ file }) => file)].map(([file, own]) => {
      const text = this.code.files[file]?.text ?? readTextIfAny(file) ?? "";
      return [file, applyEdits(text, own)];
    });
    return Object.fromEntries(patched);
  }

  /** All of the line's files as they are checked after some edits. */
  textsWith(edits: FileEdit[]): FileTexts {
    const { texts } = this.#data;
    const edited = unique([...Object.keys(texts), ...edits.map(({ file }) => file)]).map((file) => {
      const text = texts[file] ?? readTextIfAny(file) ?? "";
      return [file, applyEdits(text, editsTo(file, edits))];
    });
    return Object.fromEntries(edited);
  }

  /** The state in which the line's files are checked after some edits, with those of the user's that they touch. */
  stateWith(edits: FileEdit[] = []): ProjectState {
    const edited = edits.map(({ file }) => file).filter((file) => !isInPackage(file));
    const files = unique([...this.files, ...edited]);
    const { isStatementOnly, stopAfter, ambientFiles } = this.#data;
    const scope: Scope = isStatementOnly
      ? { kind: "statement", file: this.place.file, span: this.spanAfter(edits), stopAfter }
      : { kind: "files", files };
    const rootFiles = ambientFiles && unique([...ambientFiles, ...files]);
    return { ...this.state, rootFiles, files: this.textsWith(edits), scope };
  }

  /** The whole project after some edits. */
  projectWith(edits: FileEdit[]): ProjectState {
    return edits.length > 0 ? { ...this.state, files: this.patchOf(edits) } : this.state;
  }

  /** Edits that take out the top-level statements which the line does not lead to. Imports stay. */
  withoutOthers(isWanted: (file: string, span: Span) => boolean = () => true): FileEdit[] {
    const isLedTo = (file: string, { start, end }: Span): boolean =>
      this.code.declarations.some((own) => own.file === file && own.node.start < end && start < own.node.end);
    return Object.entries(this.code.files)
      .filter(([file]) => this.files.includes(file))
      .flatMap(([file, { statements }]) =>
        statements
          .filter((span) => isWanted(file, span) && !isLedTo(file, span))
          .map((span) => replacing(file, span, blanked(this.textOf(file, span)))),
      );
  }
}

/** Whether an error lies in a span of a file, which is given as it was before `edits`. */
export function liesIn(error: PlacedDiagnostic, file: string, span: Span, edits: FileEdit[] = []): boolean {
  const { start, end } = shifted(span, editsTo(file, edits));
  return error.file === file && start <= error.start && error.start < end;
}

function withoutHidingComments({ declarations }: OwnCode, file: string, text: string): string {
  const isInLinesCode = (at: number): boolean =>
    declarations
      .filter((declaration) => declaration.file === file)
      .some(({ node }) => at < node.end && lineAt(text, node.start) <= lineAt(text, at) + 1);
  return text.replace(HIDES_ERRORS, (found, at) => (isInLinesCode(at) ? "@ts_" : found));
}

/** Rejects with a `UserError` for a line that is not in the project, or that has no statement. */
export async function openLine(checker: Checker, state: ProjectState, place: Place): Promise<Line> {
  const inItsFile: ProjectState = { ...state, scope: { kind: "files", files: [place.file] } };
  const project = await checker.load(inItsFile);
  const reason = project.config.unchecked?.find(({ file }) => file === place.file)?.reason;
  if (reason) throw new UserError(`${displayPath(place.file)} cannot be checked, as ${reason}.`);

  const code = await checker.ask(inItsFile, "ownCode", [place.file, [place.line]]).catch((error: unknown) => {
    throw error instanceof NoAnswerError ? new CompilerError(`${nameOfLine(place)}: ${error.message}`) : error;
  });
  if (!code)
    throw new UserError(
      `${displayPath(place.file)}: it is not in the project of ${displayPath(state.tsconfig)}. --project names another tsconfig.`,
    );
  if (!code.declarations.some(({ distance }) => distance === 0))
    throw new UserError(`${nameOfLine(place)}: there is no statement on this line.`);

  const own = Object.entries(code.files).filter(([file]) => file === place.file || !isInPackage(file));
  const texts = own.map(([file, { text }]) => [file, withoutHidingComments(code, file, text)]);
  // Native tsc shares files among several checkers, so no other file can be counted on to come before this one.
  const files = unique([...(usesSeveralCheckers(state.compiler) ? [place.file] : []), ...own.map(([file]) => file)]);
  // A native compiler reads everything quickly, and is slow to tell which files are ambient.
  const isLarge = project.rootFiles.length > MANY_FILES && !isFast(state.compiler);
  const ambientFiles = isLarge ? await checker.ask(inItsFile, "ambientFiles", []) : undefined;
  return new Line({ place, code, state, project, files, ambientFiles, texts: Object.fromEntries(texts) });
}

/** For a line that the user named: finds its tsconfig too, and warns of the options that had to change. */
export async function openNamedLine(
  session: Session,
  checker: Checker,
  place: Place,
  compiler: Compiler,
): Promise<Line> {
  const tsconfig = await tsconfigOfLine(session, place, compiler);
  const line = await openLine(checker, { tsconfig, compiler }, place);
  if (line.project.warning) session.warnings.add(line.project.warning);
  return line;
}

export function describeFault({ file = "", line, code, message }: PlacedDiagnostic, withPlace = true): string {
  return `TS${code}${withPlace ? ` at ${nameOfLine({ file, line })}` : ""}: ${truncate(message, 160).replace(/\.$/, "")}`;
}

export function describeUntypedImport(name: string): string {
  return `the import of ${name} has no types, so it is \`any\` and meets no limit. Are the packages installed?`;
}
