// An explanation while it is worked out: what is known so far, and the time that is left.

import type { Compiler } from "../compilers/installed.js";
import type { Patch } from "../experiments/line.js";
import { shortDiff } from "../experiments/patch.js";
import type { Explanation, Fix } from "../model/explanation.js";
import type { Session } from "../project/session.js";
import { Budget } from "../support/budget.js";
import type { Recursion } from "./causes/recursion.js";
import type { Repair } from "./fixes/rewrites/repair.js";
import type { Workbench } from "./subjects/workbench.js";

export interface InquiryOptions {
  budget: Budget;
  /** `--out` needs a rewritten type, even where a simpler fix is found. */
  wantsRewrite: boolean;
  onProgress(text: string): void;
  /** Told whenever a further section is known. */
  onFound(explanation: Explanation): void;
}

/** A rewrite of a recursive type, with what `--out` needs to make a module of it. */
export interface Rewritten {
  bench: Workbench;
  recursion: Recursion;
  repair: Repair;
}

export class Inquiry {
  readonly explanation: Explanation;
  readonly options: InquiryOptions;
  readonly session: Session;
  /** That of the first fix that changes files. */
  patch: Patch | undefined;
  rewritten: Rewritten | undefined;

  constructor(session: Session, subject: string, compiler: Compiler, options: InquiryOptions) {
    [this.session, this.options] = [session, options];
    this.explanation = {
      formatVersion: 1,
      subject,
      compiler: compiler.version,
      headline: "",
      error: null,
      why: [],
      marks: [],
      fixes: [],
      notes: [],
      outOfTime: [],
    };
  }

  add(found: Partial<Explanation>): void {
    Object.assign(this.explanation, found);
    this.options.onFound({ ...this.explanation, notes: [], outOfTime: [], next: undefined });
  }

  addFix(fix: Omit<Fix, "diff">, patch: Patch): void {
    if (Object.keys(patch).length > 0) this.patch ??= patch;
    this.add({ fixes: [...this.explanation.fixes, { ...fix, diff: shortDiff(patch) }] });
  }

  /** `name` completes "There was no time for …". A step may take only a share of the time that is left. */
  async step<Value>(name: string, work: (budget: Budget) => Promise<Value>, share = 1): Promise<Value | undefined> {
    const { budget, onProgress } = this.options;
    const own = new Budget(budget.secondsLeft * share);
    if (!own.isSpent) onProgress(`Working on ${name}`);
    const done = own.isSpent ? undefined : await own.within(work(own).then((value) => ({ value })));
    if (!done) this.explanation.outOfTime.push(name);
    return done?.value;
  }
}
