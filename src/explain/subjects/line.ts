// A line of a project, explained for whoever has to mend it.

import path from "node:path";
import type { Compiler } from "../../engine/compilers/installed.js";
import { unlessCompilerError } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { ProjectCheck } from "../../engine/workers/project-check.js";
import { LIFTED_STACK_KB, type Worker } from "../../engine/workers/worker.js";
import type { Cost } from "../../experiments/cost.js";
import { costOf } from "../../experiments/cost.js";
import { Effects } from "../../experiments/effect.js";
import { Lab } from "../../experiments/lab.js";
import type { Patch } from "../../experiments/line.js";
import { describeFault, type Line, openLine } from "../../experiments/line.js";
import { limitExperiments, openLab } from "../../experiments/open-lab.js";
import { editsIn } from "../../experiments/patch.js";
import { checkProject, errorOn } from "../../experiments/whole-project.js";
import { describeError } from "../../model/outcomes.js";
import type { Place } from "../../model/program.js";
import { nameOfLine } from "../../model/program.js";
import type { SyntaxOutline } from "../../source/tree.js";
import { Budget, Stopwatch } from "../../support/budget.js";
import { getOrCreate } from "../../support/collections.js";
import { isDeclarationFile, isInPackage, isLibraryFile, isScript } from "../../support/paths.js";
import { isAtLeast } from "../../support/versions.js";
import type { Cause, Diagnosis } from "../causes/cause.js";
import { culpritsOf, shownMark } from "../causes/cause.js";
import { causeOf } from "../causes/cause-of.js";
import { describeCost } from "../causes/cost.js";
import type { Measured, Status } from "../causes/evidence.js";
import { describeHang, describeNoAnswer } from "../causes/hang.js";
import { describeOrder } from "../causes/order.js";
import { describeNoTrigger, describeRelease, describeTrigger, whyOf } from "../causes/triggers.js";
import { keepsChecking } from "../fixes/fix.js";
import { FixSearch } from "../fixes/fixes.js";
import type { Repair, RepairOutcome } from "../fixes/rewrites/repair.js";
import { Repairer } from "../fixes/rewrites/repair.js";
import type { Inquiry } from "../inquiry.js";
import type { Trigger } from "../triggers/trigger.js";
import { findTrigger } from "../triggers/triggers.js";
import type { Footing } from "./footing.js";
import { firstFooting, howItShows, isHang, widerFooting } from "./footing.js";
import { gaugeLine, statusOf } from "./line-gauges.js";
import { ProbeProject } from "./probe-project.js";
import type { Subject } from "./subject.js";

/** The headline waits this long for the check of the whole project, once all else is known. */
const PROJECT_WAIT_SECONDS = 10;
const LARGE_PROJECT_SECONDS = 5;
const HOW_IT_SHOWS = {
  plainly: "",
  hidden: ", hidden by a comment",
  lost: ", which the framework's checker does not show",
  "only alone": " when it is checked alone",
  "not known": " in its own files",
};

export class LineSubject implements Subject {
  readonly session: Session;
  readonly compiler: Compiler;
  readonly #inquiry: Inquiry;
  readonly #place: Place;
  readonly #projectCheck = new Stopwatch();
  readonly #fixes = new FixSearch();
  #footing!: Footing;
  #effects!: Effects;
  #bench: ProbeProject | undefined;
  #copyWorker: Promise<Worker> | undefined;
  readonly #copies = new Map<Line, Promise<Line>>();
  /** The gauges of a line that compiles, which also give its cost. */
  #gaugedAsItIs: Promise<Measured> | undefined;
  /** Absent for a line that compiles and is cheap. */
  #lab: Lab | undefined;
  #cost: Cost | undefined;
  #advice: string | undefined;
  #context: Promise<string[]> | undefined;
  #repair: Promise<RepairOutcome> | undefined;

  constructor(inquiry: Inquiry, place: Place, compiler: Compiler) {
    this.session = inquiry.session;
    this.compiler = compiler;
    this.#inquiry = inquiry;
    this.#place = place;
  }

  /** How long the whole project takes to check, as far as that is known. */
  get projectSeconds(): number {
    return this.#projectCheck.seconds;
  }

