// Tries newer releases of the packages that the failing types come from.

import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import { versionsBetween } from "../../bisect/bisect.js";
import type { Side } from "../../check/boundary.js";
import { findBoundary } from "../../check/boundary.js";
import type { FileTexts } from "../../check/state.js";
import { unlessCompilerError } from "../../engine/compilers/installed.js";
import { passes, persists } from "../../experiments/line-result.js";
import type { Upgrade } from "../../experiments/set-up.js";
import { familyOf, upgradeTo } from "../../experiments/set-up.js";
import { repeatedIn } from "../../model/gauges.js";
import { packageManagerOf } from "../../project/package-managers/package-manager.js";
import { keepingOperator, setDependency } from "../../project/package-managers/version-edits.js";
import type { Dependency, InstalledPackage } from "../../project/packages.js";
import {
  bringsIn,
  dependenciesAbove,
  isFromRegistry,
  packageOf,
  rangesIn,
  refusersOf,
} from "../../project/packages.js";
import type { Budget } from "../../support/budget.js";
import { uniqueBy } from "../../support/collections.js";
import { messageOf } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { shellLine } from "../../support/shell.js";
import { listOfWords } from "../../support/text.js";
import { compareVersions } from "../../support/versions.js";
import type { FixContext, FixProposal } from "./fix.js";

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

function describeRanges({ members }: Upgrade, version: string, dependencies: Dependency[]): string[] {
  const staying = dependencies.filter(({ folder }) => !members.some(({ installed }) => installed.folder === folder));
  return members.flatMap(({ installed: { name }, release }) => {
    const refusers = refusersOf({ name, version }, staying, "peerDependencies");
    const unmet = rangesIn(release, "peerDependencies").flatMap(([key, range]) => {
      const peer = staying.find((dependency) => dependency.key === key);
      return peer && !satisfies(peer.version, range, { includePrerelease: true })
        ? `${key} ${range}, and you have ${peer.version}`
        : [];
    });
    return [
      ...(refusers.length > 0
        ? [
            `${name} ${version} is outside the peer range of ${listOfWords(refusers)}, so upgrade that too, or run your tests.`,
          ]
        : []),
      ...(unmet.length > 0 ? [`It asks for ${unmet.join("; ")}.`] : []),
    ];
  });
}

function proposalFor({ line }: FixContext, upgrade: Upgrade, version: string, dependencies: Dependency[]): FixProposal {
  const manager = packageManagerOf(path.dirname(line.place.file));
  const changed = dependencies.filter(({ folder }) =>
    upgrade.members.some(({ installed }) => installed.folder === folder),
  );
  const patch: FileTexts = {};
  for (const dependency of changed) setDependency(patch, manager, dependency, keepingOperator(version));
  // A catalog's version, or one in another folder's package.json, is not changed by an install from here.
  const isPlain = changed.every(
    ({ spec, key, name, manifest }) =>
      !spec.startsWith("catalog:") && key === name && displayPath(manifest) === "package.json",
  );
  const wanted = changed.map(({ name }) => `${name}@${version}`);
  const { name, version: installed } = (upgrade.members[0] as Upgrade["members"][number]).installed;
  return {
    title: `${name} ${version}`,
    edits: [],
    setUp: upgrade.setUp,
    patch,
    command: isPlain ? shellLine(manager.name, manager.name === "npm" ? "install" : "add", ...wanted) : undefined,
    notes: [
      `You have ${installed}.`,
      ...(isPlain ? [] : [`After this change, run \`${manager.name} install\`.`]),
      ...describeRanges(upgrade, version, dependencies),
    ],
  };
}

const STEPS = ["sameMajor", "latest", "nextMajor"] as const;

/** The newest release of each step. The latest may need a newer compiler than the user's, where the next major does not. */
function releasesToTry(installed: string, newer: string[]): Record<(typeof STEPS)[number], string | undefined> {
  const newestLike = (first: string | undefined): string | undefined =>
    first && newer.findLast((version) => satisfies(version, `^${first}`));
  const beyond = newer.filter((version) => !satisfies(version, `^${installed}`));
  const latest = beyond.at(-1);
  const nextMajor = newestLike(beyond[0]);
  return { sameMajor: newestLike(installed), latest, nextMajor: nextMajor === latest ? undefined : nextMajor };
}

export async function* newerPackage(context: FixContext): AsyncIterable<FixProposal> {
  const { inquiry, experiments, line } = context;
  const dependencies = dependenciesAbove(line.place.file);
  const suspects = suspectsOf(context, dependencies);
  if (suspects.length === 0) return;
  const releases = await inquiry.session.releases();
  const candidates = await Promise.all(
    suspects.map(async (installed) => {
      const { versions, offline } = await releases.of(installed.name);
      if (offline)
        inquiry.note(
          `Newer releases of ${installed.name} were not tried${versions.length > 0 ? ", but for those in the cache" : ""}: ${offline}.`,
        );
      const newer = versions.filter((version) => compareVersions(version, installed.version) > 0);
      return { installed, newer, family: familyOf(installed, dependencies) };
    }),
  );
  const upgradeOf = (family: InstalledPackage[], version: string): Promise<Upgrade | undefined> =>
    upgradeTo(releases, family, version).catch((error: unknown) => {
      unlessCompilerError(error);
      inquiry.note(`${messageOf(error)}, so it was not tried.`);
      return undefined;
    });

  // A release of the same major is the smaller step, so each package's comes before any latest.
  for (const step of STEPS) {
    for (const { installed, newer, family } of candidates) {
      const version = releasesToTry(installed.version, newer)[step];
      experiments.requireTime();
      const upgrade = version ? await upgradeOf(family, version) : undefined;
      if (!version || !upgrade) continue;
      const refine = async (budget: Budget, onTitle: (title: string) => void): Promise<void> => {
        const timed = experiments.with({ budget });
        const sideOf = async (each: string): Promise<Side> => {
          const between = await upgradeTo(releases, family, each).catch(unlessCompilerError);
          const result = between && (await timed.result([], between.setUp));
          if (!result || (result.fault && !persists(result))) return "skip";
          if (!passes(result)) return "bad";
          onTitle(`${installed.name} ${each} or later`);
          return "good";
        };
        // From the release that mends the line, down to the one that is installed.
        await findBoundary(versionsBetween(version, installed.version, newer), sideOf);
      };
      yield { ...proposalFor(context, upgrade, version, dependencies), upgraded: installed, refine };
    }
  }
}
