import path from "node:path";
import type { Session } from "../../engine/session.js";
import type { Compiler } from "../../model/compiler.js";
import type { Report, Result } from "../../model/report.js";
import { resultId, resultKey, sortResults } from "../../model/results.js";
import { nearestConfig } from "../../project/find-config.js";
import { getOrCreate } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import type { Prober } from "../measure/prober.js";
import { type RunRequest, runVariants } from "../measure/run.js";
import { patternsOf } from "../session-patterns.js";
import { idOf, type Variant } from "../variant.js";
import { FileWatch } from "./changed-files.js";
import { filesRunBy } from "./pattern-imports.js";

export interface WatchHandlers {
  /** Reads the variants afresh. */
  load(): Promise<RunRequest>;
  onReport(report: Report, round: { request: RunRequest; measured: Variant[]; previous: Result[] }): Promise<void>;
  /** Something that stopped a whole round, after the first. */
  onError(error: UserError): void;
  shouldStop(): boolean;
}

interface Known {
  /** What its last measurement read. */
  files: Set<string>;
  ambientFiles: string;
  /** Empty while it is broken. */
  results: Result[];
}

/** Measures, and after each change measures again the variants that it affects. */
export class Watch {
  readonly #session: Session;
  readonly #handlers: WatchHandlers;
  readonly #known = new Map<string, Known>();
  /** The last sound result of each, so that a slip in mid-edit does not become the old value. */
  readonly #lastSound = new Map<string, Result>();
  readonly #files = new FileWatch();
  #shown: string | undefined;

  constructor(session: Session, handlers: WatchHandlers) {
    this.#session = session;
    this.#handlers = handlers;
  }

  /** Rejects when the session is aborted. */
  async run(): Promise<void> {
    let changed = new Set<string>();
    for (let isFirst = true; !this.#handlers.shouldStop(); isFirst = false) {
      const started = Date.now();
      try {
        await this.#round(changed, started);
      } catch (error) {
        if (isFirst || !(error instanceof UserError) || this.#session.isAborted) throw error;
        for (const known of this.#known.values()) known.results = [];
        this.#watchFiles(started);
        this.#handlers.onError(error);
      }
      changed = await this.#files.nextChanges(this.#session.options.signal);
      await this.#session.refresh();
    }
  }

  /** Comes before anything is printed, so that an edit in answer to it does not depend on the file system's clock. */
  #watchFiles(readSince: number): void {
    const { cwd, options } = this.#session;
    const patternFiles = patternsOf(this.#session).files;
    const files = [
      ...patternFiles.flatMap(({ file }) => filesRunBy(file)),
      ...[...this.#known.values()].flatMap((known) => [...known.files]),
    ];
    // A new name in one of these folders may be a new pattern, or the import that was missing.
    const folders = files.filter((file) => !file.includes("node_modules")).map((file) => path.dirname(file));
    const named = (options.paths ?? []).map((given) => path.resolve(cwd, given));
    this.#files.watch(new Set([...files, ...folders, cwd, ...named]), readSince);
  }

  async #round(changed: Set<string>, started: number): Promise<void> {
    const request = await this.#handlers.load();
    const measured = await this.#affected(request, changed);
    const onPrepared = (prober: Prober): void => {
      request.onPrepared?.(prober);
      for (const file of prober.files) this.#known.get(idOf(prober.variant))?.files.add(path.resolve(file));
    };
    const report = await runVariants(this.#session, { ...request, variants: measured, onPrepared });
    this.#session.options.signal?.throwIfAborted();

    const kept = request.variants.flatMap((variant) => this.#known.get(idOf(variant))?.results ?? []);
    const previous = report.results.flatMap((result) => this.#lastSound.get(resultKey(result)) ?? []);
    for (const variant of measured) {
      const results = report.results.filter((result) => resultId(result) === idOf(variant));
      const isBroken = report.problems.some(
        (problem) => problem.pattern === variant.pattern && (problem.variant ?? variant.name) === variant.name,
      );
      if (isBroken) continue;
      this.#known.get(idOf(variant))?.results.push(...results);
      for (const result of results) this.#lastSound.set(resultKey(result), result);
    }

    this.#watchFiles(started);
    const shown = JSON.stringify([request.variants.map(idOf), report.problems]);
    if (measured.length === 0 && shown === this.#shown) return;
    this.#shown = shown;
    const results = sortResults(
      [...kept, ...report.results],
      request.compilers.map(({ version }) => version),
    );
    await this.#handlers.onReport({ ...report, results }, { request, measured, previous });
  }

  /** Those that are new, broken, or built from a changed file. What was known of them is forgotten. */
  async #affected({ variants, compilers }: RunRequest, changed: Set<string>): Promise<Variant[]> {
    const isChanged = ({ files }: Known): boolean => [...changed].some((file) => files.has(file));
    for (const known of this.#known.values()) if (isChanged(known)) known.results = [];
    const affected: Variant[] = [];
    const worker = (await this.#session.probeWorkers.poolFor(compilers[0] as Compiler)).firstWorker;
    for (const variant of variants) {
      const project = await this.#session.projectFor(variant, worker).catch(() => undefined);
      const ambientFiles = JSON.stringify([project?.file, project?.settings.rootFiles]);
      const known = getOrCreate(this.#known, idOf(variant), () => ({
        files: new Set<string>(),
        ambientFiles,
        results: [],
      }));
      if (known.results.length > 0 && known.ambientFiles === ambientFiles) continue;
      // Files that it read before stay watched: a broken edit can hide its imports.
      const configFiles = project?.configFiles ?? [nearestConfig(variant.folder) ?? variant.folder];
      for (const file of [...(variant.file ? filesRunBy(variant.file) : []), ...configFiles])
        known.files.add(path.resolve(file));
      Object.assign(known, { ambientFiles, results: [] });
      affected.push(variant);
    }
    return affected;
  }
}
