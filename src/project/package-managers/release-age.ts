// Package managers can be told to refuse a release that is too young, as most poisoned ones are withdrawn within a day.

import picomatch from "picomatch";

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

/** From this version on, pnpm waits a day unless it is told otherwise, and does not list that among its settings. */
const PNPM_WAITS_FROM = 11;

/** A release from after the time that each of these gives is refused. */
const NO_CUTOFF = Number.POSITIVE_INFINITY;

/** `settings` is what `npm config get before min-release-age` prints. */
export function npmCutoff(settings: string): number {
  const setting = (name: string): string => new RegExp(`^${name}=(.*)`, "m").exec(settings)?.[1] ?? "";
  const days = Number(setting("min-release-age"));
  return Date.parse(setting("before")) || (days > 0 ? Date.now() - days * DAY_MS : NO_CUTOFF);
}

/** `exempt` holds the patterns of the names that need not wait. */
export function cutoffFor(name: string, minutes: unknown, exempt: unknown): number {
  const patterns = [exempt]
    .flat()
    .filter((pattern): pattern is string => typeof pattern === "string" && pattern !== "");
  if (!(Number(minutes) > 0) || picomatch.isMatch(name, patterns)) return NO_CUTOFF;
  return Date.now() - Number(minutes) * MINUTE_MS;
}

/** `settings` is what `pnpm config list --json` gives. Its keys were dashed before pnpm 11. */
export function pnpmCutoff(name: string, settings: Record<string, unknown>, major: number): number {
  const byDefault = major >= PNPM_WAITS_FROM ? DAY_MS / MINUTE_MS : 0;
  const minutes = settings.minimumReleaseAge ?? settings["minimum-release-age"] ?? byDefault;
  return cutoffFor(name, minutes, settings.minimumReleaseAgeExclude ?? settings["minimum-release-age-exclude"]);
}

/** `settings` are the texts of Bun's files, the one that wins first. Its age is in seconds. */
export function bunCutoff(name: string, settings: string[]): number {
  const text = settings.join("\n").replace(/#.*/g, "");
  const seconds = /\bminimumReleaseAge\s*=\s*([\d_]+)/.exec(text)?.[1]?.replaceAll("_", "");
  const exempt = /\bminimumReleaseAgeExcludes\s*=\s*\[([^\]]*)\]/.exec(text)?.[1]?.match(/[^\s"',]+/g);
  return cutoffFor(name, Number(seconds) / 60, exempt);
}

export const TOO_NEW = "newer than your package manager's minimum release age allows";
