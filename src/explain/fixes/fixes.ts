// The search for fixes: each kind in its turn, within its share of the time.

import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import { describeFault } from "../../experiments/line.js";
import { withoutUnusedImports } from "../../experiments/unused-imports.js";
import type { TurnedDown } from "../../model/explanation.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { Budget } from "../../support/budget.js";
import { uniqueBy } from "../../support/collections.js";
import { isInPackage } from "../../support/paths.js";
import type { FoundFix, Inquiry } from "../inquiry.js";
import { REST_OF_SEARCH } from "../inquiry.js";
import type { Accepted } from "./checking.js";
import { bestOf, catchesWhatIsMissed, withChecking } from "./checking.js";
import type { FixContext, FixProposal, SearchContext } from "./fix.js";
import { keepsChecking } from "./fix.js";
import { judgeOnLine, judgeOnProject } from "./judge.js";
import type { FixKind } from "./kinds.js";
import { FIX_KINDS, QUICK_KINDS } from "./kinds.js";
import type { Catches, Mistake } from "./mistakes.js";
import { catchesOf, firstCaughtToday, mistakesIn } from "./mistakes.js";
import { inOrderFor, isNeeded } from "./needed.js";

/** A fix for a cost need not save half of it, as a trigger must. A fifth is still worth a patch. */
const MOST_OF_COST_LEFT = 0.8;
/** After a fix that misses a mistake, so many further proposals of its kind may show that they catch it. */
const MOST_RIVALS = 3;
/** More would bury the answer. */
const MOST_TURNED_DOWN = 3;

function withCeilingForFixes(experiments: Experiments): Experiments {
  const { ceiling } = experiments;
  const cost = experiments.search.first.instantiations;
  const isCounted = ceiling && "instantiations" in ceiling && cost;
  return isCounted ? experiments.with({ ceiling: { instantiations: cost * MOST_OF_COST_LEFT } }) : experiments;
}

/** The user cannot change a package's files. */
function isInUsersHands({ place }: FixKind, { edits, patch }: FixProposal): boolean {
  return place === "package" || patch !== undefined || !edits.some(({ file }) => isInPackage(file));
}

function fixFrom({ kind, place }: FixKind, line: Line, proposal: FixProposal): FoundFix {
  const { title, notes, differences, command, edits, patch = line.patchOf(edits) } = proposal;
  return { kind, place, title, differences, command, notes, patch };
}

export class FixSearch {
  readonly #kinds: FixKind[];
  /** For each kind whose search has ended, what it had to go by. */
  readonly #searched = new Map<FixKind, unknown[]>();
  readonly #accepted = new Map<FixKind, Accepted[]>();
  /** Fixes that mend the line. They stand if the time runs out before the project has been checked. */
  readonly #unchecked = new Map<FixKind, FoundFix>();
  readonly #firstEdits: FixProposal[] = [];
  readonly #turnedDown: TurnedDown[] = [];
  #line!: Line;
  #mistakes: Mistake[] | undefined;

  constructor(kinds: FixKind[] = FIX_KINDS) {
    this.#kinds = kinds;
  }

