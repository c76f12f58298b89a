import type TS from "typescript-6";
import type { LoadedScript } from "../../compilers/bytecode.js";
import { loadInstrumented } from "../../gauges/instrument.js";
import { Readings } from "../../gauges/readings.js";
import { Endless, type LineRecord, Recorder } from "../../gauges/recorder.js";
import type { Gauges } from "../../model/gauges.js";
import type { Place, ProbeProgram } from "../../model/program.js";
import type { Gauging } from "../../model/readings.js";
import type { Whereabouts } from "../../support/whereabouts.js";
import { placed } from "../inside/placed.js";
import type { CheckedFile } from "../project-protocol.js";
import type { WorkerSettings } from "../protocol.js";
import { ClassicBackend, diagnosticsChecker } from "./classic.js";
import { toDiagnostic } from "./diagnostics.js";

const MOST_DETAILED = 30;

/** A copy of a classic compiler, with its counters' readings. */
export class GaugedChecker {
  readonly backend: ClassicBackend;
  readonly script: LoadedScript;
  readonly #recorder: Recorder;
  readonly #readings: Readings;

  constructor({ folder, bytecodeFolder }: WorkerSettings, whereabouts: Whereabouts) {
    this.#recorder = new Recorder(whereabouts);
    this.script = loadInstrumented(folder, this.#recorder, bytecodeFolder);
    const ts = this.script.exports as typeof TS;
    this.backend = new ClassicBackend(ts);
    this.#readings = new Readings(ts, this.#recorder.limits);
  }

  get limits(): Gauges {
    return this.#recorder.limits;
  }

  reset(): void {
    this.#recorder.reset();
  }

  /** What there is to say once a file has been checked. */
  afterFile(file: string, floor: number): Omit<CheckedFile, "diagnostics"> {
    const isNotable = (record: LineRecord): boolean =>
      Boolean(record.hit || record.gaveUp) || this.#readings.shareOf(record) >= floor;
    const readings = this.#recorder
      .take()
      .filter(isNotable)
      .map((record) => this.#readings.reading(record));
    return { readings, suppressed: this.#suppressedIn(file) };
  }

  read(request: ProbeProgram, files: string[], focus?: Place & { isLifted?: boolean }): Gauging {
    const program = this.backend.open(request);
    this.#recorder.reset(focus?.isLifted ? focus : undefined, true);
    const diagnostics: Gauging["diagnostics"] = [];
    let isEndless = false;
    try {
      for (const file of files) diagnostics.push(...placed(program, program.semanticDiagnostics(file)));
    } catch (error) {
      if (!(error instanceof Endless)) throw error;
      isEndless = true;
    }
    const isWanted = ({ source, line }: LineRecord): boolean =>
      source?.fileName === focus?.file && line + 1 === focus?.line;
    const weight = (record: LineRecord): number =>
      8 * Number(isWanted(record)) +
      4 * Number(Boolean(record.hit)) +
      2 * Number(Boolean(record.gaveUp)) +
      Math.min(1, this.#readings.shareOf(record));
    const records = this.#recorder
      .take()
      .sort((a, b) => weight(b) - weight(a))
      .slice(0, MOST_DETAILED);
    const circles = this.#recorder.circles;
    // A checker that was thrown out of still has its counters raised. Further questions must not throw again.
    this.#recorder.reset();
    const checker = diagnosticsChecker(this.backend.program);
    const readings = records.map((record) => this.#readings.detailed(record, checker));
    return {
      limits: this.limits,
      readings,
      circles: circles.map((circle) => this.#readings.circle(circle, checker)),
      diagnostics,
      isEndless,
    };
  }

  #suppressedIn(file: string): CheckedFile["suppressed"] {
    const { program } = this.backend;
    const source = program.getSourceFile(file) as
      | (TS.SourceFile & { checkJsDirective?: { enabled: boolean } })
      | undefined;
    const isChecked =
      source?.checkJsDirective?.enabled ?? (/\.[cm]?tsx?$/.test(file) || program.getCompilerOptions().checkJs);
    if (!source || !isChecked || !/@ts-(?:ignore|expect-error)/.test(source.text)) return [];
    const shown = program.getSemanticDiagnostics(source);
    const all = (
      diagnosticsChecker(program) as unknown as { getDiagnostics(file: TS.SourceFile): TS.Diagnostic[] }
    ).getDiagnostics(source);
    const hidden = all.filter(
      ({ start, code }) => !shown.some((other) => other.start === start && other.code === code),
    );
    return placed({ sourceFile: () => source }, hidden.map(toDiagnostic));
  }
}
