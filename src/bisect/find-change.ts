import type { Boundary, Side } from "../check/boundary.js";
import { findBoundary } from "../check/boundary.js";
import { type Compiler, CompilerError } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import { isMuchSlower } from "../model/growth.js";
import type { Limit } from "../model/report.js";
import { isWithinSlack } from "../patterns/baselines/entry.js";
import { newLimitErrors } from "../patterns/baselines/limit-errors.js";
import { UserError } from "../support/errors.js";
import { isNightly, isRelease, versionsBetween } from "./bisect.js";
import type { BisectSubject, Step, TimedLimit } from "./subjects.js";

export interface Bisection extends Required<Boundary<string>> {
  formatVersion: 1;
  pattern: string;
  variant: string;
  /** Where the versions are those of a package, and not of the compiler. */
  package?: string;
  /** In the order of measuring. */
  steps: Step[];
  skipped: { compiler: string; release?: string; reason: string }[];
}

function isSameLimit(a: Limit, b: Limit): boolean {
  const hasSameErrors = newLimitErrors(a, b).length + newLimitErrors(b, a).length === 0;
  return (a.deepest === b.deepest || isWithinSlack(a, b)) && a.levelsOff === b.levelsOff && hasSameErrors;
}

/** Where one end is much slower: whether a time is nearer to the good end's, by ratio. */
function speedTest(
  { milliseconds: good }: TimedLimit,
  { milliseconds: bad }: TimedLimit,
): ((limit: TimedLimit) => boolean) | undefined {
  if (good === undefined || bad === undefined || !isMuchSlower(Math.max(good, bad), Math.min(good, bad)))
    return undefined;
  const middle = Math.sqrt(Math.max(1, good) * Math.max(1, bad));
  return ({ milliseconds = 0 }) => milliseconds < middle === good < middle;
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
  const isAsFast = isSameLimit(goodLimit, badLimit) ? speedTest(goodLimit, badLimit) : () => true;
  if (!isAsFast) {
    const limit = subject.describe({ ...goodLimit, milliseconds: undefined }) || "unsupported";
    throw new UserError(
      `${subject.name} has the same limit on ${good} and ${bad} (${limit})${goodLimit.milliseconds === undefined ? "" : ", and neither is three times slower"}: there is no change to find.`,
    );
  }

  async function sideOf(version: string): Promise<Side> {
    try {
      const limit = await limitOn(version);
      return isSameLimit(goodLimit, limit) && isAsFast?.(limit) ? "good" : "bad";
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
  return { formatVersion: 1, ...subject.id, ...boundary, steps: measured, skipped };
}
