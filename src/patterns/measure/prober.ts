import type {
  CheckAnswer,
  CheckScope,
  CountJob,
  Inspection,
  ReadingPlan,
  ResultSample,
  SampleRequest,
} from "../../check/protocol.js";
import type { Project } from "../../engine/projects/projects.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { limitIn } from "../../model/limits.js";
import type { Diagnostic, Import, ProbeProgram } from "../../model/program.js";
import { getOrCreate, unique } from "../../support/collections.js";
import { isDeclarationFile, isInPackage } from "../../support/paths.js";
import { hasTokens, tokensOf } from "../../support/tokens.js";
import type { Omissions, ProbeSource } from "../probe-source.js";
import { idOf, type Probe, type Variant } from "../variant.js";
import { describeUnknownGlobals, describeUnresolved, locate } from "./broken.js";
import { controlled } from "./controls.js";
import { lineOf } from "./limit-errors.js";
import type { Observation } from "./observation.js";
import { unanswered } from "./observation.js";
import { concernsProbe, judge, type ProbeFailure } from "./outcome.js";
import { ProbeWriter } from "./probe-writer.js";
import { Sampler, type SamplingWorker } from "./sampler.js";

/** What the probers of one session share. */
export interface SharedWork {
  /** The worker itself, or the bundled compiler where the worker's cannot take samples. */
  samplingWorker(worker: Worker): Promise<SamplingWorker>;
  /** The diagnostics of imported files, which are the same for every variant that imports them. */
  diagnosed: Map<string, Promise<Diagnostic[]>>;
  inspected: Map<string, Inspection>;
}

/** A CommonJS file cannot import an ES module. */
const NEEDS_ES_MODULE = [1471, 1479, 1541, 1542];

function isThirdParty(file: string): boolean {
  return isInPackage(file) && isDeclarationFile(file);
}

const exportsValues = ({ setup = "" }: Probe): boolean => hasTokens(setup, "export");

/** The same for programs that differ only in their probe. */
function keyBesideProbe({ compiler }: Worker, { probeFile, virtualFiles, ...settings }: ProbeProgram): string {
  return JSON.stringify([compiler.folder, settings, { ...virtualFiles, [probeFile]: undefined }]);
}

