// Checks a state through the compiler's API, one file at a time, so that a failure to answer can be placed.

import type { CheckOptions } from "../../check/checker.js";
import type { CheckedFile, Sharer } from "../../check/project-protocol.js";
import type { Ask } from "../../check/protocol.js";
import type { CheckResult, CompilerFailure } from "../../check/result.js";
import { isFinished } from "../../check/result.js";
import type { ProjectState, Scope } from "../../check/state.js";
import { isPartial } from "../../check/state.js";
import type { Tsconfig } from "../../check/tsconfig.js";
import type { Gauges } from "../../model/gauges.js";
import { shareOf } from "../../model/gauges.js";
import { limitIn } from "../../model/limits.js";
import type { ProgramInput } from "../../model/program.js";
import { placeOf } from "../../model/program.js";
import type { LineReading } from "../../model/readings.js";
import { groupBy, sumOf } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { isDeclarationFile } from "../../support/paths.js";
import { lineAt } from "../../support/text.js";
import { firstTokenStart } from "../../support/tokens.js";
import type { NoAnswerError } from "../workers/process.js";
import { unlessNoAnswer } from "../workers/process.js";
import { readSuspectsAlone } from "./read-alone.js";

interface Job {
  state: ProjectState;
  program: ProgramInput;
  config: Tsconfig;
  options: CheckOptions;
}

/** The files of a partial check. `undefined` stands for all of the project's. */
function namedFiles(scope: Scope | undefined): string[] | undefined {
  if (scope?.kind === "files") return scope.files;
  return scope?.kind === "statement" ? [scope.file] : undefined;
}

function inScope(files: string[], scope: Scope | undefined): string[] {
  if (scope?.kind === "until" && files.includes(scope.file)) return files.slice(0, files.indexOf(scope.file) + 1);
  if (scope?.kind !== "among") return files;
  const wanted = new Set(scope.files);
  return files.filter((file) => wanted.has(file));
}

function checksDeclarations({ state, program, config }: Job, { diagnostics }: CheckResult): boolean {
  // The declarations of a whole file are no part of one statement.
  if (!program.compilerOptions.declaration || state.scope?.kind === "statement") return false;
  // A type that has met a limit would meet it again in its declaration, and take as long.
  if (isPartial(state)) return !diagnostics.some(limitIn);
  // With either option, any other error keeps tsc from looking at declarations.
  const { noEmit, noEmitOnError } = config.compilerOptions;
  return diagnostics.length === 0 || !(noEmit || noEmitOnError);
}

function addFindings(result: CheckResult, checked: CheckedFile): void {
  // One at a time, as a file may have more errors than a call takes arguments.
  for (const diagnostic of checked.diagnostics) result.diagnostics.push(diagnostic);
  result.hiddenErrors.push(...checked.hiddenErrors);
  result.readings.push(...checked.readings);
  for (const cost of checked.costs) result.cost.byStatement.push(cost);
  result.cost.byFile.push(...checked.fileCosts);
}

/** What no statement accounts for, such as the writing of declarations, goes to line 0, which spans the whole file. */
function addRestOfFile({ cost }: CheckResult, file: string, checked: CheckedFile, countBefore: number): void {
  const instantiations =
    (checked.instantiations ?? 0) - countBefore - sumOf(checked.costs.map((each) => each.instantiations));
  if (instantiations > 0)
    cost.byStatement.push({
      file,
      line: 0,
      lineCount: Number.POSITIVE_INFINITY,
      instantiations,
      milliseconds: 0,
      stack: [],
    });
}

