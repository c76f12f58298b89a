// The checker caches its work, so a line can read low because an earlier one has paid for it. This keeps what each
// cached result took to make, and adds that wherever it is used again. The sum errs on the high side: it only
// chooses the lines to read again in a new checker.

import type TS from "typescript-6";
import type { Gauges } from "../../model/gauges.js";
import { getOrCreate } from "../../support/collections.js";
import type { CachedWork } from "./sharing.js";
import { Sharing, workSince } from "./sharing.js";

/** What a cached result took, beyond the depths at which it was asked for. */
interface Cost {
  nesting: number;
  comparison: number;
  /** The highest share of a limit on size or on tail calls. */
  size: number;
  /** Instantiations and comparisons, as shares of their budgets, added up. */
  work: number;
  /** The statement that last made or used it, for which it is free. */
  paidBy: TS.Node | undefined;
  range: CachedWork | undefined;
  /** It is kept for its range alone, and counts as its nesting does. */
  isSmall: boolean;
}

/** Most costs are a few levels of nesting and nothing else, and are kept as that number. */
type Costs = Map<unknown, Cost | number>;

/** The peaks of one piece of work that is under way. */
interface Frame extends Pick<Cost, "nesting" | "comparison" | "size" | "work"> {
  account: CachedWork["account"] | undefined;
  startWork: number;
  key: unknown;
  startNesting: number;
  startComparison: number;
}

/** Told the share of a limit that a node might reach with no cache, and the work that it was spared. */
export type OnReuse = (node: TS.Node | undefined, share: number, work: number, cause: unknown) => void;

/** Nearly every cached result is this small, and none of them could hide a line that is near a limit. */
const SMALL_NESTING = 6;
/** Comparisons are so many that those under this depth are not kept, and are taken to have it. */
const SMALL_COMPARISON = 3;
const SMALL_SHARE = 0.002;
/** An audit lists no line that is further than this from every limit. */
const LOWEST_REPORTED_SHARE = 0.05;

const TRANSIENT_SYMBOL_FLAG = 1 << 25;

/** A variable's or a function's inferred type is what its line is for. Those who use it share none of that line's work. */
function isInferredValue(key: unknown): boolean {
  if (typeof key !== "object" || key === null) return false;
  const { valueDeclaration, declaration, target, flags } = key as {
    valueDeclaration?: TS.VariableDeclaration;
    declaration?: TS.FunctionDeclaration;
    target?: unknown;
    flags: number;
  };
  if (valueDeclaration) return !valueDeclaration.type && !(flags & TRANSIENT_SYMBOL_FLAG);
  return declaration?.body !== undefined && !declaration.type && !target;
}

const newFrame = (): Frame => ({
  key: undefined,
  account: undefined,
  startWork: 0,
  startNesting: 0,
  startComparison: 0,
  nesting: 0,
  comparison: 0,
  size: 0,
  work: 0,
});

export class Reuse {
  /** The innermost piece of work, whose peaks the recorder raises. */
  frame: Frame = newFrame();
  readonly sharing = new Sharing();
  readonly #frames: Frame[] = [this.frame];
  readonly #costs: Costs = new Map();
  readonly #costsByCache = new Map<object, Costs>();
  readonly #nestingLimit: number;
  readonly #comparisonLimit: number;
  readonly #onReuse: OnReuse;
  #top = 0;

