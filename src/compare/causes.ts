// Finds why a gate fails, by undoing differences until the failure goes. Quick checks of a few files suggest a cause,
// and only a check of the whole project proves it.

import type { BeforeAndAfter } from "../check/compare-results.js";
import { smallestSubset } from "../check/smallest-subset.js";
import { isMuchSlower } from "../model/growth.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import { CHEAP } from "../model/readings.js";
import { unique, without } from "../support/collections.js";
import type { Difference } from "./differences.js";

/** What a check gives with some differences undone. */
export interface Outcome {
  checkedTypes: boolean;
  instantiations: number | null;
  milliseconds: number;
  /** Those of the comparison's new errors that it does not have. */
  goneErrors: PlacedDiagnostic[];
  /** Errors that neither side has, as where a declaration was undone and its use was not. */
  ownErrors: PlacedDiagnostic[];
}

type Check = (undone: Difference[]) => Promise<Outcome>;

export interface UndoChecks {
  /** Of two that would do, the earlier is named. */
  differences: Difference[];
  /** Those that a quick check can undo. */
  quickToUndo: Difference[];
  /** Those that lie in the statement at a line, or in what that leads to. */
  suspectsAt(place: Place): Promise<Difference[]>;
  checkFiles(files: string[], undone: Difference[]): Promise<Outcome>;
  checkProject: Check;
}

export interface ProvedCause {
  undone: Difference[];
  outcome: Outcome;
  /** Other differences, whose undoing works as well. */
  alternative?: Difference[];
}

/** One thing that fails the gate. */
export interface Symptom {
  /** Where it shows. */
  files: string[];
  /** The line at which it shows most. */
  place?: Place;
  /** The errors of an outcome that could be the real reason why it has gone. */
  spoilers(outcome: Outcome): PlacedDiagnostic[];
  /** `scale` has the counts of the same files with nothing undone and with everything undone. */
  isGone(outcome: Outcome, scale?: BeforeAndAfter): boolean;
  /** For the whole project. It may ask less than `isGone`, since the report says how much goes. */
  isProvedBy?(outcome: Outcome): boolean;
}

/** Each further round costs a check of the whole project. */
const MOST_ROUNDS = 3;
/** A cause is what accounts for most of a growth. The rest is usually spread over many ordinary edits. */
const SHARE_SOUGHT = 0.8;
const LEAST_SHARE_PROVED = 0.5;
/** Among several causes, a smaller one is no cause by itself. */
const LEAST_SHARE_ALONE = 0.05;
/** Up to this many suspects are each tried on the whole project, which is quicker than halving them. */
const MOST_TRIED_IN_TURN = 3;
/** More than these are one feature, and checking each alone would take long and say little. */
const MOST_MEASURED_ALONE = 4;
/** Without the cause of a hang, the rest of a branch may still have grown the count by this much. */
const MOST_TIMES_THE_BASE = 3;
/** A quicker check than this may take several times as long by chance. */
const LEAST_TELLING_MS = 2000;

/** "Is declared but never used". Undoing a use leaves these, and they change no type. */
const UNUSED_CODES = [6133, 6138, 6192, 6196, 6198, 6199];
/** A name or a module cannot be found, so that all that uses it is `any`, and has no errors. */
const UNRESOLVED_CODES = [2304, 2305, 2306, 2307, 2503, 2552, 2614, 2694, 2724];

const brokenCode = ({ ownErrors }: Outcome): PlacedDiagnostic[] =>
  ownErrors.filter(({ code }) => !UNUSED_CODES.includes(code));

/**
 * A check that is only slow may finish at one time and not at another, whatever is undone. So to finish proves nothing
 * by itself: the check must come back to about what it took on the `base`.
 */
export function hangSymptom(
  base: Pick<Outcome, "instantiations" | "milliseconds">,
  { file, line }: Partial<Place> = {},
): Symptom {
  const mostInstantiations = Math.max(
    CHEAP.instantiations,
    MOST_TIMES_THE_BASE * (base.instantiations ?? Number.POSITIVE_INFINITY),
  );
  return {
    files: file ? [file] : [],
    place: file && line ? { file, line } : undefined,
    spoilers: brokenCode,
    isGone: ({ instantiations, milliseconds }) =>
      (instantiations ?? 0) <= mostInstantiations &&
      !isMuchSlower(milliseconds, Math.max(base.milliseconds, LEAST_TELLING_MS)),
  };
}

/** Undoing a new signature breaks the callers that were changed with it, and that does not make it less the cause. */
export function errorSymptom(error: PlacedDiagnostic): Symptom {
  const couldHideIt = ({ file, code, line }: PlacedDiagnostic): boolean =>
    file === error.file && (line === error.line || UNRESOLVED_CODES.includes(code));
  const place = error.file && !error.file.endsWith(".json") ? { file: error.file, line: error.line } : undefined;
  return {
    files: place ? [place.file] : [],
    place,
    spoilers: (outcome) => brokenCode(outcome).filter(couldHideIt),
    isGone: ({ goneErrors }) => goneErrors.includes(error),
  };
}

function shareSaved({ instantiations }: Outcome, { before, after }: BeforeAndAfter): number {
  return instantiations === null || after <= before ? 0 : (after - instantiations) / (after - before);
}

/** `allowed` is the growth that the gate lets through. */
export function growthSymptom(files: string[], growth: BeforeAndAfter, allowed: number): Symptom {
  const share = Math.max(SHARE_SOUGHT, 1 - allowed / (growth.after - growth.before));
  return {
    files,
    spoilers: brokenCode,
    isGone: (outcome, scale = growth) => shareSaved(outcome, scale) >= share,
    isProvedBy: (outcome) => shareSaved(outcome, growth) >= LEAST_SHARE_PROVED,
  };
}

