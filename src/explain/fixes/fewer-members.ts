// Narrows a wide union to the members that the code uses.

import { formatNumber, someOf } from "../../support/text.js";
import { isNamedIn, narrowing } from "../triggers/wide-union.js";
import type { FixContext, FixProposal } from "./fix.js";

/** Each takes a check of the whole project, and the first finds all the uses that tsc can see. */
const MOST_ROUNDS = 2;

export async function* fewerMembers({ inquiry, line, trigger, effects, goal }: FixContext): AsyncIterable<FixProposal> {
  if (trigger?.kind !== "wide-union") return;
  const { owner, node, members, size } = trigger;
  if (!trigger.areUsed) {
    inquiry.note("The code does not tell which members of the union it needs, so there is no patch that narrows it.");
    return;
  }
  let { kept } = trigger;
  for (let round = 0; round < MOST_ROUNDS; round += 1) {
    const edits = narrowing(line, owner.file, node, kept);
    const notes = [
      `The type then takes ${someOf(kept)}, which the code uses, in place of ${formatNumber(size)} members. Add any other that you need.`,
    ];
    yield { title: "fewer members", edits, notes };

    // It was turned down. The rest of the project may use more members, and its new errors show which.
    const { newErrors } = await effects.of({ edits }, goal === "cost");
    const texts = newErrors.flatMap(({ message, lineText }) => [message, lineText]);
    const more = members.filter((member) => !kept.includes(member) && isNamedIn(texts, member));
    if (more.length === 0) return;
    kept = [...kept, ...more];
  }
}
