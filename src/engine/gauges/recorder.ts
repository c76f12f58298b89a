// Takes the calls that `instrument` adds to a compiler, and keeps each line's peaks.

import type TS from "typescript-6";
import { type Gauges, LIFT } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import { LIMITS } from "../../model/limits.js";
import type { Span } from "../../model/program.js";
import type { Focus } from "../../model/readings.js";
import { getOrCreate } from "../../support/collections.js";
import type { Whereabouts } from "../../support/whereabouts.js";
import type { ConditionalRoot, Mapper, Snapshot, Type } from "./internals.js";
import type { GaveUp, LineRecord } from "./line-record.js";
import { newRecord, sourceOf } from "./line-record.js";
import { Reuse } from "./reuse.js";
import type { CachedWork } from "./sharing.js";
import { stretchSince } from "./sharing.js";
import type { StatementCost } from "./statements.js";
import { Statements } from "./statements.js";
import { Steps, Stopped } from "./steps.js";

const SAMPLE_EVERY = 1024;
const INSTANTIATION_SHARE = 1 / LIMITS.instantiations.sizes["3.6"];
const RELATION_SHARE = 1 / LIMITS.relations.sizes["5.3"];
const MOST_CIRCLES = 50;
const MOST_SAMPLES = 5000;
/** Nearly every line has a few instantiations open, and copying those would cost more than all the rest. */
const SHALLOWEST_SNAPSHOT = 4;

export class Recorder {
  limits: Gauges = {};

