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

async function search(
  request: LevellingSearch,
  at: (depth: number) => Promise<ResultSample>,
): Promise<number | undefined> {
  const { deepest, endsInLimit, growsInSetup } = request;
  const top = endsInLimit ? Math.min(deepest, DEEPEST_BELOW_LIMIT) : deepest;
  // One step with no change is no evidence: a type may take two elements at a time.
  if (top < 3) return undefined;
  const last = await at(top);
  const hasLastResult = async (depth: number): Promise<boolean> => (await at(depth)).fingerprint === last.fingerprint;
  const workAt = async (depth: number): Promise<number> => (await at(depth)).work;
  if (top > CHEAP_DEPTH) {
    // Deep samples are slow, and most types show with one that they have kept the pace of their first levels.
    const [early, later] = [await at(PACE_DEPTH), await at(2 * PACE_DEPTH)];
    const pace = (later.work - early.work) / PACE_DEPTH;
    const isSteady = Math.abs(later.work + pace * (top - 2 * PACE_DEPTH) - last.work) <= pace;
    const isSettling = later.fingerprint === last.fingerprint && (await at(2)).fingerprint !== last.fingerprint;
    if (pace > 0 && isSteady && !isSettling) return undefined;
    const half = Math.floor(top / 2);
    const hasSettled = (await hasLastResult(half)) && !(await hasLastResult(2));
    if (!hasSettled && last.work >= DOUBLING * (await workAt(half))) return undefined;
  }

  let byWork: number | undefined;
  if (!endsInLimit && (await workAt(top - 2)) === last.work && (await workAt(top - 1)) === last.work) {
    byWork = await firstWhere(
      top - 2,
      async (depth) => (await workAt(depth)) === last.work && (await workAt(depth + 1)) === last.work,
    );
    // A last small step is the look at a level that is then left alone, and not one more recursion.
    const [earlier, before] = [byWork > 2 ? await workAt(byWork - 2) : 0, await workAt(Math.max(1, byWork - 1))];
    if (byWork > 1 && last.work - before < (before - earlier) / 2) byWork -= 1;
    // One jump from a flat start is the compiler taking another way, as it does for a union of four members.
    if (byWork > 3 && before <= (await workAt(2)))
      byWork = (await resumesWork(request, byWork, last.work)) ? undefined : 1;
    if (growsInSetup && byWork && byWork <= 2) byWork = undefined;
  }
  if (byWork === 1) return byWork;
  const isChanging = !(await hasLastResult(top - 2)) || !(await hasLastResult(top - 1));
  if (isChanging) return byWork && (await resumesWork(request, byWork, last.work)) ? undefined : byWork;

  const byResult = await firstWhere(top - 2, async (depth) => (await hasLastResult(depth)) && hasLastResult(depth + 1));
  // While the work grows, a result that hardly changed, or has rested only a short while, says nothing.
  const isSettled = byResult > 2 && byResult <= Math.max(top / 4, Math.min(top / 2, CHEAP_DEPTH / 2));
  return (byWork === undefined ? isSettled : byResult > 1) ? byResult : byWork;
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
