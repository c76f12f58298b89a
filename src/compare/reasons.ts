// The closer look at a project whose verdict is known: where the change shows, and what caused it.

import type { CheckOptions } from "../check/checker.js";
import type { BeforeAndAfter } from "../check/compare-results.js";
import { failureOf } from "../check/result.js";
import type { Change, ChangedLine, ComparisonCause, Effect } from "../model/comparison.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import { placeOf } from "../model/program.js";
import { CHEAP } from "../model/readings.js";
import { groupBy, sumOf, unique } from "../support/collections.js";
import { unlessCompilerError } from "../support/errors.js";
import type { ProvedCause, UndoChecks } from "./causes.js";
import { errorSymptom, findAlternative, findCause, growthSymptom, hangSymptom, splitCause } from "./causes.js";
import type { Difference, Differences } from "./differences.js";
import { countStatements } from "./growth/count.js";
import { changedLines, changeOf } from "./growth/lines.js";
import { allowedGrowth } from "./growth/rule.js";
import type { CheckContext, ComparedProject } from "./projects.js";
import { reportedError } from "./report.js";

/** Counting statements takes two more checks, which a rise of less than this on a new compiler is not worth. */
const LEAST_SHARE_WORTH_COUNTING = 0.02;
/** Quick checks look at the files with the most growth. Each further file makes them slower. */
const MOST_FILES_WATCHED = 4;

export interface Symptoms {
  lines: ChangedLine[];
  hangAt?: Partial<Place>;
}

function isWorthCounting({ verdict, before, after }: ComparedProject): boolean {
  const { instantiations: total, hasGrown } = verdict;
  if (!total || before.result.compiler === after.result.compiler) return hasGrown;
  // Nobody can act on what a new compiler saves.
  return total.after - total.before > Math.max(CHEAP.instantiations, LEAST_SHARE_WORTH_COUNTING * total.before);
}

export async function findSymptoms(
  project: ComparedProject,
  context: CheckContext,
  options: CheckOptions,
): Promise<Symptoms> {
  const { hang, split, whyNotSplit } = project.verdict;
  if (hang) {
    const { after: tree } = context.sides;
    // Only a copy with gauges can tell at which line it is, and on a native compiler that is a stand-in.
    const state = { ...tree.stateForApi(project.after.state), gauges: {} };
    const result = await context.checker.check(state, options).catch(unlessCompilerError);
    const failure = result && failureOf(tree.resultOf(result));
    return { lines: [], hangAt: failure && { file: failure.file, line: failure.line } };
  }
  if (split?.statements.length) return { lines: changedLines(split.statements) };
  if (whyNotSplit || !isWorthCounting(project)) return { lines: [] };
  return { lines: changedLines((await countStatements(project, context, options)) ?? []) };
}

/** The difference that added a line and replaced none. Without it the line is gone, and all that it brings. */
function additionOf({ file, line }: Partial<Place>, differences: Differences): Difference | undefined {
  const writer = file && line ? differences.writerOf({ file, line }) : undefined;
  return writer && ("hunks" in writer || writer.before.start === writer.before.end) ? writer : undefined;
}

/** New code is its own cause, and needs no search. Gives the places of the statements that it has accounted for. */
function addNewStatements(
  { verdict: { split }, differences }: ComparedProject,
  causes: ComparisonCause[],
): Set<string> {
  const faults = split?.faults ?? [];
  const places = new Set(faults.flatMap((fault) => (fault.kind === "statement" ? placeOf(fault) : [])));
  const costly = (split?.written ?? []).filter((each) => each.kind === "new" && places.has(placeOf(each)));
  const added = costly.filter((statement) => additionOf(statement, differences));
  for (const statement of added) {
    const { file, line } = statement;
    const written = differences.shownLine(statement);
    causes.push({
      kind: "edit",
      file,
      line,
      removed: [],
      added: written,
      isNewCode: true,
      instantiations: changeOf(statement),
      errors: [],
    });
  }
  return new Set(added.map(placeOf));
}

