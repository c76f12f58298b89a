// The compiler compares a generic type with itself, once, to learn its variances. This keeps what that costs.

import type TS from "typescript-6";
import type { CachedWork, Sharing } from "./sharing.js";
import { workSince } from "./sharing.js";
import type { StatementCost } from "./statements.js";

export class Variances {
  /** How many are being worked out, one inside another. */
  open = 0;
  readonly #work = new Map<TS.Symbol, CachedWork>();

  /** Only the outermost is charged to `cost`. `counted` gives the instantiations so far. */
  measure<Result>(
    symbol: TS.Symbol,
    sharing: Sharing,
    cost: StatementCost | undefined,
    counted: () => number,
    work: () => Result,
  ): Result {
    sharing.borrow(this.#work.get(symbol));
    const { account } = sharing;
    const workBefore = account.work;
    const before = counted();
    this.open += 1;
    try {
      return work();
    } finally {
      this.open -= 1;
      const cached = workSince(account, workBefore);
      if (cached) this.#work.set(symbol, cached);
      const instantiations = counted() - before;
      const isLargest = instantiations > (cost?.variance?.instantiations ?? 0);
      if (cost && this.open === 0 && isLargest) cost.variance = { symbol, instantiations };
    }
  }
}
