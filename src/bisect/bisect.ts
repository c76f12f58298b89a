import prerelease from "semver/functions/prerelease.js";
import { unique } from "../support/collections.js";
import { compareVersions } from "../support/versions.js";

// The versions that lie between the two ends of a bisection.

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
