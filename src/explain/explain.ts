// Explains a line of a project, for whoever has to mend it.

import type { Compiler } from "../compilers/installed.js";
import type { Verdict } from "../experiments/line.js";
import { describeFault, describeUnresolved, type Line, openLine } from "../experiments/line.js";
import { checkProject, errorOn, failingInProject } from "../experiments/whole-project.js";
import type { LineError } from "../model/audit.js";
import { LIMITS, limitIn } from "../model/limits.js";
import { describeError } from "../model/outcomes.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { Session } from "../project/session.js";
import { Budget } from "../support/budget.js";
import { UserError } from "../support/errors.js";
import { isInPackage, isLibraryFile } from "../support/paths.js";
import { formatSeconds, plural } from "../support/text.js";
import { unlessSilent } from "../workers/process.js";
import { ProjectCheck } from "../workers/project-check.js";
import type { Worker } from "../workers/worker.js";
import type { Cause, Findings } from "./causes/cause.js";
import { culpritsOf } from "./causes/cause.js";
import { causeOf } from "./causes/cause-of.js";
import { gather, NO_SOURCE, recursionIn } from "./causes/gather.js";
import { describeHang } from "./causes/hang.js";
import { describeNoTrigger, whyOf } from "./causes/limits.js";
import { describeOrder } from "./causes/order.js";
import { Recursion } from "./causes/recursion.js";
import { shownMark } from "./describe.js";
import type { Situation } from "./fixes/fix.js";
import { findFixes } from "./fixes/fixes.js";
import type { Repair } from "./fixes/rewrites/repair.js";
import { Repairer } from "./fixes/rewrites/repair.js";
import type { InquiryOptions } from "./inquiry.js";
import { Inquiry } from "./inquiry.js";
import { benchFor, LineSubject, standingOf } from "./subjects/line.js";
import type { Workbench } from "./subjects/workbench.js";
import type { Trigger } from "./triggers/trigger.js";
import { describeTrigger, TriggerSearch } from "./triggers/trigger.js";
import type { TwoCopies } from "./triggers/two-copies.js";
import { describeCopies, findTwoCopies } from "./triggers/two-copies.js";

/** What has not answered within this share of the budget is taken to hang. */
const HANG_SHARE = 0.7;
const LEAST_EXPERIMENT_SECONDS = 4;
/** A line that takes longer has its experiments started beside it. Those that compile are most often quick. */
const SLOW_SECONDS = 2.5;
/** The first answer waits this long for the check of the whole project. */
const PROJECT_WAIT_SECONDS = 2.5;

const NO_ANSWER: Verdict = {
  limit: { outcome: "timeout", code: null, message: "" },
  diagnostics: [],
  instantiations: null,
  milliseconds: 0,
};

/** What experiments showed. */
interface Shown {
  twoCopies?: TwoCopies;
  trigger?: Trigger;
  experiments: number;
}

/** A mapped type that meets itself is led there by its input. Every other circle is written out, and the gauges name it. */
const CIRCLE_IN_MAPPED_TYPE = 2615;

const isWrittenCircle = ({ limit }: Verdict): boolean =>
  limit?.outcome === "circular" && limit.code !== CIRCLE_IN_MAPPED_TYPE;

async function experimentOn(line: Line, first: Verdict, budget: Budget): Promise<Shown> {
  const twoCopies = await unlessSilent(findTwoCopies(line));
  if (twoCopies || isWrittenCircle(first)) return { twoCopies, experiments: 0 };
  const search = new TriggerSearch(line, first, budget);
  return { trigger: await search.run(), experiments: search.experiments };
}

class LineInquiry {
  readonly #inquiry: Inquiry;
  readonly #bench: Workbench;
  #project!: Promise<ProjectCheck>;
  #line: Line;
  /** The experiments that were begun while the first verdict was awaited. */
  #early: { worker: Worker; shown: Promise<Shown | undefined> } | undefined;

  constructor(inquiry: Inquiry, line: Line) {
    [this.#inquiry, this.#line] = [inquiry, line];
    this.#bench = benchFor(inquiry.session, line);
  }

  async #firstVerdict(): Promise<Verdict> {
    const [{ session, options }, line] = [this.#inquiry, this.#line];
    const { timeoutSeconds } = session.limits;
    options.onProgress(`Checking ${line.name}`);
    line.worker.limitTime(Math.min(timeoutSeconds, Math.max(1, Math.round(options.budget.secondsLeft * HANG_SHARE))));
    const awaited = line.firstVerdict();
    if (!(await new Budget(SLOW_SECONDS).within(awaited)) && session.jobs > 1) {
      const worker = session.ownWorker(line.worker.compiler, undefined, {
        timeoutSeconds: Math.min(timeoutSeconds, LEAST_EXPERIMENT_SECONDS),
      });
      this.#early = {
        worker,
        shown: experimentOn(line.with({ worker }), NO_ANSWER, options.budget).catch(() => undefined),
      };
    }
    const first = await awaited;
    const seconds = first.limit?.code === null ? 0 : Math.round(first.milliseconds / 500);
    line.worker.limitTime(Math.min(timeoutSeconds, Math.max(LEAST_EXPERIMENT_SECONDS, seconds)));
    if (!first.limit) await this.#early?.worker.close();
    return first;
  }

