// Turns "use this release" into an edit that the project's package manager has resolved, or says why it has not.

import path from "node:path";
import type { Texts } from "../../project/manifest-edits.js";
import { getField } from "../../project/manifest-edits.js";
import { isWorkspace, type PackageManager } from "../../project/package-managers/package-manager.js";
import { type Resolution, type ResolveOptions, resolveEdit } from "../../project/package-managers/resolve-edit.js";
import {
  hasOverride,
  keepingOperator,
  setDependency,
  setOverride,
} from "../../project/package-managers/version-edits.js";
import type { Dependency } from "../../project/packages.js";
import { displayPath } from "../../support/paths.js";
import { shellLine } from "../../support/shell.js";
import { listOfWords } from "../../support/text.js";
import type { FixContext } from "./fix.js";

export interface InstallAdvice {
  patch: Texts;
  /** Does what the patch and an install do. */
  command?: string;
  notes: string[];
  /** The package manager refused the edit, or did not give the release with it. */
  isBlocked: boolean;
}

/** Each is a sentence. More would bury the advice. */
const MOST_PEER_WARNINGS = 2;

/** A fix that is not known to install is worth more than none, so the proof may take only a part of the time. */
const SHARE_OF_TIME_LEFT = 0.2;
const MOST_SECONDS = 60;

export function resolveOptionsIn({ inquiry, experiments }: FixContext): ResolveOptions {
  const seconds = Math.min(MOST_SECONDS, inquiry.options.budget.secondsLeft * SHARE_OF_TIME_LEFT);
  const signal = inquiry.session.signalWith(experiments.limits.signal);
  return { signal, timeLimit: AbortSignal.timeout(Math.ceil(seconds * 1000)) };
}

function adviceFrom(
  { name: manager }: PackageManager,
  name: string,
  resolution: Resolution,
  isWanted: (versions: string[]) => boolean,
): Pick<InstallAdvice, "notes" | "isBlocked"> {
  if (resolution.outcome === "untried")
    return { isBlocked: false, notes: [`Whether it installs has not been tried: ${resolution.reason}.`] };
  if (resolution.outcome === "refused")
    return { isBlocked: true, notes: [`This change alone does not install. ${resolution.reason}.`] };
  const { versions, peerWarnings } = resolution;
  if (!isWanted(versions)) {
    const found = versions.length > 0 ? `${name} ${listOfWords(versions)}` : `no ${name}`;
    const note = `This change alone is not enough: ${manager} then installs ${found}. Look for an override or a patch that holds it there.`;
    return { isBlocked: true, notes: [note] };
  }
  const warnings = peerWarnings.slice(0, MOST_PEER_WARNINGS).map((warning) => `It warns: ${warning}.`);
  return { isBlocked: false, notes: [`${manager} resolved the lockfile with this change, in a copy.`, ...warnings] };
}

/** Only where the command writes what the patch does: it knows nothing of catalogs, overrides or other folders. */
function commandFor(manager: PackageManager, changed: Dependency[], patch: Texts, version: string): string | undefined {
  const isPlain = ({ key, name, manifest, group }: Dependency): boolean =>
    key === name &&
    displayPath(manifest) === "package.json" &&
    !isWorkspace(path.dirname(manifest)) &&
    !hasOverride(manager, key) &&
    group !== "optionalDependencies";
  if (!changed.every(isPlain)) return undefined;
  const ranges = changed.map(({ manifest, group, key }) => getField(patch, manifest, [group, key]));
  const isExact = ranges.every((range) => range === version);
  if (!isExact && !ranges.every((range) => range === `^${version}`)) return undefined;
  // npm adds the caret itself.
  const range = isExact || manager.name === "npm" ? version : `^${version}`;
  const words = manager.name === "npm" ? ["install", ...(isExact ? ["--save-exact"] : [])] : ["add"];
  return shellLine(manager.name, ...words, ...changed.map(({ name }) => `${name}@${range}`));
}

/** The packages that are `changed` all move to one version. The first is the one that matters. */
export async function adviseUpgrade(
  manager: PackageManager,
  changed: Dependency[],
  version: string,
  options: ResolveOptions,
): Promise<InstallAdvice> {
  const { name } = changed[0] as Dependency;
  const attempt = async (patch: Texts): Promise<InstallAdvice> => {
    const resolution = await resolveEdit(manager, patch, name, options);
    return { patch, ...adviceFrom(manager, name, resolution, (versions) => versions.includes(version)) };
  };
  const thenInstall = `After this change, run \`${manager.name} install\`.`;
  const [inRange, exact]: [Texts, Texts] = [{}, {}];
  for (const dependency of changed) {
    setDependency(inRange, manager, dependency, keepingOperator(version));
    setDependency(exact, manager, dependency, () => version);
  }

  const first = await attempt(inRange);
  if (!first.isBlocked) {
    const command = commandFor(manager, changed, inRange, version);
    return command ? { ...first, command } : { ...first, notes: [...first.notes, thenInstall] };
  }
  if (JSON.stringify(inRange) === JSON.stringify(exact)) return first;
  // The range may let in a later release that was not tried, such as a deprecated one.
  const second = await attempt(exact);
  if (second.isBlocked) return first;
  const why = `The version is exact, because with a range ${manager.name} did not install this release.`;
  return { ...second, notes: [...second.notes, why, thenInstall] };
}

/** `keys` are the names under which packages ask for it, and `own` the project's dependencies on it. */
export async function adviseOneCopy(
  manager: PackageManager,
  { name, version }: { name: string; version: string },
  { own, keys }: { own: Dependency[]; keys: string[] },
  options: ResolveOptions,
): Promise<InstallAdvice> {
  const patch: Texts = {};
  for (const dependency of own) setDependency(patch, manager, dependency, () => version);
  for (const key of keys) setOverride(patch, manager, key, name, version);
  const resolution = await resolveEdit(manager, patch, name, { ...options, dedupes: true });
  const { notes, isBlocked } = adviceFrom(manager, name, resolution, (versions) => versions.join() === version);
  const dedupe = manager.name === "npm" ? ", and then `npm dedupe`" : "";
  if (!isBlocked) notes.push(`After this change, run \`${manager.name} install\`${dedupe}.`);
  return { patch, notes, isBlocked };
}
