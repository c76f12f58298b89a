// One line of a project, as `explain`, `repro` and `bisect` take it.

import path from "node:path";
import { errorLines } from "../audit/lines.js";
import { type Compiler, CompilerError } from "../compilers/installed.js";
import type { LineError } from "../model/audit.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { Variant } from "../patterns/variant.js";
import { findConfig, jobFor, projectsOf } from "../project/project-job.js";
import type { Tsconfig } from "../project/read-config.js";
import type { Session } from "../project/session.js";
import { UserError } from "../support/errors.js";
import { displayPath, importSpecifier } from "../support/paths.js";
import { ProjectCheck, type ProjectJob } from "../workers/project-check.js";
import type { Worker } from "../workers/worker.js";

/** The project that lists the file. One that is only imported goes by the project that the tsconfig is for. */
export async function projectOfLine(session: Session, { file }: Place, worker: Worker): Promise<Tsconfig> {
  const { project } = session.options;
  if (project === false) throw new UserError("A line is checked with its project, so --no-project cannot be given.");
  const members = await projectsOf(session, findConfig(project, path.dirname(file), session.cwd), worker);
  return members.find(({ files }) => files.includes(file)) ?? (members.at(-1) as Tsconfig);
}

export interface CheckedLine {
  job: ProjectJob;
  check: ProjectCheck;
  error: LineError | undefined;
}

/** Checks the line's project, as far as its file, with the worker's compiler unchanged. */
export async function checkLine(session: Session, place: Place, worker: Worker): Promise<CheckedLine> {
  const config = await projectOfLine(session, place, worker);
  const job = await jobFor(session, config, worker);
  const check = await new ProjectCheck().run(worker, { ...job, until: place.file });
  const [syntaxError] = check.syntaxErrors;
  if (syntaxError) {
    const where = nameOfLine({ file: syntaxError.file ?? config.file, line: syntaxError.line });
    throw new CompilerError(
      `${where}: TypeScript ${worker.compiler.version} checks no types while there is a syntax error: ${syntaxError.message}`,
    );
  }
  const errors = errorLines(check, config.file);
  const error =
    errors.find(({ file, line, error }) => (file === place.file && line === place.line) || error?.code === null)
      ?.error ?? undefined;
  if (
    !error &&
    !check.files.includes(place.file) &&
    !(await worker.ask("inspect", job.program)).files.includes(place.file)
  ) {
    throw new UserError(
      `${displayPath(place.file)}: it is not in the project of ${displayPath(config.file)}. --project names another tsconfig.`,
    );
  }
  return { job, check, error };
}

/** A variant that only imports the line's file, in the line's project. */
export async function lineVariant(session: Session, place: Place, compiler: Compiler): Promise<Variant> {
  const { file: tsconfig } = await projectOfLine(session, place, (await session.poolFor(compiler)).firstWorker);
  const folder = path.dirname(place.file);
  const setup = `import ${JSON.stringify(importSpecifier(folder, place.file))};`;
  const identity = { pattern: "line", name: nameOfLine(place), order: 0, builtin: false };
  return { ...identity, folder, tsconfig, imports: [], alsoImported: [place.file], probe: async () => ({ setup }) };
}
