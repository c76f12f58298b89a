// Tries newer releases of the packages that the failing types come from.

import path from "node:path";
import type { Upgrade } from "../../experiments/set-up.js";
import { familyOf, upgradeTo } from "../../experiments/set-up.js";
import { repeatedIn } from "../../model/gauges.js";
import { packageManagerOf } from "../../project/package-managers/package-manager.js";
import type { Dependency, InstalledPackage } from "../../project/packages.js";
import { bringsIn, dependenciesAbove, isFromRegistry, packageOf } from "../../project/packages.js";
import { uniqueBy } from "../../support/collections.js";
import { messageOf, unlessCompilerError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { compareVersions } from "../../support/versions.js";
import type { FixContext, FixProposal } from "./fix.js";
import { adviseUpgrade, resolveOptionsIn } from "./install-advice.js";
import { newestNotDeprecated, releasesByStep, STEPS, type Step } from "./releases-to-try.js";

const MOST_PACKAGES = 4;

/** Each after the direct dependency that brings it in. Those that the gauges saw at work come first. */
function suspectsOf({ line, reading, trigger }: FixContext, dependencies: Dependency[]): Dependency[] {
  const packagesOf = (files: string[]): InstalledPackage[] =>
    uniqueBy(
      files.flatMap((file) => packageOf(file) ?? []),
      ({ folder }) => folder,
    );
  const named = packagesOf(line.code.packageFiles);
  const frames = [...repeatedIn(reading?.stack ?? []), ...(reading?.busiest.slice(0, 1) ?? [])];
  const atWork = packagesOf(frames.map(({ file }) => file));
  const adding = packagesOf(trigger?.kind === "augmentation" ? trigger.blocks.map(({ file }) => file) : []);
  const isNamed = ({ folder }: InstalledPackage): number => Number(named.some((other) => other.folder === folder));
  const likeliest = dependencies.toSorted((a, b) => isNamed(b) - isNamed(a));
  // The line may use a package whose types only pass another's on, so those that it names are tried before a transitive one.
  const suspects = [...atWork.filter(({ name }) => !name.startsWith("@types/")), ...named, ...adding, ...atWork];
  const direct = suspects.flatMap(
    (suspect) =>
      dependencies.find(({ folder }) => folder === suspect.folder) ??
      likeliest.find((each) => bringsIn(each, suspect)) ??
      [],
  );
  return uniqueBy(
    direct.filter(({ spec }) => isFromRegistry(spec)),
    ({ folder }) => folder,
  ).slice(0, MOST_PACKAGES);
}

/** A package that may be at fault, and what is needed to try its releases. */
interface Candidate {
  installed: Dependency;
  /** Oldest first. */
  newer: string[];
  upgradeTo(version: string): Promise<Upgrade>;
  isDeprecated(version: string): Promise<boolean>;
}

async function candidateFor(
  { inquiry }: FixContext,
  installed: Dependency,
  dependencies: Dependency[],
): Promise<Candidate> {
  const { name, manifest } = installed;
  const releases = (await inquiry.session.releases()).from(path.dirname(manifest));
  const { versions, offline } = await releases.of(name, installed.version);
  if (offline) {
    const exception = versions.length > 0 ? ", but for those in the cache" : "";
    inquiry.note(`Newer releases of ${name} were not tried${exception}: ${offline}.`);
  }
  const family = familyOf(installed, dependencies);
  return {
    installed,
    newer: versions.filter((version) => compareVersions(version, installed.version) > 0),
    upgradeTo: (version) => upgradeTo(releases, family, version),
    isDeprecated: async (version) => !offline && releases.isDeprecated(name, version),
  };
}

/** The newest release of a step, fetched. */
async function releaseFor(
  { inquiry }: FixContext,
  { installed, newer, upgradeTo, isDeprecated }: Candidate,
  step: Step,
): Promise<{ version: string; upgrade: Upgrade } | undefined> {
  const versions = releasesByStep(installed.version, newer)[step];
  try {
    const version = await newestNotDeprecated(versions, isDeprecated);
    if (version !== versions.at(-1))
      inquiry.note(`${installed.name} ${versions.at(-1)} is deprecated, so it was not tried.`);
    return version ? { version, upgrade: await upgradeTo(version) } : undefined;
  } catch (error) {
    unlessCompilerError(error);
    inquiry.note(`A newer release of ${installed.name} was not tried: ${messageOf(error)}.`);
    return undefined;
  }
}

export async function* newerPackage(context: FixContext): AsyncIterable<FixProposal> {
  const { experiments, line } = context;
  const dependencies = dependenciesAbove(line.place.file);
  const suspects = suspectsOf(context, dependencies);
  const candidates = await Promise.all(suspects.map((installed) => candidateFor(context, installed, dependencies)));
  // One that mends the line and does not install is offered only if no other will do.
  const blocked: FixProposal[] = [];

  // A release of the same major is the smaller step, so each package's comes before any latest.
  for (const step of STEPS) {
    for (const candidate of candidates) {
      experiments.requireTime();
      const release = await releaseFor(context, candidate, step);
      if (!release || !(await experiments.passes([], release.upgrade.setUp))) continue;
      const { installed } = candidate;
      const { version, upgrade } = release;
      const changed = upgrade.members.flatMap((member) =>
        dependencies.filter(({ folder }) => folder === member.installed.folder),
      );
      const manager = packageManagerOf(path.dirname(installed.manifest));
      const { isBlocked, ...advice } = await adviseUpgrade(manager, changed, version, resolveOptionsIn(context));
      const bisect = `bisect ${displayPath(line.place.file)}:${line.place.line} --package ${installed.name} --good ${version}`;
      const proposal: FixProposal = {
        ...advice,
        title: `${installed.name} ${version}`,
        notes: [
          `You have ${installed.version}.`,
          ...advice.notes,
          `\`${bisect}\` finds the first release that is enough.`,
        ],
        edits: [],
        setUp: upgrade.setUp,
      };
      if (isBlocked) blocked.push(proposal);
      else yield proposal;
    }
  }
  yield* blocked;
}
