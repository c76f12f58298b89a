import path from "node:path";
import type { Compiler } from "../engine/compilers/installed.js";
import { CompilerError } from "../engine/compilers/installed.js";
import { componentImportedIn } from "../engine/components/find.js";
import type { Session } from "../engine/session.js";
import { PLAIN_STACK_KB, type Worker } from "../engine/workers/worker.js";
import type { AuditLine, AuditReport } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import { limitIn } from "../model/limits.js";
import type { Place } from "../model/program.js";
import type { FileCost, LineCost } from "../model/readings.js";
import type { Shard } from "../model/report.js";
import { completed, projectsOf } from "../project/project-job.js";
import type { Tsconfig } from "../project/read-config.js";
import { getOrCreate, groupBy, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath, isLibraryFile, portablePath, toPosix } from "../support/paths.js";
import { someOf } from "../support/text.js";
import { ChangeReach } from "./change-reach.js";
import { costsByFile, slowestOf } from "./costs.js";
import type { Gap } from "./coverage.js";
import { describeGap, gapsIn } from "./coverage.js";
import { confirmCycles } from "./cycles.js";
import { rankLines } from "./findings.js";
import type { FailingLine } from "./lift.js";
import { liftLimits } from "./lift.js";
import { errorLines, joinReadings } from "./lines.js";
import type { PassOptions } from "./project-pass.js";
import { ProjectPass } from "./project-pass.js";

export interface AuditRequest extends Omit<PassOptions, "compiler"> {
  /** Each with the compiler that checks it. */
  tsconfigs: { file: string; compiler: Compiler }[];
  shard?: Shard;
  /** The projects of an earlier audit, as its report names them, where no others are wanted. */
  only?: string[];
}

export interface Audited {
  /** It has every line that was seen, ranked and not yet folded. */
  report: AuditReport;
  gaps: Gap[];
  /** What a line of the report was checked with. */
  projectOf(line: Place): { config: Tsconfig; compiler: Compiler } | undefined;
}

/** One pass over some tsconfigs and their references. */
class Audit {
  readonly #session: Session;
  readonly #request: AuditRequest;
  readonly #lines: AuditLine[] = [];
  readonly #costs: LineCost[] = [];
  readonly #fileCosts: FileCost[] = [];
  /** The tsconfigs that were come to, whether or not they are this audit's to check. */
  readonly #seen = new Set<string>();
  readonly #reach: ChangeReach | undefined;
  readonly #gaps: Gap[] = [];
  readonly #failing: FailingLine[] = [];
  readonly #projects = new Map<string, ReturnType<Audited["projectOf"]>>();
  readonly #report: AuditReport;

