import type { Session } from "../../engine/session.js";
import type { Report } from "../../model/report.js";
import { type RunRequest, runVariants } from "../measure/run.js";
import { type ExpressionRequest, findExpressions } from "./find-expressions.js";
import { withoutMisfits } from "./misfits.js";

export interface ScanRequest extends ExpressionRequest, Pick<RunRequest, "countAll" | "onPrepared"> {}

/** Few, as no table shows a scan's counts, but close enough to notice a cost that explodes. */
const RUNGS = [4, 16, 49];

/** Reading a deeper result takes longer than all else that is done with a type, and few caps lie there. */
const DEEPEST_EXAMINED = 128;

/** If the session is aborted, gives what was measured until then. */
export async function scanModules(session: Session, request: ScanRequest): Promise<Report> {
  const { compilers, countAll, onPrepared, shard } = request;
  const found = await findExpressions(session, request);
  const report = await runVariants(session, {
    variants: found.variants,
    compilers,
    countAll,
    countNone: !countAll,
    onPrepared,
    plan: () => ({ rungs: RUNGS, deepestExamined: DEEPEST_EXAMINED }),
  });
  return { ...withoutMisfits(report, found), shard };
}
