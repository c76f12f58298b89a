import coerce from "semver/functions/coerce.js";
import compareBuild from "semver/functions/compare-build.js";
import gte from "semver/functions/gte.js";

/** A nightly counts as the release that it leads up to. */
export function isAtLeast(version: string, minimum: string): boolean {
  return gte(coerce(version) ?? "0.0.0", coerce(minimum) ?? "0.0.0");
}

export function compareVersions(a: string, b: string): number {
  return compareBuild(a, b);
}
