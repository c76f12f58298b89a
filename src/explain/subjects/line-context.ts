// What the rest of the project has to do with a line's result.

import type { CheckResult } from "../../check/result.js";
import { isFinished } from "../../check/result.js";
import { errorOn, isHang } from "../../experiments/line-result.js";
import { describeError } from "../../model/outcomes.js";
import { nameOfLine } from "../../model/program.js";
import { Budget } from "../../support/budget.js";
import { describeHang } from "../causes/hang.js";
import { describeOrder } from "../causes/order.js";
import type { Inquiry } from "../inquiry.js";
import type { Reproduction } from "./reproduction.js";
import { howItShows } from "./reproduction.js";

/** The headline waits this long for the check of the whole project, once all else is known. */
const PROJECT_WAIT_SECONDS = 10;

const HOW_IT_SHOWS = {
  plainly: "",
  hidden: ", hidden by a comment",
  lost: ", which the framework's checker does not show",
  "only alone": " when it is checked alone",
  "not known": " in its own files",
};

/** The line passes alone, and it is the check of its files that hangs. */
export const hangsElsewhere = ({ first, needs }: Reproduction): boolean => isHang(first) && needs !== "nothing else";

/** Completes the headline, and gives the sentences that follow the cause. */
export async function describeContext(
  inquiry: Inquiry,
  reproduction: Reproduction,
  asItStands: Promise<CheckResult>,
  hasTrigger: boolean,
): Promise<string[]> {
  const { checker, written, first, needs } = reproduction;
  const options = { signal: inquiry.options.budget.signal };
  if (isHang(first)) return hasTrigger ? [] : describeHang(reproduction, hangsElsewhere(reproduction), options);

  const project = await new Budget(PROJECT_WAIT_SECONDS).waitFor(asItStands);
  if (!first.limit) {
    const error = project && errorOn(written, project);
    if (error?.code) inquiry.add({ headline: `${describeError(error)}, only in the whole project`, error });
    else if (project && isFinished(project)) inquiry.add({ headline: "no limit error" });
    return [];
  }

  const { file = written.place.file, line = written.place.line } = first.limit;
  const where = errorOn(written, first) ? "" : `, at ${nameOfLine({ file, line })}, which it uses`;
  const how = await howItShows(reproduction, project, options);
  inquiry.add({ headline: describeError(first.limit) + where + HOW_IT_SHOWS[how] });
  if (how === "only alone") return describeOrder(checker, written, project, options);
  if (needs === "earlier files")
    return ["It compiles alone, and fails only after the files that are checked before it."];
  return [];
}