/** Fills in `result` as it goes, so that a check which is cut short leaves what it saw. */
export async function checkWithApi(ask: Ask, job: Job, result: CheckResult): Promise<void> {
  const { state, program, options } = job;
  const { scope, gauges } = state;
  if (scope?.kind === "options") {
    const refusals = await ask("refusals", program);
    result.optionErrors = refusals.map((refusal) => ({
      ...refusal,
      file: undefined,
      start: 0,
      line: 1,
      column: 1,
      lineText: "",
    }));
    return;
  }

  const { span: only, stopAfter } = scope?.kind === "statement" ? scope : {};
  const everyStatement = state.method === "statements";
  const plan = { files: namedFiles(scope), only, stopAfter, lowestShare: gauges?.lowestShare, everyStatement };
  const begun = await ask("beginCheck", program, plan);
  // A native compiler counts in a checker that gives no diagnostics, and asking for any would start another.
  const findsErrors = !everyStatement || gauges !== undefined;
  const files = inScope(begun.files, scope);
  result.limits = begun.limits;
  result.syntaxErrors = begun.syntaxErrors;
  result.unreachedFiles = [...files];
  result.readReferencesFromSource = program.references.length > 0;
  if (begun.syntaxErrors.length > 0) return;

  // Making the checker is part of tsc's total, and no cost of a few files.
  const countBefore = isPartial(state) ? (begun.instantiations ?? 0) : 0;
  let countSoFar = begun.instantiations ?? 0;
  async function check(file: string, step: "types" | "declarations"): Promise<void> {
    const checked = await ask("checkFile", file, step);
    addFindings(result, checked);
    if (everyStatement && gauges) addRestOfFile(result, file, checked, countSoFar);
    countSoFar = checked.instantiations ?? 0;
    if (checked.wasStopped) result.ending = { kind: "stopped" };
    if (step === "declarations" && isPartial(state)) return;
    result.cost.milliseconds += checked.milliseconds;
    result.cost.instantiations = checked.instantiations === null ? null : checked.instantiations - countBefore;
  }

  try {
    for (const file of files) {
      options.onFile?.(file, result.checkedFiles.length, files.length);
      await check(file, "types");
      if (!isFinished(result)) return;
      result.checkedFiles.push(result.unreachedFiles.shift() as string);
    }
    if (findsErrors && (!scope || scope.kind === "among")) {
      const { diagnostics, sharers } = await ask("endCheck");
      result.diagnostics.push(...diagnostics);
      addSharers(result, sharers);
    }
    if (findsErrors && checksDeclarations(job, result))
      for (const file of files.filter((name) => !isDeclarationFile(name))) await check(file, "declarations");
  } finally {
    result.readings = worstOfEachLine(result.readings, result.limits);
  }
  // If this gets no answer the check still stands, and the lines that were not read say so.
  if (gauges?.lowestShare !== undefined)
    await unlessNoAnswer(readSuspectsAlone(ask, result, gauges.failAt, options.onLine));
}

/** Where only some files were checked, one of the others may share what seems a line's own. */
function addSharers({ cost, scope }: CheckResult, sharers: Sharer[]): void {
  const counts = new Map(sharers.map((sharer) => [placeOf(sharer), sharer.sharedWith]));
  for (const line of cost.byStatement) line.sharedWith = counts.get(placeOf(line)) || (scope ? undefined : 0);
}

/** A line is checked again in part when a later file needs its type, and then keeps its worst reading. */
function worstOfEachLine(readings: LineReading[], limits: Gauges): LineReading[] {
  const weight = (reading: LineReading): number => Number(reading.isHit) + shareOf(reading, limits);
  const suspicion = (reading: LineReading): number => reading.suspected?.share ?? 0;
  return [...groupBy(readings, placeOf).values()].map((alike) =>
    alike.reduce((worst, reading) => ({
      ...(weight(reading) > weight(worst) ? reading : worst),
      suspected: (suspicion(reading) > suspicion(worst) ? reading : worst).suspected,
      gaveUp: worst.gaveUp ?? reading.gaveUp,
    })),
  );
}

/** `file` is the one that was being checked. A copy with gauges tells the very statement. */
export function failureAt(
  error: NoAnswerError,
  file: string | undefined,
  { files = {} }: ProjectState,
): CompilerFailure {
  const { outcome: kind, message, whereabouts } = error;
  if (!whereabouts) return { kind, message, file };
  const text = files[whereabouts.file] ?? readTextIfAny(whereabouts.file) ?? "";
  const line = lineAt(text, whereabouts.offset + firstTokenStart(text.slice(whereabouts.offset)));
  return { kind, message, file: whereabouts.file, line };
}
