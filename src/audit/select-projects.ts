// Finds the projects that an audit has to check: those of its tsconfigs and their references, that fall to its shard.

import type { ProjectState } from "../check/state.js";
import type { Tsconfig } from "../check/tsconfig.js";
import { componentsOf } from "../engine/components/find.js";
import { projectsOf } from "../engine/projects/find-projects.js";
import type { Session } from "../engine/session.js";
import type { Compiler } from "../model/compiler.js";
import type { Shard, ShardedWhole } from "../model/report.js";
import { wholeOfShard } from "../project/shards.js";
import { packagesLeftOut } from "../project/workspace.js";
import { groupBy } from "../support/collections.js";
import { CompilerError, UserError, unlessUserError } from "../support/errors.js";
import { displayPath, toPosix } from "../support/paths.js";
import { someOf } from "../support/text.js";
import type { Gap } from "./coverage.js";

export interface ProjectSelection {
  /** Each with the compiler that checks it. */
  tsconfigs: { file: string; compiler: Compiler }[];
  /** The folders of the workspace's packages. */
  packages: string[];
  shard?: Shard;
}

export interface SelectedProject {
  state: ProjectState;
  /** Its tsconfig, those of the projects that it refers to, and all that they extend. */
  configFiles: string[];
  /** There is no other, in any shard. */
  isOnlyProject: boolean;
}

/** A tsconfig with what it says, or with why it cannot be read. */
type Found = { state: ProjectState } & ({ config: Tsconfig } | { error: unknown });

/** Among several projects, one that cannot be read does not stop the others. Anything else is thrown again. */
export function unreadable(tsconfig: string, error: unknown, { tsconfigs }: ProjectSelection): Gap {
  const isAboutTsconfig = error instanceof UserError && !(error instanceof CompilerError);
  if (!isAboutTsconfig || tsconfigs.length === 1) throw error;
  return { kind: "errors", reason: `it cannot be read: ${error.message.replace(/\.$/, "")}`, files: [tsconfig] };
}

/** By tsconfig, in an order that is the same in every shard. */
async function readAll(session: Session, { tsconfigs }: ProjectSelection): Promise<Map<string, Found>> {
  const isOneOfMany = tsconfigs.length > 1;
  const found = new Map<string, Found>();
  function add(project: Found): void {
    if (!found.has(project.state.tsconfig)) found.set(project.state.tsconfig, project);
  }

  for (const group of groupBy(tsconfigs, ({ compiler }) => compiler.folder).values()) {
    const version = group[0]?.compiler.version;
    const names = someOf(group.map(({ file }) => displayPath(file)));
    if (version !== tsconfigs[0]?.compiler.version)
      session.warnings.add(`${names}: checked with TypeScript ${version}, which is installed there.`);

    for (const { file, compiler } of group) {
      try {
        for (const config of await projectsOf(session, file, compiler, { isOneOfMany }))
          add({ config, state: { tsconfig: config.file, compiler } });
      } catch (error) {
        if (!isOneOfMany) throw error;
        add({ error, state: { tsconfig: toPosix(file), compiler } });
      }
    }
  }
  return found;
}

function configFilesOf(config: Tsconfig, found: Map<string, Found>): string[] {
  const configs = new Set([config]);
  for (const { references } of configs) {
    for (const referred of references.map((reference) => found.get(reference)))
      if (referred && "config" in referred) configs.add(referred.config);
  }
  return [...configs].flatMap(({ configFiles }) => configFiles);
}

async function gapsOfPackages(packages: string[], projects: Found[]): Promise<Gap[]> {
  const configs = projects.flatMap((project) => ("config" in project ? project.config : []));
  // A package whose tsconfig cannot be read is named for that.
  const covered = projects.flatMap((project) => ("config" in project ? project.config.files : project.state.tsconfig));
  if ((await packagesLeftOut(packages, covered)).length === 0) return [];
  // Components take longer to find, so that is done only now.
  for (const config of configs) covered.push(...(await componentsOf(config)).included);
  const files = (await packagesLeftOut(packages, covered)).map((folder) => toPosix(folder));
  return files.length > 0 ? [{ kind: "package", reason: "no tsconfig includes any source file there", files }] : [];
}

/** `tsc -b` fails on a reference to a tsconfig that is missing or has no files, and the audit would only leave it out. */
async function gapsOfReferences(
  session: Session,
  { tsconfigs }: ProjectSelection,
  found: Map<string, Found>,
): Promise<Gap[]> {
  const lacking = new Set<string>();
  for (const { file, compiler } of tsconfigs) {
    const members = await session.workers
      .use(compiler, "projects", (worker) => session.projects.membersOf(file, worker))
      .catch(unlessUserError);
    const solutions = members?.filter(({ references }) => references.length > 0) ?? [];
    for (const reference of solutions.flatMap(({ references }) => references))
      if (!found.has(reference) && !solutions.some((solution) => solution.file === reference)) lacking.add(reference);
  }
  const reason = "it is referred to, and is missing or names no files. Restore it, or remove the reference";
  return [...lacking].map((file) => ({ kind: "unbuilt", reason, files: [file] }));
}

/** The gaps are the tsconfigs of this shard that cannot be read, and in the first shard the packages that have none. */
export async function selectProjects(
  session: Session,
  selection: ProjectSelection,
): Promise<{ selected: SelectedProject[]; gaps: Gap[]; shardOf?: ShardedWhole }> {
  const found = await readAll(session, selection);
  const all = [...found.values()];
  const { index = 1, total = 1 } = selection.shard ?? {};

  const selected: SelectedProject[] = [];
  const gaps =
    index === 1
      ? [...(await gapsOfPackages(selection.packages, all)), ...(await gapsOfReferences(session, selection, found))]
      : [];
  for (const project of all.filter((_, at) => at % total === index - 1)) {
    const { state } = project;
    if ("error" in project) gaps.push(unreadable(state.tsconfig, project.error, selection));
    else selected.push({ state, configFiles: configFilesOf(project.config, found), isOnlyProject: all.length === 1 });
  }
  return { selected, gaps, shardOf: selection.shard && (await wholeOfShard([...found.keys()], session.cwd)) };
}
