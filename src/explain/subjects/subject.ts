// What the steps of an explanation ask of a line, a variant or an expression.

import type { Budget } from "../../support/budget.js";
import type { Cause, Findings } from "../causes/cause.js";
import type { Gaugeable, Standing } from "../causes/evidence.js";
import type { Rewritable } from "../fixes/rewrites/repair.js";
import type { Trigger } from "../triggers/trigger.js";

export interface Subject extends Rewritable, Gaugeable {
  /** How it fares as it is. Gives the explanation its headline. */
  stand(): Promise<Standing>;
  findTrigger(budget: Budget, gauged: Promise<Findings>): Promise<Trigger | undefined>;
  /** Puts the cause into the explanation. */
  describe(findings: Findings, cause: Cause): Promise<void>;
  findFixes(findings: Findings, cause: Cause): Promise<void>;
  /** After a round that ended in time: whether another could find more. */
  prepareSecondRound?(findings: Findings): boolean;
  conclude?(): void;
}
