export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) getOrCreate(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function getOrCreate<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Value;
}

export function unique<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

export function uniqueBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first as Item);
}

/** Both ends included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => first + index);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function chunk<Item>(items: Item[], size: number): Item[][] {
  return range(0, Math.ceil(items.length / size) - 1).map((index) => items.slice(index * size, (index + 1) * size));
}

export function without<Item>(items: Item[], unwanted: Iterable<Item>): Item[] {
  const gone = new Set(unwanted);
  return items.filter((item) => !gone.has(item));
}

export const sumOf = (numbers: number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** Works through some items in order, with no more than `jobs` of them under way at a time. */
export async function forEachAtOnce<Item>(
  items: Item[],
  jobs: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const waiting = [...items];
  async function takeTurns(): Promise<void> {
    while (waiting.length > 0) await work(waiting.shift() as Item);
  }
  await Promise.all(range(1, jobs).map(takeTurns)).finally(() => waiting.splice(0));
}

/** How many items pass a test, where all that do come first. It halves the list. */
export function countLeading<Item>(items: Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Gives a function that runs work at once, or as soon as fewer than `jobs` pieces of it are under way. */
export function limitTo(jobs: number): <Value>(work: () => Promise<Value>) => Promise<Value> {
  let free = jobs;
  const waiting: (() => void)[] = [];
  return async (work) => {
    if (free > 0) free -= 1;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free += 1;
    }
  };
}

/** Like `Promise.all`, but no work is still under way when it rejects. */
export async function allSettled<Values extends readonly unknown[] | []>(
  work: Values,
): Promise<{ -readonly [Index in keyof Values]: Awaited<Values[Index]> }> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
