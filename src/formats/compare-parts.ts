// The pieces that the words of a comparison are made of.

import type { ReportedError } from "../model/comparison.js";
import { placeOf } from "../model/program.js";
import { shortPath } from "../support/paths.js";
import { formatNumber } from "../support/text.js";

export type Part = { kind: "sentence"; text: string } | { kind: "list" | "diff" | "command"; lines: string[] };

/** Parts that belong together. */
export type Block = Part[];

export const sentence = (text: string): Part => ({ kind: "sentence", text });

export function list(lines: string[], most: number): Part {
  const more = lines.length > most ? [`and ${formatNumber(lines.length - most)} more, which the JSON report has`] : [];
  return { kind: "list", lines: [...lines.slice(0, most), ...more] };
}

export const placeText = ({ file, line }: { file: string | null; line: number }): string =>
  file === null ? "the project" : placeOf({ file: shortPath(file), line });

export const errorMessage = ({ code, message }: ReportedError): string => (code > 0 ? `TS${code} ${message}` : message);

export const errorText = (error: ReportedError): string =>
  error.file === null ? errorMessage(error) : `${placeText(error)}  ${errorMessage(error)}`;