const isSound = (symptom: Symptom, outcome: Outcome): boolean =>
  outcome.checkedTypes && symptom.spoilers(outcome).length === 0;

function isProof(symptom: Symptom, outcome: Outcome): boolean {
  return isSound(symptom, outcome) && (symptom.isProvedBy ?? symptom.isGone)(outcome);
}

/** The fewest of `candidates` whose undoing ends the symptom in some files. */
async function suggest(
  experiments: UndoChecks,
  symptom: Symptom,
  files: string[],
  candidates: Difference[],
): Promise<Difference[] | undefined> {
  if (files.length === 0 || candidates.length === 0) return undefined;
  const check: Check = (undone) => experiments.checkFiles(files, undone);
  const [after, before] = await Promise.all([check([]), check(experiments.quickToUndo)]);
  const scale = { before: before.instantiations ?? 0, after: after.instantiations ?? 0 };
  const cures = (outcome: Outcome): boolean => isSound(symptom, outcome) && symptom.isGone(outcome, scale);
  if (cures(after) || !cures(await check(candidates))) return undefined;
  return smallestSubset(candidates, async (subset) => cures(await check(subset)), { atOnce: 2 });
}

async function proveSuggestion(
  experiments: UndoChecks,
  symptom: Symptom,
  candidates: Difference[],
): Promise<ProvedCause | undefined> {
  let { files } = symptom;
  for (let round = 0; round < MOST_ROUNDS; round += 1) {
    const undone = await suggest(experiments, symptom, files, candidates);
    if (!undone) return undefined;
    const outcome = await experiments.checkProject(undone);
    if (isProof(symptom, outcome)) return { undone, outcome };
    // It broke a file that the quick checks did not look at.
    const broken = unique(symptom.spoilers(outcome).flatMap(({ file }) => file ?? []));
    const [unseen] = without(broken, files);
    if (!unseen) return undefined;
    files = [...files, unseen];
  }
  return undefined;
}

async function searchWholeProject(experiments: UndoChecks, symptom: Symptom): Promise<ProvedCause | undefined> {
  const { differences, checkProject } = experiments;
  if (differences.length === 0 || !isProof(symptom, await checkProject(differences))) return undefined;
  const undone = await smallestSubset(differences, async (subset) => {
    const outcome = await checkProject(subset);
    return isSound(symptom, outcome) && symptom.isGone(outcome);
  });
  return { undone, outcome: await checkProject(undone) };
}

async function tryInTurn(
  experiments: UndoChecks,
  symptom: Symptom,
  candidates: Difference[],
): Promise<ProvedCause | undefined> {
  for (const candidate of candidates) {
    const outcome = await experiments.checkProject([candidate]);
    if (isSound(symptom, outcome) && symptom.isGone(outcome)) return { undone: [candidate], outcome };
  }
  return undefined;
}

async function searchAmong(
  experiments: UndoChecks,
  symptom: Symptom,
  suspects: Difference[],
): Promise<ProvedCause | undefined> {
  if (suspects.length <= MOST_TRIED_IN_TURN) return tryInTurn(experiments, symptom, suspects);
  const isQuick = new Set(experiments.quickToUndo);
  return proveSuggestion(
    experiments,
    symptom,
    suspects.filter((each) => isQuick.has(each)),
  );
}

/** `undefined` where undoing everything does not end the symptom. */
export async function findCause(experiments: UndoChecks, symptom: Symptom): Promise<ProvedCause | undefined> {
  if (experiments.differences.length <= 1) return searchWholeProject(experiments, symptom);
  const suspects = symptom.place ? await experiments.suspectsAt(symptom.place) : [];
  const found =
    (await searchAmong(experiments, symptom, suspects)) ??
    (await proveSuggestion(experiments, symptom, experiments.quickToUndo)) ??
    (await searchWholeProject(experiments, symptom));
  // Halving keeps two changes that compile only together, such as `try {` and `}`, though a third is enough alone.
  const isFew = found && found.undone.length > 1 && found.undone.length <= MOST_MEASURED_ALONE;
  return (isFew && (await tryInTurn(experiments, symptom, found.undone))) || found;
}

/** Where two changes are needed together, undoing either one ends the symptom. Gives the other. */
export async function findAlternative(
  experiments: UndoChecks,
  symptom: Symptom,
  { undone }: ProvedCause,
): Promise<Difference[] | undefined> {
  if (without(experiments.differences, undone).length === 0) return undefined;
  const suspects = symptom.place ? await experiments.suspectsAt(symptom.place) : [];
  // Where the line did not lead to the cause, it need not lead to the other either.
  if (!undone.some((each) => suspects.includes(each)))
    return (await proveSuggestion(experiments, symptom, without(experiments.quickToUndo, undone)))?.undone;
  return (await searchAmong(experiments, symptom, without(suspects, undone)))?.undone;
}

/** A cause of several differences may be several causes, each with its own part of the growth. */
export async function splitCause(
  experiments: UndoChecks,
  cause: ProvedCause,
  growth: BeforeAndAfter,
): Promise<ProvedCause[]> {
  if (cause.undone.length === 1 || cause.undone.length > MOST_MEASURED_ALONE) return [cause];
  const parts: ProvedCause[] = [];
  for (const difference of cause.undone) {
    const outcome = await experiments.checkProject([difference]);
    const standsAlone = brokenCode(outcome).length === 0 && shareSaved(outcome, growth) >= LEAST_SHARE_ALONE;
    if (!standsAlone) return [cause];
    parts.push({ undone: [difference], outcome });
  }
  return parts;
}
