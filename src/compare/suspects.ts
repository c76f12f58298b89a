// Narrows down the differences that can be the cause of something, before any is undone.

import type { AskOptions } from "../check/checker.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { Place, Span } from "../model/program.js";
import { unlessCompilerError } from "../support/errors.js";
import { foldersHolding } from "../support/paths.js";
import type { BuiltProject } from "./build/build.js";
import { allUpstreamOf } from "./build/project.js";
import type { ChangedFile } from "./changed-files.js";
import { namesOf } from "./changed-files.js";
import type { Difference } from "./differences.js";
import { isPackage } from "./differences.js";
import { changesResolution } from "./inputs.js";
import type { MovedPackage } from "./moved-packages.js";
import type { ComparedProject } from "./projects.js";
import type { SetUp } from "./set-up.js";

/** What can make a difference to one project. */
export interface Relevant {
  files: ChangedFile[];
  packages: MovedPackage[];
  /** The projects of the "after" side whose output it reads, in the order in which they are built. */
  upstream: BuiltProject[];
}

/** Where a check has listed no files, it may read any. */
export function readsFile({ project, result }: BuiltProject): (file: string) => boolean {
  if (!result.programFiles) return () => true;
  const read = new Set([...result.programFiles, ...project.sources, ...project.config.configFiles, project.tsconfig]);
  return (file) => read.has(file);
}

/**
 * Taking away a package that only others import would turn their types into `any`, with no error to show it. So such a
 * package is undone along with the one that brought it.
 */
function canBeUndone({ from, to, isDirect }: MovedPackage): boolean {
  return isDirect || (from !== null && to !== null);
}

/** Of the many packages that a lockfile moves, most are tools that the compiler never reads. */
export async function relevantTo({ before, after }: ComparedProject, setUp: SetUp): Promise<Relevant> {
  const { builds, sides, differences, checker } = setUp;
  const upstream = await Promise.all(allUpstreamOf(after.project).map((each) => builds.after.of(each)));
  const earlier = await Promise.all(allUpstreamOf(before.project).map((each) => builds.before.of(each)));
  const readers = [after, before, ...upstream, ...earlier].map(readsFile);
  const isRead = (file: string): boolean => sides.context.prepare !== undefined || readers.some((reads) => reads(file));
  const files = differences.files.filter((file) => changesResolution(file) || namesOf(file).some(isRead));
  if (differences.packages.length === 0) return { files, packages: [], upstream };

  // A check that did not finish has listed no files.
  const namesAfter =
    after.result.programFiles ??
    (await checker.ask(sides.after.stateForApi(after.state), "fileNames", [])).map(sides.after.nameOf);
  const filesOf = (built: BuiltProject[]): string[] => built.flatMap(({ result }) => result.programFiles ?? []);
  const [was, is] = [
    foldersHolding(filesOf([before, ...earlier])),
    foldersHolding([...namesAfter, ...filesOf(upstream)]),
  ];
  const packages = differences.packages
    .filter(canBeUndone)
    .filter(
      ({ beforeFolder, afterFolder }) =>
        was.has(sides.before.originalOf(beforeFolder ?? "")) || is.has(afterFolder ?? ""),
    );
  return { files, packages, upstream };
}

/** Those of some differences that lie in the statement at a line, or in a declaration or a package that it leads to. */
export async function suspectsAt(
  { file, line }: Place,
  candidates: Difference[],
  { after, differences }: ComparedProject,
  { checker, sides }: SetUp,
  options: AskOptions,
): Promise<Difference[]> {
  const { after: tree } = sides;
  const state = { ...tree.stateForApi(after.state), scope: { kind: "files" as const, files: [tree.pathOf(file)] } };
  const asked = checker.ask(state, "ownCode", [tree.pathOf(file), [line]], options);
  const code = await unlessNoAnswer(asked).catch(unlessCompilerError);
  if (!code) return [];

  const reached = new Set<Difference>();
  const touches = (one: Span, other: Span): boolean =>
    one.start <= other.end && other.start < Math.max(one.end, one.start + 1);
  for (const { file: holder, node } of code.declarations) {
    const changed = differences.fileNamed(tree.nameOf(holder));
    if (changed && !changed.before) reached.add(changed);
    for (const hunk of changed?.hunks ?? []) if (touches(hunk.after, node)) reached.add(hunk);
  }
  const named = foldersHolding(code.packageFiles.map(tree.nameOf));
  return candidates.filter((each) => (isPackage(each) ? named.has(each.afterFolder ?? "") : reached.has(each)));
}
