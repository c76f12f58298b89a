// A line of a project, explained for whoever has to mend it.

import type { Checker } from "../../check/checker.js";
import type { CheckResult } from "../../check/result.js";
import { emptyResult } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import { experimentsOnError } from "../../experiments/choose-compiler.js";
import type { Cost } from "../../experiments/cost.js";
import { costOf } from "../../experiments/cost.js";
import { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import { openNamedLine } from "../../experiments/line.js";
import type { LineResult } from "../../experiments/line-result.js";
import { isHang } from "../../experiments/line-result.js";
import { ProjectEffects } from "../../experiments/project-effects.js";
import type { Compiler } from "../../model/compiler.js";
import { describeError } from "../../model/outcomes.js";
import type { Place } from "../../model/program.js";
import type { Budget } from "../../support/budget.js";
import { unlessOutOfTime } from "../../support/budget.js";
import { unlessCompilerError } from "../../support/errors.js";
import { isInPackage, isLibraryFile } from "../../support/paths.js";
import { plural } from "../../support/text.js";
import type { Cause, Diagnosis } from "../causes/cause.js";
import { culpritsOf, shownMark } from "../causes/cause.js";
import { causeOf } from "../causes/cause-of.js";
import { describeCost, isJudgedByTime, isSaving, ONLY_MOVES_COST } from "../causes/cost.js";
import type { Gaugeable, Measured, Status } from "../causes/evidence.js";
import { describeNoAnswer } from "../causes/hang.js";
import { describeNoTrigger, describeTrigger, whyOf } from "../causes/triggers.js";
import type { FixContext } from "../fixes/fix.js";
import { keepsChecking } from "../fixes/fix.js";
import { FixSearch } from "../fixes/fixes.js";
import type { Repair, RepairOutcome } from "../fixes/rewrites/repair.js";
import { Repairer } from "../fixes/rewrites/repair.js";
import type { Inquiry } from "../inquiry.js";
import type { Trigger } from "../triggers/trigger.js";
import type { Hints, TriggerSearch } from "../triggers/triggers.js";
import { findTrigger, findTriggerInProject } from "../triggers/triggers.js";
import { whoseCost } from "../whose-cost.js";
import { describeContext, hangsElsewhere } from "./line-context.js";
import { statusOf } from "./line-gauges.js";
import type { EarlySearch, Reproduction } from "./reproduction.js";
import { findHangTrigger, reproduceAlone, reproduceWider, searchEarly } from "./reproduction.js";
import { RewritableLine } from "./rewritable-line.js";
import type { Subject } from "./subject.js";

/** Where a package makes the cost, the first search of the user's code leaves half of its time for that package's releases. */
const SHARE_BESIDE_UPGRADE = 0.5;
/** For a quicker line the whole search takes seconds, and to try some fixes ahead of it would only add to them. */
const SLOW_LINE_MS = 1000;
/** About how long a check takes that is stopped once it cannot be a cure. */
const STOPPED_CHECK_SECONDS = 4;

/** What the first checks of a line establish. */
interface FirstLook {
  reproduction: Reproduction;
  rewritable: RewritableLine;
  effects: ProjectEffects;
  /** Absent for a line that compiles and is cheap. */
  experiments?: Experiments;
  /** Only of a line that compiles. */
  cost?: Cost;
  early?: EarlySearch;
}

const hintsIn = ({ variance, reading }: Partial<Measured> = {}): Hints => ({
  variance,
  busyProperties: reading?.busiestProperties,
});

export class LineSubject implements Subject {
  readonly #inquiry: Inquiry;
  readonly #checker: Checker;
  readonly #open: () => Promise<Line>;
  readonly #fixes = new FixSearch();
  #look!: FirstLook;
  #advice: string | undefined;
  /** Work that a second round must not repeat. */
  readonly #once: { context?: Promise<string[]>; repair?: Promise<RepairOutcome> } = {};

  constructor(inquiry: Inquiry, checker: Checker, place: Place, compiler: Compiler) {
    this.#inquiry = inquiry;
    this.#checker = checker;
    this.#open = () => openNamedLine(inquiry.session, checker, place, compiler);
  }

  get gaugeable(): Gaugeable {
    return this.#look.rewritable;
  }

  #checkProject({ written, first }: Reproduction): Promise<CheckResult> {
    const state: ProjectState = { ...written.state, method: "like-tsc" };
    // The whole project would hang too.
    if (isHang(first)) return Promise.resolve({ ...emptyResult(state), ending: first.ending });
    const { signal } = this.#inquiry.options.budget;
    const check = this.#checker.check(state, { again: "new-process", signal });
    check.catch(() => {});
    return check;
  }

  async stand(): Promise<Status> {
    const inquiry = this.#inquiry;
    const { budget, onProgress } = inquiry.options;
    onProgress(`Checking ${inquiry.explanation.subject}`);
    const written = await this.#open();
    const started = budget.secondsSpent;
    const alone = await reproduceAlone(inquiry, this.#checker, written);
    const secondsAlone = budget.secondsSpent - started;

    const asItStands = this.#checkProject(alone);
    const status = await (alone.first.limit
      ? this.#lookAtError(alone, asItStands)
      : this.#lookWider(alone, asItStands));
    this.#sayHowLong(secondsAlone);
    return status;
  }

  /** A line that compiles alone may fail among other files. Its cost is measured meanwhile, in case it does not. */
  async #lookWider(alone: Reproduction, asItStands: Promise<CheckResult>): Promise<Status> {
    const inquiry = this.#inquiry;
    const { session } = inquiry;
    const { budget } = inquiry.options;
    const rewritable = new RewritableLine(session, alone, budget);
    const measuring = unlessNoAnswer(rewritable.gauge({}, statusOf(undefined), true)).catch(unlessCompilerError);
    const findingCost = measuring.then((measured) =>
      costOf(alone, measured?.taken, session.limits.timeoutSeconds, budget),
    );
    const early = searchEarly(
      inquiry,
      findingCost.then(({ experiments }) => experiments),
      async (experiments) => findTrigger(experiments, hintsIn(await measuring)),
    );

    const reproduction = await reproduceWider(inquiry, alone, asItStands);
    if (reproduction.first.limit) {
      early.end();
      return this.#lookAtError(reproduction, asItStands);
    }

    inquiry.add({ headline: "no limit error in its own files" });
    const cost = await findingCost;
    const isTimed = cost.experiments !== undefined && isJudgedByTime(cost.experiments);
    const effects = new ProjectEffects(this.#checker, alone.written, asItStands, { budget, isTimed });
    this.#look = { reproduction, rewritable, effects, cost, early, experiments: cost.experiments };
    return statusOf(undefined);
  }

  async #lookAtError(reproduction: Reproduction, asItStands: Promise<CheckResult>): Promise<Status> {
    const inquiry = this.#inquiry;
    const { session } = inquiry;
    const { budget, onNews } = inquiry.options;
    const { written, first, early } = reproduction;
    const { file, line, ...error } = first.limit as NonNullable<LineResult["limit"]>;
    inquiry.add({ headline: describeError(error), error });
    onNews(`${written.name}: ${describeError(error)}`);

    const experiments =
      (await early?.experiments) ?? (await experimentsOnError(reproduction, session.limits.timeoutSeconds, budget));
    const effects = new ProjectEffects(this.#checker, written, asItStands, { budget });
    const rewritable = new RewritableLine(session, reproduction, budget);
    this.#look = { reproduction, rewritable, effects, experiments, early };
    return statusOf(error);
  }

  #sayHowLong(secondsAlone: number): void {
    const { budget, onNews } = this.#inquiry.options;
    const { experiments } = this.#look;
    if (!experiments || !Number.isFinite(budget.checksLeft)) return;
    const isCutShort = experiments.stopsEarly || isHang(experiments.first);
    const seconds = isCutShort ? Math.min(secondsAlone, STOPPED_CHECK_SECONDS) : secondsAlone;
    const minutes = Math.ceil((budget.checksLeft * seconds) / 60);
    const checks = `The search takes up to ${budget.checksLeft} checks of the line, and most need far fewer.`;
    onNews(`${checks} All could take ${plural(minutes, "minute")}. Ctrl-C prints what is known by then.`);
  }

  /** A fix that takes one check should not wait for a search that takes many slow ones. */
  async findQuickFixes(gauged: Promise<Diagnosis>): Promise<void> {
    const inquiry = this.#inquiry;
    const { first } = this.#look.reproduction;
    if (!first.limit || (first.milliseconds < SLOW_LINE_MS && !isHang(first))) return;
    const diagnosis = await inquiry.step("the gauges", () => gauged);
    const context = diagnosis && this.#fixContext(diagnosis, causeOf(diagnosis));
    if (!context) return;
    await this.#fixes.runQuick(context);
    const fix = inquiry.explanation.fixes.find(keepsChecking);
    if (fix) inquiry.options.onNews(`One fix: ${fix.title}. Now looking for the cause, and for a better fix.`);
  }

  async #searchTrigger(experiments: Experiments, gauged: Promise<Diagnosis>): Promise<TriggerSearch> {
    const { reproduction, effects, early } = this.#look;
    this.#look.early = undefined;
    // If that was out of time, the search goes on from where it was, since the results of experiments are kept.
    const found = await early?.trigger.catch(unlessOutOfTime);
    if (found) return { trigger: found };
    if (experiments.ceiling) return { trigger: await findTrigger(experiments, hintsIn(await gauged)) };
    // The errors of a project whose check does not end are not known, so none can be seen to move.
    if (isHang(reproduction.first)) return { trigger: await findHangTrigger(experiments) };
    return findTriggerInProject(experiments, reproduction.written, effects);
  }

  async findTrigger(budget: Budget, gauged: Promise<Diagnosis>): Promise<Trigger | undefined> {
    const inquiry = this.#inquiry;
    const { cost, early } = this.#look;
    const leavesTimeToFetch = cost && early && whoseCost((await gauged).reading) === "package";
    const share = leavesTimeToFetch ? budget.part(SHARE_BESIDE_UPGRADE) : budget;
    share.signal.addEventListener("abort", () => early?.end());
    const experiments = this.#look.experiments?.with({ budget: share });
    if (!experiments || hangsElsewhere(this.#look.reproduction)) return undefined;
    const { trigger, moved } = await this.#searchTrigger(experiments, gauged);
    inquiry.add({ trigger: trigger ? describeTrigger(experiments, trigger) : describeNoTrigger(experiments, moved) });
    if (trigger) inquiry.options.onNews(`What sets it off: ${inquiry.explanation.trigger?.text}`);
    return trigger;
  }

  async describe(diagnosis: Diagnosis, cause: Cause): Promise<void> {
    const inquiry = this.#inquiry;
    const { reproduction, cost, effects } = this.#look;
    const { line, first } = reproduction;
    const { trigger } = diagnosis;
    const isCircular = first.limit?.outcome === "circular" && trigger?.kind !== "cycle";
    this.#advice = isCircular || cause.isAdviceForUser ? cause.advice : undefined;

    if (cost) {
      // The count of the whole project is taken while the fixes are sought.
      if (trigger) effects.of(trigger, true).catch(() => {});
      inquiry.add({ why: describeCost(line, first, cost, diagnosis, cause) });
    } else if (isHang(first)) {
      inquiry.add({ why: whyOf(line, diagnosis, { facts: describeNoAnswer(first), marks: [] }) });
    } else {
      // Only the user's own types are theirs to look into.
      const ownMarks = cause.marks.filter(({ file }) => !isInPackage(file) && !isLibraryFile(file));
      const marks = ownMarks.filter(({ span }) => isCircular || (span && trigger?.kind === "size"));
      inquiry.add({ why: whyOf(line, diagnosis, cause), marks: marks.map(shownMark) });
    }
  }

  /** `undefined` where there is nothing to mend. */
  #fixContext(diagnosis: Diagnosis, cause: Cause): FixContext | undefined {
    const inquiry = this.#inquiry;
    const { reproduction, effects, experiments } = this.#look;
    const { line, first } = reproduction;
    const status = statusOf(first.limit, diagnosis);
    const isNearLimit = !first.limit && !status.isSettled;
    const isRewritable = isNearLimit
      ? causeOf({ ...diagnosis, status }).isRewritable
      : first.limit && cause.isRewritable;
    if (hangsElsewhere(reproduction) || !(experiments || isRewritable)) return undefined;

    const rewrite = {
      isInPackage: culpritsOf(diagnosis).some(({ file }) => isInPackage(file)),
      find: () => this.#findRepair(diagnosis, status),
    };
    return {
      inquiry,
      goal: first.limit ? "error" : experiments ? "cost" : "room",
      experiments:
        experiments ?? new Experiments({ own: reproduction, search: reproduction, budget: inquiry.options.budget }),
      line,
      first,
      trigger: diagnosis.trigger,
      reading: diagnosis.reading,
      effects,
      rewrite: isRewritable ? rewrite : undefined,
    };
  }

  async findFixes(diagnosis: Diagnosis, cause: Cause): Promise<void> {
    const inquiry = this.#inquiry;
    const { reproduction, effects } = this.#look;
    const context = this.#fixContext(diagnosis, cause);
    if (context) await this.#fixes.run(context);

    await this.#addSaving(diagnosis);

    const hasTrigger = diagnosis.trigger !== undefined;
    const sentences = await inquiry.step("the rest of the project", () => {
      this.#once.context ??= describeContext(inquiry, reproduction, effects.asItStands, hasTrigger);
      return this.#once.context;
    });
    inquiry.add({ why: [...inquiry.explanation.why, ...(sentences ?? [])] });
  }

  /** What the project saves without the trigger of a cost. */
  async #addSaving({ trigger }: Diagnosis): Promise<void> {
    const inquiry = this.#inquiry;
    const { cost, effects } = this.#look;
    if (!cost?.experiments || !trigger) return;
    const effect = await inquiry.step("the project's count", () => effects.of(trigger, true));
    if (!effect || !inquiry.explanation.trigger) return;
    inquiry.explanation.trigger.saves = effect.saves;
    if (!isSaving(effect, cost.experiments)) inquiry.add({ why: [...inquiry.explanation.why, ONLY_MOVES_COST] });
  }

  async #findRepair(diagnosis: Diagnosis, status: Status): Promise<Repair | undefined> {
    const { rewritable } = this.#look;
    const { recursion } = diagnosis;
    this.#once.repair ??= new Repairer(rewritable, status, recursion).run(diagnosis);
    const { repair } = await this.#once.repair;
    if (repair) this.#inquiry.rewritten = { probeProject: rewritable.probeProject, recursion, repair };
    return repair;
  }

  /** The native compiler may refuse every change that the user's own accepts. */
  prepareSecondRound({ trigger }: Diagnosis): boolean {
    const { experiments } = this.#look;
    const hasAnswer = trigger !== undefined || this.#inquiry.explanation.fixes.some(keepsChecking);
    if (!experiments?.searchesElsewhere || hasAnswer) return false;
    this.#look.experiments = experiments.onOwnCompiler();
    return true;
  }

  conclude(): void {
    const { error, fixes, finished } = this.#inquiry.explanation;
    // Above a fix, general advice might tell the user to try that very change.
    const hasFix = fixes.some(({ kind }) => kind !== "assertion");
    if (error && finished !== false && !hasFix) this.#inquiry.add({ advice: this.#advice });
  }
}