  constructor(session: Session, request: AuditRequest) {
    this.#session = session;
    this.#request = request;
    this.#reach = request.changes && new ChangeReach(request.changes);
    this.#report = {
      formatVersion: 1,
      compiler: request.tsconfigs[0]?.compiler.version ?? "",
      gaugedWith: null,
      limits: {},
      projects: [],
      checkedFiles: 0,
      ordinaryErrors: 0,
      checkMilliseconds: 0,
      lines: [],
      omitted: 0,
      warnings: [],
      shard: request.shard,
    };
  }

  async run(): Promise<Audited> {
    const session = this.#session;
    const report = this.#report;
    try {
      for (const group of groupBy(this.#request.tsconfigs, ({ compiler }) => compiler.folder).values())
        await this.#checkAll(
          group.map(({ file }) => file),
          group[0]?.compiler as Compiler,
        );
      const seconds = Math.max(report.checkMilliseconds, report.gaugedMilliseconds ?? 0) / 1000;
      await liftLimits(session, this.#failing, seconds, this.#request.onProgress);
      await confirmCycles(session, this.#failing, seconds, this.#request.onProgress);
    } catch (error) {
      if (!session.isAborted) throw error;
      session.warnings.add("The audit was interrupted, so this is not all of it.");
      report.incomplete = true;
    }
    const gaps = this.#gaps;
    for (const gap of gaps) session.warnings.add(describeGap(gap));
    if (gaps.some(({ kind }) => kind === "errors")) report.incomplete = true;
    report.checkMilliseconds = Math.round(report.checkMilliseconds);
    report.lines = rankLines(this.#lines.map((line) => this.#portableLine(line)));
    report.unchecked = uniqueBy(
      gaps.flatMap(({ kind, files, reason }) =>
        files.map((file) =>
          this.#portable({ file, reason: kind === "gauges" ? `not fully gauged, as ${reason}` : reason }),
        ),
      ),
      ({ file }) => file,
    );
    report.slowest = slowestOf(this.#costs).map((cost) => ({
      ...this.#portable(cost),
      stack: cost.stack.map(this.#portable),
    }));
    report.costs = costsByFile(this.#fileCosts.map(this.#portable), this.#costs.map(this.#portable));
    return { report, gaps, projectOf: ({ file }) => this.#projects.get(file) };
  }

  /** Gives the reason where there is no copy to be had. */
  async #startCopy(compiler: Compiler): Promise<Worker | string | undefined> {
    const session = this.#session;
    if (!this.#request.gauges) return undefined;
    try {
      const worker = await session.gaugedWorker(compiler, PLAIN_STACK_KB);
      if (session.jobs > 1) worker.warmUp();
      return worker;
    } catch (error) {
      if (!(error instanceof CompilerError)) throw error;
      return error.message;
    }
  }

  /** Whether a project that has not been come to before falls to this shard. */
  #claims(tsconfig: string): boolean {
    if (this.#seen.has(tsconfig)) return false;
    const { index = 1, total = 1 } = this.#request.shard ?? {};
    return (this.#seen.add(tsconfig).size - 1) % total === index - 1;
  }

  /** Among several projects, one that cannot be read does not stop the others. */
  #skip(tsconfig: string, error: unknown): void {
    if (!(error instanceof UserError) || error instanceof CompilerError || this.#request.tsconfigs.length === 1)
      throw error;
    this.#gaps.push({
      kind: "errors",
      reason: `it cannot be read: ${error.message.replace(/\.$/, "")}`,
      files: [tsconfig],
    });
  }

  async #projectsToCheck(tsconfigs: string[], worker: Worker): Promise<Tsconfig[]> {
    const isOneOfMany = this.#request.tsconfigs.length > 1;
    const projects: Tsconfig[] = [];
    for (const tsconfig of tsconfigs) {
      try {
        const members = await projectsOf(this.#session, tsconfig, worker, isOneOfMany);
        projects.push(...members.filter(({ file }) => this.#claims(file)));
      } catch (error) {
        if (!isOneOfMany || this.#claims(toPosix(tsconfig))) this.#skip(toPosix(tsconfig), error);
      }
    }
    const reach = this.#seen.size > 1 ? this.#reach : undefined;
    const isWanted = ({ file }: Tsconfig): boolean =>
      this.#request.only?.includes(portablePath(file, this.#session.cwd)) ?? true;
    return projects.filter((config) => isWanted(config) && (reach?.reaches(config) ?? true));
  }

  async #checkAll(tsconfigs: string[], compiler: Compiler): Promise<void> {
    const session = this.#session;
    const options = { ...this.#request, compiler };
    const worker = session.ownWorker(compiler, PLAIN_STACK_KB);
    worker.warmUp();
    const copyWorker = await this.#startCopy(compiler);
    if (compiler.version !== this.#report.compiler)
      session.warnings.add(
        `${someOf(tsconfigs.map(displayPath))}: checked with TypeScript ${compiler.version}, which is installed there.`,
      );
    for (const config of await this.#projectsToCheck(tsconfigs, worker)) {
      const pass = new ProjectPass(session, await completed(session, config), worker, options);
      await pass
        .run(copyWorker)
        .finally(() => this.#collect(pass, options))
        .catch((error: unknown) => this.#skip(config.file, error));
    }
    await Promise.all([worker.close(), typeof copyWorker === "object" && copyWorker.close()]);
  }

  #collect(pass: ProjectPass, options: PassOptions): void {
    const { config, original, copy, gauged } = pass;
    const report = this.#report;
    const selected = options.changes && gauged && !options.hasGate ? new Set(copy.files) : undefined;
    const isShown = ({ file = "" }: { file?: string }): boolean => selected?.has(file) ?? true;
    const { files, checkedFiles } = options.changes && gauged ? copy : original;
    const ordinary = original.diagnostics.filter(
      (entry) => !limitIn(entry) && !componentImportedIn(entry) && isShown(entry),
    );
    report.projects.push(portablePath(config.file, this.#session.cwd));
    report.checkedFiles += files.slice(0, checkedFiles).filter((file) => !isLibraryFile(file)).length;
    report.ordinaryErrors += original.syntaxErrors.length + ordinary.length;
    report.checkMilliseconds += original.milliseconds;
    if (original.readReferencesFromSource && ordinary.length > 0) {
      this.#session.warnings.add(
        `${displayPath(config.file)}: its references were read from source, as in an editor. \`tsc -b\` reads their declarations, and may count other ordinary errors.`,
      );
    }

    const errors = errorLines(original, config.file, copy).filter((line) => isShown(line) || line.error?.code === null);
    const {
      lines = errors,
      disputed = [],
      hits,
    } = gauged ? joinReadings(errors, copy, options.compiler, gauged.job, options.failAt) : {};
    for (const line of lines) {
      this.#lines.push(line);
      if (line.share >= NEAR_SHARE)
        getOrCreate(this.#projects, this.#portable(line).file, () => ({ config, compiler: options.compiler }));
    }
    this.#gaps.push(...gapsIn(pass, options, original.isDone ? disputed : []));
    if (!gauged || (copy.checkedFiles === 0 && copy.files.length > 0)) return;
    report.gaugedWith ??= gauged.compiler.version;
    report.limits = { ...copy.limits, ...report.limits };
    report.gaugedMilliseconds = Math.round((report.gaugedMilliseconds ?? 0) + copy.milliseconds);
    for (const cost of copy.costs) if (!isLibraryFile(cost.file)) this.#costs.push(cost);
    for (const cost of copy.fileCosts) this.#fileCosts.push(cost);
    for (const line of lines)
      if (hits?.has(line) || line.error?.outcome === "circular")
        this.#failing.push({ line, reading: hits?.get(line), ...gauged, ownCompiler: options.compiler, config });
  }

  readonly #portable = <Item extends { file: string }>(item: Item): Item => ({
    ...item,
    file: isLibraryFile(item.file) ? path.basename(item.file) : portablePath(item.file, this.#session.cwd),
  });

  #portableLine(line: AuditLine): AuditLine {
    return {
      ...this.#portable(line),
      stack: line.stack.map(this.#portable),
      ...(line.neededStack && { neededStack: line.neededStack.map(this.#portable) }),
      ...(line.cycle && { cycle: line.cycle.map(this.#portable) }),
    };
  }
}

/** If the session is aborted, gives what was seen until then. */
export function auditProjects(session: Session, request: AuditRequest): Promise<Audited> {
  return new Audit(session, request).run();
}
