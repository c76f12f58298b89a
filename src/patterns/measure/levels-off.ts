// Finds the depth past which a type compiles but no longer follows its input.

import type { ResultSample } from "../../check/protocol.js";
import { UserError } from "../../support/errors.js";

export interface LevellingSearch {
  deepest: number;
  /** A deeper probe ran into a limit, so something still grew. */
  endsInLimit: boolean;
  /** Its `setup` changes with the depth. Checking those statements is work that a sample does not see in full. */
  growsInSetup: boolean;
  /** It is asked for a depth many times, so it must remember. */
  sample(depth: number): Promise<ResultSample | undefined>;
}

/** A type that ends in a limit is expensive near it, so it is looked at only this deep. */
const DEEPEST_BELOW_LIMIT = 32;
const CHEAP_DEPTH = 64;
const PACE_DEPTH = 8;
/** Work that is linear in the depth nearly doubles with it. */
const DOUBLING = 1.7;

/** So much deeper, a number has one more digit. */
const FAR_TIMES = 10;
const FARTHEST = 2000;

class NoSample extends Error {}

/** The first depth at which something holds, given that it holds from there to `last`. */
async function firstWhere(last: number, holds: (depth: number) => Promise<boolean>): Promise<number> {
  let [before, first] = [0, last];
  while (first - before > 1) {
    // Most types level off early, where samples are cheap.
    const depth = Math.min(Math.max(1, before * 2), Math.floor((before + first) / 2));
    if (await holds(depth)) first = depth;
    else before = depth;
  }
  return first;
}

/**
 * A type that takes a number digit by digit, or a string ten characters at a time, does the same work over a stretch
 * of depths, and then more. One with a cap never does.
 */
async function resumesWork({ sample }: LevellingSearch, from: number, work: number): Promise<boolean> {
  const far = await sample(Math.min(FAR_TIMES * from, Math.max(FARTHEST, from))).catch((error: unknown) => {
    // A pattern's own `probe` need not go past its `maxDepth`.
    if (!(error instanceof UserError)) throw error;
  });
  return far ? far.work > work : false;
}

/** The samples of one type, held against that at the greatest depth that is looked at. */
interface Samples {
  top: number;
  lastWork: number;
  workAt(depth: number): Promise<number>;
  hasLastResult(depth: number): Promise<boolean>;
}

/** Deep samples are slow, and most types show with a few shallow ones that they go on to the end. */
async function plainlyKeepsGrowing({ top, lastWork, workAt, hasLastResult }: Samples): Promise<boolean> {
  const early = await workAt(PACE_DEPTH);
  const later = await workAt(2 * PACE_DEPTH);
  const pace = (later - early) / PACE_DEPTH;
  const keepsPace = Math.abs(later + pace * (top - 2 * PACE_DEPTH) - lastWork) <= pace;
  const hasSettledBy = async (depth: number): Promise<boolean> =>
    (await hasLastResult(depth)) && !(await hasLastResult(2));
  if (!(await hasSettledBy(2 * PACE_DEPTH)) && pace > 0 && keepsPace) return true;

  const half = Math.floor(top / 2);
  return !(await hasSettledBy(half)) && lastWork >= DOUBLING * (await workAt(half));
}

/** The depth from which the work stays the same, if there is one. */
async function whereWorkEnds(
  request: LevellingSearch,
  { top, lastWork, workAt }: Samples,
): Promise<number | undefined> {
  const hasLastWork = async (depth: number): Promise<boolean> => (await workAt(depth)) === lastWork;
  const restsFrom = async (depth: number): Promise<boolean> => (await hasLastWork(depth)) && hasLastWork(depth + 1);
  if (request.endsInLimit || !(await restsFrom(top - 2))) return undefined;

  let depth = await firstWhere(top - 2, restsFrom);
  const twoBefore = depth > 2 ? await workAt(depth - 2) : 0;
  const before = await workAt(Math.max(1, depth - 1));
  // A last small step is the look at a level that is then left alone, and not one more recursion.
  if (depth > 1 && lastWork - before < (before - twoBefore) / 2) depth -= 1;
  // One jump from a flat start is the compiler taking another way, as it does for a union of four members.
  if (depth > 3 && before <= (await workAt(2))) {
    if (await resumesWork(request, depth, lastWork)) return undefined;
    depth = 1;
  }
  return request.growsInSetup && depth <= 2 ? undefined : depth;
}

/** The depth from which the result stays the same, if there is one. */
async function whereResultRests({ top, hasLastResult }: Samples): Promise<number | undefined> {
  const restsFrom = async (depth: number): Promise<boolean> => (await hasLastResult(depth)) && hasLastResult(depth + 1);
  return (await restsFrom(top - 2)) ? firstWhere(top - 2, restsFrom) : undefined;
}

async function search(
  request: LevellingSearch,
  at: (depth: number) => Promise<ResultSample>,
): Promise<number | undefined> {
  const top = request.endsInLimit ? Math.min(request.deepest, DEEPEST_BELOW_LIMIT) : request.deepest;
  // One step with no change is no evidence: a type may take two elements at a time.
  if (top < 3) return undefined;
  const last = await at(top);
  const samples: Samples = {
    top,
    lastWork: last.work,
    workAt: async (depth) => (await at(depth)).work,
    hasLastResult: async (depth) => (await at(depth)).fingerprint === last.fingerprint,
  };
  if (top > CHEAP_DEPTH && (await plainlyKeepsGrowing(samples))) return undefined;

  const byWork = await whereWorkEnds(request, samples);
  if (byWork === 1) return byWork;
  const byResult = await whereResultRests(samples);
  if (byWork === undefined) {
    // While the work grows, a result that hardly changed, or has rested only a short while, says nothing.
    const latest = Math.max(top / 4, Math.min(top / 2, CHEAP_DEPTH / 2));
    return byResult !== undefined && byResult > 2 && byResult <= latest ? byResult : undefined;
  }
  if (byResult === undefined) return (await resumesWork(request, byWork, last.work)) ? undefined : byWork;
  return byResult > 1 ? byResult : byWork;
}

export async function findLevelsOff(request: LevellingSearch): Promise<number | undefined> {
  try {
    return await search(request, async (depth) => {
      const sample = await request.sample(depth);
      if (!sample) throw new NoSample();
      return sample;
    });
  } catch (error) {
    if (error instanceof NoSample) return undefined;
    throw error;
  }
}
