import path from "node:path";
import { withComponents } from "../engine/components/attach.js";
import { checkerOf, componentsOf } from "../engine/components/find.js";
import type { Session } from "../engine/session.js";
import { NoAnswerError } from "../engine/workers/process.js";
import type { ProjectJob } from "../engine/workers/project-check.js";
import type { Worker } from "../engine/workers/worker.js";
import type { Place } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { configAt, nearestConfig, withEmptyProbe } from "./project.js";
import type { Tsconfig } from "./read-config.js";

/** Lines further than this from every limit are not worth listing. */
export const LOWEST_SHARE = 0.05;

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

/** With its components among its files. */
export function completed(session: Session, config: Tsconfig): Promise<Tsconfig> {
  return getOrCreate(session.projects.completed, config, () => withComponents(session, config));
}

/** Among many tsconfigs, one with no files is only warned of. */
export async function projectsOf(
  session: Session,
  tsconfig: string,
  worker: Worker,
  isOneOfMany = false,
): Promise<Tsconfig[]> {
  const members: Tsconfig[] = [];
  for (const config of await session.projects.membersOf(tsconfig, worker)) {
    const { included, mapped } =
      config.files.length > 0 ? { included: config.files, mapped: [] } : await componentsOf(config);
    if (included.length + mapped.length > 0) members.push(config);
  }
  const fault = `${displayPath(tsconfig)}: it names no files, and refers to no project that does.`;
  if (members.length === 0 && !isOneOfMany) throw new UserError(fault);
  if (members.length === 0) session.warnings.add(fault);
  return members;
}

/** Only a compiler that the user chose warns of the options that it had to change. */
export async function jobFor(
  session: Session,
  config: Tsconfig,
  worker: Worker,
  { floor = LOWEST_SHARE, isChosen = !worker.compiler.gauged } = {},
): Promise<ProjectJob> {
  const { settings, warning } = await session.projects.whole(config, worker).catch((error: unknown) => {
    throw error instanceof NoAnswerError ? new UserError(`${displayPath(config.file)}: ${error.message}`) : error;
  });
  if (warning && isChosen) session.warnings.add(warning);
  const { noEmit, noEmitOnError } = config.compilerOptions;
  return {
    tsconfig: config.file,
    program: { ...withEmptyProbe(settings), components: config.components },
    // A native executable would read the disk.
    inOrder: config.components !== undefined,
    givenOptions: warning ? undefined : config.compilerOptions,
    declaresOnlyIfClean: Boolean(noEmit || noEmitOnError),
    floor,
  };
}

/** The project that lists the file. One that is only imported goes by the project that the tsconfig is for. */
export async function projectOfLine(session: Session, { file }: Place, worker: Worker): Promise<Tsconfig> {
  const { project } = session.options;
  if (project === false) throw new UserError("A line is checked with its project, so --no-project cannot be given.");
  const members = await projectsOf(session, findConfig(project, path.dirname(file), session.cwd), worker);
  const lists = async (config: Tsconfig): Promise<boolean> =>
    (checkerOf(file) ? (await componentsOf(config)).all : config.files).includes(file);
  const listing = await Promise.all(members.map(lists));
  const config = await completed(session, members[listing.indexOf(true)] ?? (members.at(-1) as Tsconfig));
  const reason = config.unchecked?.find((each) => each.file === file)?.reason;
  if (reason) throw new UserError(`${displayPath(file)} cannot be checked, as ${reason}.`);
  return config;
}
