// Turns a recorder's records, which hold the compiler's own objects, into plain data.

import type TS from "typescript-6";
import type { Gauges, StackFrame } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import type { Place } from "../../model/program.js";
import type { Circle, CircleStep, DetailedReading, Gauging, LineCost, LineReading } from "../../model/readings.js";
import { getOrCreate, groupBy, unique, uniqueBy } from "../../support/collections.js";
import { isLibraryFile } from "../../support/paths.js";
import { inputCycle } from "./input-cycle.js";
import type { Snapshot } from "./internals.js";
import type { LineRecord } from "./line-record.js";
import type { Recorder } from "./recorder.js";
import { StackNamer } from "./stack.js";
import type { StatementCost } from "./statements.js";

/** More names than these would not fit a row of the table. */
const MOST_BUSY = 3;
/** Shares are shown in whole percent. */
const NEGLIGIBLE_SHARE = 0.005;
/** Enough for shares to within a few percent, and naming a stack is slow. */
const MOST_SAMPLES_READ = 300;
const NOTHING_OPEN: Snapshot = { types: [] };

/** The checker also makes up statements, which stand nowhere. */
export const isWritten = (statement: TS.Node): boolean => statement.pos >= 0 && statement.parent !== undefined;

export function placeOfStatement(statement: TS.Node): Place {
  const source = statement.getSourceFile();
  return { file: source.fileName, line: source.getLineAndCharacterOfPosition(statement.getStart(source)).line + 1 };
}

export class Readings {
  readonly #ts: typeof TS;
  readonly #limits: [GaugeName, number][];
  readonly #namer: StackNamer;
  readonly #causes = new Map<unknown, number>();

  constructor(ts: typeof TS, limits: Gauges) {
    this.#ts = ts;
    this.#limits = Object.entries(limits) as [GaugeName, number][];
    this.#namer = new StackNamer(ts);
  }

  shareOf({ peaks }: LineRecord): number {
    return Math.max(...this.#limits.map(([gauge, limit]) => peaks[gauge] / limit));
  }

  /** The share that it might reach with nothing cached, where that is more than it shows. */
  suspectedShareOf(record: LineRecord): number | undefined {
    const { reused, peaks, hit } = record;
    if (!reused || hit) return undefined;
    const ownWork = this.#limits.map(([gauge, limit]) =>
      gauge === "instantiations" || gauge === "relations" ? peaks[gauge] / limit : 0,
    );
    const share = Math.max(reused.share, reused.work + Math.max(...ownWork));
    return share > this.shareOf(record) + NEGLIGIBLE_SHARE ? share : undefined;
  }

  cost({ statement, milliseconds, instantiations, samples = [] }: StatementCost): LineCost {
    return {
      ...placeOfStatement(statement),
      milliseconds,
      instantiations,
      stack: this.#busiest(samples).slice(0, MOST_BUSY),
    };
  }

  /** `parameters` are the offsets of their names. */
  variance(costs: StatementCost[]): Gauging["variance"] {
    const [costliest] = costs
      .flatMap(({ variance }) => variance ?? [])
      .sort((a, b) => b.instantiations - a.instantiations);
    const declaration = costliest?.symbol.declarations?.find((node) => "typeParameters" in node && node.typeParameters);
    if (!costliest || !declaration) return undefined;
    const parameters =
      (declaration as TS.InterfaceDeclaration).typeParameters?.filter(({ modifiers }) => !modifiers) ?? [];
    return {
      ...this.#namer.declared(declaration),
      instantiations: costliest.instantiations,
      parameters: parameters.map(({ name }) => name.getStart()),
    };
  }

  #isInGeneric(node: TS.Node | undefined): boolean {
    return (
      node !== undefined &&
      ((node as TS.InterfaceDeclaration).typeParameters !== undefined || this.#isInGeneric(node.parent))
    );
  }

