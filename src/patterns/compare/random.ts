import { range } from "../../support/collections.js";

/** The same sequence on every run and every machine. */
export class Random {
  #state = 1;

  /** From 0 up to 1, by the "minimal standard" multiplicative generator. */
  #next(): number {
    const modulus = 2 ** 31 - 1;
    this.#state = (this.#state * 48_271) % modulus;
    return this.#state / modulus;
  }

  chance(probability: number): boolean {
    return this.#next() < probability;
  }

  /** Both ends included. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.#next() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)] as Item;
  }

  list<Item>(least: number, most: number, make: () => Item): Item[] {
    return range(1, this.integer(least, most)).map(make);
  }
}
