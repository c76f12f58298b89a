import { createHash } from "node:crypto";
import type { Lane } from "../compilers/lane.js";
import { SilenceError } from "../compilers/process.js";
import type {
  CheckAnswer,
  CheckScope,
  CountJob,
  Inspection,
  ProbeProgram,
  SyntaxOutline,
} from "../compilers/protocol.js";
import type { ProbeResult } from "../model/report.js";
import { namesUsedIn } from "../patterns/expressions.js";
import { type ProbeSource, probeSource } from "../patterns/probe-source.js";
import { type Import, idOf, type Variant } from "../patterns/variant.js";
import { UserError } from "../support/errors.js";
import { isDeclarationFile, toPosix } from "../support/paths.js";
import { describeUnresolved, locate } from "./broken.js";
import { concernsProbe, judge, type Verdict } from "./outcome.js";

export type ProgramSettings = Omit<ProbeProgram, "probeFile" | "virtualFiles">;

export interface Observation extends ProbeResult {
  /** Absent where the probe resolved. */
  verdict?: Verdict;
}

/** A CommonJS file cannot import an ES module. */
const NEEDS_ES_MODULE = [1471, 1479, 1541, 1542];

function isThirdParty(file: string): boolean {
  return file.includes("/node_modules/") && isDeclarationFile(file);
}

/** Probes one variant on one compiler. `prepare` comes first. */
export class Prober {
  readonly variant: Variant;
  readonly warnings: string[] = [];
  /** The probe had `equals` at every depth so far. */
  verified = true;
  readonly #settings: ProgramSettings;
  #probeFile: string;
  #imports: Import[];
  #importable: string[] = [];
  #inspection: Inspection = { reached: [], unresolved: [], syntaxErrors: [], files: [] };
  #scope: CheckScope = { checkedFiles: [], reachedFiles: [], unrelated: [] };

  constructor(variant: Variant, settings: ProgramSettings) {
    this.variant = variant;
    this.#settings = settings;
    this.#imports = variant.imports;
    // Beside the pattern file, so that imports resolve from there. It is never written to disk.
    const tag = createHash("sha256").update(idOf(variant)).digest("hex").slice(0, 12);
    this.#probeFile = `${toPosix(variant.folder).replace(/\/$/, "")}/recurse-bench-probe-${tag}.ts`;
  }

  get probeFile(): string {
    return this.#probeFile;
  }

  /** The files on disk that the program reads. */
  get files(): string[] {
    return this.#inspection.files.filter((file) => file !== this.#probeFile);
  }