  /**
   * May be run again with more time. Only the kinds before it decide whether a kind is needed, so the fixes do not
   * depend on which search ended first.
   */
  async run(context: FixContext): Promise<void> {
    const { inquiry } = context;
    this.#line = context.line;
    const kinds = inOrderFor(this.#kinds, context);
    for (const [position, kind] of kinds.entries()) {
      const earlier = [...this.#fixesOf(kinds.slice(0, position)).values()];
      if (isNeeded(kind, context, earlier)) await this.#search(kind, context);
      else this.#forget(inquiry, kind);
    }
    const turnedDown = uniqueBy(this.#turnedDown, ({ title }) => title).slice(0, MOST_TURNED_DOWN);
    const isWorthTelling = turnedDown.length > 0 && !inquiry.explanation.fixes.some(keepsChecking);
    inquiry.add({ turnedDown: isWorthTelling ? turnedDown : undefined });
  }

  /** Tries the kinds that take a check or two, up to the first fix. `run` then decides which fixes are shown. */
  async runQuick(context: FixContext): Promise<void> {
    this.#line = context.line;
    const keeping = this.#kinds.filter(keepsChecking);
    for (const kind of QUICK_KINDS.flatMap((name) => keeping.filter(({ kind }) => kind === name))) {
      await this.#search(kind, context);
      if (context.inquiry.explanation.fixes.some(keepsChecking)) return;
    }
  }

  async #search(kind: FixKind, context: FixContext): Promise<void> {
    const { inquiry, trigger, reading } = context;
    const experiments = withCeilingForFixes(context.experiments);
    // A trigger that is found later gives it more to propose.
    const grounds = [experiments.search.line, trigger, reading];
    if (this.#searched.get(kind)?.every((ground, index) => ground === grounds[index])) return;
    const work = async (budget: Budget): Promise<void> => {
      const within = experiments.with({ budget });
      within.requireTime();
      await this.#tryKind(kind, { ...context, experiments: within, firstEdits: this.#firstEdits });
      this.#searched.set(kind, grounds);
    };
    const name = inquiry.options.budget.isSpent ? REST_OF_SEARCH : kind.name;
    await inquiry.step(name, work, () => inquiry.explanation.fixes.some((fix) => fix.kind === kind.kind));
  }

  #bestOf(kind: FixKind): Accepted | undefined {
    return bestOf(this.#accepted.get(kind) ?? []);
  }

  /** The best fix of each of some kinds, judged against all that those kinds have found. */
  #fixesOf(kinds: FixKind[]): Map<FixKind, FoundFix> {
    const all = kinds.flatMap((kind) => this.#accepted.get(kind) ?? []);
    const fixes = new Map<FixKind, FoundFix>();
    for (const kind of kinds) {
      const best = this.#bestOf(kind);
      const fix = best ? withChecking(this.#line, best, all) : this.#unchecked.get(kind);
      if (fix) fixes.set(kind, fix);
    }
    return fixes;
  }

  #show(inquiry: Inquiry): void {
    inquiry.setFixes([...this.#fixesOf(this.#kinds).values()]);
  }

  #forget(inquiry: Inquiry, kind: FixKind): void {
    const hadFix = this.#accepted.has(kind) || this.#unchecked.has(kind);
    for (const known of [this.#searched, this.#accepted, this.#unchecked]) known.delete(kind);
    if (hadFix) this.#show(inquiry);
  }

  async #tryKind(kind: FixKind, context: SearchContext): Promise<void> {
    const { goal, experiments, line } = context;
    const accepted: Accepted[] = [];
    let rivalsLeft = goal === "error" && kind.place === "code" ? MOST_RIVALS : 0;
    for await (const proposed of kind.propose(context)) {
      experiments.requireTime();
      const proposal = { ...proposed, edits: withoutUnusedImports(line, proposed.edits) };
      if (isInUsersHands(kind, proposal) && (await this.#mendsLine(kind, context, proposal)))
        await this.#tryOnProject(kind, context, proposal, accepted);

      const best = bestOf(accepted);
      if (!best || best.fix.alsoNeeds) continue;
      if (rivalsLeft === 0 || !best.catches?.missed.length) break;
      rivalsLeft -= 1;
    }
    const best = bestOf(accepted);
    if (!best?.catches) return;
    best.caughtToday = await firstCaughtToday(experiments, best.catches.missed);
    this.#show(context.inquiry);
  }

  async #mendsLine(kind: FixKind, { experiments }: FixContext, proposal: FixProposal): Promise<boolean> {
    const verdict = await judgeOnLine(experiments, proposal);
    if (verdict.is === "further" && kind.place === "code" && !proposal.setUp) this.#firstEdits.push(proposal);
    if (verdict.is === "new error") this.#turnDown(proposal, verdict.error, "last");
    return verdict.is === "mended";
  }

  /** Adds the proposal to `accepted`, which holds those of its kind, if the whole project takes it. */
  async #tryOnProject(kind: FixKind, context: FixContext, proposal: FixProposal, accepted: Accepted[]): Promise<void> {
    const { inquiry, goal, line } = context;
    const best = bestOf(accepted);
    // The project takes far longer to check than a few mistakes do, so a rival must first show that it is better.
    const rivalCatches = best?.catches && (await this.#catchesOf(context, proposal));
    if (rivalCatches && !catchesWhatIsMissed(rivalCatches, best.catches)) return;

    const fix = fixFrom(kind, line, proposal);
    // A saving is claimed only for the whole project.
    if (goal === "error") {
      const notes = ["The line compiles with it. The rest of the project has not been checked.", ...fix.notes];
      this.#unchecked.set(kind, { ...fix, notes });
      this.#show(inquiry);
    }
    const verdict = await judgeOnProject(context, proposal, fix);
    this.#unchecked.delete(kind);
    if (verdict.is === "new error") this.#turnDown(proposal, verdict.error, "first");
    if (verdict.is !== "accepted") return this.#show(inquiry);

    const entry: Accepted = { fix: verdict.fix, proposal, catches: rivalCatches };
    accepted.push(entry);
    this.#accepted.set(kind, accepted);
    this.#show(inquiry);
    if (!entry.fix.alsoNeeds) entry.catches ??= await this.#catchesOf(context, proposal);
  }

  #catchesOf({ experiments, line, goal }: FixContext, proposal: FixProposal): Promise<Catches> {
    // A line in a package is not the user's to get wrong, and another release has no such line.
    this.#mistakes ??= isInPackage(line.place.file) ? [] : mistakesIn(line, goal);
    const there = proposal.line ? experiments.with({ own: { ...experiments.own, line: proposal.line } }) : experiments;
    return catchesOf(there, proposal, this.#mistakes);
  }

  /** One that mends its line came nearer to being a fix, and is told first. */
  #turnDown({ title }: FixProposal, error: PlacedDiagnostic, where: "first" | "last"): void {
    // An error with no code is ours, not one that tsc would report.
    if (error.code === 0) return;
    const entry = { title, error: describeFault(error, error.file !== undefined) };
    if (where === "first") this.#turnedDown.unshift(entry);
    else this.#turnedDown.push(entry);
  }
}
