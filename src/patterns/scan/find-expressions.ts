// Finds a library's recursive exports, and for each the expressions that are worth measuring.

import { bundledCompiler } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Compiler } from "../../model/compiler.js";
import { listOf } from "../../model/options.js";
import type { Shard, Unmeasured } from "../../model/report.js";
import { unique } from "../../support/collections.js";
import { CompilerError, UserError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { compareText, someOf } from "../../support/text.js";
import { isAtLeast } from "../../support/versions.js";
import { expressionVariant, placeFor } from "../expressions.js";
import { createFilter, takeShard } from "../select.js";
import { idOf, type Variant } from "../variant.js";
import { findArguments, type TrialPlace } from "./arguments.js";
import { ownEntryPoints, subpathModules } from "./entry-points.js";
import { type GenericExport, readLibrary } from "./library.js";

export interface ExpressionRequest {
  /** With none, the entry points of the package in the working folder. */
  modules: string[];
  compilers: Compiler[];
  shard?: Shard;
  /** Also give a wide input to each type that takes an object. It seldom sets a limit, but a gate needs its cost. */
  withWide?: boolean;
  /** The exports to leave out, such as those that have been saved. */
  skips?(exported: GenericExport): boolean;
  /** Told of each export as its turn comes. */
  onProgress?(done: number, total: number, id: string): void;
}

export interface FoundExpressions {
  /** The `pattern` of each is its export's `id`. */
  variants: Variant[];
  unmeasured: Unmeasured[];
  /** By export, the module as a user names it. */
  from: Map<string, string>;
}

/** The variants of one export, or why it has none. */
export async function variantsOf(
  worker: Worker,
  place: TrialPlace,
  exported: GenericExport,
  withWide = false,
): Promise<{ variants: Variant[]; reason?: string }> {
  const { expressions, wide, reason } = await findArguments(worker, place, exported);
  const variants = (wide && withWide ? [...expressions, wide] : expressions).map((text, order) => ({
    ...expressionVariant(text, { folder: place.folder, importFrom: [place.from] }),
    pattern: exported.id,
    order,
  }));
  return { variants, reason };
}

class ExpressionFinder {
  readonly found: FoundExpressions = { variants: [], unmeasured: [], from: new Map() };
  readonly #session: Session;
  readonly #request: ExpressionRequest;

  constructor(session: Session, request: ExpressionRequest) {
    this.#session = session;
    this.#request = request;
  }

  /** The bundled compiler gives every `--ts` the same expressions, but does not start on every system. */
  async run(): Promise<void> {
    const bundled = bundledCompiler();
    const classic = this.#request.compilers.findLast(
      ({ executable, version }) => !executable && isAtLeast(version, "4.8"),
    );
    try {
      await this.#findWith(bundled);
    } catch (error) {
      if (!(error instanceof CompilerError) || !classic || this.found.from.size > 0) throw error;
      this.#session.warnings.add(
        `${error.message.replace(/\.?$/, ".")} So TypeScript ${classic.version} chose the arguments.`,
      );
      await this.#findWith(classic);
    }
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

  async #placeOf(module: string, worker: Worker): Promise<TrialPlace> {
    const { folder, importFrom } = placeFor([module]);
    const { settings } = await this.#session.projects.for({ folder, builtin: false, modules: importFrom }, worker);
    return { settings, folder, from: importFrom.join() };
  }

  async #recursiveExports(named: string[], modules: string[], worker: Worker): Promise<GenericExport[]> {
    const { settings } = await this.#placeOf(modules[0] as string, worker);
    const { exports } = await readLibrary(worker, settings, placeFor(modules), modules, named.length).catch(
      (error: unknown) => {
        throw error instanceof NoAnswerError
          ? new UserError(`${named.join(", ")}: the exports could not be read. ${error.message}`)
          : error;
      },
    );
    const all = exports.filter(({ isRecursive }) => isRecursive);
    if (all.length === 0)
      this.#session.warnings.add(
        `No generic type or function that ${named.join(", ")} exports leads to a recursive declaration.`,
      );
    return all.sort((a, b) => compareText(a.name, b.name));
  }

  async #findWith(compiler: Compiler): Promise<void> {
    const { found } = this;
    const { shard, withWide, skips, onProgress } = this.#request;
    const pool = await this.#session.probeWorkers.poolFor(compiler);
    pool.warmUp(pool.size);
    const named = unique(await this.#modules(pool.firstWorker));
    const modules = unique([...named, ...named.flatMap(subpathModules)]);
    const exports = await this.#recursiveExports(named, modules, pool.firstWorker);
    const chosen = takeShard(await this.#filtered(exports), shard).filter((exported) => !skips?.(exported));
    const isSelected = await createFilter(listOf(this.#session.options.filter));

    await pool.forEach(chosen, async (exported, worker) => {
      const { id } = exported;
      const module = modules[exported.module] as string;
      onProgress?.(found.from.size, chosen.length, id);
      const place = await this.#placeOf(module, worker);
      const { variants, reason } = await variantsOf(worker, place, exported, withWide);
      found.from.set(id, module);
      if (reason) found.unmeasured.push({ name: id, reason });
      found.variants.push(...variants.filter((variant) => isSelected(idOf(variant))));
    });
  }

  /** A filter that names an input can be applied only once the inputs are known. */
  async #filtered(types: GenericExport[]): Promise<GenericExport[]> {
    const filters = listOf(this.#session.options.filter);
    if (filters.some((filter) => /Input\b/.test(filter) && !/^[\w.]+[/<(]/.test(filter))) return types;
    const matches = await createFilter(filters.map((filter) => filter.replace(/([<(]).*/, "$1")));
    const chosen = types.filter(({ name, kind }) => matches(`${name}/${name}${kind === "type" ? "<" : "("}`));
    if (chosen.length > 0 || filters.length === 0) return chosen;
    throw new UserError(
      `--filter "${filters[0]}" matches no recursive export.${didYouMean(
        filters[0] ?? "",
        types.map(({ name }) => name),
      )}`,
    );
  }
}

/** The bundled compiler chooses the arguments. If the session is aborted, gives what was found until then. */
export async function findExpressions(session: Session, request: ExpressionRequest): Promise<FoundExpressions> {
  const finder = new ExpressionFinder(session, request);
  await finder.run().catch((error: unknown) => {
    if (!session.isAborted) throw error;
  });
  finder.found.variants.sort((a, b) => compareText(a.pattern, b.pattern) || a.order - b.order);
  return finder.found;
}