/** Probes one variant on one compiler. `prepare` comes first. */
export class Prober {
  readonly variant: Variant;
  readonly warnings: string[] = [];
  /** For each depth where the probe's own helpers gave out, those that it did without. */
  readonly omissions = new Map<number, Omissions>();
  /** What `tsc` reports in the imported files, other than what decides the verdict. */
  besideProbe: Diagnostic[] = [];
  readonly #writer: ProbeWriter;
  readonly #shared: SharedWork;
  #hasEquals = true;
  #sampler: Sampler | undefined;
  #inspection: Inspection = {
    reached: [],
    unresolved: [],
    unknownGlobals: [],
    syntaxErrors: [],
    files: [],
    importedFiles: [],
  };
  #scope: CheckScope = { checkedFiles: [], reachedFiles: [], unrelated: [] };

  constructor(variant: Variant, project: Project, shared: SharedWork) {
    this.variant = variant;
    this.#writer = new ProbeWriter(variant, project);
    this.#shared = shared;
  }

  /** Every probe so far was compared with `equals`. */
  get verified(): boolean {
    return this.#hasEquals && ![...this.omissions.values()].some(({ comparison }) => comparison);
  }

  get reading(): ReadingPlan | undefined {
    return this.#writer.reading;
  }

  get probeFile(): string {
    return this.#writer.probeFile;
  }

  /** For an expression, the names that were found in its modules. */
  get imports(): Import[] {
    return this.#writer.imports;
  }

  /** The files on disk that the program reads. */
  get files(): string[] {
    return this.#inspection.files.filter((file) => file !== this.probeFile);
  }

  /** Finds what the variant depends on, and probes depth 1. */
  prepare(worker: Worker): Promise<Observation> {
    return this.#observe(1, async () => {
      this.warnings.push(...(await this.#writer.findImports(worker)));
      const first = await this.#inspect(worker);
      if (!NEEDS_ES_MODULE.includes(first.verdict?.code ?? 0)) return first;
      this.#writer.becomeEsModule();
      return this.#inspect(worker);
    });
  }

  probe(worker: Worker, depth: number): Promise<Observation> {
    return this.#observe(depth, async () => {
      const probe = await this.#probeAt(depth);
      return this.#controlled(worker, probe, await this.#check(worker, probe, depth, {}));
    });
  }

  async sample(
    worker: Worker,
    depth: number,
    how?: Pick<SampleRequest, "readsAll" | "counts">,
  ): Promise<ResultSample | undefined> {
    return this.#sampler?.sample(await this.#shared.samplingWorker(worker), depth, how);
  }

  async countJob(depths: number[]): Promise<CountJob> {
    const probes: string[] = [];
    for (const depth of depths) probes.push((await this.#sourceAt(depth)).text);
    return { program: await this.programAt(1), scope: this.#scope, probes };
  }

  /** A folder that shows the probe's verdict, and the limit errors beside it. */
  async extract(worker: Worker, depth: number): Promise<Record<string, string>> {
    const { checkedFiles, reachedFiles, unrelated } = this.#scope;
    const limits = this.besideProbe.filter(limitIn);
    const shown = limits.flatMap(({ file }) => file ?? []);
    const alsoSilenced = this.besideProbe.flatMap(({ file, start }) =>
      file && shown.includes(file) ? { file, start } : [],
    );
    const scope = {
      checkedFiles: unique([...checkedFiles, ...shown]),
      reachedFiles: unique([...reachedFiles, ...shown]),
      unrelated: [...unrelated, ...alsoSilenced].filter(
        (error) => !limits.some((limit) => limit.file === error.file && lineOf(limit) === lineOf(error)),
      ),
    };
    const declares = exportsValues(await this.#probeAt(depth)) || limits.some(({ code }) => code === 7056);
    return worker.ask("extract", await this.programAt(1), scope, (await this.#sourceAt(depth)).text, declares);
  }

  async programAt(depth: number): Promise<ProbeProgram> {
    return this.#writer.program(await this.#sourceAt(depth));
  }

  /** The files that are checked before the probe. */
  get checkedFiles(): string[] {
    return this.#scope.checkedFiles;
  }

  async #probeAt(depth: number): Promise<Probe> {
    const probe = await this.variant.probe(depth);
    this.#hasEquals &&= probe.equals !== undefined;
    return probe;
  }

  async #sourceAt(depth: number): Promise<ProbeSource> {
    return this.#writer.source(await this.#probeAt(depth), depth, this.omissions.get(depth));
  }

  async #observe(depth: number, work: () => Promise<Observation>): Promise<Observation> {
    const started = performance.now();
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      const { outcome, message } = error;
      return unanswered(depth, { outcome, message, code: null, stage: null }, performance.now() - started);
    }
  }

  async #check(worker: Worker, probe: Probe, depth: number, omit: Omissions): Promise<Observation> {
    const source = this.#writer.source(probe, depth, omit);
    return this.#judge(
      depth,
      source,
      await worker.ask("check", this.#writer.program(source), this.#scope.checkedFiles, exportsValues(probe)),
    );
  }

  async #controlled(worker: Worker, probe: Probe, first: Observation): Promise<Observation> {
    const { depth } = first;
    const expectedAlone = { ...probe, type: probe.equals, path: [], read: false };
    const { observation, omit } = await controlled(first, {
      probe: (without) => this.#check(worker, probe, depth, without),
      probeExpected: () => this.#check(worker, expectedAlone, depth, { anyTest: true }),
    });
    if (observation !== first) this.omissions.set(depth, omit);
    return observation;
  }

  #judge(depth: number, source: ProbeSource, { diagnostics, instantiations, milliseconds }: CheckAnswer): Observation {
    const relevant = diagnostics.filter((entry) => concernsProbe(entry, this.probeFile, this.#inspection.reached));
    const judged = judge(relevant, this.probeFile, source);
    const verdict =
      judged?.outcome === "error" ? locate(judged, this.#writer.importable, this.#writer.project) : judged;
    return { depth, outcome: verdict?.outcome ?? "resolved", instantiations, milliseconds, verdict };
  }

  /** A scan has several expressions for each type, which differ only in their inputs and literals. */
  async #dependenciesOf(worker: Worker, probe: Probe, program: ProbeProgram): Promise<Inspection> {
    const { importFrom, alsoImported = [] } = this.variant;
    const { setup, type, equals } = probe;
    const words = tokensOf([type, equals].join("\n").replace(/\bInput\.\w+/g, "")).filter(
      ({ kind }) => kind === "word",
    );
    const names = unique(words.map(({ text }) => text)).sort();
    if (!importFrom || setup || names.includes("import")) return worker.ask("inspect", program, alsoImported);
    const key = JSON.stringify([keyBesideProbe(worker, program), program.probeFile, names, alsoImported]);
    const inspection = this.#shared.inspected.get(key) ?? (await worker.ask("inspect", program, alsoImported));
    // These are of the one probe's own text.
    if (inspection.syntaxErrors.length + inspection.unresolved.length === 0)
      this.#shared.inspected.set(key, inspection);
    return inspection;
  }

  async #inspect(worker: Worker): Promise<Observation> {
    const probe = await this.#probeAt(1);
    const bare = this.#writer.source(probe, 1);
    this.#inspection = await this.#dependenciesOf(worker, probe, this.#writer.program(bare));
    this.warnings.push(...describeUnknownGlobals(this.#inspection.unknownGlobals, this.#writer.project));
    const { unresolved, syntaxErrors } = this.#inspection;
    const describe = (entry: (typeof unresolved)[number]): ProbeFailure =>
      describeUnresolved(entry, this.variant, this.probeFile);

    const syntaxError = judge(syntaxErrors, this.probeFile, bare);
    if (syntaxError) return unanswered(1, locate({ ...syntaxError, outcome: "error" }, [], this.#writer.project));
    const fatal = unresolved.find(({ file, direct }) => direct || !isThirdParty(file));
    if (fatal) return unanswered(1, describe(fatal));

    this.#sampler = new Sampler(this.variant, this.#writer.imports, this.probeFile);
    if (probe.read) this.#writer.reading = await this.#sampler.plan(await this.#shared.samplingWorker(worker));
    const source = this.#writer.source(probe, 1);
    const answer = await this.#settleScope(worker, this.#writer.program(source), exportsValues(probe));
    const first = await this.#controlled(worker, probe, this.#judge(1, source, answer));
    // Deep in a package, a missing import is often an optional peer that the subject never touches.
    const [distant] = unresolved;
    if (distant && first.verdict) return unanswered(1, describe(distant));
    if (distant) this.warnings.push(describe(distant).message);
    return first;
  }

  /** Checks all the user's files that the probe depends on, once, to find which need checking at every depth. */
  async #settleScope(worker: Worker, program: ProbeProgram, declares: boolean): Promise<CheckAnswer> {
    const { reached, importedFiles } = this.#inspection;
    const candidates = reached.filter(({ file }) => file !== this.probeFile && !isThirdParty(file));
    const namesOf = (files: typeof reached): string[] => files.map(({ file }) => file);
    // This stands if the compiler does not answer.
    this.#scope = { checkedFiles: namesOf(candidates), reachedFiles: namesOf(reached), unrelated: [] };
    const answer = await worker.ask("check", program, this.#scope.checkedFiles, declares);
    const sawAll =
      !program.compilerOptions.declaration && importedFiles.every((file) => this.#scope.checkedFiles.includes(file));
    const relevant = answer.diagnostics.filter((entry) => concernsProbe(entry, this.probeFile, reached));
    const checkedFiles = namesOf(
      candidates.filter(
        ({ file, declaresSubject }) => declaresSubject || relevant.some((entry) => entry.file === file),
      ),
    );
    const unrelated = answer.diagnostics
      .filter((entry) => !relevant.includes(entry))
      .flatMap(({ file, start }) => (file && checkedFiles.includes(file) ? [{ file, start }] : []));
    this.#scope = { ...this.#scope, checkedFiles, unrelated };
    this.besideProbe = (sawAll ? answer.diagnostics : await this.#diagnoseImports(worker, program)).filter(
      ({ file, start }) => !relevant.some((entry) => entry.file === file && entry.start === start),
    );
    return checkedFiles.length === candidates.length ? answer : worker.ask("check", program, checkedFiles, declares);
  }

  async #diagnoseImports(worker: Worker, program: ProbeProgram): Promise<Diagnostic[]> {
    const files = this.#inspection.importedFiles;
    if (files.length === 0) return [];
    const key = JSON.stringify([keyBesideProbe(worker, program), files]);
    try {
      return await getOrCreate(this.#shared.diagnosed, key, () => worker.ask("diagnose", program, files));
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      this.warnings.push(
        `${idOf(this.variant)}: the files that it imports could not be checked for limit errors. ${error.message}`,
      );
      return [];
    }
  }
}
