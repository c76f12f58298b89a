import type TS from "typescript-6";
import type { CheckedFile, Sharer } from "../../../check/project-protocol.js";
import type { WorkerSettings } from "../../../check/protocol.js";
import type { Gauges } from "../../../model/gauges.js";
import type { Diagnostic, PlacedDiagnostic, ProgramInput, Span } from "../../../model/program.js";
import type { FileCost, Focus, Gauging, LineReading } from "../../../model/readings.js";
import { totalOf } from "../../../model/readings.js";
import { groupBy } from "../../../support/collections.js";
import { isJavaScript } from "../../../support/paths.js";
import type { Whereabouts } from "../../../support/whereabouts.js";
import type { LoadedScript } from "../../compilers/bytecode.js";
import { loadInstrumented } from "../../gauges/instrument.js";
import type { LineRecord } from "../../gauges/line-record.js";
import { sourceOf } from "../../gauges/line-record.js";
import { isWritten, placeOfStatement, Readings } from "../../gauges/readings.js";
import { Recorder } from "../../gauges/recorder.js";
import type { StatementCost } from "../../gauges/statements.js";
import { Stopped } from "../../gauges/steps.js";
import { placed } from "../inside/placed.js";
import { ClassicBackend, diagnosticsChecker } from "./classic.js";
import { toDiagnostic } from "./diagnostics.js";

/** Each asks the checker more, and only the nearest to a limit are ever shown. */
const MOST_DETAILED = 30;
/** A report shows no more lines of one file. */
const MOST_COSTS_A_FILE = 10;

interface DiagnosingChecker {
  getDiagnostics(file: TS.SourceFile): TS.Diagnostic[];
}

/** A statement that the checker made up goes to the file that was being checked. */
function costsByFile(costs: StatementCost[], checkedFile: string): FileCost[] {
  const byFile = groupBy(costs, ({ statement }) => sourceOf(statement)?.fileName ?? checkedFile);
  return [...byFile].map(([file, own]) => ({ file, ...totalOf(own) }));
}

function lineCountOf(statement: TS.Node): number {
  const lastLine = statement.getSourceFile().getLineAndCharacterOfPosition(statement.end).line + 1;
  return lastLine - placeOfStatement(statement).line + 1;
}

/** A copy of a classic compiler, with its counters' readings. */
export class GaugedChecker {
  readonly backend: ClassicBackend;
  readonly script: LoadedScript;
  readonly #recorder: Recorder;
  readonly #readings: Readings;
  readonly #isStandIn: boolean;