  get bench(): ProbeProject {
    this.#bench ??= new ProbeProject(this.session, this.compiler, {
      folder: path.dirname(this.#place.file),
      tsconfig: this.#footing.line.job.tsconfig,
      builtin: false,
      imports: [],
    });
    return this.#bench;
  }

  async #onCopy(): Promise<Line> {
    const { session } = this;
    const { line } = this.#footing;
    this.#copyWorker ??= session.gaugedWorker(this.compiler, LIFTED_STACK_KB);
    const worker = await this.#copyWorker;
    return getOrCreate(this.#copies, line, () => line.on(session, worker));
  }

  async #findCost(gauged: Promise<Measured | undefined> | undefined): Promise<void> {
    const { session } = this;
    this.#inquiry.add({ headline: "no limit error in its own files" });
    const taken = (await gauged)?.taken;
    const counted = taken && { line: await this.#onCopy(), taken };
    this.#cost = await costOf(session, this.#footing, counted, this.#inquiry.options.budget);
    this.#lab = this.#cost.lab;
    if (this.#lab) limitExperiments(this.#lab.search, session, this.#lab.ceiling);
  }

  async stand(): Promise<Status> {
    const { session } = this;
    const { budget, onProgress, onNews } = this.#inquiry.options;
    onProgress(`Checking ${nameOfLine(this.#place)}`);
    const written = await openLine(session, this.#place, session.ownWorker(this.compiler));
    const check = (): Promise<ProjectCheck> => this.#projectCheck.time(checkProject(session, written));
    this.#footing = await firstFooting(this.#inquiry, written, check);
    this.#effects = new Effects(session, written, this.#footing.project);
    // The copy works while the wider checks do.
    const early = this.#footing.first.limit ? undefined : this.gauge({}, statusOf(undefined), true);
    early?.catch(() => {});
    if (early) this.#footing = await widerFooting(this.#inquiry, this.#footing);
    const footing = this.#footing;
    if (!footing.first.limit) {
      this.#gaugedAsItIs = early;
      await this.#findCost(early && unlessNoAnswer(early).catch(unlessCompilerError));
      return statusOf(undefined);
    }
    const { file, line, ...error } = footing.first.limit;
    this.#inquiry.add({ headline: describeError(error), error });
    onNews(`${written.name}: ${describeError(error)}`);
    this.#lab = await (footing.earlyLab ?? openLab(session, footing, budget));
    return statusOf(error);
  }

  /** The line passes alone, and it is the check of its files that hangs. */
  get #isHangElsewhere(): boolean {
    return isHang(this.#footing.first) && this.#footing.needs !== "nothing else";
  }

  async findTrigger(budget: Budget, gauged: Promise<Diagnosis>): Promise<Trigger | undefined> {
    if (!this.#lab || this.#isHangElsewhere) return undefined;
    const lab = this.#lab.with({ budget });
    const trigger = await findTrigger(lab, lab.ceiling && (await gauged).variance);
    this.#inquiry.add({ trigger: trigger ? describeTrigger(lab, trigger) : describeNoTrigger(lab) });
    if (trigger) this.#inquiry.options.onNews(`What sets it off: ${this.#inquiry.explanation.trigger?.text}`);
    return trigger;
  }

  async describe(diagnosis: Diagnosis, cause: Cause): Promise<void> {
    const inquiry = this.#inquiry;
    const { line, first } = this.#footing;
    const { trigger } = diagnosis;
    const isCircular = first.limit?.outcome === "circular" && trigger?.kind !== "cycle";
    const isOwn = ({ file }: { file: string }): boolean => !isInPackage(file) && !isLibraryFile(file);
    // Only the user's own types are theirs to look into.
    const marks = cause.marks.filter((mark) => isOwn(mark) && (isCircular || (mark.span && trigger?.kind === "size")));
    this.#advice = isCircular || cause.isAdviceForUser ? cause.advice : undefined;
    if (this.#cost) {
      const effect = trigger && (await inquiry.step("the project's count", () => this.#effects.of(trigger, true)));
      if (effect && inquiry.explanation.trigger) inquiry.explanation.trigger.saves = effect.saves;
      inquiry.add({
        why: [...describeCost(line, first, this.#cost, diagnosis, effect), ...(diagnosis.gaveUp ? cause.facts : [])],
      });
    } else if (!isHang(first)) inquiry.add({ why: whyOf(line, diagnosis, cause), marks: marks.map(shownMark) });
    else inquiry.add({ why: whyOf(line, diagnosis, { facts: describeNoAnswer(first), marks: [] }) });
  }

  async findFixes(diagnosis: Diagnosis, cause: Cause): Promise<void> {
    const inquiry = this.#inquiry;
    const { line, first } = this.#footing;
    const status = statusOf(first.limit, diagnosis);
    const isRewritable = first.limit
      ? cause.isRewritable
      : !status.isSettled && causeOf({ ...diagnosis, status }).isRewritable;
    const lab =
      this.#lab ??
      (isRewritable
        ? new Lab({ own: this.#footing, search: this.#footing, budget: inquiry.options.budget })
        : undefined);
    const rewrite = {
      isInPackage: culpritsOf(diagnosis).some(({ file }) => isInPackage(file)),
      find: () => this.#findRepair(diagnosis, status),
    };
    if (lab && !this.#isHangElsewhere) {
      const goal = first.limit ? "error" : this.#lab ? "cost" : "room";
      const { trigger, reading } = diagnosis;
      const isLarge = (): boolean => this.projectSeconds > LARGE_PROJECT_SECONDS;
      await this.#fixes.run({
        inquiry,
        goal,
        lab,
        line,
        first,
        trigger,
        reading,
        effects: this.#effects,
        isLarge,
        rewrite: isRewritable ? rewrite : undefined,
      });
    }
    const context = await inquiry.step("the rest of the project", () => {
      this.#context ??= this.#findContext(diagnosis.trigger !== undefined);
      return this.#context;
    });
    inquiry.add({ why: [...inquiry.explanation.why, ...(context ?? [])] });
    const upgraded = this.#fixes.upgradedPackage;
    if (upgraded && !diagnosis.trigger) inquiry.add({ trigger: describeRelease(upgraded, !first.limit) });
    await this.#fixes.refine(inquiry);
  }

  /** Completes the headline, and says what the rest of the project has to do with the verdict. */
  async #findContext(hasTrigger: boolean): Promise<string[]> {
    const inquiry = this.#inquiry;
    const footing = this.#footing;
    const { written, first, needs } = footing;
    if (isHang(first)) return hasTrigger ? [] : describeHang(this.session, footing.line, this.#isHangElsewhere);
    const project = await new Budget(PROJECT_WAIT_SECONDS).within(footing.project);
    if (!first.limit) {
      const error = project && errorOn(written, project);
      if (error?.code) inquiry.add({ headline: `${describeError(error)}, only in the whole project`, error });
      else if (project?.isDone) inquiry.add({ headline: "no limit error" });
      return [];
    }
    const { file = written.place.file, line = written.place.line } = first.limit;
    const where = errorOn(written, { diagnostics: first.diagnostics })
      ? ""
      : `, at ${nameOfLine({ file, line })}, which it uses`;
    const how = await howItShows(footing, project);
    inquiry.add({ headline: describeError(first.limit) + where + HOW_IT_SHOWS[how] });
    if (how === "only alone") return describeOrder(written, project);
    return needs === "earlier files"
      ? ["It compiles alone, and fails only after the files that are checked before it."]
      : [];
  }

  async #findRepair(diagnosis: Diagnosis, status: Status): Promise<Repair | undefined> {
    const { recursion } = diagnosis;
    this.#repair ??= new Repairer(this, status, recursion).run(diagnosis);
    const { repair } = await this.#repair;
    if (repair) this.#inquiry.rewritten = { bench: this.bench, recursion, repair };
    return repair;
  }

  /** The native compiler may refuse every change that the user's own accepts. */
  prepareSecondRound({ trigger }: Diagnosis): boolean {
    if (!this.#lab?.searchesElsewhere || trigger || this.#inquiry.explanation.fixes.some(keepsChecking)) return false;
    this.#lab = this.#lab.onOwnCompiler();
    return true;
  }

  conclude(): void {
    const { error, fixes, finished } = this.#inquiry.explanation;
    if (error && finished !== false && !fixes.some(keepsChecking)) this.#inquiry.add({ advice: this.#advice });
  }

  async gauge(patch: Patch, { error }: Status, isBrief: boolean): Promise<Measured> {
    if (this.#gaugedAsItIs && Object.keys(patch).length === 0) return this.#gaugedAsItIs;
    const { file = this.#place.file, line = this.#place.line } = this.#footing.first.limit ?? {};
    return gaugeLine(await this.#onCopy(), { file, line }, editsIn(patch), error, isBrief);
  }

  async outline(patch: Patch, lines: Place[]): Promise<SyntaxOutline> {
    // Older trees have other shapes than the rewrites know.
    if (!isAtLeast(this.compiler.version, "4.8")) return this.bench.outline(patch, lines);
    const copy = (await this.#onCopy()).asWritten();
    const places = lines.filter(({ file }) => isScript(file)).map(({ file, line }) => ({ file, line }));
    return copy.worker.ask("outline", copy.programWith(editsIn(patch)), places);
  }

  async measure(patch: Patch): Promise<Status> {
    const { limit, fault } = await this.#footing.line.verdict(editsIn(patch));
    const measured = limit ? {} : await this.gauge(patch, statusOf(undefined), true);
    return { ...statusOf(limit, measured), fault: fault && `it gives ${describeFault(fault)}` };
  }

  async faultIn(patch: Patch, files: string[]): Promise<string | undefined> {
    const line = this.#footing.written
      .with({ files })
      .under({ options: files.some(isDeclarationFile) ? { skipLibCheck: false } : {} });
    await line.firstVerdict();
    const { fault, elsewhere = fault } = await line.verdict(editsIn(patch));
    return elsewhere && `it gives ${describeFault(elsewhere)}`;
  }
}
