import type { Session } from "../../engine/session.js";
import type { Compiler } from "../../model/compiler.js";
import type { Result } from "../../model/report.js";
import { UserError } from "../../support/errors.js";
import type { Variant } from "../variant.js";
import type { Plan } from "./measurement.js";
import { type RunRequest, runVariants } from "./run.js";

/** Rejects where there is no result: the pattern's own code failed, or the session was aborted. */
export async function measureOne(
  session: Session,
  variant: Variant,
  compiler: Compiler,
  plan: Partial<Plan> = {},
  onPrepared?: RunRequest["onPrepared"],
): Promise<Result> {
  const { results, problems } = await runVariants(session, {
    variants: [variant],
    compilers: [compiler],
    plan: () => plan,
    onPrepared,
  });
  session.options.signal?.throwIfAborted();
  if (results[0]) return results[0];
  throw new UserError(problems.map(({ message }) => message).join("\n"));
}