  /** Finds what the variant depends on, and probes depth 1. */
  prepare(lane: Lane): Promise<Observation> {
    return this.#observe(1, async () => {
      if (this.variant.importFrom) await this.#findImports(lane, this.variant.importFrom);
      const first = await this.#inspect(lane);
      if (!NEEDS_ES_MODULE.includes(first.verdict?.code ?? 0)) return first;
      this.#probeFile = this.#probeFile.replace(/ts$/, "mts");
      return this.#inspect(lane);
    });
  }

  probe(lane: Lane, depth: number): Promise<Observation> {
    return this.#observe(depth, async () => {
      const source = await this.#source(depth);
      return this.#judge(depth, source, await lane.ask("check", this.#program(source), this.#scope.checkedFiles));
    });
  }

  async countJob(depths: number[]): Promise<CountJob> {
    const probes: string[] = [];
    for (const depth of depths) probes.push((await this.#source(depth)).text);
    return { program: await this.#shallowProgram(), scope: this.#scope, probes };
  }

  async extract(lane: Lane, depth: number): Promise<Record<string, string>> {
    return lane.ask("extract", await this.#shallowProgram(), this.#scope, (await this.#source(depth)).text);
  }

  async outline(lane: Lane): Promise<SyntaxOutline> {
    return lane.ask("outline", await this.#shallowProgram());
  }

  async #shallowProgram(): Promise<ProbeProgram> {
    return this.#program(await this.#source(1));
  }

  async #source(depth: number): Promise<ProbeSource> {
    const probe = await this.variant.probe(depth);
    this.verified &&= probe.equals !== undefined;
    return probeSource(probe, { depth, imports: this.#imports, forced: this.variant.forced });
  }

  #program({ text, virtualFiles }: Omit<ProbeSource, "regions">): ProbeProgram {
    const probeFile = this.#probeFile;
    return { ...this.#settings, probeFile, virtualFiles: { ...virtualFiles, [probeFile]: text } };
  }

  async #observe(depth: number, work: () => Promise<Observation>): Promise<Observation> {
    const started = performance.now();
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof SilenceError)) throw error;
      const { outcome, message } = error;
      return unanswered(depth, { outcome, message, code: null, stage: null }, performance.now() - started);
    }
  }

  #judge(depth: number, source: ProbeSource, { diagnostics, instantiations, milliseconds }: CheckAnswer): Observation {
    const relevant = diagnostics.filter((entry) => concernsProbe(entry, this.#probeFile, this.#inspection.reached));
    const judged = judge(relevant, this.#probeFile, source);
    const verdict = judged?.outcome === "error" ? locate(judged, this.#importable) : judged;
    return { depth, outcome: verdict?.outcome ?? "resolved", instantiations, milliseconds, verdict };
  }

  async #findImports(lane: Lane, modules: string[]): Promise<void> {
    if (modules.length === 0) return;
    const text = modules.map((module, index) => `import * as m${index} from ${JSON.stringify(module)};`).join("\n");
    const exported = await lane.ask("exports", this.#program({ text }));
    const absent = modules.find((_, index) => !exported[index]);
    if (absent) throw new UserError(`--from: cannot find the module "${absent}" or its types.`);
    const { setup, type, equals } = await this.variant.probe(1);
    this.#importable = exported.flatMap((names) => names ?? []);
    this.#imports = namesUsedIn([setup, type, equals].join("\n")).flatMap((name) => {
      const [from, ...others] = modules.filter((_, index) => exported[index]?.includes(name));
      if (others.length > 0) this.warnings.push(`More than one --from exports ${name}; that of "${from}" is used.`);
      return from ? [{ from, name, as: name }] : [];
    });
  }

  async #inspect(lane: Lane): Promise<Observation> {
    const source = await this.#source(1);
    const program = this.#program(source);
    this.#inspection = await lane.ask("inspect", program);
    const { unresolved, syntaxErrors } = this.#inspection;
    const describe = (entry: (typeof unresolved)[number]): Verdict =>
      describeUnresolved(entry, this.variant, this.#probeFile);

    const syntaxError = judge(syntaxErrors, this.#probeFile, source);
    if (syntaxError) return unanswered(1, locate({ ...syntaxError, outcome: "error" }, []));
    const fatal = unresolved.find(({ file, direct }) => direct || !isThirdParty(file));
    if (fatal) return unanswered(1, describe(fatal));

    const first = this.#judge(1, source, await this.#settleScope(lane, program));
    // Deep in a package, a missing import is often an optional peer that the subject never touches.
    const [distant] = unresolved;
    if (distant && first.verdict) return unanswered(1, describe(distant));
    if (distant) this.warnings.push(describe(distant).message);
    return first;
  }

  /** Checks all the user's files that the probe depends on, once, to find which need checking at every depth. */
  async #settleScope(lane: Lane, program: ProbeProgram): Promise<CheckAnswer> {
    const { reached } = this.#inspection;
    const candidates = reached.filter(({ file }) => file !== this.#probeFile && !isThirdParty(file));
    const namesOf = (files: typeof reached): string[] => files.map(({ file }) => file);
    // This stands if the compiler does not answer.
    this.#scope = { checkedFiles: namesOf(candidates), reachedFiles: namesOf(reached), unrelated: [] };
    const answer = await lane.ask("check", program, this.#scope.checkedFiles);
    const relevant = answer.diagnostics.filter((entry) => concernsProbe(entry, this.#probeFile, reached));
    const checkedFiles = namesOf(
      candidates.filter(
        ({ file, declaresSubject }) => declaresSubject || relevant.some((entry) => entry.file === file),
      ),
    );
    const unrelated = answer.diagnostics
      .filter((entry) => !relevant.includes(entry))
      .flatMap(({ file, start }) => (file && checkedFiles.includes(file) ? [{ file, start }] : []));
    this.#scope = { ...this.#scope, checkedFiles, unrelated };
    return checkedFiles.length === candidates.length ? answer : lane.ask("check", program, checkedFiles);
  }
}

function unanswered(depth: number, verdict: Verdict, milliseconds = 0): Observation {
  return { depth, outcome: verdict.outcome, instantiations: null, milliseconds, verdict };
}
