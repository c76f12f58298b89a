import path from "node:path";
import type { Tsconfig } from "../../check/tsconfig.js";
import type { Compiler } from "../../model/compiler.js";
import type { Place } from "../../model/program.js";
import { configAt, nearestConfig } from "../../project/find-config.js";
import { UserError } from "../../support/errors.js";
import { displayPath, isScript } from "../../support/paths.js";
import { componentsOf } from "../components/find.js";
import type { Session } from "../session.js";
import type { Purpose } from "../workers/project-workers.js";

/** The tsconfig that the user named, else the nearest one. */
function findConfig(given: string | undefined, folder: string, cwd: string): string {
  const file = given === undefined ? nearestConfig(folder) : configAt(given, cwd);
  if (file) return file;
  throw new UserError(
    given === undefined
      ? `There is no tsconfig.json in ${displayPath(folder)} or above it.`
      : `${given}: no such tsconfig.`,
  );
}

/** Among many tsconfigs, one with no files is only warned of. */
export async function projectsOf(
  session: Session,
  tsconfig: string,
  compiler: Compiler,
  { isOneOfMany = false, purpose = "projects" as Purpose } = {},
): Promise<Tsconfig[]> {
  const all = await session.workers.use(compiler, purpose, (worker) => session.projects.membersOf(tsconfig, worker));
  const members: Tsconfig[] = [];
  for (const config of all) {
    const { included, mapped } =
      config.files.length > 0 ? { included: config.files, mapped: [] } : await componentsOf(config);
    if (included.length + mapped.length > 0) members.push(config);
  }
  const fault = `${displayPath(tsconfig)}: it names no files, and refers to no project that does.`;
  if (members.length === 0 && !isOneOfMany) throw new UserError(fault);
  if (members.length === 0) session.warnings.add(fault);
  return members;
}

/** The project that lists the file. One that is only imported goes by the project that the tsconfig is for. */
export async function tsconfigOfLine(session: Session, { file }: Place, compiler: Compiler): Promise<string> {
  const { project } = session.options;
  if (project === false) throw new UserError("A line is checked with its project, so --no-project cannot be given.");
  const nearest = findConfig(project, path.dirname(file), session.cwd);
  const members = await projectsOf(session, nearest, compiler, { purpose: "experiments" });
  const lists = async (config: Tsconfig): Promise<boolean> =>
    (isScript(file) ? config.files : (await componentsOf(config)).all).includes(file);
  const listing = await Promise.all(members.map(lists));
  return (members[listing.indexOf(true)] ?? (members.at(-1) as Tsconfig)).file;
}
