// Which of a package's many newer releases are worth a try.

import prerelease from "semver/functions/prerelease.js";
import satisfies from "semver/functions/satisfies.js";

/** The smaller step comes first. The latest may need a newer compiler than the user's, where the next major does not. */
export const STEPS = ["laterPrerelease", "sameMajor", "latest", "nextMajor"] as const;

export type Step = (typeof STEPS)[number];

/** Each question starts the package manager. So many deprecated releases in a row mean that their whole major is. */
const MOST_DEPRECATED = 4;

/** `newer` is oldest first, and so is each step's share of it. */
export function releasesByStep(installed: string, newer: string[]): Record<Step, string[]> {
  const stable = newer.filter((version) => !prerelease(version));
  const sameMajor = stable.filter((version) => satisfies(version, `^${installed}`));
  const beyond = stable.filter((version) => !sameMajor.includes(version));
  const nextMajor = beyond.filter((version) => satisfies(version, `^${beyond[0]}`));
  const later = beyond.filter((version) => !nextMajor.includes(version));
  return {
    laterPrerelease: newer.filter((version) => prerelease(version)),
    sameMajor,
    latest: later.length > 0 ? later : nextMajor,
    nextMajor: later.length > 0 ? nextMajor : [],
  };
}

export async function newestNotDeprecated(
  versions: string[],
  isDeprecated: (version: string) => Promise<boolean>,
): Promise<string | undefined> {
  for (const version of versions.toReversed().slice(0, MOST_DEPRECATED)) {
    if (!(await isDeprecated(version))) return version;
  }
  return undefined;
}
