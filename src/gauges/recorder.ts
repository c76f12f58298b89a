// Takes the calls that `instrument` adds to a compiler, and keeps each line's peaks.

import type TS from "typescript-6";
import { type Gauges, LIFT } from "../model/gauges.js";
import type { GaugeName } from "../model/limits.js";
import { GAUGE_NAMES } from "../model/limits.js";
import type { Place } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import type { Whereabouts } from "../support/whereabouts.js";
import type { ConditionalRoot, Mapper, Snapshot, Type } from "./internals.js";

export interface LineRecord {
  source: TS.SourceFile | undefined;
  /** From 0. */
  line: number;
  column: number;
  peaks: Record<GaugeName, number>;
  snapshots: Partial<Record<GaugeName, Snapshot>>;
  hit?: { gauge: GaugeName; node: TS.Node | undefined };
  gaveUp?: GaveUp;
  reducedTypes?: number;
  /** Stacks taken at even steps of the instantiation count. */
  samples?: Snapshot[];
}

interface GaveUp {
  sources: Type[];
  targets: Type[];
  record: LineRecord;
}

/** Thrown through the checker once a lifted limit is hit: unwinding by itself could take for ever. */
export class Endless extends Error {}

const SAMPLE_EVERY = 8192;
const MOST_CIRCLES = 50;
const MOST_SAMPLES = 600;
/** Nearly every line has a few instantiations open, and copying those would cost more than all the rest. */
const SHALLOWEST_SNAPSHOT = 4;

const NO_PEAKS = Object.fromEntries(GAUGE_NAMES.map((name) => [name, 0])) as LineRecord["peaks"];

function newRecord(source?: TS.SourceFile, line = 0, column = 0): LineRecord {
  const peaks = { ...NO_PEAKS };
  return { source, line, column, peaks, snapshots: {} };
}

function sourceOf(node: TS.Node | undefined): TS.SourceFile | undefined {
  let top = node;
  while (top?.parent) top = top.parent;
  return top && "fileName" in top ? (top as TS.SourceFile) : undefined;
}

export class Recorder {
  limits: Gauges = {};

  /** The targets of each circular resolution: symbols, signatures and types. */
  circles: { targets: object[]; snapshot: Snapshot; record: LineRecord }[] = [];
  // The compiler's copy reads or writes these three itself.
  depth = 0;
  variances = 0;
  doubted = 0;
  readonly #whereabouts: Whereabouts;
  readonly #open: Type[] = [];
  readonly #mappers: (Mapper | undefined)[] = [];
  readonly #roots: (ConditionalRoot | undefined)[] = [];
  readonly #tailCalls: (Map<ConditionalRoot, number> | undefined)[] = [];
  /** Comparisons under way that gave up somewhere, by their stack of sources. */
  readonly #doubts = new Map<Type[], GaveUp>();
  #ts!: typeof TS & { getErrorSpanForNode(source: TS.SourceFile, node: TS.Node): TS.TextSpan };
  #records = new Map<TS.SourceFile, Map<number, LineRecord>>();
  #lifted: Place | undefined;
  /** For each open type, the conditional types that it has gone through. Kept only for an explanation. */
  #entered: Set<ConditionalRoot>[] | undefined;
  #node: TS.Node | undefined;
  #record: LineRecord = newRecord();
  #compared: Type[] = [];

  constructor(whereabouts: Whereabouts) {
    this.#whereabouts = whereabouts;
  }

  attach(ts: typeof TS, limits: Gauges): void {
    this.#ts = ts as never;
    this.limits = limits;
  }

