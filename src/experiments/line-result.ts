// Reads what the check of a line's files says of that line.

import { compareErrors } from "../check/compare-errors.js";
import type { CheckResult, Ending } from "../check/result.js";
import { errorOfFailure, errorsOf, failureOf } from "../check/result.js";
import type { LineError } from "../model/audit.js";
import { limitIn, limitsWithCode } from "../model/limits.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { lineAt, spanOfLine } from "../support/text.js";
import type { Line } from "./line.js";
import { liesIn } from "./line.js";

/** With neither `limit` nor `fault`, the line compiles. */
export interface LineResult {
  ending: Ending;
  /** In the statement or in what it leads to. A compiler that gives no answer has met one too. */
  limit?: LineError & Partial<Place>;
  /** A new ordinary error there. The change then proves nothing. */
  fault?: PlacedDiagnostic;
  /** A new error in another statement of the same files. */
  elsewhere?: PlacedDiagnostic;
  /** A limit error that is new, wherever it is. */
  newLimit?: PlacedDiagnostic;
  /** With one, no types were checked. */
  syntaxError?: PlacedDiagnostic;
  diagnostics: PlacedDiagnostic[];
  milliseconds: number;
  instantiations: number | null;
  /** It costs more than the search is for, and may have been stopped for that. */
  isExpensive?: boolean;
}

export const compiles = ({ limit, fault }: LineResult): boolean => !limit && !fault;

/** Whether what is being explained is still there. */
export const persists = ({ limit, isExpensive }: LineResult): boolean => Boolean(limit || isExpensive);

export const passes = (result: LineResult): boolean => compiles(result) && !result.isExpensive;

/** The compiler gave no answer: it ran out of time, memory or stack, or it crashed. */
export const isHang = (result: LineResult): boolean => failureOf(result) !== undefined;

/** Taking a part away may leave a name unused, which says nothing about its types. */
export const UNUSED_CODES: number[] = [6133, 6138, 6192, 6196, 6198, 6199, 6205, 2578];

/** All the errors that bear on a line. A limit error counts even where a framework's checker would lose it. */
export function errorsForLine(result: CheckResult): PlacedDiagnostic[] {
  const lost = result.hiddenErrors.filter(({ isLost }) => isLost);
  return [...errorsOf(result), ...lost].filter(({ code }) => !UNUSED_CODES.includes(code));
}

/** How many steps lead from the line to the declaration that holds an error. `undefined` if it is none of the line's. */
function distanceOf(line: Line, edits: FileEdit[], error: PlacedDiagnostic): number | undefined {
  const { declarations, body } = line.code;
  const holder = declarations.find(({ file, node }) => liesIn(error, file, node, edits));
  if (holder) return holder.distance;

  // A limit on control flow is reported at the start of the body, and an error in an edit may lie between statements.
  const isFlowLimit = limitsWithCode(error.code).includes("flowDepth");
  const isInBody = isFlowLimit && body.some((span) => liesIn(error, line.place.file, span, edits));
  const isInEdit = edits.some((edit) => liesIn(error, edit.file, edit, edits));
  const hasNoKnownPlace = !error.file || line.replacedPackage !== undefined;
  return isInBody || isInEdit || hasNoKnownPlace ? declarations.length : undefined;
}

/** `known` are the errors that the code had before `edits`, and so are no fault of theirs. */
export function lineResultOf(
  line: Line,
  edits: FileEdit[],
  result: CheckResult,
  known: PlacedDiagnostic[],
): LineResult {
  const { ending } = result;
  const { milliseconds, instantiations } = result.cost;
  const failure = failureOf(result);
  if (failure) return { ending, limit: errorOfFailure(failure), diagnostics: [], milliseconds, instantiations };

  if (ending.kind === "stopped") return { ending, isExpensive: true, diagnostics: [], milliseconds, instantiations };

  const diagnostics = errorsForLine(result);
  const distances = new Map(diagnostics.map((error) => [error, distanceOf(line, edits, error)]));
  const isOwn = (error: PlacedDiagnostic): boolean => distances.get(error) !== undefined;
  const ownLimits = diagnostics.filter((error) => isOwn(error) && limitIn(error));
  ownLimits.sort((a, b) => (distances.get(a) as number) - (distances.get(b) as number));
  const limited = ownLimits.find((error) => error.line === line.place.line) ?? ownLimits[0];
  const removed = Object.keys(line.state.packages ?? {});
  const { newErrors } = compareErrors(known, diagnostics, { edits, removed });
  const [syntaxError] = result.syntaxErrors;
  return {
    ending,
    limit: limited && { ...(limitIn(limited) as LineError), file: limited.file, line: limited.line },
    fault: newErrors.find((error) => !limitIn(error) && (isOwn(error) || syntaxError)),
    elsewhere: newErrors.find((error) => !isOwn(error)),
    newLimit: newErrors.find(limitIn),
    syntaxError,
    diagnostics,
    milliseconds,
    instantiations,
  };
}

/** The limit error on the lines of the statement, in a check of its project. A hang counts, wherever it was. */
export function errorOn(
  line: Line,
  result: Pick<CheckResult, "diagnostics" | "ending">,
  edits: FileEdit[] = [],
): LineError | undefined {
  const { file } = line.place;
  const text = line.code.files[file]?.text ?? "";
  const start = spanOfLine(text, lineAt(text, line.span.start)).start;
  const end = spanOfLine(text, lineAt(text, line.span.end)).end;
  const isOnLine = (error: PlacedDiagnostic): boolean | undefined =>
    line.replacedPackage
      ? error.file?.startsWith(`${line.replacedPackage}/`)
      : liesIn(error, file, { start, end }, edits);
  const found = result.diagnostics.find((error) => isOnLine(error) && limitIn(error));
  const failure = failureOf(result);
  return found ? limitIn(found) : failure && errorOfFailure(failure);
}
