// Experiments on what the compiler is given: other options, and other releases of a package.

import satisfies from "semver/functions/satisfies.js";
import type { Releases } from "../engine/compilers/releases.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { Dependency, InstalledPackage } from "../project/packages.js";
import { installedAs, isFromRegistry, rangesIn } from "../project/packages.js";
import type { Looseness } from "../source/questions.js";
import { uniqueBy } from "../support/collections.js";
import type { FileEdit, LineResult, SetUp } from "./line.js";
import { compiles, type Line } from "./line.js";

/** Stands for the error that the compiler does not give. */
const LOOSENED = { code: 0, message: "Its types become `any`, so nothing is checked", nested: [], start: 0, column: 1 };

const loosenessBefore = new WeakMap<Line, Promise<Looseness[] | undefined>>();

function loosenessOf(line: Line, edits: FileEdit[]): Promise<Looseness[] | undefined> {
  return unlessNoAnswer(line.worker.ask("looseness", line.programWith(edits), line.place.file, line.spanAfter(edits)));
}

/** A line may compile only because an import has lost its types, which `skipLibCheck` does not report. */
export async function isLoosened(line: Line, changed: Line, edits: FileEdit[] = []): Promise<boolean> {
  // All of the release is checked, so a lost import is an error there.
  if (changed.replacedPackage) return false;
  const after = (await loosenessOf(changed, edits)) ?? [];
  if (after.every((looseness) => looseness === "typed")) return false;
  if (!loosenessBefore.has(line)) loosenessBefore.set(line, loosenessOf(line, []));
  const before = await loosenessBefore.get(line);
  return after.some((looseness, at) => looseness !== "typed" && before?.[at] !== "any");
}

export async function verdictUnder(line: Line, setUp: SetUp, edits: FileEdit[]): Promise<LineResult> {
  const changed = line.under(setUp);
  const verdict = await changed.verdict(edits);
  const isSound = !compiles(verdict) || !(await isLoosened(line, changed, edits));
  return isSound ? verdict : { ...verdict, fault: { ...LOOSENED, ...line.place } };
}

/**
 * Puts a fetched release in the place of an installed one. As after a real install, it shares with the project each
 * dependency whose installed version it accepts, and has its own of the others.
 */
function mountsFor(installed: InstalledPackage, release: string): Record<string, string> {
  const mounts = { [installed.folder]: release };
  const sources = new Set([release]);
  for (const source of sources) {
    for (const [key, range] of rangesIn(source, "dependencies")) {
      const shared = installedAs(key, installed.folder);
      const isReplaced = shared?.folder.startsWith(`${installed.folder}/`);
      if (shared && !isReplaced && satisfies(shared.version, range, { includePrerelease: true })) continue;
      const own = installedAs(key, source);
      if (!own) continue;
      sources.add(own.folder);
      // One that lies inside its dependent comes with that.
      if (!own.folder.startsWith(`${source}/`)) mounts[`${installed.folder}/node_modules/${key}`] = own.folder;
    }
  }
  return mounts;
}

/** Packages of one scope that are installed at one version are released together, and have to be upgraded together. */
export function familyOf(installed: InstalledPackage, dependencies: Dependency[]): InstalledPackage[] {
  const scope = /^@(?!types\/)[^/]+\//.exec(installed.name)?.[0];
  const isKin = ({ name, version, spec }: Dependency): boolean =>
    scope !== undefined && name.startsWith(scope) && version === installed.version && isFromRegistry(spec);
  return uniqueBy([installed, ...dependencies.filter(isKin)], ({ folder }) => folder);
}

export interface Upgrade {
  setUp: SetUp;
  /** Each package that changes, with the folder of its release. */
  members: { installed: InstalledPackage; release: string }[];
}

/** The first of the family is the one asked for. Rejects with a `CompilerError` where its release cannot be had. */
export async function upgradeTo(releases: Releases, family: InstalledPackage[], version: string): Promise<Upgrade> {
  const found = await Promise.all(
    family.map(async (installed, at) => {
      if (at > 0 && !(await releases.of(installed.name)).versions.includes(version)) return [];
      return { installed, release: await releases.folderOf(installed.name, version) };
    }),
  );
  const members = found.flat();
  return {
    members,
    setUp: { mounts: Object.assign({}, ...members.map(({ installed, release }) => mountsFor(installed, release))) },
  };
}
