import type { Shard } from "../model/report.js";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import type { LoadedPatterns } from "./load.js";
import { idOf } from "./variant.js";

export type IdFilter = (id: string) => boolean;

/** A filter is a substring of `pattern/variant`, or a glob of it or of either half. */
export async function createFilter(filters: string[]): Promise<IdFilter> {
  if (filters.length === 0) return () => true;
  const globs = filters.filter((filter) => /[*?[{]/.test(filter));
  const matchesGlob = globs.length > 0 ? (await import("picomatch")).default(globs, { dot: true }) : () => false;
  return (id) => {
    const slash = id.indexOf("/");
    const parts = [id, id.slice(0, slash), id.slice(slash + 1)];
    return filters.some((filter) => id.includes(filter.normalize())) || parts.some((part) => matchesGlob(part));
  };
}

export async function applyFilters(loaded: LoadedPatterns, filters: string[]): Promise<LoadedPatterns> {
  const ids = loaded.variants.map(idOf);
  const blamed = new Set<LoadedPatterns["problems"][number]>();
  for (const filter of filters) {
    const matches = await createFilter([filter]);
    const matchesPattern = await createFilter([filter.split("/")[0] || filter]);
    const namesLoadedPattern = loaded.variants.some(({ pattern }) => matchesPattern(`${pattern}/`));
    // The variants of a broken file are unknown, so it is left out only by a filter that names another pattern.
    const broken = loaded.problems.filter(({ pattern }) => matchesPattern(`${pattern}/`) || !namesLoadedPattern);
    for (const problem of broken) blamed.add(problem);
    if (broken.length === 0 && !ids.some(matches)) {
      const names = [...ids, ...loaded.variants.flatMap(({ pattern, name }) => [pattern, name])];
      const advice = didYouMean(filter, names) || " `recurse-bench list` shows them.";
      throw new UserError(`--filter "${filter}" matches no variant.${advice}`);
    }
  }
  const matches = await createFilter(filters);
  return {
    variants: loaded.variants.filter((variant) => matches(idOf(variant))),
    problems: loaded.problems.filter((problem) => filters.length === 0 || blamed.has(problem)),
  };
}

/** Deals the items out in turn, so that the slow variants of neighbouring patterns are spread. */
export function takeShard<Item>(items: Item[], shard: Shard | undefined): Item[] {
  return shard ? items.filter((_, position) => position % shard.total === shard.index - 1) : items;
}
