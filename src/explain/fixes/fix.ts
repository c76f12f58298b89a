// What every kind of fix is given, and gives. It only proposes: the user's compiler accepts or refuses.

import type { FileTexts } from "../../check/state.js";
import type { Experiment } from "../../experiments/check-line.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import type { LineResult } from "../../experiments/line-result.js";
import type { ProjectEffects } from "../../experiments/project-effects.js";
import type { Fix } from "../../model/explanation.js";
import type { DetailedReading } from "../../model/readings.js";
import type { Inquiry } from "../inquiry.js";
import type { Trigger } from "../triggers/trigger.js";
import type { Repair } from "./rewrites/repair.js";

export interface FixContext {
  inquiry: Inquiry;
  /** What a fix is to end: a limit error, a high cost, or the nearness to a limit. */
  goal: "error" | "cost" | "room";
  experiments: Experiments;
  line: Line;
  /** The verdict on the line as it stands. */
  first: LineResult;
  effects: ProjectEffects;
  trigger?: Trigger;
  reading?: DetailedReading;
  /** The rewrite of the recursive type at fault, which takes seconds to find. */
  rewrite?: { isInPackage: boolean; find(): Promise<Repair | undefined> };
}

/** What a proposer is given. */
export interface SearchContext extends FixContext {
  /** Proposals that ended the line's error, and after which the compiler met a limit somewhere else on it. */
  firstEdits: FixProposal[];
}

type Wording = Pick<Fix, "title" | "notes" | "differences" | "command">;

export interface FixProposal extends Wording, Experiment {
  /** The change that the user makes, where that is not the edits themselves. */
  patch?: FileTexts;
  /** The line on another compiler, where that is the fix. It has passed there. */
  line?: Line;
}

/** The likeliest proposal comes first. */
export type Proposer = (context: SearchContext) => Iterable<FixProposal> | AsyncIterable<FixProposal>;

/** It mends the line with the same checking, and needs nothing else to change. */
export function keepsChecking({ place, alsoNeeds }: Pick<Fix, "place" | "alsoNeeds">): boolean {
  return (place === "code" || place === "set-up") && !alsoNeeds;
}
