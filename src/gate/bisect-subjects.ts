// What a bisection asks of each compiler: the limit of a variant, or the verdict on a line.

import { type Compiler, CompilerError } from "../compilers/installed.js";
import { checkLine } from "../experiments/whole-project.js";
import { measureOne } from "../measure/measure-one.js";
import { headline, outcomeLabel } from "../model/outcomes.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { Limit } from "../model/report.js";
import { idOf, type Variant } from "../patterns/variant.js";
import type { Session } from "../project/session.js";
import { UserError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { PLAIN_STACK_KB } from "../workers/worker.js";
import { limitOf } from "./entry.js";

export type Step = Omit<Limit, "instantiations">;

export interface BisectSubject {
  name: string;
  /** For a line, its file and its number. */
  id: { pattern: string; variant: string };
  /** Rejects with a `CompilerError` for a build that can give no answer. */
  limitOn(compiler: Compiler, before: Limit | undefined): Promise<Limit>;
  describe(step: Step): string;
}

/** With no depth to speak of, there is only the verdict. */
const verdictOf = ({ outcome, code }: Step): string =>
  outcome ? `${outcomeLabel(outcome)}${code ? ` (TS${code})` : ""}` : "compiles";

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

export function lineSubject(session: Session, place: Place): BisectSubject {
  return {
    name: nameOfLine(place),
    id: { pattern: displayPath(place.file), variant: `${place.line}` },
    async limitOn(compiler) {
      const worker = session.ownWorker(compiler, PLAIN_STACK_KB);
      const { error } = await checkLine(session, place, worker).finally(() => worker.close());
      const { outcome = null, code = null } = error ?? {};
      return { compiler: compiler.version, deepest: error ? 0 : 1, outcome, code, instantiations: {} };
    },
    describe: verdictOf,
  };
}
