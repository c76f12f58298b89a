// Finds the projects to compare, and for each the project of the base that it was.

import path from "node:path";
import type { Shard } from "../model/report.js";
import { nearestConfig } from "../project/find-config.js";
import type { ChangedPath } from "../project/git-diff.js";
import { findProjects } from "../project/workspace.js";
import { unique } from "../support/collections.js";
import { UserError, unlessUserError } from "../support/errors.js";
import { displayPath, isFile, statOf, toPosix } from "../support/paths.js";
import type { Project } from "./build/project.js";
import type { Tree } from "./build/tree.js";

export interface ProjectPair {
  /** Absent for a project that is new. */
  before?: Project;
  after: Project;
}

/** For each file that was renamed, the name that it had. */
export function formerNamesIn(changed: ChangedPath[]): Map<string, string> {
  const renamed = changed.filter(({ before, after }) => before && after && before !== after);
  return new Map(renamed.map(({ before, after }) => [after as string, before as string]));
}

/** The tsconfigs that the same command would find in the base, and those from which files have come. */
export async function tsconfigsOfBase(
  base: Tree,
  projects: Project[],
  formerNames: Map<string, string>,
  { paths, cwd }: { paths: string[]; cwd: string },
): Promise<string[]> {
  const given = paths.map((each) => base.pathOf(path.resolve(cwd, each))).filter((each) => statOf(each));
  const isAsked = given.length > 0 || paths.length === 0;
  const found = isAsked ? await findProjects(given, base.pathOf(cwd)).catch(unlessUserError) : undefined;
  const formerFiles = projects.flatMap(({ sources }) => sources.flatMap((file) => formerNames.get(file) ?? []));
  const inBase = [
    ...(found?.tsconfigs ?? []),
    ...projects.map(({ tsconfig }) => base.pathOf(formerNames.get(tsconfig) ?? tsconfig)),
    ...unique(formerFiles.map((file) => path.dirname(file))).flatMap(
      (folder) => nearestConfig(base.pathOf(folder)) ?? [],
    ),
  ];
  const isOfBase = (file: string): boolean => isFile(file) && (base.copy?.holds(file) ?? true);
  return unique(inBase.filter(isOfBase).map((file) => base.originalOf(toPosix(file))));
}

/** A project keeps its tsconfig's name, or else the most of its files. Git cannot tell two like tsconfigs apart. */
export function pairProjects(befores: Project[], afters: Project[], formerNames: Map<string, string>): ProjectPair[] {
  const pairs: ProjectPair[] = afters.map((after) => ({ after }));
  const free = new Set(befores);
  const isSolution = ({ kind }: Project): boolean => kind === "solution";
  for (const pair of pairs) {
    pair.before = befores.find(
      (each) => each.tsconfig === pair.after.tsconfig && isSolution(each) === isSolution(pair.after),
    );
    if (pair.before) free.delete(pair.before);
  }

  const candidates = pairs
    .filter(({ before }) => !before)
    .flatMap((pair) => {
      const files = new Set(pair.after.sources.map((file) => formerNames.get(file) ?? file));
      return [...free].map((before) => ({
        pair,
        before,
        shared: before.sources.filter((file) => files.has(file)).length,
      }));
    });
  for (const { pair, before, shared } of candidates.sort((a, b) => b.shared - a.shared))
    if (shared > 0 && !pair.before && free.delete(before)) pair.before = before;
  return pairs;
}

/** Leaves out what `tsc` would not be run on. Among many tsconfigs, one that never had files is only warned of. */
export function pairsToCompare(pairs: ProjectPair[], isOneOfMany: boolean, warnings: Set<string>): ProjectPair[] {
  const referred = new Set(pairs.flatMap(({ after }) => after.config.references));
  return pairs.filter(({ before, after }) => {
    if (after.kind === "solution") return after.hasBrokenReferences;
    if (after.kind !== "empty" || referred.has(after.tsconfig) || before?.kind === "sources") return true;
    const fault = `${displayPath(after.tsconfig)}: it names no files, and refers to no project that does.`;
    if (!isOneOfMany) throw new UserError(fault);
    warnings.add(fault);
    return false;
  });
}

export function inShard<Item>(items: Item[], { index, total }: Shard = { index: 1, total: 1 }): Item[] {
  return items.filter((_, position) => position % total === index - 1);
}