  /** The targets of each circular resolution: symbols, signatures and types. */
  circles: { targets: object[]; snapshot: Snapshot; record: LineRecord }[] = [];
  // The compiler's copy reads or writes these itself.
  reuse!: Reuse;
  steps!: Steps;
  /** Where set, nothing outside this is checked. */
  only: Span | undefined;
  /** Whether a stand-in orders union members as the native compiler does. It is read when a checker is made. */
  sortsUnions = true;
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
  readonly #varianceStretches = new Map<TS.Symbol, CachedWork>();
  #ts!: typeof TS & { getErrorSpanForNode(source: TS.SourceFile, node: TS.Node): TS.TextSpan };
  #records = new Map<TS.SourceFile, Map<number, LineRecord>>();
  #focus: Focus | undefined;
  #statements!: Statements;
  #flowStart: [reference?: TS.Node, body?: TS.Node] = [];
  #instantiations = 0;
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
    this.#statements = new Statements(ts);
    this.reset();
  }

  /** Before a new checker. */
  reset(focus?: Focus, followsBranches = false): void {
    this.#statements.take();
    this.reuse = new Reuse(this.limits, (node, share, work, cause) => this.#noteReuse(node, share, work, cause));
    this.steps = new Steps(focus !== undefined, focus?.stopAfter);
    this.#records = new Map();
    this.#entered = followsBranches ? [] : undefined;
    [this.#focus, this.only] = [focus, focus?.alone];
    [this.#node, this.#record] = [undefined, newRecord()];
    [this.depth, this.variances, this.doubted, this.circles] = [0, 0, 0, []];
    this.#doubts.clear();
    this.#varianceStretches.clear();
  }

  /** Gives the records since the last call, and forgets them: their snapshots would fill the memory. */
  take(): { records: LineRecord[]; costs: StatementCost[] } {
    const records = [...this.#records.values()].flatMap((lines) => [...lines.values()]);
    this.#records = new Map();
    [this.#node, this.#record] = [undefined, newRecord()];
    return { records, costs: this.#statements.take() };
  }

  visit(node: TS.Node | undefined): void {
    const statement = node && this.#statements.around(node);
    if (statement === this.#statements.current?.statement) return;
    this.#statements.moveTo(statement);
    this.reuse.sharing.moveTo(statement);
    const source = sourceOf(node);
    if (node && source && node.pos >= 0) this.#whereabouts.set(source.fileName, node.pos);
  }

  /** Around the work on a generic type's variances. Only the outermost is charged. */
  measureVariances<Result>(symbol: TS.Symbol, work: () => Result): Result {
    const { sharing } = this.reuse;
    sharing.borrow(this.#varianceStretches.get(symbol));
    const { account } = sharing;
    const workBefore = account.work;
    const cost = this.#statements.current;
    const before = this.#instantiations;
    this.variances += 1;
    try {
      return work();
    } finally {
      this.variances -= 1;
      const stretch = stretchSince(account, workBefore);
      if (stretch) this.#varianceStretches.set(symbol, stretch);
      const instantiations = this.#instantiations - before;
      if (cost && this.variances === 0 && instantiations > (cost.variance?.instantiations ?? 0))
        cost.variance = { symbol, instantiations };
    }
  }

  skips(node: TS.Node | undefined): boolean {
    const { start, end } = this.only as Span;
    return node !== undefined && (node.end <= start || node.pos >= end);
  }

  enter(type: Type, mapper: Mapper, depth: number, count: number, node: TS.Node | undefined): void {
    if (this.steps.isOn) this.steps.addInstantiation();
    const { frame } = this.reuse;
    if (depth > frame.nesting) frame.nesting = depth;
    frame.work += INSTANTIATION_SHARE;
    this.reuse.sharing.account.work += 1;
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
    const cost = this.#statements.current;
    if (!cost) return;
    cost.instantiations += 1;
    this.#instantiations += 1;
    if (this.#instantiations % SAMPLE_EVERY !== 0 || record.hit || (cost.samples?.length ?? 0) >= MOST_SAMPLES) return;
    record.snapshots.instantiations = this.#snapshot();
    cost.samples ??= [];
    cost.samples.push(record.snapshots.instantiations);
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
    this.#noteSize("tailCalls", tailCount);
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
    const { frame } = this.reuse;
    if (depth > frame.comparison) frame.comparison = depth;
    frame.work += RELATION_SHARE;
    this.reuse.sharing.account.work += 1;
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
    this.#noteSize(gauge, size);
    const record = size > 1 ? this.#recordFor(node) : undefined;
    if (!record || size <= record.peaks[gauge]) return;
    record.peaks[gauge] = Math.round(size);
    if (record.hit) return;
    record.snapshots[gauge] = this.#snapshot();
    record.reducedTypes = reducedTypes ?? record.reducedTypes;
  }

  /** A comparison has reached its limit, and will assume success. */
  assume(sources: Type[], targets: Type[], sourceDepth: number, targetDepth: number, node: TS.Node | undefined): void {
    const record = this.#recordFor(node);
    record.gaveUp = { sources: sources.slice(0, sourceDepth), targets: targets.slice(0, targetDepth), record };
    if (record.hit?.gauge === "comparison") record.hit = undefined;
  }

  relate(count: number, source: Type, target: Type, node: TS.Node | undefined): void {
    const record = this.#recordFor(node);
    if (count <= record.peaks.relations) return;
    record.peaks.relations = count;
    if (record.related?.[0] !== source) record.related = [source, target];
  }

  /** Gives the node that the compiler would blame: the first statement of the body that holds the reference. */
  flow(depth: number, reference: TS.Node): TS.Node | undefined {
    const ts = this.#ts;
    if (this.#flowStart[0] !== reference) {
      const isBody = (node: TS.Node): boolean =>
        ts.isModuleBlock(node) || (ts.isBlock(node) && ts.isFunctionLike(node.parent));
      let body = reference;
      while (body.parent && !isBody(body)) body = body.parent;
      this.#flowStart = [reference, body];
    }
    const body = this.#flowStart[1] as TS.Block;
    const record = this.#recordFor(body.statements?.[0]);
    if (depth > record.peaks.flowDepth)
      [record.peaks.flowDepth, record.span] = [depth, { start: body.pos, end: body.end }];
    return body.statements?.[0];
  }

  circle(targets: object[], node: TS.Node | undefined): void {
    const snapshot = { ...this.#snapshot(), mappers: this.#mappers.slice(1, this.depth + 1) };
    if (this.circles.length < MOST_CIRCLES) this.circles.push({ targets, snapshot, record: this.#recordFor(node) });
  }

  /** A counter has reached its limit. Whether the compiler is to stop, as it would by itself. */
  stops(gauge: GaugeName, value: number, node: TS.Node | undefined): boolean {
    const record = this.#recordFor(node);
    const limit = this.limits[gauge] as number;
    const focus = this.#focus;
    const isInFocus =
      focus !== undefined &&
      record.source?.fileName === focus.file &&
      (focus.alone ? !this.skips(node) : record.line + 1 === focus.line);
    // Work on the lifted line may lead through others.
    const isLifted = focus?.isLifted && (isInFocus || (gauge === "nesting" && value > limit));
    if (isLifted && value < limit * LIFT) return false;
    record.peaks[gauge] = Math.max(record.peaks[gauge], Math.round(value));
    if (!record.hit) {
      record.hit = { gauge, node };
      if (gauge === "comparison") record.snapshots.comparison = { types: this.#compared.slice(0, value) };
      else if (gauge !== "tailCalls")
        record.snapshots[gauge] = { ...this.#snapshot(), mappers: this.#mappers.slice(1, this.depth + 1) };
    }
    if (isLifted || (isInFocus && focus.endsAtLimit && gauge !== "comparison")) throw new Stopped();
    return true;
  }

  #noteSize(gauge: GaugeName, size: number): void {
    const { frame } = this.reuse;
    frame.size = Math.max(frame.size, size / (this.limits[gauge] as number));
  }

  #noteReuse(node: TS.Node | undefined, share: number, work: number, cause: unknown): void {
    const record = this.#recordFor(node);
    record.reused ??= { share, cause, work: 0 };
    const { reused } = record;
    if (Math.max(share, work) > Math.max(reused.share, reused.work)) reused.cause = cause;
    reused.share = Math.max(reused.share, share);
    reused.work += work;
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
    const statement = this.#statements.around(node);
    const { span } = this.#record;
    this.#record.statement ??= statement;
    [span.start, span.end] = [Math.min(span.start, statement.pos), Math.max(span.end, statement.end)];
    return this.#record;
  }
}
