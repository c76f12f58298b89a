// Takes the calls that `instrument` adds to a compiler, and keeps each line's peaks.

import type TS from "typescript-6";
import { type Gauges, LIFT } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import { LIMITS } from "../../model/limits.js";
import type { Focus } from "../../model/readings.js";
import type { Whereabouts } from "../../support/whereabouts.js";
import { Comparisons } from "./comparisons.js";
import type { ConditionalRoot, Mapper, Snapshot, Type } from "./internals.js";
import type { LineRecord } from "./line-record.js";
import { LineRecords } from "./line-records.js";
import { OpenTypes } from "./open-types.js";
import { Reuse } from "./reuse.js";
import type { StatementCost } from "./statements.js";
import { Steps, Stopped } from "./steps.js";
import { Variances } from "./variances.js";

/** A line that is worth listing has ten samples or more, and copying the stack this seldom costs nothing. */
const SAMPLE_EVERY = 1024;
const INSTANTIATION_SHARE = 1 / LIMITS.instantiations.sizes["3.6"];
const RELATION_SHARE = 1 / LIMITS.relations.sizes["5.3"];
/** A line is in one circle or a few, and each keeps a whole stack. */
const MOST_CIRCLES = 50;
/** As many as a statement gives before it meets the limit of five million instantiations. */
const MOST_SAMPLES = 5000;
/** Nearly every line has a few instantiations open, and copying those would cost more than all the rest. */
const SHALLOWEST_SNAPSHOT = 4;

export class Recorder {
  limits: Gauges = {};
  /** The targets of each circular resolution: symbols, signatures and types. */
  circles: { targets: object[]; snapshot: Snapshot; record: LineRecord }[] = [];
  /** Whether a stand-in orders union members as the native compiler does. It is read when a checker is made. */
  sortsUnions = true;
  // The compiler's copy reads or writes these itself.
  reuse!: Reuse;
  steps!: Steps;
  comparisons!: Comparisons;
  focus: Focus | undefined;
  depth = 0;
  #lines!: LineRecords;
  #open!: OpenTypes;
  #variances!: Variances;

  attach(ts: typeof TS, limits: Gauges, whereabouts: Whereabouts): void {
    this.limits = limits;
    this.#lines = new LineRecords(ts, whereabouts);
    this.reset();
  }

  /** Before a new checker. */
  reset(focus?: Focus, followsBranches = false): void {
    this.#lines.take();
    this.reuse = new Reuse(this.limits, (node, share, work, cause) => this.#noteReuse(node, share, work, cause));
    this.steps = new Steps(focus !== undefined, focus?.stopAfter);
    this.comparisons = new Comparisons();
    this.#open = new OpenTypes(followsBranches);
    this.#variances = new Variances();
    this.focus = focus;
    this.depth = 0;
    this.circles = [];
  }

  take(): { records: LineRecord[]; costs: StatementCost[] } {
    return this.#lines.take();
  }

  visit(node: TS.Node | undefined): void {
    const { statements } = this.#lines;
    const statement = node && statements.around(node);
    if (statement === statements.current?.statement) return;
    statements.moveTo(statement);
    this.reuse.sharing.moveTo(statement);
    this.#lines.announce(node);
  }

  /** Around the work on a generic type's variances. */
  measureVariances<Result>(symbol: TS.Symbol, work: () => Result): Result {
    const { statements } = this.#lines;
    return this.#variances.measure(
      symbol,
      this.reuse.sharing,
      statements.current,
      () => statements.instantiations,
      work,
    );
  }

  /** Where only one part of a file is checked, whether a node lies outside it. */
  skips(node: TS.Node | undefined): boolean {
    const only = this.focus?.alone;
    if (!only || !node) return false;
    return node.end <= only.start || node.pos >= only.end;
  }

  enter(type: Type, mapper: Mapper, depth: number, count: number, node: TS.Node | undefined): void {
    if (this.steps.isOn) this.steps.addInstantiation();
    const { frame } = this.reuse;
    if (depth > frame.nesting) frame.nesting = depth;
    frame.work += INSTANTIATION_SHARE;
    this.reuse.sharing.account.work += 1;
    this.depth = depth;
    this.#open.enter(type, mapper, depth);
    const record = this.#lines.recordFor(node);
    if (depth > record.peaks.nesting) {
      record.peaks.nesting = depth;
      if (depth >= SHALLOWEST_SNAPSHOT && !record.hit) record.snapshots.nesting = this.#snapshot();
    }
    if (count > record.peaks.instantiations) record.peaks.instantiations = count;
    const { statements } = this.#lines;
    const cost = statements.current;
    if (!cost) return;
    cost.instantiations += 1;
    statements.instantiations += 1;
    if (statements.instantiations % SAMPLE_EVERY !== 0) return;
    if (record.hit || (cost.samples?.length ?? 0) >= MOST_SAMPLES) return;
    record.snapshots.instantiations = this.#snapshot();
    cost.samples ??= [];
    cost.samples.push(record.snapshots.instantiations);
  }

