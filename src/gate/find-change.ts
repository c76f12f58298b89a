import { type Compiler, CompilerError } from "../compilers/installed.js";
import { isMuchSlower } from "../model/growth.js";
import type { Limit } from "../model/report.js";
import type { Session } from "../project/session.js";
import { UserError } from "../support/errors.js";
import { type Boundary, isNightly, isRelease, narrow, type Side, versionsBetween } from "./bisect.js";
import type { BisectSubject, Step, TimedLimit } from "./bisect-subjects.js";
import { isWithinSlack } from "./entry.js";
import { newLimitErrors } from "./limit-errors.js";

export interface Bisection extends Boundary {
  formatVersion: 1;
  pattern: string;
  variant: string;
  /** In the order of measuring. */
  steps: Step[];
  skipped: { compiler: string; reason: string }[];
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

/** Finds the first release, and then the first nightly if asked, on which a subject's limit is not that on `good`. */
export async function findChange(
  session: Session,
  subject: BisectSubject,
  { good, bad, nightly }: { good: Compiler; bad: Compiler; nightly: boolean },
): Promise<Bisection> {
  const steps: TimedLimit[] = [];
  const skipped: Bisection["skipped"] = [];

  async function limitOn(compiler: Compiler): Promise<TimedLimit> {
    const limit = await subject.limitOn(compiler, steps.at(-1));
    session.notify(`${compiler.version}: ${subject.describe(limit)}`);
    steps.push(limit);
    return limit;
  }

  const goodLimit = await limitOn(good);
  const badLimit = await limitOn(bad);
  const isAsFast = isSameLimit(goodLimit, badLimit) ? speedTest(goodLimit, badLimit) : () => true;
  if (!isAsFast) {
    const limit = subject.describe({ ...goodLimit, milliseconds: undefined }) || "unsupported";
    throw new UserError(
      `${subject.name} has the same limit on ${good.version} and ${bad.version} (${limit})${goodLimit.milliseconds === undefined ? "" : ", and neither is three times slower"}: there is no change to find.`,
    );
  }

  const store = await session.compilers.store();
  async function sideOf(version: string): Promise<Side> {
    try {
      const limit = await limitOn(await store.get(version));
      return isSameLimit(goodLimit, limit) && isAsFast?.(limit) ? "good" : "bad";
    } catch (error) {
      if (!(error instanceof CompilerError)) throw error;
      skipped.push({ compiler: version, reason: error.message });
      session.notify(`Skipped ${version}: ${error.message}`);
      return "skip";
    }
  }

  const versions = await store.versions();
  let boundary: Boundary = { lastGood: good.version, firstBad: bad.version, untested: [] };
  for (const isCandidate of nightly ? [isRelease, isNightly] : [isRelease]) {
    const { lastGood, firstBad, untested } = boundary;
    const narrowed = await narrow(boundary, versionsBetween(lastGood, firstBad, versions.filter(isCandidate)), sideOf);
    boundary = {
      ...narrowed,
      untested: versionsBetween(narrowed.lastGood, narrowed.firstBad, [...untested, ...narrowed.untested]),
    };
  }
  const measured = steps.map(({ instantiations, limitErrors = [], limitErrorLines, readsSealed, ...step }) => ({
    ...step,
    ...(limitErrors.length > 0 && { limitErrors }),
  }));
  return { formatVersion: 1, ...subject.id, ...boundary, steps: measured, skipped };
}
