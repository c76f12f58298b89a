// What could not be built is not passed. This finds what a project's two checks did not see, and keeps an error that
// only comes of that from failing the gate.

import path from "node:path";
import type { CheckResult } from "../check/result.js";
import { checkedTypes, errorsOf, isFinished } from "../check/result.js";
import { unresolvedNameIn } from "../check/unresolved.js";
import type { PlacedDiagnostic } from "../model/program.js";
import type { InstallFaults, Obstacle } from "../project/install-faults.js";
import { DEPENDENCY_GROUPS, packagesAmong, rangesIn } from "../project/packages.js";
import { packageNameOf } from "../project/specifiers.js";
import { isRecord, unique, without } from "../support/collections.js";
import { findPackage, readManifest } from "../support/manifests.js";
import { ancestors, displayPath, isInPackage, isLibraryFile, isRelativeSpecifier, toPosix } from "../support/paths.js";
import { plural, someOf } from "../support/text.js";
import type { BuiltProject } from "./build/build.js";
import { allUpstreamOf, folderOf, writesDeclarations } from "./build/project.js";
import { hasEntryFile, linkedPackage } from "./build/upstream.js";
import type { SetUp } from "./set-up.js";
import type { ProjectVerdict } from "./verdict.js";

/** An implicit `any` or `unknown`, type arguments on a call of `any`, and an `@ts-expect-error` that has no error. */
const EFFECTS_OF_ANY = [7006, 7031, 7053, 2347, 2571, 18046, 2578];

const OUTPUT_NOT_BUILT = 6305;

const BUILD_THEM = "Install the packages, or give --prepare the command that builds or generates what is missing.";

const unresolvedIn = (errors: PlacedDiagnostic[]): PlacedDiagnostic[] =>
  errors.filter((error) => unresolvedNameIn(error));

function namesOf(errors: PlacedDiagnostic[]): string {
  const names = unique(errors.map((error) => unresolvedNameIn(error) as string));
  return someOf(names.map((name) => (path.isAbsolute(name) ? displayPath(name) : `"${name}"`)));
}

/** A new import of something that is only not installed, or that a tool other than `tsc` has not built. */
function lacksBuild(
  error: PlacedDiagnostic,
  oldNames: Set<string | undefined>,
  { project }: BuiltProject,
  setUp: SetUp,
): boolean {
  const name = unresolvedNameIn(error) as string;
  if (isRelativeSpecifier(name) || path.isAbsolute(name)) return false;
  if (oldNames.has(name)) return true;
  const { after: tree, context } = setUp.sides;
  const [packageName, folder] = [packageNameOf(name), path.dirname(error.file ?? project.tsconfig)];
  const linked = linkedPackage(packageName, folder, tree);
  if (linked) {
    const { scripts } = readManifest(tree.pathOf(linked));
    const builders = project.upstream.filter((each) => folderOf(each).startsWith(linked) && writesDeclarations(each));
    const isBuiltByTsc = builders.some(({ sharesOutputFolder }) => !sharesOutputFolder);
    return (
      !context.prepare && !isBuiltByTsc && isRecord(scripts) && "build" in scripts && !hasEntryFile(tree.pathOf(linked))
    );
  }
  const isDeclared = [...ancestors(tree.pathOf(folder))].some((each) =>
    rangesIn(each, ...DEPENDENCY_GROUPS).some(([key]) => key === packageName),
  );
  return isDeclared && !findPackage(packageName, tree.pathOf(folder));
}

function remedyFor(unresolved: PlacedDiagnostic[], { project }: BuiltProject): string {
  if (project.hasBrokenReferences) return "Restore that tsconfig, or remove the reference to it.";
  if (unresolved.every(({ code }) => code === OUTPUT_NOT_BUILT))
    return "Mend the errors that keep the referenced project from writing those declarations. `tsc -b` shows them.";
  return BUILD_THEM;
}

function unresolvedImports(
  verdict: ProjectVerdict,
  before: CheckResult,
  after: BuiltProject,
  setUp: SetUp,
): ProjectVerdict {
  const oldNames = new Set(errorsOf(before).map(unresolvedNameIn));
  const reported = [...verdict.refusedOptions, ...verdict.newErrors];
  const brought = unresolvedIn(reported).filter((error) => !lacksBuild(error, oldNames, after, setUp));
  const unresolved = without(unresolvedIn(errorsOf(after.result)), brought);
  if (unresolved.length === 0) return verdict;

  const files = new Set(unresolved.map(({ file }) => file));
  const isEffect = ({ file, code }: PlacedDiagnostic): boolean => files.has(file) && EFFECTS_OF_ANY.includes(code);
  const reason = `${namesOf(unresolved)} could not be found, so the types from there went unchecked`;
  const stoppedForThis =
    isFinished(after.result) && !checkedTypes(after.result) && unresolved.length === errorsOf(after.result).length;
  return {
    ...verdict,
    newErrors: without(verdict.newErrors, unresolved).filter((error) => !isEffect(error)),
    unchecked: stoppedForThis ? [] : verdict.unchecked,
    obstacles: [{ reason, remedy: remedyFor(unresolved, after) }],
  };
}

