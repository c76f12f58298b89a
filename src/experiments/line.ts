// One line of a project, and the verdict of the user's own compiler on changes to its code. Nothing on disk changes.

import { CompilerError } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import { NoAnswerError, unlessNoAnswer } from "../engine/workers/process.js";
import type { ProjectJob } from "../engine/workers/project-check.js";
import type { Examination } from "../engine/workers/protocol.js";
import type { Worker } from "../engine/workers/worker.js";
import type { LineError } from "../model/audit.js";
import { LIMITS, limitIn } from "../model/limits.js";
import type { Place, PlacedDiagnostic, ProbeProgram, Span } from "../model/program.js";
import { nameOfLine, newDiagnostics } from "../model/program.js";
import { jobFor, projectOfLine } from "../project/project-job.js";
import type { Tsconfig } from "../project/read-config.js";
import type { OwnCode } from "../source/tree.js";
import { groupBy, unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { readTextIfAny } from "../support/files.js";
import { displayPath, isInPackage } from "../support/paths.js";
import type { Edit } from "../support/text.js";
import { applyEdits, lineAt, truncate } from "../support/text.js";

export interface FileEdit extends Edit {
  file: string;
}

/** The changed files' texts, by path. They exist only in memory. */
export type Patch = Record<string, string>;

type Found = Examination["diagnostics"][number];

/** With neither `limit` nor `fault`, the line compiles. */
export interface LineResult extends Omit<Examination, "diagnostics"> {
  /** In the statement or in what it leads to. A compiler that gives no answer has met one too. */
  limit?: LineError & Partial<Place>;
  /** A new ordinary error there. The change then proves nothing. */
  fault?: Found;
  /** A new error in another statement of the same files. */
  elsewhere?: Found;
  diagnostics: Found[];
  /** It compiles, and costs more than the search is for. */
  isExpensive?: boolean;
}

/** A change to what the compiler is given, other than to the code. */
export interface SetUp {
  /** `undefined` takes an option away. */
  options?: Record<string, unknown>;
  mounts?: ProbeProgram["mounts"];
}

export const compiles = ({ limit, fault }: LineResult): boolean => !limit && !fault;

/** Whether what is being explained is still there. */
export const persists = ({ limit, isExpensive }: LineResult): boolean => Boolean(limit || isExpensive);

export const passes = (verdict: LineResult): boolean => compiles(verdict) && !verdict.isExpensive;

/** Taking a part away may leave a name unused, which says nothing about its types. */
export const UNUSED_CODES: number[] = [6133, 6138, 6192, 6196, 6198, 6199, 6205, 2578];
const HIDES_ERRORS = /@ts-(?=ignore|expect-error)/g;

/** Where a span lies after some edits. */
export function shifted({ start, end }: Span, edits: Edit[]): Span {
  const growth = (test: (edit: Edit) => boolean): number =>
    edits.filter(test).reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return {
    start: start + growth((edit) => edit.end <= start && edit.start < start),
    end: end + growth((edit) => edit.start <= end),
  };
}

/** Keeps every offset and every line. */
const blanked = (text: string): string => text.replace(/[^\r\n]/g, " ");

interface Source {
  place: Place;
  job: ProjectJob;
  code: OwnCode;
  worker: Worker;
  /** The files to check, in order. */
  files: string[];
  /** Their texts, with no comment in the line's code that would hide an error. */
  texts: Patch;
  /** Nothing but the statement is checked, which only a gauged copy can do. */
  isStatementOnly?: boolean;
}

export class Line {
  readonly place: Place;
  readonly job: ProjectJob;
  readonly code: OwnCode;
  readonly files: string[];
  readonly worker: Worker;
  readonly #source: Source;
  /** What is wrong already, and so is no fault of a change, by the files that have been looked at. */
  #known: Map<string | undefined, Found[]>;

  constructor(source: Source, known: Map<string | undefined, Found[]> = new Map()) {
    this.place = source.place;
    this.job = source.job;
    this.code = source.code;
    this.files = source.files;
    this.worker = source.worker;
    this.#source = source;
    this.#known = known;
  }

  get name(): string {
    return nameOfLine(this.place);
  }

  /** The statement at the line. */
  get span(): Span {
    const own = this.code.declarations.filter(({ distance }) => distance === 0).map(({ node }) => node);
    return { start: Math.min(...own.map(({ start }) => start)), end: Math.max(...own.map(({ end }) => end)) };
  }

  spanAfter(edits: FileEdit[]): Span {
    return shifted(
      this.span,
      edits.filter(({ file }) => file === this.place.file),
    );
  }

  /** The first of some errors that lies in the statement as it stands. */
  errorInStatement(diagnostics: Found[]): Found | undefined {
    const { span } = this;
    return diagnostics.find((error) => this.#holds(this.place.file, span, [], error));
  }

  get hasHidingComment(): boolean {
    return Object.values(this.#source.texts).some((text) => /@ts_(?:ignore|expect-error)/.test(text));
  }

  /** The same line, for another worker of the same compiler, or with other files checked. */
  with(changes: Partial<Source>): Line {
    return new Line({ ...this.#source, ...changes }, this.#known);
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

  under({ options, mounts }: SetUp): Line {
    const { job } = this;
    const compilerOptions = { ...job.program.compilerOptions, ...options };
    // A native executable would read the disk.
    const changed = this.with({ job: { ...job, inOrder: true, program: { ...job.program, compilerOptions, mounts } } });
    return changed.replacedPackage ? changed.asWritten() : changed;
  }

  /** The folder of the package that the line lies in, where another release has taken its place. */
  get replacedPackage(): string | undefined {
    return Object.keys(this.job.program.mounts ?? {}).find((folder) => this.place.file.startsWith(`${folder}/`));
  }

  /** For a compiler that the user did not choose, whose options may have to differ. */
  async on(session: Session, worker: Worker): Promise<Line> {
    const { tsconfig, program } = this.job;
    const { components, rootFiles } = program;
    const config = await session.projects.read(tsconfig, worker);
    const whole = components ? { ...config, components, files: rootFiles } : config;
    return this.with({ worker, job: await jobFor(session, whole, worker, { isChosen: false }) });
  }

  textOf(file: string, { start, end }: Span): string {
    return this.code.files[file]?.text.slice(start, end) ?? "";
  }

  placeOf(file: string, { start }: Span): Place {
    return { file, line: lineAt(this.code.files[file]?.text ?? "", start) };
  }

  /** The files as the user would save them after some edits. */
  patchOf(edits: FileEdit[]): Patch {
    return Object.fromEntries(
      [...groupBy(edits, ({ file }) => file)].map(([file, own]) => [
        file,
        applyEdits(this.code.files[file]?.text ?? readTextIfAny(file) ?? "", own),
      ]),
    );
  }

  /** All of the line's files as they are checked after some edits. */
  textsWith(edits: FileEdit[]): Patch {
    const files = unique([...Object.keys(this.#source.texts), ...edits.map(({ file }) => file)]);
    return Object.fromEntries(
      files.map((file) => [
        file,
        applyEdits(
          this.#source.texts[file] ?? readTextIfAny(file) ?? "",
          edits.filter((edit) => edit.file === file),
        ),
      ]),
    );
  }

  programWith(edits: FileEdit[]): ProbeProgram {
    const { program } = this.job;
    return { ...program, virtualFiles: { ...program.virtualFiles, ...this.textsWith(edits) } };
  }

  /** Edits that take out the top-level statements which the line does not lead to. Imports stay. */
  withoutOthers(isWanted: (file: string, span: Span) => boolean = () => true): FileEdit[] {
    return Object.entries(this.code.files).flatMap(([file, { statements }]) =>
      statements
        .filter((span) => isWanted(file, span) && this.files.includes(file))
        .filter(
          ({ start, end }) =>
            !this.code.declarations.some((own) => own.file === file && own.node.start < end && start < own.node.end),
        )
        .map((span) => ({ file, ...span, text: blanked(this.textOf(file, span)) })),
    );
  }

  /** The verdict on the code as it stands. Comes before any other. */
  async firstVerdict(): Promise<LineResult> {
    const verdict = await this.#judge([]);
    const byFile = groupBy(verdict.diagnostics, ({ file }) => file);
    this.#known = new Map([...this.files, undefined].map((file) => [file, byFile.get(file) ?? []]));
    return { ...verdict, fault: undefined, elsewhere: undefined };
  }

  /** A file of the user's that is edited is checked too. Another release has no such line, so all of it is checked. */
  async #filesWith(edits: FileEdit[]): Promise<string[]> {
    if (this.replacedPackage) {
      const files = await this.worker.ask("fileNames", this.programWith(edits));
      return files.filter((file) => file.startsWith(`${this.replacedPackage}/`));
    }
    const edited = edits.map(({ file }) => file).filter((file) => !isInPackage(file));
    return this.#source.isStatementOnly ? this.files : unique([...this.files, ...edited]);
  }

  async #judgeAgainstKnown(edits: FileEdit[]): Promise<LineResult> {
    const verdict = await this.#judge(edits);
    const { file } = verdict.fault ?? {};
    if (verdict.limit || file === undefined || this.#known.has(file)) return verdict;
    const before = await unlessNoAnswer(this.worker.ask("examine", this.programWith([]), [file]));
    this.#known.set(file, before?.diagnostics ?? []);
    return before?.diagnostics.length ? this.#judgeAgainstKnown(edits) : verdict;
  }

  async verdict(edits: FileEdit[]): Promise<LineResult> {
    const verdict = await this.#judgeAgainstKnown(edits);
    const { limit, elsewhere, diagnostics } = verdict;
    const others = diagnostics.filter(limitIn);
    if (limit || others.length === 0) return verdict;
    // A type that fails is reported once, where it is first used, so another statement may have taken this line's error.
    const holdsError = (file: string, span: Span): boolean =>
      others.some((error) => this.#holds(file, span, edits, error));
    const masking = this.withoutOthers(holdsError).filter(
      (blank) => !edits.some(({ file, start, end }) => file === blank.file && start <= blank.end && blank.start <= end),
    );
    const alone = masking.length > 0 ? await this.#judge([...edits, ...masking]) : verdict;
    return alone.limit ? { ...alone, elsewhere } : verdict;
  }

  #holds(file: string, span: Span, edits: FileEdit[], error: Found): boolean {
    const { start, end } = shifted(
      span,
      edits.filter((edit) => edit.file === file),
    );
    return error.file === file && start <= error.start && error.start < end;
  }

  async #judge(edits: FileEdit[]): Promise<LineResult> {
    const started = performance.now();
    let answer: Examination;
    try {
      const only = this.#source.isStatementOnly ? this.spanAfter(edits) : undefined;
      answer = await this.worker.ask("examine", this.programWith(edits), await this.#filesWith(edits), only);
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      const limit = { outcome: error.outcome, code: null, message: error.message };
      return { limit, diagnostics: [], instantiations: null, milliseconds: performance.now() - started };
    }
    const diagnostics = answer.diagnostics.filter(({ code }) => !UNUSED_CODES.includes(code));
    const { declarations, body } = this.code;
    const distanceOf = (error: Found): number =>
      declarations.find(({ file, node }) => this.#holds(file, node, edits, error))?.distance ??
      // A limit on control flow is reported at the start of the body, and an error in an edit may lie between statements.
      (!error.file ||
      this.replacedPackage ||
      body.some(
        (span) => error.code === LIMITS.flowDepth.codes[0] && this.#holds(this.place.file, span, edits, error),
      ) ||
      edits.some((edit) => this.#holds(edit.file, edit, edits, error))
        ? declarations.length
        : -1);
    const own = diagnostics.filter((error) => distanceOf(error) >= 0).sort((a, b) => distanceOf(a) - distanceOf(b));
    const limited = own
      .filter(limitIn)
      .sort((a, b) => Number(b.line === this.place.line) - Number(a.line === this.place.line))[0];
    const added = newDiagnostics([...this.#known.values()].flat(), diagnostics);
    return {
      ...answer,
      diagnostics,
      limit: limited && { ...(limitIn(limited) as LineError), file: limited.file, line: limited.line },
      fault: added.find((error) => !limitIn(error) && (own.includes(error) || answer.syntaxError)),
      elsewhere: added.find((error) => !own.includes(error)),
    };
  }
}

/** Rejects with a `UserError` for a line that is not in the project, or that has no statement. */
export async function openLine(session: Session, place: Place, worker: Worker, config?: Tsconfig): Promise<Line> {
  const job = await jobFor(session, config ?? (await projectOfLine(session, place, worker)), worker);
  const code = await worker.ask("ownCode", job.program, place.file, [place.line]).catch((error: unknown) => {
    throw error instanceof NoAnswerError ? new CompilerError(`${nameOfLine(place)}: ${error.message}`) : error;
  });
  if (!code)
    throw new UserError(
      `${displayPath(place.file)}: it is not in the project of ${displayPath(job.tsconfig)}. --project names another tsconfig.`,
    );
  if (!code.declarations.some(({ distance }) => distance === 0))
    throw new UserError(`${nameOfLine(place)}: there is no statement on this line.`);

  const own = Object.entries(code.files).filter(([file]) => file === place.file || !isInPackage(file));
  const texts = own.map(([file, { text }]) => {
    const isOwn = (at: number): boolean =>
      code.declarations.some(
        ({ file: where, node }) => where === file && at < node.end && lineAt(text, node.start) <= lineAt(text, at) + 1,
      );
    return [file, text.replace(HIDES_ERRORS, (found, at) => (isOwn(at) ? "@ts_" : found))];
  });
  // Native tsc shares files among several checkers, so no other file can be counted on to come before this one.
  const files = unique([...(worker.compiler.executable ? [place.file] : []), ...own.map(([file]) => file)]);
  return new Line({ place, job, code, worker, files, texts: Object.fromEntries(texts) });
}

export function describeFault({ file = "", line, code, message }: PlacedDiagnostic, withPlace = true): string {
  return `TS${code}${withPlace ? ` at ${nameOfLine({ file, line })}` : ""}: ${truncate(message, 160).replace(/\.$/, "")}`;
}

export function describeUntypedImport(name: string): string {
  return `the import of ${name} has no types, so it is \`any\` and meets no limit. Are the packages installed?`;
}
