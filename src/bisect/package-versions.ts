// The releases of one of a project's packages, as the versions of a bisection.

import path from "node:path";
import { major, minor } from "semver";
import type { Session } from "../engine/session.js";
import type { CheckedLine } from "../experiments/check-line.js";
import { tryChange } from "../experiments/check-line.js";
import { describeFault } from "../experiments/line.js";
import { familyOf, upgradeTo } from "../experiments/set-up.js";
import type { Releases } from "../project/cache/releases.js";
import type { InstalledPackage } from "../project/packages.js";
import { dependenciesAbove, installedAs, isFromRegistry, nameAndVersion, packageOf } from "../project/packages.js";
import { getOrCreate, unique, uniqueBy } from "../support/collections.js";
import { CompilerError, UserError } from "../support/errors.js";
import { compareVersions } from "../support/versions.js";
import type { Versions } from "./find-change.js";
import { measureBetween } from "./find-change.js";
import type { Step, TimedLimit } from "./subjects.js";
import { limitOfLine } from "./subjects.js";

/** The latest may have another API, so the newest of so many majors are tried for an end. */
const MOST_MAJORS = 3;

/** Before 1.0, each minor may have another API. */
const majorOf = (version: string): string => (major(version) > 0 ? `${major(version)}` : `0.${minor(version)}`);

export class PackageVersions implements Versions {
  readonly #session: Session;
  readonly #checked: CheckedLine;
  readonly #family: [InstalledPackage, ...InstalledPackage[]];
  readonly #limits = new Map<string, Promise<TimedLimit>>();
  readonly #onProgress: (text: string) => void;

  constructor(session: Session, checked: CheckedLine, name: string, onProgress: (text: string) => void) {
    const { line } = checked;
    const dependencies = dependenciesAbove(line.place.file);
    const direct = dependencies.find((each) => each.key === name || each.name === name);
    const used = line.code.packageFiles.map(packageOf).find((each) => each?.name === name);
    const installed = direct ?? used ?? installedAs(name, path.dirname(line.place.file));
    if (!installed || (direct && !isFromRegistry(direct.spec)))
      throw new UserError(`--package ${name}: ${line.name} has no such package installed from a registry.`);
    this.#session = session;
    this.#checked = checked;
    this.#onProgress = onProgress;
    this.#family = familyOf(installed, dependencies) as [InstalledPackage];
  }

  get installed(): InstalledPackage {
    return this.#family[0];
  }

  async #releases(): Promise<Releases> {
    return (await this.#session.releases()).from(path.dirname(this.#checked.line.place.file));
  }

  async #all(): Promise<string[]> {
    const { name, version } = this.installed;
    const { versions, offline } = await (await this.#releases()).of(name, version);
    if (offline && versions.length === 0) throw new UserError(`The releases of ${name} cannot be listed: ${offline}.`);
    if (offline)
      this.#session.warnings.add(`Only the releases of ${this.installed.name} in the cache were tried: ${offline}.`);
    return versions;
  }

  async rounds(): Promise<string[][]> {
    return [await this.#all()];
  }

  label(release: string): Pick<Step, "compiler" | "release"> {
    return { compiler: this.#checked.line.compiler.version, release };
  }

  limitAt(version: string): Promise<TimedLimit> {
    return getOrCreate(this.#limits, version, () => this.#measure(version));
  }

  async #measure(version: string): Promise<TimedLimit> {
    const { checker, line } = this.#checked;
    const onProgress = (text: string): void => this.#onProgress(`${this.installed.name} ${version}: ${text}`);
    if (version === this.installed.version) return limitOfLine(checker, line, { counts: true, onProgress });
    onProgress("fetching");
    const { setUp } = await upgradeTo(await this.#releases(), this.#family, version);
    const limit = await limitOfLine(checker, line.under(setUp), { counts: true, onProgress });
    const { fault } = limit.outcome ? {} : await tryChange(this.#checked, { edits: [], setUp });
    if (!fault) return limit;
    const reason =
      fault.code === 0 ? "its types become `any`" : `the line has another error, ${describeFault(fault, false)}`;
    throw new CompilerError(`With ${this.installed.name} ${version}, ${reason}.`);
  }

  async #resolve(spec: string, flag: string): Promise<string> {
    if (spec === this.installed.version) return spec;
    return (await this.#releases()).versionFor(this.installed.name, spec, `${flag} ${spec}`);
  }

  /** The latest, or where the line means something else with that, the newest of an earlier major. */
  async #newestUsable(): Promise<string> {
    const newer = (await this.#all()).filter((version) => compareVersions(version, this.installed.version) > 0);
    const newest = uniqueBy(newer.toReversed(), majorOf);
    for (const version of unique([...newest.slice(0, MOST_MAJORS - 1), ...newest.slice(-1)])) {
      try {
        await this.limitAt(version);
        return version;
      } catch (error) {
        if (!(error instanceof CompilerError)) throw error;
        this.#session.notify(`Skipped ${version}: ${error.message}`);
      }
    }
    throw new UserError(
      `No release after ${nameAndVersion(this.installed)} could be tried. --good and --bad name others.`,
    );
  }

  /** An end that is not given is the installed version, or the latest. With neither given, the better one is good. */
  async ends(given: { good?: string; bad?: string }): Promise<{ good: string; bad: string }> {
    const { version: installed } = this.installed;
    const good = given.good && (await this.#resolve(given.good, "--good"));
    const bad = given.bad && (await this.#resolve(given.bad, "--bad"));
    const otherThan = async (end: string): Promise<string> => (end === installed ? this.#newestUsable() : installed);
    if (good) return { good, bad: bad || (await otherThan(good)) };
    if (bad) return { good: await otherThan(bad), bad };

    const newest = await this.#newestUsable();
    const [latest, current] = [await this.limitAt(newest), await this.limitAt(installed)];
    const measure = measureBetween(latest, current) ?? "milliseconds";
    const costOf = (limit: TimedLimit): number => limit[measure] ?? Number.POSITIVE_INFINITY;
    return costOf(latest) < costOf(current) ? { good: newest, bad: installed } : { good: installed, bad: newest };
  }
}
