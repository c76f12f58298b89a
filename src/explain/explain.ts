// The steps of an explanation, in order, for a line and for a pattern alike.

import type { Diagnosis } from "./causes/cause.js";
import { causeOf } from "./causes/cause-of.js";
import type { Status } from "./causes/evidence.js";
import { gather, withoutGauges } from "./causes/gather.js";
import type { Inquiry } from "./inquiry.js";
import type { Subject } from "./subjects/subject.js";
import type { Trigger } from "./triggers/trigger.js";

/** In the first round a step leaves time for those after it. The second goes on with what the first had to leave. */
const SHARES_OF_ROUNDS = [0.6, 1];
/** Each of them comes again in the rounds, if it needs more. */
const SHARE_OF_QUICK_FIXES = 0.5;

async function search(inquiry: Inquiry, subject: Subject, status: Status): Promise<void> {
  // The gauges have a process of their own, and work while the experiments do.
  const gauged = gather(subject.gaugeable, status);
  let evidence: Diagnosis | undefined;
  gauged
    .then((found) => {
      evidence = found;
    })
    .catch(() => {});
  inquiry.beginRound(SHARE_OF_QUICK_FIXES);
  await subject.findQuickFixes?.(gauged);
  let trigger: Trigger | undefined;
  for (const share of SHARES_OF_ROUNDS) {
    inquiry.beginRound(share);
    trigger ??= await inquiry.step("what sets it off", (budget) => subject.findTrigger(budget, gauged));
    evidence ??= await inquiry.step("the gauges", () => gauged);
    const diagnosis = { ...(evidence ?? withoutGauges(subject.gaugeable, status)), trigger };
    const cause = causeOf(diagnosis);
    await subject.describe(diagnosis, cause);
    await subject.findFixes(diagnosis, cause);
    const isWorthAnother = inquiry.explanation.outOfTime.length > 0 || subject.prepareSecondRound?.(diagnosis);
    if (!isWorthAnother || inquiry.options.budget.isSpent) return;
  }
}

/** Fills in the inquiry. What is known is kept if the time runs out, or the session is aborted. */
export async function explain(inquiry: Inquiry, subject: Subject): Promise<void> {
  try {
    const status = await inquiry.step("the first check", () => subject.stand());
    if (status) await search(inquiry, subject, status);
  } catch (error) {
    if (!inquiry.session.isAborted) throw error;
  }
  const { explanation } = inquiry;
  if (inquiry.session.isAborted) inquiry.add({ finished: false, interrupted: true });
  else if (explanation.outOfTime.length > 0) inquiry.add({ finished: false });
  subject.conclude?.();
  // Advice follows from the gauges alone.
  if (explanation.advice && explanation.fixes.every(({ kind }) => kind === "assertion"))
    inquiry.add({
      advice: `${explanation.advice} This is general advice, and no change that the compiler has accepted.`,
    });
}
