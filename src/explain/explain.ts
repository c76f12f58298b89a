import path from "node:path";
import { bundledCompiler, type Compiler } from "../compilers/installed.js";
import { SilenceError } from "../compilers/process.js";
import { problemMessage } from "../measure/broken.js";
import { fillCounts, missingCounts } from "../measure/counts.js";
import { measureOne } from "../measure/measure-one.js";
import type { Session } from "../measure/session.js";
import type { Result } from "../model/report.js";
import type { Variant } from "../patterns/variant.js";
import { UserError } from "../support/errors.js";
import { NotRewritable } from "./accumulator.js";
import { type Cause, limitHit } from "./cause.js";
import { rewrittenModule } from "./module.js";
import { prove } from "./proof.js";
import { isHeld, RecursionAnalysis } from "./recursion.js";

export interface Explanation {
  result: Result;
  /** Absent at the ceiling. */
  cause?: Cause;
  /** Absent where the bundled compiler could not read the source. */
  analysis?: RecursionAnalysis;
  rewrite?: { code: string; result: Result };
  /** Why there is no rewrite, where one was called for. */
  refusal?: NotRewritable;
}

async function analyse(session: Session, variant: Variant): Promise<RecursionAnalysis | undefined> {
  const { prober, lane } = await session.soleProber(variant, bundledCompiler());
  try {
    return new RecursionAnalysis(await prober.outline(lane), prober.probeFile);
  } catch (error) {
    if (error instanceof SilenceError && !session.isAborted) return undefined;
    throw error;
  }
}

/** The count at the failing depth is what tells the budget from the other limits. */
async function countFailure(
  session: Session,
  variant: Variant,
  compiler: Compiler,
  { failure, probes }: Result,
): Promise<void> {
  const probe = probes.find(({ depth }) => depth === failure?.depth);
  if (probe?.outcome !== "too-deep" || probe.instantiations !== null) return;
  const { prober, lane } = await session.soleProber(variant, compiler);
  await prober.prepare(lane);
  await fillCounts(lane, await missingCounts(lane, prober, [probe]));
}

/** `out` is where a rewrite would be saved, so that it is proved there. */
export async function explain(
  session: Session,
  variant: Variant,
  compiler: Compiler,
  out?: string,
): Promise<Explanation> {
  const result = await measureOne(session, variant, compiler);
  const { failure } = result;
  if (failure?.outcome === "unsupported" || (failure?.outcome === "error" && failure.depth === 1)) {
    throw new UserError(problemMessage(variant, failure.message));
  }
  await countFailure(session, variant, compiler, result);
  const analysis = await analyse(session, variant);
  const explanation = {
    result,
    analysis,
    cause: failure ? limitHit(result, failure, analysis?.cycles ?? []) : undefined,
  };

  const ranOutOfDepth =
    (failure?.outcome === "too-deep" && failure.code !== 2321) || failure?.outcome === "stack-overflow";
  if (!analysis?.calls.some(isHeld) || !ranOutOfDepth || result.deepest === 0) return explanation;
  const file = out ?? path.join(variant.folder, "recurse-bench-rewrite.ts");
  const exportName = variant.imports[0]?.name ?? "Subject";
  try {
    const code = rewrittenModule(analysis, exportName, path.dirname(file));
    const proved = await prove(session, compiler, variant, result, { file, code, exportName });
    return { ...explanation, rewrite: { code, result: proved } };
  } catch (error) {
    if (error instanceof NotRewritable) return { ...explanation, refusal: error };
    throw error;
  }
}
