// Follows the comparisons that are under way, for those that give up and still succeed.

import type { Type } from "./internals.js";
import type { GaveUp, LineRecord } from "./line-record.js";

export class Comparisons {
  /** How many have given up somewhere. The compiler's copy reads this itself. */
  doubted = 0;
  /** The deeper of the two stacks of the latest. */
  latest: Type[] = [];
  /** By their stack of sources. */
  readonly #doubts = new Map<Type[], GaveUp>();

  giveUp(sources: Type[], targets: Type[], sourceDepth: number, targetDepth: number, record: LineRecord): void {
    if (this.#doubts.has(sources)) return;
    this.#doubts.set(sources, {
      sources: sources.slice(0, sourceDepth),
      targets: targets.slice(0, targetDepth),
      record,
    });
    this.doubted = this.#doubts.size;
  }

  /** Giving up matters only if the whole comparison then succeeds. */
  end(sources: Type[], depth: number, result: number): void {
    const doubt = depth === 0 ? this.#doubts.get(sources) : undefined;
    if (!doubt) return;
    this.#doubts.delete(sources);
    this.doubted = this.#doubts.size;
    if (result) doubt.record.gaveUp ??= doubt;
  }
}
