// What plain `tsc` says of a line, with the rest of its project checked too.

import type { Session } from "../engine/session.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { ProjectJob } from "../engine/workers/project-check.js";
import { ProjectCheck } from "../engine/workers/project-check.js";
import { PLAIN_STACK_KB } from "../engine/workers/worker.js";
import type { LineError } from "../model/audit.js";
import { limitIn } from "../model/limits.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { isLibraryFile } from "../support/paths.js";
import type { FileEdit, Line, LineResult } from "./line.js";

/** Checks the line's project after some edits, in a worker of its own. */
export async function checkProject(
  session: Session,
  line: Line,
  edits: FileEdit[] = [],
  extra: Partial<ProjectJob> = {},
): Promise<ProjectCheck> {
  const worker = session.ownWorker(line.worker.compiler, PLAIN_STACK_KB);
  const { job } = line;
  const program = { ...job.program, virtualFiles: { ...job.program.virtualFiles, ...line.patchOf(edits) } };
  return new ProjectCheck()
    .run(worker, { ...job, program, inOrder: job.inOrder || edits.length > 0, ...extra })
    .finally(() => worker.close());
}

/** The limit error in the line's statement. A compiler that gave no answer has met a limit somewhere. */
export function errorOn(
  line: Line,
  { diagnostics, stop }: Pick<ProjectCheck, "diagnostics" | "stop">,
): LineError | undefined {
  const { file } = line.place;
  const [first, last] = [line.span, { start: line.span.end, end: 0 }].map((span) => line.placeOf(file, span).line) as [
    number,
    number,
  ];
  const isOnLine = (error: PlacedDiagnostic): boolean | undefined =>
    line.replacedPackage
      ? error.file?.startsWith(`${line.replacedPackage}/`)
      : error.file === file && first <= error.line && error.line <= last;
  const found = diagnostics.find((error) => isOnLine(error) && limitIn(error));
  return found ? limitIn(found) : stop && { outcome: stop.outcome, code: null, message: stop.message };
}

export function filesUpTo(line: Line): Promise<string[]> {
  return line.worker.converse(async (ask) => {
    const { files } = await ask("beginProject", line.job.program, 1);
    return files.slice(0, files.indexOf(line.place.file) + 1).filter((file) => !isLibraryFile(file));
  });
}

/** For a line that compiles with its own files: the line as it fails after the files before it, if it does. */
export async function failingInProject(
  line: Line,
  check: ProjectCheck,
): Promise<{ line: Line; verdict: LineResult } | undefined> {
  if (!errorOn(line, check)?.code) return undefined;
  const later = line.with({ files: await filesUpTo(line) });
  const verdict = await later.firstVerdict();
  return verdict.limit && { line: later, verdict };
}

/** The whole project's instantiations after some edits. `check` is of the same edits. */
export async function countProject(
  session: Session,
  line: Line,
  edits: FileEdit[],
  check: ProjectCheck,
): Promise<number | null> {
  if (line.worker.countsWhileChecking) return check.isDone ? check.instantiations : null;
  const worker = session.ownWorker(line.worker.compiler);
  const program = line.asWritten().programWith(edits);
  const counts = await unlessNoAnswer(worker.ask("countChanges", program, check.files, [{}])).finally(() =>
    worker.close(),
  );
  return counts?.[0] ?? null;
}
