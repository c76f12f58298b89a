// An explanation while it is worked out: what is known so far, and the time that is left.

import type { FileTexts } from "../check/state.js";
import type { Session } from "../engine/session.js";
import { shortDiff } from "../experiments/patch.js";
import type { Compiler } from "../model/compiler.js";
import type { Explanation, Fix } from "../model/explanation.js";
import { type Budget, OutOfTime } from "../support/budget.js";
import { unique } from "../support/collections.js";
import type { Rewritten } from "./fixes/rewrites/module.js";

export interface InquiryOptions {
  budget: Budget;
  /** `--out` needs a rewritten type, even where a simpler fix is found. */
  wantsRewrite: boolean;
  onProgress(text: string): void;
  /** Told of a finding that the explanation will repeat. */
  onNews(text: string): void;
}

export type FoundFix = Omit<Fix, "diff"> & { patch: FileTexts };

export const REST_OF_SEARCH = "the rest of the search";

const PLACES: Fix["place"][] = ["code", "set-up", "less-checking", "package"];

/** One that brings new errors comes after all that bring none, but for an assertion, which mends nothing. */
function rankOf({ kind, place, alsoNeeds }: FoundFix): number {
  if (kind === "assertion") return 2 * PLACES.length;
  return PLACES.indexOf(place) + (alsoNeeds ? PLACES.length : 0);
}

export class Inquiry {
  readonly explanation: Explanation;
  readonly options: InquiryOptions;
  readonly session: Session;
  /** A rewrite of a recursive type, with what `--out` needs to make a module of it. */
  rewritten: Rewritten | undefined;
  #fixes: FoundFix[] = [];
  /** The steps that have run to their end, in any round. */
  readonly #ended = new Set<string>();
  #share = 1;

  constructor(session: Session, subject: string, compiler: Compiler, options: InquiryOptions) {
    this.session = session;
    this.options = options;
    this.explanation = {
      formatVersion: 1,
      subject,
      compiler: compiler.version,
      headline: "not known",
      error: null,
      why: [],
      marks: [],
      fixes: [],
      notes: [],
      outOfTime: [],
    };
  }

  /** That of the first fix that changes files. */
  get patch(): FileTexts | undefined {
    return this.#fixes.find(({ patch }) => Object.keys(patch).length > 0)?.patch;
  }

  add(found: Partial<Explanation>): void {
    Object.assign(this.explanation, found);
  }

  note(text: string): void {
    this.add({ notes: unique([...this.explanation.notes, text]) });
  }

  /** Fixes that are equally good stay in the order in which they are given. */
  setFixes(fixes: FoundFix[]): void {
    const caught = ({ place, catches }: FoundFix): number => (place === "less-checking" ? (catches?.mistakes ?? 0) : 0);
    this.#fixes = fixes.toSorted((a, b) => rankOf(a) - rankOf(b) || caught(b) - caught(a));
    this.add({ fixes: this.#fixes.map(({ patch, ...rest }) => ({ ...rest, diff: shortDiff(patch) })) });
  }

  /** From now on, a step may take this share of the time that is left. */
  beginRound(share: number): void {
    this.#share = share;
    this.add({ outOfTime: [] });
  }

  /**
   * `name` completes "There was no time for …". Where the step has ended before, or `hasFound` says that it got
   * somewhere, that would contradict the rest of the answer, and it is only said that there is more.
   */
  async step<Value>(
    name: string,
    work: (budget: Budget) => Promise<Value>,
    hasFound?: () => boolean,
  ): Promise<Value | undefined> {
    const budget = this.options.budget.part(this.#share);
    try {
      // With no checks left, what has been worked out already can still be read.
      if (budget.secondsLeft === 0) throw new OutOfTime();
      this.options.onProgress(`Working on ${name}`);
      const done = await budget.waitFor(work(budget).then((value) => ({ value })));
      if (done) {
        this.#ended.add(name);
        return done.value;
      }
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    }
    const missed = this.#ended.has(name) || hasFound?.() ? REST_OF_SEARCH : name;
    this.add({ outOfTime: unique([...this.explanation.outOfTime, missed]) });
    return undefined;
  }
}
