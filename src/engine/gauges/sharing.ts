// The first statement to need a type pays for it, and later ones find it in a cache. This keeps who found whose work.

import type TS from "typescript-6";
import { getOrCreate } from "../../support/collections.js";

interface Account {
  statement: TS.Node | undefined;
  /** Its instantiations and comparisons so far. */
  work: number;
  borrowers?: Map<TS.Node, CachedWork[]>;
}

/** The part of a statement's work that went into one cached result. */
export interface CachedWork {
  account: Account;
  start: number;
  end: number;
}

/** Shorter ranges are too many to keep, and cheaper statements are never listed. */
const LEAST_WORK = { range: 16, statement: 1000 };
/** Of a statement's work, for a line to be counted where none reuses most of it. */
const NOTABLE_SHARE = 0.05;

/** Results are made inside each other, so their ranges overlap. */
function lengthOf(ranges: CachedWork[]): number {
  let length = 0;
  let reached = 0;
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    length += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return length;
}

function sharersOf({ work, borrowers = new Map() }: Account): number {
  const borrowed = [...borrowers.values()];
  if (lengthOf(borrowed.flat()) < work / 2) return 0;
  const countFrom = (share: number): number => borrowed.filter((each) => lengthOf(each) >= share * work).length;
  return countFrom(0.5) || countFrom(NOTABLE_SHARE) || borrowed.length;
}

export function workSince(account: Account, start: number): CachedWork | undefined {
  return account.work - start >= LEAST_WORK.range ? { account, start, end: account.work } : undefined;
}

export class Sharing {
  /** Of the statement that is being checked. */
  account: Account = { statement: undefined, work: 0 };
  readonly #accounts = new Map<TS.Node | undefined, Account>();

  moveTo(statement: TS.Node | undefined): void {
    this.account = getOrCreate(this.#accounts, statement, () => ({ statement, work: 0 }));
  }

  borrow(range: CachedWork | undefined): void {
    const { statement } = this.account;
    if (!range || !statement || range.account === this.account || range.account.work < LEAST_WORK.statement) return;
    range.account.borrowers ??= new Map();
    const borrowed = getOrCreate(range.account.borrowers, statement, () => []);
    if (borrowed.at(-1) !== range) borrowed.push(range);
  }

  /** For each statement that is not cheap, how many others reuse most of its work. */
  sharers(): [TS.Node, number][] {
    return [...this.#accounts.values()].flatMap((account): [TS.Node, number][] =>
      account.statement && account.work >= LEAST_WORK.statement ? [[account.statement, sharersOf(account)]] : [],
    );
  }
}
