// Reads what `tsc --pretty false` prints.

import path from "node:path";
import type { PlacedDiagnostic } from "../../model/program.js";
import { toPosix } from "../../support/paths.js";
import { shortMessage } from "./inside/backend.js";

/** The lines of a message chain are printed without their codes. */
const CHAINED_LIMITS: [start: string, code: number][] = [
  ["Excessive stack depth comparing", 2321],
  ["Excessive complexity comparing", 2859],
];

export function diagnosticsPrinted(output: string, folder: string): PlacedDiagnostic[] {
  const diagnostics: PlacedDiagnostic[] = [];
  for (const text of output.split(/\r?\n/)) {
    const match = /^(?:(\S.*?)\((\d+),(\d+)\): )?error TS(\d+): (.*)/.exec(text);
    if (match) {
      const [, file, line = 1, column = 1, code, message = ""] = match;
      const place = { file: file && toPosix(path.resolve(folder, file)), line: Number(line), column: Number(column) };
      diagnostics.push({ ...place, code: Number(code), message: shortMessage(0, message), nested: [] });
    }
    const code = CHAINED_LIMITS.find(([start]) => text.trimStart().startsWith(start))?.[1];
    if (code) diagnostics.at(-1)?.nested.push({ code, message: shortMessage(code, text.trim()) });
  }
  return diagnostics;
}
