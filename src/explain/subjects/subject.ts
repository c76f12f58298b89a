// What the steps of an explanation ask of a line, a variant or an expression.

import type { Budget } from "../../support/budget.js";
import type { Cause, Diagnosis } from "../causes/cause.js";
import type { Gaugeable, Status } from "../causes/evidence.js";
import type { Trigger } from "../triggers/trigger.js";

export interface Subject {
  /** It is there once `stand` has answered. */
  readonly gaugeable: Gaugeable;
  /** How it fares as it is. Gives the explanation its headline. */
  stand(): Promise<Status>;
  /** Those that need no trigger, and take one check each. */
  findQuickFixes?(gauged: Promise<Diagnosis>): Promise<void>;
  findTrigger(budget: Budget, gauged: Promise<Diagnosis>): Promise<Trigger | undefined>;
  /** Puts the cause into the explanation. */
  describe(diagnosis: Diagnosis, cause: Cause): Promise<void>;
  findFixes(diagnosis: Diagnosis, cause: Cause): Promise<void>;
  /** After a round that ended in time: whether another could find more. */
  prepareSecondRound?(diagnosis: Diagnosis): boolean;
  conclude?(): void;
}
