import prerelease from "semver/functions/prerelease.js";
import { unique } from "../support/collections.js";
import { compareVersions } from "../support/versions.js";

export type Side = "good" | "bad" | "skip";

export interface Boundary {
  lastGood: string;
  firstBad: string;
  /** The builds between the two that could not be tried. The change may lie in any of them. */
  untested: string[];
}

export const isRelease = (version: string): boolean => prerelease(version) === null;
export const isNightly = (version: string): boolean => prerelease(version)?.[0] === "dev";

/** The versions strictly between two, in order from `good` to `bad`, whichever is older. */
export function versionsBetween(good: string, bad: string, versions: string[]): string[] {
  const direction = compareVersions(bad, good);
  const precedes = (a: string, b: string): boolean => compareVersions(b, a) === direction;
  return unique(versions)
    .filter((version) => precedes(good, version) && precedes(version, bad))
    .sort((a, b) => direction * compareVersions(a, b));
}

/** Halves the versions between a good one and a bad one, until they are neighbours. */
export async function narrow(
  ends: Pick<Boundary, "lastGood" | "firstBad">,
  between: string[],
  sideOf: (version: string) => Promise<Side>,
): Promise<Boundary> {
  let { lastGood, firstBad } = ends;
  let remaining = between;
  const skipped = new Set<string>();
  for (;;) {
    const candidates = remaining.filter((version) => !skipped.has(version));
    const middle = candidates[Math.floor(candidates.length / 2)];
    if (middle === undefined) return { lastGood, firstBad, untested: remaining };
    const side = await sideOf(middle);
    const position = remaining.indexOf(middle);
    if (side === "skip") skipped.add(middle);
    else if (side === "good") [lastGood, remaining] = [middle, remaining.slice(position + 1)];
    else [firstBad, remaining] = [middle, remaining.slice(0, position)];
  }
}