  #gaugeOf(record: LineRecord): GaugeName {
    const share = this.shareOf(record);
    return (
      record.hit?.gauge ??
      this.#limits.find(([gauge, limit]) => record.peaks[gauge] / limit === share)?.[0] ??
      "nesting"
    );
  }

  reading(record: LineRecord): LineReading {
    const { line, column, peaks, snapshots, hit, gaveUp } = record;
    const source = record.source as TS.SourceFile;
    const gauge = this.#gaugeOf(record);
    const namer = this.#namer;
    const suspected = this.suspectedShareOf(record);
    return {
      file: source.fileName,
      line: line + 1,
      column: column + 1,
      gauges: Object.fromEntries(this.#limits.map(([name]) => [name, peaks[name]])),
      gauge,
      isHit: hit !== undefined,
      lastLine: (hit?.node ? source.getLineAndCharacterOfPosition(hit.node.end).line : line) + 1,
      span: record.span,
      isInGeneric: this.#isInGeneric(record.statement),
      suspected:
        suspected === undefined
          ? undefined
          : { share: suspected, cause: getOrCreate(this.#causes, record.reused?.cause, () => this.#causes.size) },
      stack: namer.framesOf(
        gauge === "relations" ? { types: record.related ?? [] } : (snapshots[gauge] ?? NOTHING_OPEN),
      ),
      gaveUp: gaveUp && {
        source: namer.nameOf(gaveUp.sources[0]),
        target: namer.nameOf(gaveUp.targets[0]),
        depth: Math.max(gaveUp.sources.length, gaveUp.targets.length),
        stack: namer.framesOf({ types: gaveUp.targets }),
      },
    };
  }

  /** This asks the checker more, so it comes after all checking. */
  detailed(
    record: LineRecord,
    costs: StatementCost[],
    checker: TS.TypeChecker,
  ): Omit<DetailedReading, "busiestProperties"> {
    const reading = this.reading(record);
    const snapshot = record.snapshots[reading.gauge] ?? NOTHING_OPEN;
    return {
      ...reading,
      openSpans: this.#openSpans(snapshot, checker),
      enteredSpans: unique(snapshot.entered?.flatMap((roots) => [...roots]) ?? []).map(({ node }) => ({
        file: node.getSourceFile().fileName,
        start: node.getStart(),
        end: node.end,
      })),
      busiest: this.#busiest(costs.find(({ statement }) => statement === record.statement)?.samples ?? []),
      related: record.related?.map((type) => ({ name: this.#namer.nameOf(type), members: type.types?.length ?? 1 })),
      reducedTypes: record.reducedTypes,
      cycle: record.hit && inputCycle(this.#ts, checker, this.#namer, snapshot),
    };
  }

  circle({ targets, snapshot, record }: Recorder["circles"][number], checker: TS.TypeChecker): Circle {
    const ts = this.#ts;
    const steps = targets.flatMap((target): CircleStep[] => {
      const {
        declarations,
        declaration,
        symbol,
        node: typeNode,
      } = target as { declarations?: TS.Node[]; declaration?: TS.Node; symbol?: TS.Symbol; node?: TS.Node };
      const node = declarations?.[0] ?? declaration ?? typeNode ?? symbol?.declarations?.[0];
      const owner = this.#namer.ownerOf(node);
      if (!node || !owner) return [];
      const source = node.getSourceFile();
      const start = node.getStart(source);
      const isValue =
        ts.isVariableDeclaration(owner) ||
        ts.isFunctionDeclaration(owner) ||
        (ts.isPropertyDeclaration(node) && !node.type);
      const kind =
        declaration && ts.isFunctionLike(declaration) && "parameters" in target
          ? "return type"
          : isValue
            ? "value"
            : "type";
      return [
        { ...this.#namer.declared(owner), line: source.getLineAndCharacterOfPosition(start).line + 1, start, kind },
      ];
    });
    return {
      file: record.source?.fileName,
      line: record.line + 1,
      steps: uniqueBy(steps, ({ name, file, kind }) => `${file} ${name} ${kind}`),
      stack: this.#namer.framesOf(snapshot),
      cycle: inputCycle(ts, checker, this.#namer, snapshot, true),
    };
  }

  /** A generic type that is being instantiated is the very type of the node that it is written at. */
  #openSpans(snapshot: Snapshot, checker: TS.TypeChecker): DetailedReading["openSpans"] {
    const ts = this.#ts;
    const counts = groupBy(snapshot.types, (type): TS.Type => type);
    const spans: DetailedReading["openSpans"] = [];
    const visit = (node: TS.Node): void => {
      const isTyped = ts.isTypeNode(node) && !ts.isParenthesizedTypeNode(node) && node.kind !== ts.SyntaxKind.RestType;
      const type = isTyped && !ts.isToken(node) ? checker.getTypeFromTypeNode(node as TS.TypeNode) : undefined;
      // A mapped type that is named by an alias is open as a copy, which still knows where it was written.
      const copies = ts.isMappedTypeNode(node)
        ? snapshot.types.filter(({ symbol }) => symbol?.declarations?.[0] === node).length
        : 0;
      const count = copies || (type && !(type.flags & ts.TypeFlags.TypeParameter) ? counts.get(type)?.length : 0);
      if (count) spans.push({ file: node.getSourceFile().fileName, start: node.getStart(), end: node.end, count });
      node.forEachChild(visit);
    };
    for (const owner of this.#namer.ownersIn(snapshot))
      if (!ts.isVariableDeclaration(owner) && !ts.isFunctionDeclaration(owner)) visit(owner);
    return spans;
  }

  #busiest(samples: Snapshot[]): StackFrame[] {
    const tally = new Map<string, StackFrame>();
    const taken = samples.filter((_, index) => index % Math.ceil(samples.length / MOST_SAMPLES_READ) === 0);
    for (const sample of taken) {
      const innermost = this.#namer.framesOf(sample).findLast(({ file }) => !isLibraryFile(file));
      if (innermost)
        getOrCreate(tally, `${innermost.file} ${innermost.name}`, () => ({ ...innermost, count: 0 })).count += 1;
    }
    return [...tally.values()]
      .map((frame) => ({ ...frame, count: Math.round((100 * frame.count) / taken.length) }))
      .sort((a, b) => b.count - a.count);
  }
}
