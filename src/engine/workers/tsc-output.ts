// Reads what `tsc --pretty false` prints.

import path from "node:path";
import type { PlacedDiagnostic } from "../../model/program.js";
import { positionIn } from "../../model/program.js";
import { getOrCreate } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { toPosix } from "../../support/paths.js";
import { spanOfLine } from "../../support/text.js";
import { shortMessage } from "./inside/backend.js";

/** The lines of a message chain are printed without their codes. */
const CHAINED_LIMITS: [start: string, code: number][] = [
  ["Excessive stack depth comparing", 2321],
  ["Excessive complexity comparing", 2859],
];

const ERROR_LINE = /^(?:(\S.*?)\((\d+),(\d+)\): )?error TS(\d+): (.*)/;

/** Each message is whole, with the indented lines that follow it as its details. */
export function diagnosticsPrinted(output: string, folder: string): PlacedDiagnostic[] {
  const diagnostics: PlacedDiagnostic[] = [];
  const texts = new Map<string, string>();
  let open: PlacedDiagnostic | undefined;
  for (const text of output.split(/\r?\n/)) {
    const match = ERROR_LINE.exec(text);
    if (match) {
      const [, name, line = 1, column = 1, code, message = ""] = match;
      const file = name && toPosix(path.resolve(folder, name));
      const source = file ? getOrCreate(texts, file, () => readTextIfAny(file) ?? "") : "";
      const start = spanOfLine(source, Number(line)).start + Number(column) - 1;
      const place = { ...positionIn(source, start), file, start, line: Number(line), column: Number(column) };
      open = { ...place, code: Number(code), message, nested: [] };
      diagnostics.push(open);
    } else if (open && /^\s+\S/.test(text)) open.details = open.details ? `${open.details}\n${text}` : text;
    else open = undefined;
    const code = CHAINED_LIMITS.find(([start]) => text.trimStart().startsWith(start))?.[1];
    if (code) diagnostics.at(-1)?.nested.push({ code, message: shortMessage(code, text.trim()) });
  }
  return diagnostics;
}

/** With `--listFiles`. */
export function filesListed(output: string): string[] {
  const lines = output.split(/\r?\n/).filter((line) => path.isAbsolute(line) && !ERROR_LINE.test(line));
  return lines.map((file) => toPosix(file));
}

/** With `--listEmittedFiles`. */
export function filesWritten(output: string): string[] {
  return [...output.matchAll(/^TSFILE: +(.*?)\r?$/gm)].map(([, name = ""]) => toPosix(path.resolve(name)));
}
