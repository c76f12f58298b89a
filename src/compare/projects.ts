// Checks one project on both sides, and comes to its verdict.

import { compareErrors } from "../check/compare-errors.js";
import type { CheckResult } from "../check/result.js";
import { checkedTypes, emptyResult, errorsOf } from "../check/result.js";
import { usesSeveralCheckers } from "../model/compiler.js";
import type { PlacedDiagnostic } from "../model/program.js";
import type { InstallFaults } from "../project/install-faults.js";
import { allSettled, unique } from "../support/collections.js";
import type { BuiltProject } from "./build/build.js";
import type { Project } from "./build/project.js";
import { readChangedFile } from "./changed-files.js";
import type { Differences } from "./differences.js";
import { AFTER, BEFORE } from "./differences.js";
import { differingAmong } from "./inputs.js";
import type { ProjectPair } from "./pairs.js";
import type { SetUp } from "./set-up.js";
import { withObstacles } from "./unseen.js";
import type { ProjectVerdict } from "./verdict.js";
import { verdictOf } from "./verdict.js";

export interface CheckContext extends SetUp {
  /** A percentage. */
  tolerance: number;
  installFaults: InstallFaults;
  allowUnchecked?: boolean;
}

export interface ComparedProject {
  tsconfig: string;
  before: BuiltProject;
  after: BuiltProject;
  /** The base has no such project, and its result is an empty one. */
  isNew: boolean;
  /** Those of the branch, with the changes to generated files and build output that this project reads. */
  differences: Differences;
  verdict: ProjectVerdict;
}

function differencesFor(before: CheckResult, after: CheckResult, { sides, differences }: SetUp): Differences {
  if (before === after) return differences;
  const read = unique([...(before.programFiles ?? []), ...(after.programFiles ?? [])]);
  const generated = differingAmong(
    read.filter((file) => !differences.fileNamed(file)),
    sides,
  ).flatMap((file) => readChangedFile({ before: file, after: file }, sides.before.pathOf, sides.after.pathOf) ?? []);
  return differences.with(generated);
}

/** The base was checked with one checker, and an error may show only with the several that `tsc` has by default. */
async function withErrorsOfAllCheckers(before: BuiltProject, { sides }: SetUp): Promise<BuiltProject> {
  const { state, result } = before;
  // Its output is there already, and other projects may be reading it.
  const usual = await sides.before.check({ ...state, counts: undefined, hasOneChecker: undefined, output: undefined });
  if (!checkedTypes(usual)) return before;
  const ofOutput = state.output ? compareErrors(usual.diagnostics, result.diagnostics).newErrors : [];
  return { ...before, result: { ...result, diagnostics: [...usual.diagnostics, ...ofOutput] } };
}

/** A file, or a line, may have come from another project of the base, and brought an old error along. */
async function withoutErrorsFromElsewhere(
  errors: PlacedDiagnostic[],
  own: Project | undefined,
  differences: Differences,
  { baseProjects, builds, allPairs }: SetUp,
): Promise<PlacedDiagnostic[]> {
  const others = baseProjects.filter((project) => project !== own && project.kind === "sources");
  if (errors.length === 0 || others.length === 0) return errors;
  const ownFiles = new Set(own?.sources);
  const origins = differences.originsOf(errors).filter((file) => !ownFiles.has(file));
  let left = errors;
  for (const project of others.filter(({ sources }) => origins.some((file) => sources.includes(file)))) {
    const changes = differences.between(BEFORE, AFTER);
    const olds = errorsOf((await builds.before.of(project)).result);
    // One that its own project still has is not the same error, unless both projects read the file that has it now.
    const successor = allPairs.find(({ before }) => before === project)?.after;
    const ofSuccessor = successor ? errorsOf((await builds.after.of(successor)).result) : [];
    const kept = compareErrors(errors, ofSuccessor).newErrors;
    left = compareErrors(compareErrors(olds, kept, changes).goneErrors, left, changes).newErrors;
  }
  return left;
}

export async function compareProject(pair: ProjectPair, context: CheckContext): Promise<ComparedProject> {
  const { builds, tolerance } = context;
  const [after, built] = await allSettled([builds.after.of(pair.after), pair.before && builds.before.of(pair.before)]);
  let before = built ?? { ...after, result: emptyResult(after.state), seconds: 0 };
  const differences = differencesFor(before.result, after.result, context);
  const judge = (): ProjectVerdict =>
    verdictOf(before.result, after.result, differences.between(BEFORE, AFTER), tolerance);

  let verdict = judge();
  const differsInErrors = verdict.newErrors.length + verdict.goneErrors.length > 0;
  if (built && differsInErrors && usesSeveralCheckers(built.project.compiler) && checkedTypes(built.result)) {
    before = await withErrorsOfAllCheckers(built, context);
    verdict = judge();
  }
  verdict.newErrors = await withoutErrorsFromElsewhere(verdict.newErrors, pair.before, differences, context);
  verdict = await withObstacles(verdict, before, after, context);
  return { tsconfig: pair.after.tsconfig, before, after, isNew: !built, differences, verdict };
}

/** An error that has left one project has not gone if another has it now. */
export function withoutErrorsThatMoved(compared: ComparedProject[]): ComparedProject[] {
  return compared.map((project) => {
    const { verdict, differences } = project;
    if (verdict.goneErrors.length === 0) return project;
    const elsewhere = compared.filter((other) => other !== project).flatMap(({ after }) => errorsOf(after.result));
    const { goneErrors } = compareErrors(verdict.goneErrors, elsewhere, differences.between(BEFORE, AFTER));
    return { ...project, verdict: { ...verdict, goneErrors } };
  });
}
