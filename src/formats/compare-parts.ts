// How a comparison writes a place and an error.

import type { ReportedError } from "../model/comparison.js";
import { placeOf } from "../model/program.js";
import { shortPath } from "../support/paths.js";
import { linesOf, truncate } from "../support/text.js";
import type { BlockPart } from "./document.js";
import { list } from "./document.js";

/** A message can hold a type of megabytes. The JSON report has all of it. */
const LONGEST_LINE = 600;
const MOST_LINES_OF_DETAILS = 8;

export const placeText = ({ file, line }: { file: string | null; line: number }): string =>
  file === null ? "the project" : placeOf({ file: shortPath(file), line });

export const errorMessage = ({ code, message }: ReportedError): string =>
  truncate(code > 0 ? `TS${code} ${message}` : message, LONGEST_LINE);

const errorText = (error: ReportedError): string =>
  error.file === null ? errorMessage(error) : `${placeText(error)}  ${errorMessage(error)}`;

export function detailLines({ details }: ReportedError): string[] {
  const lines = details ? linesOf(details).map((line) => truncate(line, LONGEST_LINE)) : [];
  // The last line is the one that says what is wrong.
  return lines.length > MOST_LINES_OF_DETAILS
    ? [...lines.slice(0, MOST_LINES_OF_DETAILS - 2), "  …", ...lines.slice(-1)]
    : lines;
}

export const errorList = (errors: ReportedError[], most: number): BlockPart => list(errors.map(errorText), most);

/** Each with the rest of the compiler's message. */
export function errorsInFull(errors: ReportedError[], most: number): BlockPart[] {
  const shown = errors.slice(0, most);
  if (!shown.some(({ details }) => details)) return [errorList(errors, most)];
  const lines = shown.flatMap((error) => [errorText(error), ...detailLines(error)]);
  return [{ kind: "code", lines }, list(errors.slice(most).map(errorText), 0)];
}
