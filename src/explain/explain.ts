import { type Compiler, CompilerError } from "../compilers/installed.js";
import { isApproximate } from "../model/outcomes.js";
import type { Place } from "../model/program.js";
import type { SyntaxOutline } from "../model/syntax.js";
import type { Variant } from "../patterns/variant.js";
import type { Session } from "../project/session.js";
import { SilenceError, unlessSilent } from "../workers/process.js";
import type { Cause } from "./causes/cause.js";
import { causeOf } from "./causes/cause-of.js";
import type { Evidence, Standing, Subject } from "./evidence.js";
import { LineSubject } from "./line-subject.js";
import { lineVariant } from "./line-variant.js";
import { findOwnCap } from "./own-cap.js";
import { Recursion } from "./recursion.js";
import { Repairer, type RepairOutcome } from "./repair.js";
import { VariantSubject } from "./variant-subject.js";
import { Workbench } from "./workbench.js";

export interface Explanation extends RepairOutcome {
  bench: Workbench;
  subject: Subject;
  evidence: Evidence;
  recursion: Recursion;
  cause: Cause;
}

const NO_SOURCE: SyntaxOutline = { declarations: [], files: {} };

async function gather(bench: Workbench, subject: Subject, standing: Standing): Promise<Evidence> {
  const known = { compiler: bench.compiler.version, standing };
  // The copy would fail to answer in the same way.
  if (isApproximate(standing.error?.outcome)) return known;
  try {
    return { ...known, ...(await subject.gauge({}, standing, false)) };
  } catch (error) {
    if (!(error instanceof CompilerError || error instanceof SilenceError) || bench.session.isAborted) throw error;
    return { ...known, noGauges: `There are no gauges to say more. ${error.message}` };
  }
}

export async function explain(
  session: Session,
  target: { variant: Variant } | { place: Place },
  compiler: Compiler,
): Promise<Explanation> {
  const variant = "place" in target ? await lineVariant(session, target.place, compiler) : target.variant;
  const bench = new Workbench(session, compiler, variant);
  const subject = "place" in target ? new LineSubject(bench, target.place) : new VariantSubject(bench);
  const standing = await subject.measure({});
  const evidence = await gather(bench, subject, standing);

  const { reading, circle, gaveUp } = evidence;
  const lines = [
    ...("place" in target ? [target.place] : []),
    ...(reading?.stack ?? []),
    ...(circle?.steps ?? []),
    ...(circle?.stack ?? []),
  ];
  const recursion = new Recursion((await unlessSilent(bench.outline({}, lines))) ?? NO_SOURCE, reading);
  const mayHaveCap =
    !gaveUp &&
    (standing.levelsOff || standing.error?.outcome === "wrong-result" || standing.error?.outcome === "error");
  const cap = mayHaveCap ? await findOwnCap(bench, recursion, standing) : undefined;
  const cause = causeOf({ ...evidence, recursion, cap });
  const outcome = cause.isRewritable ? await new Repairer(bench, subject, standing, recursion).run(evidence) : {};
  return { bench, subject, evidence, recursion, cause, ...outcome };
}
