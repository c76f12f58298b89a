// What a bisection asks of each compiler: the limit of a variant, or the verdict on a line.

import type { Checker } from "../check/checker.js";
import type { ProjectState } from "../check/state.js";
import type { Session } from "../engine/session.js";
import { describeFault, type Line, openNamedLine } from "../experiments/line.js";
import { errorOn } from "../experiments/line-result.js";
import type { Compiler } from "../model/compiler.js";
import { usesSeveralCheckers } from "../model/compiler.js";
import { describeError, headline } from "../model/outcomes.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { Limit } from "../model/report.js";
import { limitOf } from "../patterns/baselines/entry.js";
import { measureOne } from "../patterns/measure/measure-one.js";
import { idOf, type Variant } from "../patterns/variant.js";
import { CompilerError, UserError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { formatSeconds, plural } from "../support/text.js";

/** A line that compiles has the time that it takes alone, and among a package's releases its instantiations too. */
export type TimedLimit = Limit & { milliseconds?: number; count?: number; release?: string };

export type Step = Omit<TimedLimit, "instantiations">;

export interface BisectSubject {
  name: string;
  /** For a line, its file and its number. */
  id: { pattern: string; variant: string };
  /** Rejects with a `CompilerError` for a build that can give no answer. */
  limitOn(compiler: Compiler, before: Limit | undefined): Promise<TimedLimit>;
  describe(step: Step): string;
}

/** With no depth to speak of, there is only the verdict. */
const verdictOf = ({ outcome, code }: Step): string => (outcome ? describeError({ outcome, code }) : "compiles");

export function variantSubject(session: Session, variant: Variant): BisectSubject {
  return {
    name: idOf(variant),
    id: { pattern: variant.pattern, variant: variant.name },
    async limitOn(compiler, before) {
      const result = await measureOne(session, variant, compiler, { expected: before?.deepest, rungs: [] });
      const { failure } = result;
      if (failure?.outcome === "crash" && failure.depth === 1)
        throw new CompilerError(`${compiler.version}: ${failure.message}`);
      // The first to be measured is the good one.
      if (failure?.outcome === "error" && failure.depth === 1 && !before) {
        throw new UserError(`${idOf(variant)} is broken on ${compiler.version}: ${failure.message}`);
      }
      return limitOf(result);
    },
    describe: (step) =>
      (variant.hasOneDepth ? verdictOf(step) : headline(step)) +
      (step.limitErrors ?? []).map(({ file, line, code }) => `, TS${code} at ${file}:${line}`).join(""),
  };
}

/** A longer time is not worth taking twice: noise is then a small share of it. */
const RETIMED_UNDER_MS = 3000;

export interface LineOptions {
  /** Counts are compared only on one compiler. */
  counts?: true;
  onProgress(text: string): void;
}

async function costOf(
  checker: Checker,
  line: Line,
  counts: true | undefined,
): Promise<Pick<TimedLimit, "milliseconds" | "count">> {
  const state = line.stateWith(line.withoutOthers());
  const time = async (): Promise<number> => (await checker.check(state, { again: "warm" })).cost.milliseconds;
  const first = await time();
  const milliseconds = Math.round(first < RETIMED_UNDER_MS ? Math.min(first, await time()) : first);
  if (!counts) return { milliseconds };
  // The checker knows this result already, and only a native compiler has to run again for the count.
  const { cost } = await checker.check({ ...state, counts });
  return { milliseconds, count: cost.instantiations ?? undefined };
}

/** The verdict of plain `tsc` on a line, and its cost where it compiles. */
export async function limitOfLine(
  checker: Checker,
  line: Line,
  { counts, onProgress }: LineOptions,
): Promise<TimedLimit> {
  const { version } = line.compiler;
  const isWhole = line.replacedPackage !== undefined;
  const isOnDisk = usesSeveralCheckers(line.compiler) && !line.state.packages;
  const upToLine: ProjectState = {
    ...line.state,
    scope: isWhole ? undefined : { kind: "until", file: line.place.file },
  };
  onProgress("checking the project");
  const onFile = (_: string, done: number, total: number): void =>
    onProgress(`checking the project [${done}/${total}]`);
  // Only the native executable gives the errors of several checkers, and it cannot stop at a file.
  const check = await checker.check(isOnDisk ? { ...line.state, method: "like-tsc" } : upToLine, { onFile });
  const [syntaxError] = check.syntaxErrors;
  if (syntaxError)
    throw new CompilerError(
      `TypeScript ${version} checks no types while there is a syntax error: ${describeFault(syntaxError)}.`,
    );
  const { outcome = null, code = null } = errorOn(line, check) ?? {};
  const limit = { compiler: version, deepest: outcome ? 0 : 1, outcome, code, instantiations: {} };
  if (outcome) return limit;
  onProgress("measuring the line alone");
  return { ...limit, ...(await costOf(checker, line, counts)) };
}

export function lineSubject(
  session: Session,
  checker: Checker,
  place: Place,
  onProgress: (text: string) => void,
): BisectSubject {
  return {
    name: nameOfLine(place),
    id: { pattern: displayPath(place.file), variant: `${place.line}` },
    async limitOn(compiler) {
      try {
        const options = { onProgress: (text: string) => onProgress(`TypeScript ${compiler.version}: ${text}`) };
        options.onProgress("reading the project");
        return await limitOfLine(checker, await openNamedLine(session, checker, place, compiler), options);
      } finally {
        await checker.release();
      }
    },
    describe(step) {
      const time = step.milliseconds === undefined ? "" : ` in ${formatSeconds(step.milliseconds)}`;
      return verdictOf(step) + time + (step.count === undefined ? "" : `, with ${plural(step.count, "instantiation")}`);
    },
  };
}
