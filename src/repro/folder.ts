// Writes a folder, and has plain `tsc` say whether it shows what it should.

import type { Session } from "../engine/session.js";
import { runTsc } from "../engine/workers/tsc.js";
import { describeFault } from "../experiments/line.js";
import type { Compiler } from "../model/compiler.js";
import { usesSeveralCheckers } from "../model/compiler.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { tsconfigText } from "../model/program.js";
import type { Outcome } from "../model/report.js";
import { writeGeneratedFolder } from "../support/generated-folder.js";

export interface Folder {
  /** Texts by relative path, without the tsconfig. */
  files: Record<string, string>;
  compilerOptions: Record<string, unknown>;
  sources: string[];
}

export interface Expected {
  /** How the compiler is to end where it gives no answer. */
  noAnswer?: Outcome;
  /** Whether the errors that it prints are the right ones. */
  accepts(diagnostics: PlacedDiagnostic[]): boolean;
  /** Whether the original has such an error too, so that it is not the one to quote. */
  isKnown?(diagnostic: PlacedDiagnostic): boolean;
}

export interface Repro {
  /** What the folder shows, in words. */
  summary: string;
  /** What plain `tsc` gave, if its verdict on the folder is another. */
  disagreement?: string;
}

/** A slower machine, or a start-up that a warm worker did not pay for, must not pass for a hang. */
const SPARE_SECONDS = 30;

function writeFolder(path: string, { files, compilerOptions, sources }: Folder): void {
  writeGeneratedFolder(path, { ...files, "tsconfig.json": tsconfigText(compilerOptions, sources) });
}

/** What plain `tsc` gives on a folder, if that is not what was expected. */
export async function disagreementOn(
  session: Session,
  compiler: Compiler,
  path: string,
  { noAnswer, accepts, isKnown }: Expected,
): Promise<string | undefined> {
  const { timeoutSeconds, memoryMb } = session.limits;
  const limits = { memoryMb, timeoutSeconds: timeoutSeconds + (noAnswer === "timeout" ? 0 : SPARE_SECONDS) };
  // What an interrupted run leaves is checked too.
  const run = await runTsc(compiler, ["-p", "."], {
    cwd: path,
    limits,
    signal: session.isAborted ? undefined : session.options.signal,
  });
  const isExhausted = (outcome?: Outcome): boolean => outcome === "timeout" || outcome === "out-of-memory";
  const agrees = run.noAnswer
    ? run.noAnswer.outcome === noAnswer || (isExhausted(noAnswer) && isExhausted(run.noAnswer.outcome))
    : !noAnswer && accepts(run.diagnostics);
  if (agrees) return undefined;
  const differing = run.diagnostics.find((diagnostic) => !isKnown?.(diagnostic));
  const missing = run.diagnostics.length > 0 ? "not the line's error" : "no error";
  return run.noAnswer?.message ?? (differing ? describeFault(differing) : missing);
}

/**
 * Writes the folder and runs plain `tsc` on it. Where the native compiler agrees only with one checker, the tsconfig
 * asks for that, unless it has to suit a classic compiler too.
 */
export async function writeAndVerify(
  session: Session,
  compiler: Compiler,
  path: string,
  folder: Folder,
  expected: Expected,
  mayBeNativeOnly = true,
): Promise<string | undefined> {
  writeFolder(path, folder);
  const disagreement = await disagreementOn(session, compiler, path, expected);
  if (!disagreement || !usesSeveralCheckers(compiler) || !mayBeNativeOnly) return disagreement;
  writeFolder(path, { ...folder, compilerOptions: { ...folder.compilerOptions, singleThreaded: true } });
  if (!(await disagreementOn(session, compiler, path, expected))) return undefined;
  writeFolder(path, folder);
  return disagreement;
}
