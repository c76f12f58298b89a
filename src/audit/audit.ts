import path from "node:path";
import { type Compiler, CompilerError } from "../compilers/installed.js";
import { gaugingCompiler } from "../gauges/stand-in.js";
import { type AuditLine, type AuditReport, causeKey } from "../model/audit.js";
import type { Gauges } from "../model/gauges.js";
import { limitIn } from "../model/limits.js";
import type { Tsconfig } from "../project/read-config.js";
import type { Session } from "../project/session.js";
import { uniqueBy } from "../support/collections.js";
import { displayPath, isLibraryFile, portablePath } from "../support/paths.js";
import { plural } from "../support/text.js";
import { ProjectCheck, type ProjectJob } from "../workers/project-check.js";
import { LIFTED_STACK_KB, PLAIN_STACK_KB, type Worker } from "../workers/worker.js";
import { rankLines } from "./findings.js";
import { circleOf, needsOf } from "./lift.js";
import { differs, errorLines, joinReadings } from "./lines.js";
import { jobFor, LOWEST_SHARE, projectsOf } from "./project-job.js";

export interface AuditRequest {
  tsconfig: string;
  compiler: Compiler;
  /** Without, only the errors are found. */
  gauges: boolean;
  floor?: number;
  /** Of the tsconfig's projects, those to check. */
  choose?(projects: Tsconfig[]): Tsconfig[];
  onProgress?(text: string): void;
}

/** Each takes a new checker, so only so many lines have their limits lifted, one of each cause first. */
const MOST_LIFTED = 40;
const LIFT_SECONDS = 30;