  /** Before a new checker. */
  reset(lifted?: Place, followsBranches = false): void {
    this.#records = new Map();
    this.#entered = followsBranches ? [] : undefined;
    this.#lifted = lifted;
    [this.#node, this.#record] = [undefined, newRecord()];
    [this.depth, this.variances, this.doubted, this.circles] = [0, 0, 0, []];
    this.#doubts.clear();
  }

  /** Gives the records since the last call, and forgets them: their snapshots would fill the memory. */
  take(): LineRecord[] {
    const records = [...this.#records.values()].flatMap((lines) => [...lines.values()]);
    this.#records = new Map();
    [this.#node, this.#record] = [undefined, newRecord()];
    return records;
  }

  visit(node: TS.Node): void {
    const source = sourceOf(node);
    if (source && node.pos >= 0) this.#whereabouts.set(source.fileName, node.pos);
  }

  enter(type: Type, mapper: Mapper, depth: number, count: number, node: TS.Node | undefined): void {
    this.depth = depth;
    this.#open[depth] = type;
    this.#mappers[depth] = mapper;
    this.#roots[depth] = undefined;
    if (this.#entered?.[depth]?.size) this.#entered[depth] = new Set();
    const record = this.#recordFor(node);
    if (depth > record.peaks.nesting) {
      record.peaks.nesting = depth;
      if (depth >= SHALLOWEST_SNAPSHOT && !record.hit) record.snapshots.nesting = this.#snapshot();
    }
    if (count > record.peaks.instantiations) record.peaks.instantiations = count;
    if (count % SAMPLE_EVERY === 0 && !record.hit && (record.samples?.length ?? 0) < MOST_SAMPLES) {
      record.snapshots.instantiations = this.#snapshot();
      record.samples ??= [];
      record.samples.push(record.snapshots.instantiations);
    }
  }

  /** One turn of the loop that evaluates a conditional type. */
  loop(root: ConditionalRoot, mapper: Mapper, tailCount: number, depth: number, node: TS.Node | undefined): void {
    if (this.#entered) this.#entered[depth] = (this.#entered[depth] ?? new Set()).add(root);
    if (tailCount === 0) {
      if (this.#open[depth]?.root === root) this.#roots[depth] = undefined;
      this.#tailCalls[depth] = undefined;
      return;
    }
    if (!root.aliasSymbol) return;
    this.#roots[depth] = root;
    this.#mappers[depth] = mapper;
    const calls = this.#tailCalls[depth] ?? new Map<ConditionalRoot, number>();
    this.#tailCalls[depth] = calls.set(root, (calls.get(root) ?? 0) + 1);
    const record = this.#recordFor(node);
    if (tailCount <= record.peaks.tailCalls) return;
    record.peaks.tailCalls = tailCount;
    if (record.hit) return;
    const recent = record.snapshots.tailCalls?.mappers?.slice(-16) ?? [];
    record.snapshots.tailCalls = { ...this.#snapshot(), tailCalls: [...calls], mappers: [...recent, mapper] };
  }

  compare(
    sources: Type[],
    targets: Type[],
    sourceDepth: number,
    targetDepth: number,
    givesUp: boolean,
    node: TS.Node | undefined,
  ): void {
    const depth = Math.max(sourceDepth, targetDepth);
    const record = this.#recordFor(node);
    this.#compared = targetDepth >= sourceDepth ? targets : sources;
    if (depth > record.peaks.comparison) {
      record.peaks.comparison = depth;
      if (depth >= SHALLOWEST_SNAPSHOT && !record.hit)
        record.snapshots.comparison = { types: this.#compared.slice(0, depth) };
    }
    if (!givesUp || this.variances > 0 || this.#doubts.has(sources)) return;
    this.#doubts.set(sources, {
      sources: sources.slice(0, sourceDepth),
      targets: targets.slice(0, targetDepth),
      record,
    });
    this.doubted = this.#doubts.size;
  }

  /** Giving up matters only if the whole comparison then succeeds. */
  compared(sources: Type[], depth: number, result: number): void {
    const doubt = depth === 0 ? this.#doubts.get(sources) : undefined;
    if (!doubt) return;
    this.#doubts.delete(sources);
    this.doubted = this.#doubts.size;
    if (result) doubt.record.gaveUp ??= doubt;
  }

  size(gauge: GaugeName, size: number, node: TS.Node | undefined, reducedTypes: number | undefined): void {
    const record = size > 1 ? this.#recordFor(node) : undefined;
    if (!record || size <= record.peaks[gauge]) return;
    record.peaks[gauge] = Math.round(size);
    if (record.hit) return;
    record.snapshots[gauge] = this.#snapshot();
    record.reducedTypes = reducedTypes ?? record.reducedTypes;
  }

  circle(targets: object[], node: TS.Node | undefined): void {
    const snapshot = { ...this.#snapshot(), mappers: this.#mappers.slice(1, this.depth + 1) };
    if (this.circles.length < MOST_CIRCLES) this.circles.push({ targets, snapshot, record: this.#recordFor(node) });
  }

  /** A counter has reached its limit. Whether the compiler is to stop, as it would by itself. */
  stops(gauge: GaugeName, value: number, node: TS.Node | undefined): boolean {
    const record = this.#recordFor(node);
    const limit = this.limits[gauge] as number;
    const isOnLine = record.source?.fileName === this.#lifted?.file && record.line + 1 === this.#lifted?.line;
    // Work on the lifted line may lead through others.
    const isLifted = this.#lifted !== undefined && (isOnLine || (gauge === "nesting" && value > limit));
    if (isLifted && value < limit * LIFT) return false;
    record.peaks[gauge] = Math.max(record.peaks[gauge], Math.round(value));
    if (!record.hit) {
      record.hit = { gauge, node };
      if (gauge === "comparison") record.snapshots.comparison = { types: this.#compared.slice(0, value) };
      else if (gauge !== "tailCalls")
        record.snapshots[gauge] = { ...this.#snapshot(), mappers: this.#mappers.slice(1, this.depth + 1) };
    }
    if (isLifted) throw new Endless();
    return true;
  }

  #snapshot(): Snapshot {
    const open = <Item>(items: Item[]): Item[] => items.slice(1, this.depth + 1);
    return { types: open(this.#open), roots: open(this.#roots), entered: this.#entered && open(this.#entered) };
  }

  /** The line where the compiler would put an error for this node. */
  #recordFor(node: TS.Node | undefined): LineRecord {
    if (node === this.#node) return this.#record;
    this.#node = node;
    const source = sourceOf(node);
    if (!node || !source || node.pos < 0) {
      this.#record = newRecord();
      return this.#record;
    }
    this.#whereabouts.set(source.fileName, node.pos);
    const { line, character } = source.getLineAndCharacterOfPosition(this.#ts.getErrorSpanForNode(source, node).start);
    const lines = getOrCreate(this.#records, source, () => new Map<number, LineRecord>());
    this.#record = getOrCreate(lines, line, () => newRecord(source, line, character));

    return this.#record;
  }
}
