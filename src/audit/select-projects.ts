// Finds the projects that an audit has to check: those of its tsconfigs and their references, that fall to its shard.

import type { Checker } from "../check/checker.js";
import type { ProjectState } from "../check/state.js";
import type { Compiler } from "../engine/compilers/installed.js";
import { CompilerError } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import type { Shard } from "../model/report.js";
import { projectsOf } from "../project/find-projects.js";
import type { Tsconfig } from "../project/read-config.js";
import { groupBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath, toPosix } from "../support/paths.js";
import { someOf } from "../support/text.js";
import { ChangeReach } from "./change-reach.js";
import type { Changes } from "./changed.js";
import type { Gap } from "./coverage.js";

export interface ProjectSelection {
  /** Each with the compiler that checks it. */
  tsconfigs: { file: string; compiler: Compiler }[];
  shard?: Shard;
  changes?: Changes;
}

export interface SelectedProject {
  state: ProjectState;
  config: Tsconfig;
}

/** Among several projects, one that cannot be read does not stop the others. Anything else is thrown again. */
export function unreadable(tsconfig: string, error: unknown, { tsconfigs }: ProjectSelection): Gap {
  const isAboutTsconfig = error instanceof UserError && !(error instanceof CompilerError);
  if (!isAboutTsconfig || tsconfigs.length === 1) throw error;
  return { kind: "errors", reason: `it cannot be read: ${error.message.replace(/\.$/, "")}`, files: [tsconfig] };
}

/** `skip` is told of each tsconfig of this shard that cannot be read. */
export async function selectProjects(
  session: Session,
  checker: Checker,
  { tsconfigs, shard, changes }: ProjectSelection,
  skip: (tsconfig: string, error: unknown) => void,
): Promise<SelectedProject[]> {
  const isOneOfMany = tsconfigs.length > 1;
  const seen = new Set<string>();
  /** Whether a project that has not been come to before falls to this shard. */
  function claims(tsconfig: string): boolean {
    if (seen.has(tsconfig)) return false;
    const { index = 1, total = 1 } = shard ?? {};
    return (seen.add(tsconfig).size - 1) % total === index - 1;
  }

  const selected: SelectedProject[] = [];
  const [first] = tsconfigs;
  // The copy starts while the tsconfigs are read.
  if (first && session.jobs > 1) checker.warmUp({ tsconfig: first.file, compiler: first.compiler, gauges: {} });
  for (const group of groupBy(tsconfigs, ({ compiler }) => compiler.folder).values()) {
    const version = group[0]?.compiler.version;
    const names = someOf(group.map(({ file }) => displayPath(file)));
    if (version !== first?.compiler.version)
      session.warnings.add(`${names}: checked with TypeScript ${version}, which is installed there.`);

    for (const { file, compiler } of group) {
      try {
        for (const config of await projectsOf(session, file, compiler, { isOneOfMany }))
          if (claims(config.file)) selected.push({ config, state: { tsconfig: config.file, compiler } });
      } catch (error) {
        if (!isOneOfMany || claims(toPosix(file))) skip(toPosix(file), error);
      }
    }
  }
  const reach = changes && seen.size > 1 ? new ChangeReach(changes) : undefined;
  return selected.filter(({ config }) => reach?.reaches(config) ?? true);
}
