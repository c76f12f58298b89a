// Has a line checked as it stands, and then with changes. Nothing on disk changes.

import type { AskOptions, Checker, CheckOptions } from "../check/checker.js";
import type { CheckResult } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import { limitIn } from "../model/limits.js";
import type { Span } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { editsTo } from "../source/edits.js";
import type { Looseness } from "../source/questions.js";
import { isDeclarationFile } from "../support/paths.js";
import type { Line, SetUp } from "./line.js";
import { liesIn } from "./line.js";
import type { LineResult } from "./line-result.js";
import { compiles, errorOn, errorsForLine, isHang, lineResultOf } from "./line-result.js";

/** A change to the code, to the set-up, or to both. */
export interface Experiment {
  edits: FileEdit[];
  setUp?: SetUp;
}

/** A line with its result as it stands, against which every change is judged. */
export interface CheckedLine {
  checker: Checker;
  line: Line;
  first: LineResult;
  /** The files whose errors `first` has. */
  knownFiles: string[];
  /** How long a change is waited for, where that is less than `--timeout`. */
  timeoutSeconds?: number;
}

/** Stands for the error that the compiler does not give. */
const LOOSENED = {
  code: 0,
  message: "Its types become `any`, so nothing is checked",
  nested: [],
  start: 0,
  column: 1,
  lineText: "",
};

/** Another release of a package has no such line, so all of that release is checked. */
async function stateFor(checker: Checker, line: Line, edits: FileEdit[], options: CheckOptions): Promise<ProjectState> {
  const state = line.stateWith(edits);
  if (!line.replacedPackage) return state;
  const all = await checker.ask(state, "fileNames", [], options);
  const files = all.filter((file) => file.startsWith(`${line.replacedPackage}/`));
  return { ...state, scope: { kind: "files", files } };
}

export async function checkLine(checker: Checker, line: Line, options: CheckOptions = {}): Promise<CheckedLine> {
  const result = await checker.check(await stateFor(checker, line, [], options), options);
  const first = lineResultOf(line, [], result, errorsForLine(result));
  return { checker, line, first, knownFiles: line.files };
}

async function resultWith(checked: CheckedLine, edits: FileEdit[], options: CheckOptions): Promise<LineResult> {
  const { checker, line, first, knownFiles } = checked;
  const after = await checker.check(await stateFor(checker, line, edits, options), options);
  const result = lineResultOf(line, edits, after, first.diagnostics);
  const file = result.fault?.file;
  if (result.limit || file === undefined || knownFiles.includes(file)) return result;

  // The fault is in a file that was not checked before, and may have been there all along.
  const before = await checker.check(line.with({ files: [file], isStatementOnly: false }).stateWith(), options);
  const diagnostics = [...first.diagnostics, ...errorsForLine(before)];
  return resultWith(
    { ...checked, first: { ...first, diagnostics }, knownFiles: [...knownFiles, file] },
    edits,
    options,
  );
}

/** A type that fails is reported once, where it is first used, so another statement may have taken this line's error. */
async function unmasked(checked: CheckedLine, edits: FileEdit[], options: CheckOptions): Promise<LineResult> {
  const result = await resultWith(checked, edits, options);
  const others = result.diagnostics.filter(limitIn);
  if (result.limit || others.length === 0) return result;

  const holdsError = (file: string, span: Span): boolean => others.some((error) => liesIn(error, file, span, edits));
  const isEdited = (blank: FileEdit): boolean =>
    editsTo(blank.file, edits).some(({ start, end }) => start <= blank.end && blank.start <= end);
  const blanks = checked.line.withoutOthers(holdsError).filter((blank) => !isEdited(blank));
  if (blanks.length === 0) return result;
  const alone = await resultWith(checked, [...edits, ...blanks], options);
  return alone.limit ? { ...alone, elsewhere: result.elsewhere } : result;
}

/** A line may compile only because an import has lost its types, which `skipLibCheck` does not report. */
export async function isLoosened(
  { checker, line, first }: CheckedLine,
  changed: Line,
  edits: FileEdit[],
  options: AskOptions,
): Promise<boolean> {
  // All of the release is checked, so a lost import is an error there.
  if (changed.replacedPackage) return false;
  const loosenessOf = (of: Line, made: FileEdit[]): Promise<Looseness[] | undefined> =>
    unlessNoAnswer(checker.ask(of.stateWith(made), "looseness", [of.place.file, of.spanAfter(made)], options));
  const after = (await loosenessOf(changed, edits)) ?? [];
  if (after.every((looseness) => looseness === "typed")) return false;
  // A line that hangs would hang over this question too.
  const before = isHang(first) ? undefined : await loosenessOf(line, []);
  return after.some((looseness, at) => looseness !== "typed" && before?.[at] !== "any");
}

export async function tryChange(
  checked: CheckedLine,
  { edits, setUp }: Experiment,
  given: CheckOptions = {},
): Promise<LineResult> {
  const options = { timeoutSeconds: checked.timeoutSeconds, ...given };
  if (!setUp) return unmasked(checked, edits, options);
  const line = checked.line.under(setUp);
  const result = await unmasked({ ...checked, line }, edits, options);
  const isSound = !compiles(result) || !(await isLoosened(checked, line, edits, options));
  return isSound ? result : { ...result, fault: { ...LOOSENED, ...line.place } };
}

/** The files that `tsc` checks up to the line's, in its order. */
export async function filesUpTo(checker: Checker, line: Line): Promise<string[]> {
  const all = await checker.ask(line.inWholeProgram().stateWith(), "fileNames", []);
  const isSkipped = (file: string): boolean =>
    Boolean(line.project.compilerOptions.skipLibCheck) && isDeclarationFile(file);
  return all.slice(0, all.indexOf(line.place.file) + 1).filter((file) => !isSkipped(file));
}

/** For a line that compiles with its own files: the line as it fails after the files before it, if it does. */
export async function failingInProject(
  checker: Checker,
  line: Line,
  project: CheckResult,
  options?: CheckOptions,
): Promise<CheckedLine | undefined> {
  if (!errorOn(line, project)?.code) return undefined;
  const later = await checkLine(checker, line.with({ files: await filesUpTo(checker, line) }), options);
  return later.first.limit && later;
}