  /** One turn of the loop that evaluates a conditional type. */
  loop(root: ConditionalRoot, mapper: Mapper, tailCount: number, depth: number, node: TS.Node | undefined): void {
    const calls = this.#open.loop(root, mapper, tailCount, depth);
    if (!calls) return;
    const record = this.#lines.recordFor(node);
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
    const record = this.#lines.recordFor(node);
    const { frame } = this.reuse;
    if (depth > frame.comparison) frame.comparison = depth;
    frame.work += RELATION_SHARE;
    this.reuse.sharing.account.work += 1;
    this.comparisons.latest = targetDepth >= sourceDepth ? targets : sources;
    if (depth > record.peaks.comparison) {
      record.peaks.comparison = depth;
      if (depth >= SHALLOWEST_SNAPSHOT && !record.hit)
        record.snapshots.comparison = { types: this.comparisons.latest.slice(0, depth) };
    }
    if (givesUp && this.#variances.open === 0)
      this.comparisons.giveUp(sources, targets, sourceDepth, targetDepth, record);
  }

  size(gauge: GaugeName, size: number, node: TS.Node | undefined, reducedTypes: number | undefined): void {
    this.#noteSize(gauge, size);
    const record = size > 1 ? this.#lines.recordFor(node) : undefined;
    if (!record || size <= record.peaks[gauge]) return;
    record.peaks[gauge] = Math.round(size);
    if (record.hit) return;
    record.snapshots[gauge] = this.#snapshot();
    record.reducedTypes = reducedTypes ?? record.reducedTypes;
  }

  /** A comparison has reached its limit, and will assume success. */
  assume(sources: Type[], targets: Type[], sourceDepth: number, targetDepth: number, node: TS.Node | undefined): void {
    const record = this.#lines.recordFor(node);
    record.gaveUp = { sources: sources.slice(0, sourceDepth), targets: targets.slice(0, targetDepth), record };
    if (record.hit?.gauge === "comparison") record.hit = undefined;
  }

  relate(count: number, source: Type, target: Type, node: TS.Node | undefined): void {
    const record = this.#lines.recordFor(node);
    if (count <= record.peaks.relations) return;
    record.peaks.relations = count;
    if (record.related?.[0] !== source) record.related = [source, target];
  }

  /** Gives the node that the compiler would blame: the first statement of the body that holds the reference. */
  flow(depth: number, reference: TS.Node): TS.Node | undefined {
    const body = this.#lines.bodyAround(reference);
    const record = this.#lines.recordFor(body.statements?.[0]);
    if (depth > record.peaks.flowDepth) {
      record.peaks.flowDepth = depth;
      record.span = { start: body.pos, end: body.end };
    }
    return body.statements?.[0];
  }

  circle(targets: object[], node: TS.Node | undefined): void {
    const snapshot = this.#open.snapshotWithMappers(this.depth);
    if (this.circles.length < MOST_CIRCLES)
      this.circles.push({ targets, snapshot, record: this.#lines.recordFor(node) });
  }

  /** A counter has reached its limit. Whether the compiler is to stop, as it would by itself. */
  stops(gauge: GaugeName, value: number, node: TS.Node | undefined): boolean {
    const record = this.#lines.recordFor(node);
    const limit = this.limits[gauge] as number;
    const { focus } = this;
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
      if (gauge === "comparison") record.snapshots.comparison = { types: this.comparisons.latest.slice(0, value) };
      else if (gauge !== "tailCalls") record.snapshots[gauge] = this.#open.snapshotWithMappers(this.depth);
    }
    if (isLifted || (isInFocus && focus.endsAtLimit && gauge !== "comparison")) throw new Stopped();
    return true;
  }

  #noteSize(gauge: GaugeName, size: number): void {
    const { frame } = this.reuse;
    frame.size = Math.max(frame.size, size / (this.limits[gauge] as number));
  }

  #noteReuse(node: TS.Node | undefined, share: number, work: number, cause: unknown): void {
    const record = this.#lines.recordFor(node);
    record.reused ??= { share, cause, work: 0 };
    const { reused } = record;
    if (Math.max(share, work) > Math.max(reused.share, reused.work)) reused.cause = cause;
    reused.share = Math.max(reused.share, share);
    reused.work += work;
  }

  #snapshot(): Snapshot {
    return this.#open.snapshot(this.depth);
  }
}