/** The part of the growth that fails the gate, and whose cause is not known yet. */
function growthToExplain({ verdict }: ComparedProject, explained: Set<string>): BeforeAndAfter | undefined {
  const { hasGrown, split, instantiations: total } = verdict;
  if (!hasGrown || !total) return undefined;
  if (!split) return total;
  const open = split.faults.filter(
    (fault) => fault.kind === "untouched" || (fault.kind === "statement" && !explained.has(placeOf(fault))),
  );
  const amount = Math.min(total.after - total.before, sumOf(open.map(({ instantiations }) => instantiations)));
  return amount > 0 ? { before: total.after - amount, after: total.after } : undefined;
}

/** Adds each cause to `causes` once it is proved, so that a search which runs out of time leaves what it found. */
export async function findCauses(
  project: ComparedProject,
  { lines, hangAt }: Symptoms,
  experiments: UndoChecks,
  { tolerance }: CheckContext,
  causes: ComparisonCause[],
): Promise<void> {
  const { verdict, differences } = project;
  const describe = (some: Difference[]): Change[] => some.map((difference) => differences.describe(difference));
  const unexplained = new Set([...verdict.refusedOptions, ...verdict.newErrors]);

  function add(undone: Difference[], gone: PlacedDiagnostic[], effect: Omit<Effect, "errors"> = {}): ComparisonCause {
    const errors = gone.filter((error) => unexplained.delete(error)).map(reportedError);
    const [first, ...others] = describe(undone) as [Change, ...Change[]];
    const cause: ComparisonCause = { ...first, ...effect, errors, undoneWith: others.length > 0 ? others : undefined };
    causes.push(cause);
    return cause;
  }

  const inNewCode = addNewStatements(project, causes);
  async function explainGrowth(growth: BeforeAndAfter): Promise<void> {
    const isWritten = new Set(verdict.split?.written.map(placeOf));
    const isAtFault = new Set(verdict.split?.faults.map((fault) => fault.kind === "statement" && placeOf(fault)));
    const risen = lines.filter((line) => {
      const place = placeOf(line);
      return changeOf(line) > 0 && !inNewCode.has(place) && (!isWritten.has(place) || isAtFault.has(place));
    });
    const files = unique(risen.map(({ file }) => file)).slice(0, MOST_FILES_WATCHED);
    const symptom = { ...growthSymptom(files, growth, allowedGrowth(growth.before, tolerance)), place: risen[0] };
    const found = await findCause(experiments, symptom);
    if (!found) return;
    const parts = await splitCause(experiments, found, growth);
    const [cause] = parts.map(({ undone, outcome }: ProvedCause) => {
      const instantiationsWithout = outcome.instantiations as number;
      const instantiations = growth.after - instantiationsWithout;
      return add(undone, outcome.goneErrors, { instantiations, instantiationsWithout });
    });
    const alternative = parts.length === 1 && (await findAlternative(experiments, symptom, found));
    if (cause && alternative) cause.togetherWith = describe(alternative);
  }

  if (verdict.hang) {
    const found = await findCause(experiments, hangSymptom(project.before.result.cost, hangAt));
    if (found) add(found.undone, found.outcome.goneErrors, { hang: true });
  }
  const growth = growthToExplain(project, inNewCode);
  if (growth) await explainGrowth(growth);

  // On another compiler, the same new line might have had no error.
  const isSameCompiler = project.before.result.compiler === project.after.result.compiler;
  for (const [addition, errors] of groupBy(isSameCompiler ? unexplained : [], (error) =>
    additionOf(error, differences),
  ))
    if (addition) add([addition], errors);

  const ofErrors = [];
  for (const error of unexplained) {
    const symptom = errorSymptom(error);
    const found = await findCause(experiments, symptom);
    if (found) ofErrors.push({ symptom, found, cause: add(found.undone, found.outcome.goneErrors) });
  }
  for (const { symptom, found, cause } of ofErrors) {
    const alternative = await findAlternative(experiments, symptom, found);
    if (alternative) cause.togetherWith = describe(alternative);
  }
}
