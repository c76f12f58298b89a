import { bundledCompiler, type Compiler, CompilerError } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { listOf } from "../../model/options.js";
import type { Report, Result, Shard, Unmeasured } from "../../model/report.js";
import { isIdleWide, isSelfReferring, resultId } from "../../model/results.js";
import type { ProgramSettings } from "../../project/project.js";
import { groupBy, unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { compareText, someOf } from "../../support/text.js";
import { isAtLeast } from "../../support/versions.js";
import { expressionVariant, placeFor } from "../expressions.js";
import { type RunRequest, runVariants } from "../measure/run.js";
import { createFilter, takeShard } from "../select.js";
import { idOf, type Variant } from "../variant.js";
import { ArgumentSearch, type Driven } from "./arguments.js";
import { ownEntryPoints, subpathModules } from "./entry-points.js";
import { growsExponentially } from "./exponential.js";
import { type RecursiveExport, recursiveExports } from "./library.js";

export interface ScanRequest extends Pick<RunRequest, "countAll" | "onPrepared"> {
  modules: string[];
  compilers: Compiler[];
  shard?: Shard;
  /** Also measure a wide input for each type that takes an object. It seldom sets a limit, but a gate needs its cost. */
  withWide?: boolean;
  onStatus(text: string): void;
}

/** Few, as no table shows a scan's counts, but close enough to notice a cost that explodes. */
const RUNGS = [4, 16, 49];

/** Arguments that fail from the start, or a union whose results only run out of new values. */
function isBesideThePoint({ variant, deepest, levelsOff }: Result): boolean {
  return (
    !isSelfReferring(variant) && (deepest === 0 || (levelsOff !== undefined && /Input\.(?:Keys|Union)\b/.test(variant)))
  );
}

/** The bundled compiler finds the arguments, so that every `--ts` and every shard gets the same expressions. */
class Scan {
  readonly #session: Session;
  readonly #request: ScanRequest;
  readonly #variants: Variant[] = [];
  readonly #unmeasured: Unmeasured[] = [];
  /** By pattern, the module as a user names it. */
  readonly #from = new Map<string, string>();

  constructor(session: Session, request: ScanRequest) {
    this.#session = session;
    this.#request = request;
  }

  async run(): Promise<Report> {
    const { compilers, countAll, onPrepared, shard } = this.#request;
    await this.#findWithAnyCompiler().catch((error: unknown) => {
      if (!this.#session.isAborted) throw error;
    });
    const variants = this.#variants.sort((a, b) => compareText(a.pattern, b.pattern) || a.order - b.order);
    const plan = (): { rungs: number[] } => ({ rungs: RUNGS });
    const report = await runVariants(this.#session, {
      variants,
      compilers,
      countAll,
      countNone: !countAll,
      onPrepared,
      plan,
      record: async (prober, worker, deepest) =>
        (await growsExponentially(prober, worker, deepest)) ? { isExponential: true } : {},
    });
    return { ...this.#withoutMisfits(report), shard };
  }

  async #modules(worker: Worker): Promise<string[]> {
    const { modules } = this.#request;
    if (modules.length > 0) return modules;
    const { cwd, projects, warnings } = this.#session;
    const { settings } = await projects.for({ folder: cwd, builtin: false, modules: [] }, worker);
    const files = await ownEntryPoints(cwd, settings.compilerOptions, (subpath) =>
      warnings.add(
        `The entry point "${subpath}" was not scanned, as no TypeScript file was found for it. To scan it, give its file.`,
      ),
    );
    this.#session.options.onNotice?.(`Scanning the exports of ${someOf(files)}.`);
    return files;
  }

  /** The bundled compiler gives every `--ts` the same expressions, but does not start on every system. */
  async #findWithAnyCompiler(): Promise<void> {
    const bundled = bundledCompiler();
    const classic = this.#request.compilers.findLast(
      ({ executable, version }) => !executable && isAtLeast(version, "4.8"),
    );
    try {
      await this.#findExpressions(bundled);
    } catch (error) {
      if (!(error instanceof CompilerError) || !classic || this.#from.size > 0) throw error;
      this.#session.warnings.add(
        `${error.message.replace(/\.?$/, ".")} So TypeScript ${classic.version} chose the arguments.`,
      );
      await this.#findExpressions(classic);
    }
  }

  async #findExpressions(compiler: Compiler): Promise<void> {
    const session = this.#session;
    const pool = await session.probeWorkers.poolFor(compiler);
    pool.warmUp(pool.size);
    const named = await this.#modules(pool.firstWorker);
    const modules = unique([...named, ...named.flatMap(subpathModules)]);
    const place = placeFor(modules);
    const settingsFor = async (
      module: string,
    ): Promise<{ settings: ProgramSettings; folder: string; from: string }> => {
      const { folder, importFrom } = placeFor([module]);
      const { settings } = await session.projects.for(
        { folder, builtin: false, modules: importFrom },
        pool.firstWorker,
      );
      return { settings, folder, from: importFrom.join() };
    };
    this.#request.onStatus("Finding the recursive exports");
    const all = await recursiveExports(
      pool.firstWorker,
      (await settingsFor(modules[0] as string)).settings,
      place,
      unique(named).length,
    ).catch((error: unknown) => {
      throw error instanceof NoAnswerError
        ? new UserError(`${named.join(", ")}: the exports could not be read. ${error.message}`)
        : error;
    });
    if (all.length === 0)
      session.warnings.add(`No generic type that ${named.join(", ")} exports leads to a recursive declaration.`);
    // Two modules may each have a type of one name.
    const patternOf = (type: RecursiveExport): string =>
      all.find(({ name }) => name === type.name) === type ? type.name : `${type.name} (${modules[type.module]})`;
    const types = takeShard(
      await this.#filtered(all.toSorted((a, b) => compareText(a.name, b.name))),
      this.#request.shard,
    );
    const isSelected = await createFilter(listOf(session.options.filter));

    let done = 0;
    await pool.forEach(types, async (type, worker) => {
      const [module, pattern] = [modules[type.module] as string, patternOf(type)];
      this.#request.onStatus(`[${done}/${types.length}] Finding arguments for ${pattern}`);
      const { settings, folder, from } = await settingsFor(module);
      const { expressions, wide, reason } = await new ArgumentSearch(worker, settings, folder, from, type)
        .run()
        .catch((error: unknown): Driven => {
          if (!(error instanceof NoAnswerError)) throw error;
          return { expressions: [], reason: `its trials got no answer: ${error.message}` };
        });
      done += 1;
      this.#from.set(pattern, module);
      if (reason) this.#unmeasured.push({ name: pattern, reason });
      const measured = wide && this.#request.withWide ? [...expressions, wide] : expressions;
      const variants = measured.map((text, order) => ({
        ...expressionVariant(text, { folder, importFrom: [from] }),
        pattern,
        order,
      }));
      this.#variants.push(...variants.filter((variant) => isSelected(idOf(variant))));
    });
  }

  /** A filter that names an input can be applied only once the inputs are known. */
  async #filtered(types: RecursiveExport[]): Promise<RecursiveExport[]> {
    const filters = listOf(this.#session.options.filter);
    if (filters.some((filter) => /Input\b/.test(filter) && !/^[\w.]+[/<]/.test(filter))) return types;
    const matches = await createFilter(filters.map((filter) => filter.replace(/<.*/, "<")));
    const chosen = types.filter(({ name }) => matches(`${name}/${name}<`));
    if (chosen.length > 0 || filters.length === 0) return chosen;
    throw new UserError(
      `--filter "${filters[0]}" matches no recursive export.${didYouMean(
        filters[0] ?? "",
        types.map(({ name }) => name),
      )}`,
    );
  }

  /** Measuring has the last word on whether an expression fits and drives its type. */
  #withoutMisfits(report: Report): Report {
    const faultIn = ({ failure, levelsOff, variant }: Result): string | undefined => {
      if (failure?.depth === 1 && failure.outcome === "error") return `it does not compile: ${failure.message}`;
      if (isSelfReferring(variant)) return undefined;
      if (failure?.depth === 1 && failure.outcome === "wrong-result")
        return "its result is `any` for the inputs that fit";
      return levelsOff === 1 ? "no input that fits makes its work grow" : undefined;
    };
    const unmeasured = [...this.#unmeasured];
    const results = [...groupBy(report.results, ({ pattern }) => pattern)].flatMap(([name, all]) => {
      const ofType = all.filter((result) => !isIdleWide(result));
      const fitting = [...groupBy(ofType, resultId).values()].filter((row) => !row.every(faultIn));
      const telling = fitting.filter((row) => !row.every(isBesideThePoint));
      const rows = (telling.some(([first]) => !isSelfReferring(first?.variant ?? "")) ? telling : fitting).flat();
      const isPending = report.unfinished?.some(({ pattern }) => pattern === name);
      const isDriven =
        rows.some(({ variant, failure }) => !isSelfReferring(variant) || failure) ||
        ofType.every(({ variant }) => isSelfReferring(variant));
      if (isDriven && rows.length > 0)
        return [...rows, ...all.filter(isIdleWide)].map((result) => ({ ...result, from: this.#from.get(name) }));
      if (!isPending) unmeasured.push({ name, reason: ofType.map(faultIn).find(Boolean) ?? "" });
      return [];
    });
    // An expression that does not compile is the scan's own misfit, and no fault of the user's.
    const problems = report.problems.filter(({ variant }) => variant === undefined);
    return { ...report, results, problems, unmeasured: unmeasured.sort((a, b) => compareText(a.name, b.name)) };
  }
}

/** If the session is aborted, gives what was measured until then. */
export function scanModules(session: Session, request: ScanRequest): Promise<Report> {
  return new Scan(session, request).run();
}