  constructor(settings: WorkerSettings, whereabouts: Whereabouts) {
    this.#isStandIn = settings.standsInFor !== undefined;
    this.#recorder = new Recorder();
    this.script = loadInstrumented(settings, this.#recorder, whereabouts, settings.bytecodeFolder);
    const ts = this.script.exports as typeof TS;
    this.backend = new ClassicBackend(ts);
    this.#readings = new Readings(ts, this.#recorder.limits);
  }

  get limits(): Gauges {
    return this.#recorder.limits;
  }

  reset(focus?: Focus): void {
    this.#recorder.reset(focus);
  }

  /** The diagnostics that some work finds, or `undefined` where the recorder stops it. */
  unlessStopped(work: () => Diagnostic[]): Diagnostic[] | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Stopped) return undefined;
      throw error;
    }
  }

  /** What there is to say once a file has been checked. */
  afterFile(file: string, floor: number): Pick<CheckedFile, "readings" | "hiddenErrors" | "costs" | "fileCosts"> {
    const readings = this.#readings;
    const isNotable = (record: LineRecord): boolean =>
      Boolean(record.hit || record.gaveUp) || (readings.suspectedShareOf(record) ?? readings.shareOf(record)) >= floor;
    const { records, costs } = this.#recorder.take();
    return {
      readings: records.filter(isNotable).map((record) => readings.reading(record)),
      hiddenErrors: this.#suppressedIn(file),
      fileCosts: costsByFile(costs, file),
      costs: costs
        .filter(({ statement, milliseconds }) => milliseconds >= 1 && isWritten(statement))
        .sort((a, b) => b.milliseconds - a.milliseconds)
        .slice(0, MOST_COSTS_A_FILE)
        .map((cost) => readings.cost(cost)),
    };
  }

  /** In the place of `afterFile`: every statement that has made an instantiation. */
  everyCost(file: string): Pick<CheckedFile, "costs" | "fileCosts"> {
    const { costs } = this.#recorder.take();
    return {
      fileCosts: costsByFile(costs, file),
      costs: costs
        .filter(({ statement, instantiations }) => instantiations > 0 && isWritten(statement))
        .map((cost) => ({ ...this.#readings.cost({ ...cost, samples: [] }), lineCount: lineCountOf(cost.statement) })),
    };
  }

  /** Of all that has been checked since the project was begun. */
  sharers(): Sharer[] {
    return this.#recorder.reuse.sharing
      .sharers()
      .filter(([statement]) => isWritten(statement))
      .map(([statement, sharedWith]) => ({ ...placeOfStatement(statement), sharedWith }));
  }

  /** Checks a part of a file of the open program in a new checker, and nothing else. */
  readAlone(file: string, alone: Span): LineReading[] {
    const { program } = this.backend;
    const ts = this.script.exports as {
      createTypeChecker(host: TS.Program, reportsErrors: boolean): DiagnosingChecker;
    };
    const checker = ts.createTypeChecker(program, true);
    this.#recorder.reset({ file, line: 0, alone, endsAtLimit: true });
    try {
      checker.getDiagnostics(program.getSourceFile(file) as TS.SourceFile);
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
    return this.#recorder
      .take()
      .records.filter(({ source, span }) => source?.fileName === file && span.start === alone.start)
      .map((record) => ({ ...this.#readings.reading(record), suspected: undefined }));
  }

  read(request: ProgramInput, files: string[], focus?: Focus): Gauging {
    if (!focus?.isLifted || !this.#isStandIn) return this.#read(request, files, focus);
    // Ordering types that are a thousand levels deep takes minutes, and is needed only where there is an end to count to.
    this.#recorder.sortsUnions = false;
    const unordered = this.#read(request, files, focus);
    this.#recorder.sortsUnions = true;
    return unordered.wasStopped ? unordered : this.#read(request, files, focus);
  }

  #read(request: ProgramInput, files: string[], focus?: Focus): Gauging {
    const program = this.backend.open(request);
    this.#recorder.reset(focus, true);
    const diagnostics: Gauging["diagnostics"] = [];
    let wasStopped = false;
    try {
      for (const file of files) diagnostics.push(...placed(program, program.semanticDiagnostics(file)));
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      wasStopped = true;
    }
    const isWanted = ({ source, line }: LineRecord): boolean =>
      source?.fileName === focus?.file && line + 1 === focus?.line;
    const weight = (record: LineRecord): number =>
      8 * Number(isWanted(record)) +
      4 * Number(Boolean(record.hit)) +
      2 * Number(Boolean(record.gaveUp)) +
      Math.min(1, this.#readings.shareOf(record));
    const { records: all, costs } = this.#recorder.take();
    const records = all.sort((a, b) => weight(b) - weight(a)).slice(0, MOST_DETAILED);
    const { circles, steps } = this.#recorder;
    const { busiestProperties } = steps;
    // A checker that was thrown out of still has its counters raised. Further questions must not throw again.
    this.#recorder.reset();
    const checker = diagnosticsChecker(this.backend.program);
    const readings = records.map((record) => ({
      ...this.#readings.detailed(record, costs, checker),
      busiestProperties,
    }));
    return {
      limits: this.limits,
      readings,
      circles: circles.map((circle) => this.#readings.circle(circle, checker)),
      diagnostics,
      wasStopped,
      steps: steps.count,
      variance: this.#readings.variance(costs),
      ...totalOf(costs),
    };
  }

  #suppressedIn(file: string): PlacedDiagnostic[] {
    const { program } = this.backend;
    const source = program.getSourceFile(file) as
      | (TS.SourceFile & { checkJsDirective?: { enabled: boolean } })
      | undefined;
    const isChecked =
      source?.checkJsDirective?.enabled ?? (!isJavaScript(file) || program.getCompilerOptions().checkJs);
    if (!source || !isChecked || !/@ts-(?:ignore|expect-error)/.test(source.text)) return [];
    const shown = program.getSemanticDiagnostics(source);
    const all = (diagnosticsChecker(program) as unknown as DiagnosingChecker).getDiagnostics(source);
    const hidden = all.filter(
      ({ start, code }) => !shown.some((other) => other.start === start && other.code === code),
    );
    return placed({ sourceFile: () => source }, hidden.map(toDiagnostic));
  }
}
