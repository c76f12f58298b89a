import type { Boundary, Side } from "../check/boundary.js";
import { findBoundary } from "../check/boundary.js";
import type { Session } from "../engine/session.js";
import type { Compiler } from "../model/compiler.js";
import { isMuchSlower } from "../model/growth.js";
import type { Limit } from "../model/report.js";
import { isWithinSlack } from "../patterns/baselines/entry.js";
import { newLimitErrors } from "../patterns/baselines/limit-errors.js";
import { DEFAULT_TOLERANCE_PERCENT } from "../support/defaults.js";
import { CompilerError, UserError } from "../support/errors.js";
import { isNightly, isRelease, versionsBetween } from "./bisect.js";
import type { BisectSubject, Step, TimedLimit } from "./subjects.js";

export interface Bisection extends Required<Boundary<string>> {
  formatVersion: 1;
  pattern: string;
  variant: string;
  /** Where the versions are those of a package, and not of the compiler. */
  package?: string;
  /** Where both ends have the same limit: the field of the steps that was followed. */
  measure?: Measure;
  /** In the order of measuring. */
  steps: Step[];
  skipped: { compiler: string; release?: string; reason: string }[];
}

function isSameLimit(a: Limit, b: Limit): boolean {
  const hasSameErrors = newLimitErrors(a, b).length + newLimitErrors(b, a).length === 0;
  return (a.deepest === b.deepest || isWithinSlack(a, b)) && a.levelsOff === b.levelsOff && hasSameErrors;
}

type Measure = "count" | "milliseconds";

/** Any release moves a cheap line's count by a few. */
const LEAST_CHANGE_OF_COUNT = 100;

/** What tells two ends apart in cost. A count repeats exactly, so it comes first and needs only a small change. */
export function measureBetween(a: TimedLimit, b: TimedLimit): Measure | undefined {
  if (a.count !== undefined && b.count !== undefined) {
    const tolerated = (Math.min(a.count, b.count) * DEFAULT_TOLERANCE_PERCENT) / 100;
    if (Math.abs(a.count - b.count) > Math.max(LEAST_CHANGE_OF_COUNT, tolerated)) return "count";
  }
  if (a.milliseconds === undefined || b.milliseconds === undefined) return undefined;
  const times = [a.milliseconds, b.milliseconds];
  return isMuchSlower(Math.max(...times), Math.min(...times)) ? "milliseconds" : undefined;
}

/** Whether a cost is nearer to the good end's than to the bad end's, by ratio. */
function isNearerToGood(cost: number, good: number, bad: number): boolean {
  const middle = Math.sqrt(Math.max(1, good) * Math.max(1, bad));
  return cost < middle === good < middle;
}

/** The versions that a bisection goes through: those of the compiler, or of a package. */
export interface Versions {
  /** Oldest first, in rounds: a later one is searched only between the ends that the one before has left. */
  rounds(): Promise<string[][]>;
  /** Rejects with a `CompilerError` for a version that can give no answer. */
  limitAt(version: string, before: Limit | undefined): Promise<TimedLimit>;
  /** How a step names a version. */
  label(version: string): Pick<Step, "compiler" | "release">;
}

export function compilerVersions(
  session: Session,
  subject: BisectSubject,
  ends: Compiler[],
  nightly: boolean,
): Versions {
  return {
    async rounds() {
      const versions = await (await session.compilers.store()).versions();
      return (nightly ? [isRelease, isNightly] : [isRelease]).map((isCandidate) => versions.filter(isCandidate));
    },
    async limitAt(version, before) {
      const compiler =
        ends.find((end) => end.version === version) ?? (await (await session.compilers.store()).get(version));
      return subject.limitOn(compiler, before);
    },
    label: (compiler) => ({ compiler }),
  };
}

/** Finds the first version on which a subject's limit is not that on `good`. */
export async function findChange(
  session: Session,
  subject: BisectSubject,
  versions: Versions,
  { good, bad }: { good: string; bad: string },
): Promise<Bisection> {
  const steps: TimedLimit[] = [];
  const skipped: Bisection["skipped"] = [];

  async function limitOn(version: string): Promise<TimedLimit> {
    const limit = { ...(await versions.limitAt(version, steps.at(-1))), ...versions.label(version) };
    session.notify(`${version}: ${subject.describe(limit)}`);
    steps.push(limit);
    return limit;
  }

  const goodLimit = await limitOn(good);
  const badLimit = await limitOn(bad);
  const hasSameLimit = isSameLimit(goodLimit, badLimit);
  const measure = hasSameLimit ? measureBetween(goodLimit, badLimit) : undefined;
  if (hasSameLimit && !measure) {
    const limit = subject.describe({ ...goodLimit, milliseconds: undefined, count: undefined }) || "unsupported";
    const ofCount = goodLimit.count === undefined ? "" : `, the counts are within ${DEFAULT_TOLERANCE_PERCENT}%`;
    const ofTime = goodLimit.milliseconds === undefined ? "" : ", and neither is three times slower";
    throw new UserError(
      `${subject.name} has the same limit on ${good} and ${bad} (${limit})${ofCount}${ofTime}: there is no change to find.`,
    );
  }
  const costsAsGood = (limit: TimedLimit): boolean =>
    !measure || isNearerToGood(limit[measure] ?? 0, goodLimit[measure] ?? 0, badLimit[measure] ?? 0);

  async function sideOf(version: string): Promise<Side> {
    try {
      const limit = await limitOn(version);
      return isSameLimit(goodLimit, limit) && costsAsGood(limit) ? "good" : "bad";
    } catch (error) {
      if (!(error instanceof CompilerError)) throw error;
      skipped.push({ ...versions.label(version), reason: error.message });
      session.notify(`Skipped ${version}: ${error.message}`);
      return "skip";
    }
  }

  let boundary: Required<Boundary<string>> = { lastGood: good, firstBad: bad, untested: [] };
  for (const round of await versions.rounds()) {
    const found = await findBoundary(versionsBetween(boundary.lastGood, boundary.firstBad, round), sideOf);
    const { lastGood = boundary.lastGood, firstBad = boundary.firstBad } = found;
    const untested = versionsBetween(lastGood, firstBad, [...boundary.untested, ...found.untested]);
    boundary = { lastGood, firstBad, untested };
  }
  const measured = steps.map(({ instantiations, limitErrors = [], limitErrorLines, readsSealed, ...step }) => ({
    ...step,
    ...(limitErrors.length > 0 && { limitErrors }),
  }));
  return { formatVersion: 1, ...subject.id, ...boundary, measure, steps: measured, skipped };
}