  /** A hang, or a project that has no other files, needs no second check. */
  async #checkProject({ limit, diagnostics }: Verdict): Promise<ProjectCheck> {
    const line = this.#line;
    if (limit?.code === null) return Object.assign(new ProjectCheck(), { stop: limit });
    const isAll = line.files.length === 1 && line.job.program.rootFiles.length === 1 && !line.hasHidingComment;
    return isAll
      ? Object.assign(new ProjectCheck(), { diagnostics, isDone: true })
      : checkProject(this.#inquiry.session, line);
  }

  async run(): Promise<void> {
    const [inquiry, written] = [this.#inquiry, this.#line];
    let first = await this.#firstVerdict();
    if (first.syntaxError)
      throw new UserError(`${written.name}: there is a syntax error: ${describeFault(first.syntaxError)}.`);
    this.#project = this.#checkProject(first);
    this.#project.catch(() => {});
    if (first.limit?.code === null) return this.#explainHang(first);

    const isAlone = !first.limit && written.withoutOthers().length > 0;
    const alone = isAlone ? written.alone() : undefined;
    const cold = await alone?.firstVerdict();
    if (alone && cold?.limit) [this.#line, first] = [alone, cold];
    const project = await new Budget(PROJECT_WAIT_SECONDS).within(this.#project);
    const later = !first.limit && project ? await failingInProject(written, project) : undefined;
    if (later) [this.#line, first] = [later.line, later.verdict];
    if (!first.limit) return this.#explainPass(first, cold ?? first, project);

    const { file = written.place.file, line = written.place.line, ...error } = first.limit;
    const isHidden = written.hasHidingComment && !(await written.verdictAsWritten()).limit && !cold?.limit;
    const isShown = project?.diagnostics.some((each) => each.file === file && each.line === line && limitIn(each));
    const isLucky =
      !isHidden &&
      (Boolean(cold?.limit) || (project?.isDone === true && !isShown && project.syntaxErrors.length === 0));
    const where =
      file === written.place.file && errorOn(written, { diagnostics: first.diagnostics })
        ? ""
        : `, at ${nameOfLine({ file, line })}, which it uses`;
    const how = isHidden
      ? ", hidden by a comment"
      : isLucky
        ? " when it is checked alone"
        : !project && !later
          ? " in its own files"
          : "";
    inquiry.add({ headline: describeError(error) + where + how, error });
    const order = isLucky
      ? await inquiry.step("the order of checking", () => describeOrder(written, Boolean(cold?.limit), project), 0.3)
      : [];
    const warmth = later ? ["It compiles alone, and fails only after the files that are checked before it."] : [];
    await this.#explainError(first, [...(order ?? []), ...warmth]);
  }

  async #experiment(first: Verdict): Promise<Shown | undefined> {
    const work = async (budget: Budget): Promise<Shown> => {
      const early = await this.#early?.shown;
      await this.#early?.worker.close();
      // The line is then slow only where it fails, so a change that is slow to check has not mended it.
      if (early?.trigger)
        this.#line.worker.limitTime(Math.min(this.#inquiry.session.limits.timeoutSeconds, LEAST_EXPERIMENT_SECONDS));
      const isFinal = early?.trigger || early?.twoCopies || first.limit?.code === null;
      return early && isFinal ? early : experimentOn(this.#line, first, new Budget(budget.secondsLeft + 0.1));
    };
    return this.#inquiry.step("what sets it off", work, 0.6);
  }

  async #explainHang(first: Verdict): Promise<void> {
    const [inquiry, line] = [this.#inquiry, this.#line];
    const error = first.limit as LineError;
    inquiry.add({ headline: describeError(error), error });
    const alone = line.alone();
    const isElsewhere = line.withoutOthers().length > 0 && (await alone.firstVerdict()).limit?.code !== null;
    const why = await inquiry.step(
      "where it is stuck",
      () => describeHang(this.#bench, line, error, isElsewhere),
      0.75,
    );
    const { trigger, twoCopies } = (isElsewhere ? undefined : await this.#experiment(first)) ?? {};
    inquiry.add({
      trigger: twoCopies ? describeCopies(twoCopies).trigger : trigger && describeTrigger(line, trigger),
      why: why ?? [error.message],
    });

    if (!isElsewhere) await findFixes({ inquiry, line, first, trigger, twoCopies }, this.#project);
  }

  async #findings(first: Verdict): Promise<Findings & { subject: LineSubject }> {
    const subject = new LineSubject(this.#bench, this.#line, first);
    const evidence = await gather(this.#bench, subject, standingOf(first.limit));
    const standing = standingOf(first.limit, evidence);
    const recursion = standing.isSettled
      ? new Recursion(NO_SOURCE, undefined)
      : await recursionIn(this.#bench, evidence);
    return { ...evidence, standing, recursion, subject };
  }

  #rewriteFor(findings: Findings & { subject: LineSubject }, cause: Cause): Situation["rewrite"] {
    const { subject, standing, recursion } = findings;
    const [inquiry, bench] = [this.#inquiry, this.#bench];
    const find = async (): Promise<Repair | undefined> => {
      const { repair } = await new Repairer(bench, subject, standing, recursion).run(findings);
      if (repair) inquiry.rewritten = { bench, recursion, repair };
      return repair;
    };
    return cause.isRewritable
      ? { isInPackage: culpritsOf(findings).some(({ file }) => isInPackage(file)), find }
      : undefined;
  }

  async #explainError(first: Verdict, order: string[]): Promise<void> {
    const [inquiry, line] = [this.#inquiry, this.#line];
    const gauged = this.#findings(first);
    gauged.catch(() => {});
    const isCircular = isWrittenCircle(first);
    const searched = await this.#experiment(first);
    const { trigger, twoCopies } = searched ?? {};
    if (twoCopies) {
      void this.#bench.gaugedWorker().then(
        (worker) => worker.close(),
        () => {},
      );
      inquiry.add(describeCopies(twoCopies));
      return findFixes({ inquiry, line, first, twoCopies }, this.#project);
    }
    if (trigger) inquiry.add({ trigger: describeTrigger(line, trigger) });
    const findings = await inquiry.step("the gauges", () => gauged, 0.4);
    if (searched && !trigger && !isCircular)
      inquiry.add({ trigger: { text: describeNoTrigger({ line, reading: findings?.reading }, searched.experiments) } });

    const cause = findings && causeOf(findings);
    // Only the user's own types are theirs to look into.
    const marks =
      cause?.marks.filter(
        ({ file, span }) =>
          !isInPackage(file) && !isLibraryFile(file) && (isCircular || (span && trigger?.kind === "size")),
      ) ?? [];
    inquiry.add({
      why: [...order, ...(findings && cause ? whyOf({ ...findings, line, trigger }, cause) : [])],
      marks: marks.map(shownMark),
    });
    await findFixes(
      { inquiry, line, first, trigger, rewrite: findings && cause && this.#rewriteFor(findings, cause) },
      this.#project,
    );
    if (inquiry.explanation.fixes.length > 0) return;
    const gauge = findings?.reading?.isHit ? findings.reading.gauge : undefined;
    const isForUser =
      isCircular ||
      (findings?.circle && !findings.circle.stack.some(({ file }) => isInPackage(file))) ||
      first.limit?.code === LIMITS.declarationSize.codes[0] ||
      (gauge && ["relations", "flowDepth", "subtypeChecks", "comparison"].includes(gauge));
    inquiry.add({ advice: isForUser ? cause?.advice : undefined });
    inquiry.explanation.notes.push(
      `No fix that was tried is accepted by the compiler. \`repro ${line.name} --minimize --out repro\` makes a small example for a bug report.`,
    );
  }

  async #explainPass(first: Verdict, alone: Verdict, project: ProjectCheck | undefined): Promise<void> {
    const [inquiry, line] = [this.#inquiry, this.#line];
    inquiry.add({ headline: `no limit error${project ? "" : " in its own files"}` });
    const findings = await inquiry.step("the gauges", () => this.#findings(first), 0.5);
    const ordinary = line.errorInStatement(first.diagnostics);
    const count =
      findings?.instantiations === undefined ? "" : ` and ${plural(findings.instantiations, "instantiation")}`;
    const cause = findings && (findings.gaveUp || !findings.standing.isSettled) ? causeOf(findings) : undefined;
    inquiry.add({
      why: [
        ...line.code.unresolved
          .slice(0, 1)
          .map(describeUnresolved)
          .map((text) => `But ${text}`),
        ...(ordinary && !line.hasHidingComment ? [`It has an ordinary error, ${describeFault(ordinary, false)}.`] : []),
        `Alone, it takes ${alone.milliseconds < 10 ? "under 0.01 s" : formatSeconds(alone.milliseconds)}${count} to check.`,
        ...(findings?.reading ? [`It comes nearest to a limit with ${findings.standing.text}.`] : []),
        ...(findings?.gaveUp ? (cause?.facts ?? []) : []),
      ],
      marks: cause?.marks.filter(({ file, span }) => span && !isInPackage(file)).map(shownMark) ?? [],
    });
    const rewrite = findings && cause && this.#rewriteFor(findings, cause);
    if (rewrite && !rewrite.isInPackage) await findFixes({ inquiry, line, first, rewrite }, this.#project, ["rewrite"]);
  }
}

export async function explainLine(
  session: Session,
  place: Place,
  compiler: Compiler,
  options: InquiryOptions,
): Promise<Inquiry> {
  const inquiry = new Inquiry(session, nameOfLine(place), compiler, options);
  const line = await inquiry.step("the line's own code", () => openLine(session, place, session.ownWorker(compiler)));
  if (line) await options.budget.within(new LineInquiry(inquiry, line).run());
  const { headline, outOfTime } = inquiry.explanation;
  if (options.budget.isSpent && outOfTime.length === 0) outOfTime.push("the rest");
  if (!headline) inquiry.add({ headline: "not known" });
  return inquiry;
}