/** One compiler's pass over a tsconfig and its references. */
class Audit {
  readonly #session: Session;
  readonly #request: AuditRequest;
  readonly #worker: Worker;
  readonly #lines: AuditLine[] = [];
  readonly #failing: { line: AuditLine; job: ProjectJob }[] = [];
  readonly #report: Pick<AuditReport, "projects" | "checkedFiles" | "ordinaryErrors" | "incomplete"> = {
    projects: [],
    checkedFiles: 0,
    ordinaryErrors: 0,
  };
  #copyWorker: Worker | undefined;
  #gaugedWith: string | null = null;
  #limits: Gauges = {};

  constructor(session: Session, request: AuditRequest) {
    this.#session = session;
    this.#request = request;
    this.#worker = session.ownWorker(request.compiler, PLAIN_STACK_KB);
  }

  async run(): Promise<AuditReport> {
    const session = this.#session;
    const { tsconfig, compiler, choose = (all) => all } = this.#request;
    try {
      this.#worker.warmUp();
      await this.#startCopy();
      const projects = choose(await projectsOf(session, tsconfig, this.#worker));
      for (const config of projects) await this.#check(config);
      await Promise.all([this.#worker.close(), this.#copyWorker?.close()]);
      await this.#lift();
    } catch (error) {
      if (!session.isAborted) throw error;
      this.#giveUp("The audit was interrupted, so this is not all of it.");
    }
    const lines = rankLines(this.#lines.map((line) => this.#withPortablePaths(line)));
    const identity = {
      formatVersion: 1,
      compiler: compiler.version,
      gaugedWith: this.#gaugedWith,
      limits: this.#limits,
    } as const;
    return { ...identity, ...this.#report, lines, omitted: 0, warnings: [] };
  }

  #giveUp(reason: string): void {
    this.#session.warnings.add(reason);
    this.#report.incomplete = true;
  }

  async #startCopy(): Promise<void> {
    const session = this.#session;
    if (!this.#request.gauges) return;
    try {
      this.#copyWorker = session.ownWorker(
        await gaugingCompiler(this.#request.compiler, session.compilers, session.cwd),
        PLAIN_STACK_KB,
      );
      if (session.jobs > 1) this.#copyWorker.warmUp();
    } catch (error) {
      if (!(error instanceof CompilerError)) throw error;
      session.warnings.add(`There are no gauges, only errors. ${error.message}`);
    }
  }

  async #runCopy(config: Tsconfig, copy: ProjectCheck, onFile: ProjectJob["onFile"]): Promise<ProjectJob | undefined> {
    const worker = this.#copyWorker;
    if (!worker) return undefined;
    try {
      const job = await jobFor(this.#session, config, worker, this.#request.floor ?? LOWEST_SHARE);
      await copy.run(worker, { ...job, onFile });
      return job;
    } catch (error) {
      if (!(error instanceof CompilerError)) throw error;
      const cause = error.message.replace(/^.*crashed: (?:Error: )?/, "");
      this.#session.warnings.add(
        `There are no gauges, only errors: TypeScript ${worker.compiler.version} cannot be gauged, as ${cause}.`,
      );
      this.#copyWorker = undefined;
      return undefined;
    }
  }

  async #check(config: Tsconfig): Promise<void> {
    const session = this.#session;
    const [original, copy] = [new ProjectCheck(), new ProjectCheck()];
    const onFile = (file: string, done: number, total: number): void =>
      this.#request.onProgress?.(`[${done}/${total}] ${displayPath(file)}`);
    const runOriginal = async (): Promise<unknown> =>
      original.run(this.#worker, {
        ...(await jobFor(session, config, this.#worker)),
        onFile: this.#copyWorker && session.jobs > 1 ? undefined : onFile,
      });
    let copyJob: ProjectJob | undefined;
    const runCopy = async (): Promise<void> => {
      copyJob = await this.#runCopy(config, copy, onFile);
    };
    this.#request.onProgress?.(`Reading ${displayPath(config.file)}`);
    try {
      if (session.jobs > 1) await Promise.all([runOriginal(), runCopy()]);
      else
        await runOriginal()
          .then(() => this.#worker.rest())
          .then(runCopy);
    } finally {
      this.#collect(config.file, original, copy, copyJob);
    }
  }

  #collect(tsconfig: string, original: ProjectCheck, copy: ProjectCheck, copyJob: ProjectJob | undefined): void {
    const { compiler } = this.#request;
    const { warnings, cwd } = this.#session;
    const name = displayPath(tsconfig);
    const report = this.#report;
    report.projects.push(portablePath(tsconfig, cwd));
    report.checkedFiles += original.files.slice(0, original.checkedFiles).filter((file) => !isLibraryFile(file)).length;
    report.ordinaryErrors +=
      original.syntaxErrors.length + original.diagnostics.filter((entry) => !limitIn(entry)).length;
    const [syntaxError] = original.syntaxErrors;
    if (syntaxError) {
      const where = `${displayPath(syntaxError.file ?? tsconfig)}:${syntaxError.line}`;
      this.#giveUp(
        `${name}: TypeScript ${compiler.version} checks no types while there is a syntax error, as at ${where}: ${syntaxError.message}`,
      );
    }
    if (original.stop)
      this.#giveUp(`${name}: TypeScript ${compiler.version} stopped, so the files after that were not checked.`);

    if (original.readReferencesFromSource && original.diagnostics.some((entry) => !limitIn(entry))) {
      warnings.add(
        `${name}: its references were read from source, as in an editor. \`tsc -b\` reads their declarations, and may count other ordinary errors.`,
      );
    }

    const errors = errorLines(original, tsconfig, copy);
    const gauging = this.#copyWorker?.compiler.version;
    const isUnfaithful = !compiler.executable && differs(original, copy);
    if (gauging && isUnfaithful)
      warnings.add(
        `${name}: there are no gauges, as the gauged copy of TypeScript ${gauging} reports other diagnostics than the compiler itself.`,
      );
    if (gauging && !syntaxError && !original.stop && (copy.stop || copy.syntaxErrors.length > 0)) {
      const { file = tsconfig, line = 1, message = "" } = copy.stop ?? copy.syntaxErrors[0] ?? {};
      warnings.add(
        `${name}: the gauges end at ${displayPath(file)}:${line}, where the copy of TypeScript ${gauging} stopped. ${message}`,
      );
    }
    if (!gauging || isUnfaithful || copy.checkedFiles === 0) {
      this.#lines.push(...errors);
      return;
    }
    [this.#gaugedWith, this.#limits] = [gauging, copy.limits];
    const { lines, disputed } = joinReadings(errors, copy, compiler, tsconfig);
    for (const line of lines) this.#lines.push(line);
    if (disputed.length > 0 && original.isDone) {
      const places = disputed.slice(0, 3).map(displayPath).join(", ") + (disputed.length > 3 ? ", …" : "");
      warnings.add(
        `TypeScript ${compiler.version} and ${gauging} disagree on a limit error at ${plural(disputed.length, "line")}, which so have no gauge: ${places}`,
      );
    }
    if (copyJob)
      for (const line of lines)
        if (line.gauge ? line.error || line.suppressed : line.error?.outcome === "circular")
          this.#failing.push({ line, job: copyJob });
  }

  async #lift(): Promise<void> {
    if (!this.#copyWorker || this.#failing.length === 0) return;
    const timeoutSeconds = Math.min(LIFT_SECONDS, this.#session.options.timeout ?? LIFT_SECONDS);
    const worker = this.#session.ownWorker(this.#copyWorker.compiler, LIFTED_STACK_KB, { timeoutSeconds });
    const chosen = [...new Set([...uniqueBy(this.#failing, ({ line }) => causeKey(line)), ...this.#failing])].slice(
      0,
      MOST_LIFTED,
    );
    for (const { line, job } of chosen) {
      this.#request.onProgress?.(`Lifting the limit at ${displayPath(line.file)}:${line.line}`);
      Object.assign(
        line,
        await (line.gauge
          ? needsOf(worker, job.program, [line.file], line, line.gauge)
          : circleOf(worker, job.program, line)),
      );
    }
    await worker.close();
  }

  #withPortablePaths(line: AuditLine): AuditLine {
    const place = <Item extends { file: string }>(item: Item): Item => ({
      ...item,
      file: isLibraryFile(item.file) ? path.basename(item.file) : portablePath(item.file, this.#session.cwd),
    });
    return {
      ...place(line),
      stack: line.stack.map(place),
      ...(line.neededStack && { neededStack: line.neededStack.map(place) }),
      ...(line.cycle && { cycle: line.cycle.map(place) }),
    };
  }
}

/** Every line that was seen, ranked and not yet folded. If the session is aborted, those seen until then. */
export function auditProject(session: Session, request: AuditRequest): Promise<AuditReport> {
  return new Audit(session, request).run();
}