  constructor({ nesting = 1, comparison = Number.POSITIVE_INFINITY }: Gauges, onReuse: OnReuse) {
    [this.#nestingLimit, this.#comparisonLimit, this.#onReuse] = [nesting, comparison, onReuse];
  }

  open(key: unknown, nesting: number, comparison: number): void {
    this.#top += 1;
    this.#frames[this.#top] ??= newFrame();
    const frame = this.#frames[this.#top] as Frame;
    frame.key = key;
    frame.account = this.sharing.account;
    frame.startWork = frame.account.work;
    frame.startNesting = frame.nesting = nesting;
    frame.startComparison = frame.comparison = comparison;
    frame.size = frame.work = 0;
    this.frame = frame;
  }

  close(cache?: object): void {
    if (this.#top === 0) return;
    const { frame } = this;
    const { key, size, work } = frame;
    this.#top -= 1;
    this.frame = this.#frames[this.#top] as Frame;
    this.#raise(frame.nesting, frame.comparison, size, work);
    const nesting = frame.nesting - frame.startNesting;
    const comparison = frame.comparison - frame.startComparison;
    const isSmall = nesting <= SMALL_NESTING && comparison <= SMALL_COMPARISON && size + work < SMALL_SHARE;
    const range = frame.account && !isInferredValue(key) ? workSince(frame.account, frame.startWork) : undefined;
    if (isSmall && nesting === 0 && !range) return;
    const costs = cache ? getOrCreate(this.#costsByCache, cache, (): Costs => new Map()) : this.#costs;
    const paidBy = this.sharing.account.statement;
    costs.set(key, isSmall && !range ? nesting : { nesting, comparison, size, work, paidBy, range, isSmall });
  }

  recall(key: unknown, nesting: number, node: TS.Node | undefined): void {
    const cost = this.#costs.get(key);
    if (cost === undefined) return;
    // A value's initializer is read as a line of its own.
    const { valueDeclaration } = key as { valueDeclaration?: TS.VariableDeclaration };
    if (nesting === 0 && valueDeclaration?.initializer && !valueDeclaration.type) return;
    this.#add(cost, nesting, 0, node);
  }

  lookUp(cache: Map<string, unknown>, id: string, nesting: number, node: TS.Node | undefined): unknown {
    const result = cache.get(id);
    const cost = result ? this.#costsByCache.get(cache)?.get(id) : undefined;
    if (!result) this.open(id, nesting, 0);
    else if (cost !== undefined) this.#add(cost, nesting, 0, node);
    return result;
  }

  store(cache: Map<string, unknown>, id: string, result: unknown): void {
    cache.set(id, result);
    this.close(cache);
  }

  relationIn(
    cache: Map<string, unknown>,
    comparison: number,
    nesting: number,
    node: TS.Node | undefined,
    id: string,
  ): unknown {
    const result = cache.get(id);
    if (result === undefined) return undefined;
    this.#raise(0, comparison + SMALL_COMPARISON, 0, 0);
    const cost = this.#costs.get(id);
    if (cost !== undefined) this.#add(cost, nesting, comparison, node);
    return result;
  }

  #raise(nesting: number, comparison: number, size: number, work: number): void {
    const { frame } = this;
    if (nesting > frame.nesting) frame.nesting = nesting;
    if (comparison > frame.comparison) frame.comparison = comparison;
    if (size > frame.size) frame.size = size;
    frame.work += work;
  }

  #add(cost: Cost | number, atNesting: number, atComparison: number, node: TS.Node | undefined): void {
    if (typeof cost === "number") {
      this.#raise(atNesting + cost, 0, 0, 0);
      const share = (atNesting + cost) / this.#nestingLimit;
      if (share >= LOWEST_REPORTED_SHARE) this.#onReuse(node, share, 0, cost);
      return;
    }
    const { statement } = this.sharing.account;
    const isFree = cost.paidBy === statement;
    if (!isFree) this.sharing.borrow(cost.range);
    cost.paidBy = statement;
    if (cost.isSmall) {
      this.#add(cost.nesting, atNesting, atComparison, node);
      return;
    }
    const [nesting, comparison] = [atNesting + cost.nesting, atComparison + cost.comparison];
    this.#raise(nesting, comparison, cost.size, isFree ? 0 : cost.work);
    if (isFree) return;
    this.#onReuse(
      node,
      Math.max(nesting / this.#nestingLimit, comparison / this.#comparisonLimit, cost.size),
      cost.work,
      cost,
    );
  }
}
