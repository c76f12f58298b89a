// Checks one tsconfig with the compiler, for its errors, and with the copy, for its gauges.

import type { Compiler } from "../engine/compilers/installed.js";
import { CompilerError } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import type { ProjectJob } from "../engine/workers/project-check.js";
import { ProjectCheck } from "../engine/workers/project-check.js";
import type { Worker } from "../engine/workers/worker.js";
import type { AuditLine } from "../model/audit.js";
import { limitIn, limitsWithCode } from "../model/limits.js";
import { nameOfLine } from "../model/program.js";
import { jobFor, LOWEST_SHARE } from "../project/project-job.js";
import type { Tsconfig } from "../project/read-config.js";
import { displayPath, shortPath } from "../support/paths.js";
import type { Changes } from "./changed.js";
import { affectedAmong } from "./changed.js";
import { readCold } from "./cold.js";
import { addSharers } from "./costs.js";
import { differs, errorLines } from "./lines.js";

export interface PassOptions {
  compiler: Compiler;
  /** Without, only the errors are found. */
  gauges: boolean;
  /** With a gate, the unchanged compiler checks everything. */
  hasGate: boolean;
  /** A share of a limit. */
  failAt?: number;
  changes?: Changes;
  onProgress?(text: string): void;
  /** Told of a native compiler's errors, which come long before the gauges. */
  onErrors?(tsconfig: string, lines: AuditLine[]): void;
}

/** Filled in as the checks go, so that an interrupted pass leaves what it saw. */
export class ProjectPass {
  readonly config: Tsconfig;
  copy = new ProjectCheck();
  /** Gives the errors. It is the copy, where the unchanged compiler had nothing to confirm or agreed. */
  original = new ProjectCheck();
  /** Absent where the copy did not run. */
  gauged: { compiler: Compiler; job: ProjectJob } | undefined;
  /** Why there are no gauges. */
  noGauges: string | undefined;
  readonly #session: Session;
  readonly #options: PassOptions;
  readonly #worker: Worker;

  constructor(session: Session, config: Tsconfig, worker: Worker, options: PassOptions) {
    this.config = config;
    this.#session = session;
    this.#worker = worker;
    this.#options = options;
  }

  /** `copyWorker` is the worker of the copy, or why there is none. */
  async run(copyWorker: Worker | string | undefined): Promise<void> {
    const { compiler, hasGate, changes, onProgress } = this.#options;
    onProgress?.(`Reading ${displayPath(this.config.file)}`);
    if (typeof copyWorker !== "object") {
      this.noGauges = copyWorker;
      await this.#runOriginal({ onFile: this.#onFile });
    } else if (!compiler.executable && !hasGate) await this.#checkOnce(copyWorker);
    else if (this.#session.jobs > 1) await Promise.all([this.#runOriginal(), this.#runCopy(copyWorker)]);
    else {
      await this.#runOriginal({ onFile: this.#onFile });
      await this.#worker.rest();
      await this.#runCopy(copyWorker);
    }
    if (this.gauged && !compiler.executable && !changes && differs(this.original, this.copy))
      this.#loseGauges(`the copy of TypeScript ${compiler.version} reports other diagnostics than the compiler itself`);
  }

  readonly #onFile = (file: string, done: number, total: number): void =>
    this.#options.onProgress?.(`[${done}/${total}] ${shortPath(displayPath(file))}`);

  #loseGauges(reason: string): void {
    [this.gauged, this.noGauges] = [undefined, reason];
  }

  async #checkOnce(copyWorker: Worker): Promise<void> {
    // This warns of options that had to change. The worker's memory is then not needed until there is an error to confirm.
    await jobFor(this.#session, this.config, this.#worker);
    await this.#worker.rest();
    const unchanged = this.original;
    this.original = this.copy;
    await this.#runCopy(copyWorker);
    const { copy } = this;
    const errors = copy.diagnostics.filter(limitIn);
    if (this.gauged && copy.isDone && errors.length === 0) return;
    await copyWorker.rest();
    const lastFile = copy.files.findLast((file) => errors.some((error) => error.file === file));
    const canStopEarly =
      this.gauged &&
      copy.isDone &&
      errors.every(({ file, code }) => file && !limitsWithCode(code).includes("declarationSize"));
    this.original = unchanged;
    await this.#runOriginal({ until: canStopEarly ? lastFile : undefined, onFile: this.#onFile });
    if (!canStopEarly || this.#options.changes) return;
    const checked = new Set(unchanged.files.slice(0, unchanged.checkedFiles));
    const inChecked = ({ diagnostics }: ProjectCheck): string =>
      JSON.stringify(diagnostics.filter(({ file = "" }) => checked.has(file)));
    if (unchanged.isDone && inChecked(unchanged) === inChecked(copy)) this.original = copy;
    else if (unchanged.isDone) {
      this.original = new ProjectCheck();
      await this.#runOriginal();
    }
  }

  async #runOriginal(extra: Partial<ProjectJob> = {}): Promise<void> {
    const { compiler, gauges, onErrors } = this.#options;
    await this.original.run(this.#worker, { ...(await jobFor(this.#session, this.config, this.#worker)), ...extra });
    if (compiler.executable && gauges) onErrors?.(this.config.file, errorLines(this.original, this.config.file));
  }

  async #runCopy(worker: Worker): Promise<void> {
    const { failAt, changes, onProgress } = this.#options;
    try {
      const job = await jobFor(this.#session, this.config, worker, { floor: Math.min(LOWEST_SHARE, failAt ?? 1) });
      this.gauged = { compiler: worker.compiler, job };
      await this.copy.run(worker, {
        ...job,
        onFile: this.#onFile,
        select: changes && (async (files, ask) => affectedAmong(files, changes, this.config, await ask("fileGraph"))),
        afterwards: async (ask) => {
          await addSharers(ask, this.copy, !changes);
          await readCold(ask, this.copy, failAt, (place) => onProgress?.(`Reading ${nameOfLine(place)} alone`));
        },
      });
    } catch (error) {
      if (!(error instanceof CompilerError)) throw error;
      this.#loseGauges(
        `TypeScript ${worker.compiler.version} cannot be gauged, as ${error.message.replace(/^.*crashed: (?:Error: )?/, "")}`,
      );
    }
  }
}