/** A project that is only built for this one's sake has no verdict of its own to say so. */
async function unbuiltUpstream({ project }: BuiltProject, { builds, allPairs }: SetUp): Promise<Obstacle[]> {
  const obstacles: Obstacle[] = [];
  for (const each of allUpstreamOf(project).filter((other) => !allPairs.some(({ after }) => after === other))) {
    const { result } = await builds.after.of(each);
    const unresolved = unresolvedIn(errorsOf(result));
    if (checkedTypes(result) && unresolved.length === 0) continue;
    const why = unresolved.length > 0 ? `, as ${namesOf(unresolved)} could not be found` : "";
    obstacles.push({ reason: `${displayPath(each.tsconfig)} could not be built${why}`, remedy: BUILD_THEM });
  }
  return obstacles;
}

/** The git-ignored files that the base's compiler has read from the working tree. */
export function borrowedBy({ project, result }: BuiltProject, { sides }: SetUp): string[] {
  const borrowed = sides.commit === undefined ? undefined : sides.before.copy?.borrowed;
  if (!borrowed?.size) return [];
  const isBorrowed = (file: string): boolean =>
    borrowed.has(file) ||
    (file.includes("/node_modules/.") && [...ancestors(file)].some((each) => borrowed.has(toPosix(each))));
  return [...project.config.configFiles, ...(result.programFiles ?? [])].filter(isBorrowed);
}

/** Borrowed files were made from the branch's own, so an error that the branch brings through them is on both sides. */
function errorsOfUnknownAge(
  verdict: ProjectVerdict,
  before: BuiltProject,
  after: BuiltProject,
  setUp: SetUp,
): Obstacle[] {
  const count = errorsOf(after.result).length - verdict.newErrors.length - verdict.refusedOptions.length;
  const borrowed = borrowedBy(before, setUp);
  if (count <= 0 || borrowed.length === 0) return [];
  const inProgram = new Set([before, after].flatMap(({ result }) => result.programFiles ?? []));
  const changed = setUp.changedPaths.flatMap((paths) => [paths.before ?? [], paths.after ?? []].flat());
  if (changed.every((file) => inProgram.has(file))) return [];
  return [
    {
      reason: `${plural(count, "error")} on both sides may come from the branch, through ${someOf(borrowed.map(displayPath), 1)}`,
      remedy: "Give --prepare the command that generates the git-ignored files, so that the base gets its own.",
    },
  ];
}

function installFault({ project, result }: BuiltProject, faults: InstallFaults): Obstacle | undefined {
  const files = (result.programFiles ?? []).filter((file) => isInPackage(file) && !isLibraryFile(file));
  const ownCompiler = project.compiler.spec === undefined ? [`${toPosix(project.compiler.folder)}/package.json`] : [];
  return faults.of(project.tsconfig, packagesAmong([...files, ...ownCompiler]));
}

/** Adds the obstacles to a verdict, and takes from it the failures that they may be the reason for. */
export async function withObstacles(
  verdict: ProjectVerdict,
  before: BuiltProject,
  after: BuiltProject,
  setUp: SetUp & { installFaults: InstallFaults; allowUnchecked?: boolean },
): Promise<ProjectVerdict> {
  // With --with, the "after" side has an install of its own.
  const hasOwnInstall = setUp.sides.after.copy?.hasOwnPackages;
  const installed = hasOwnInstall ? setUp.sides.commit === undefined && before : after;
  const fault = installed && installFault(installed, setUp.installFaults);
  if (fault && !setUp.allowUnchecked)
    return { ...verdict, newErrors: [], refusedOptions: [], hang: undefined, hasGrown: false, obstacles: [fault] };

  const seen = unresolvedImports(verdict, before.result, after, setUp);
  const others = seen.obstacles.length > 0 ? [] : errorsOfUnknownAge(seen, before, after, setUp);
  const obstacles = [...(fault ? [fault] : []), ...seen.obstacles, ...others, ...(await unbuiltUpstream(after, setUp))];
  return { ...seen, obstacles };
}
