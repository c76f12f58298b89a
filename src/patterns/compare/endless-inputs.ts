// Many types never end on some sort of edge case, such as an array. Each such input runs to the compiler's limit, which
// takes a thousand times as long as another, so once a few have shown that, the rest of their sort are left out.

import { chunk, getOrCreate } from "../../support/collections.js";
import { type Input, writeInput } from "./values.js";

const SORTS = {
  array: /[\w)\]}"`>]\[\]/,
  negative: /-\d/,
  fraction: /\d\.\d/,
  infinity: /1e999/,
  template: /\$\{/,
  ...Object.fromEntries(
    ["any", "unknown", "never", "string", "number"].map((word) => [word, new RegExp(`\\b${word}\\b`)]),
  ),
};
const ENOUGH_LIMITS = 3;

/** The first batches are small, so that the later ones are spared what those have shown. */
export function growingBatches<Item>(items: Item[]): Item[][] {
  return [items.slice(0, 40), ...chunk(items.slice(40), 130)].filter(({ length }) => length > 0);
}

function sortsOf(input: Input): string[] {
  const text = writeInput(input).replace(/"(?:[^"\\]|\\.)*"/g, '""');
  return Object.entries(SORTS).flatMap(([sort, pattern]) => (pattern.test(text) ? sort : []));
}

export class EndlessInputs {
  readonly #counts = new Map<string, { tried: number; limits: number }>();

  note(input: Input, hitsLimit: boolean): void {
    for (const sort of sortsOf(input)) {
      const count = getOrCreate(this.#counts, sort, () => ({ tried: 0, limits: 0 }));
      count.tried += 1;
      count.limits += Number(hitsLimit);
    }
  }

  isLikely(input: Input): boolean {
    return sortsOf(input).some((sort) => {
      const { tried = 0, limits = 0 } = this.#counts.get(sort) ?? {};
      return limits >= ENOUGH_LIMITS && limits >= tried / 3;
    });
  }
}
