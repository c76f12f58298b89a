import prerelease from "semver/functions/prerelease.js";
import validVersion from "semver/functions/valid.js";
import type { Compiler } from "../../model/compiler.js";
import type { StoreContext } from "../../project/cache/releases.js";
import { type Published, Registry } from "../../project/package-managers/registry.js";
import { TOO_NEW } from "../../project/package-managers/release-age.js";
import { PackageManagerError } from "../../project/package-managers/run.js";
import { OLDEST_COMPILER } from "../../support/defaults.js";
import { CompilerError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { compareVersions } from "../../support/versions.js";
import { cachedCompilers, installIntoCache } from "./cached.js";
import { installedCompilers } from "./installed.js";
import { parseSpec, type Spec, selectVersions } from "./spec.js";

/** Compilers by version: those installed, those cached, and those that the registry has. */
export class CompilerStore {
  readonly #context: StoreContext;
  readonly #registry: Registry;
  #published: Promise<Published> | undefined;

  constructor(context: StoreContext) {
    this.#context = context;
    this.#registry = new Registry(context);
  }

  async resolve(text: string): Promise<Compiler[]> {
    const compilers: Compiler[] = [];
    for (const version of await this.#versionsFor(parseSpec(text), text)) compilers.push(await this.get(version));
    return compilers;
  }

  async get(version: string): Promise<Compiler> {
    const local = this.#local().find((compiler) => compiler.version === version);
    if (local) return { ...local, spec: version };
    this.#context.onNotice(`Installing TypeScript ${version}`);
    return { ...(await installIntoCache(version, this.#registry)), spec: version };
  }

  /** Every version that can be had. With the registry out of reach, those that are here already. */
  async versions(): Promise<string[]> {
    try {
      return (await this.#view()).versions;
    } catch (error) {
      if (!(error instanceof PackageManagerError)) throw error;
      this.#context.onNotice(`Offline (${error.message}): using only the installed and cached compilers.`);
      return this.#localVersions();
    }
  }

  #local(): Compiler[] {
    return [...installedCompilers(this.#context.cwd), ...cachedCompilers()];
  }

  #localVersions(): string[] {
    return this.#local().map(({ version }) => version);
  }

  #view(): Promise<Published> {
    this.#published ??= this.#registry.view("typescript");
    return this.#published;
  }

  async #versionsFor(spec: Spec, text: string): Promise<string[]> {
    if (spec.kind === "exact") return [spec.version];
    let published: Published;
    try {
      published = await this.#view();
    } catch (error) {
      if (!(error instanceof PackageManagerError)) throw error;
      const local = spec.kind === "tag" ? [] : selectVersions(spec, this.#localVersions());
      if (local.length === 0) {
        throw new CompilerError(`"${text}" is not installed, and the registry cannot be asked: ${error.message}`);
      }
      const found = local.join(", ");
      this.#context.onNotice(`Offline (${error.message}): "${text}" falls back to the cached or installed ${found}.`);
      return local;
    }
    if (spec.kind === "tag") return [this.#oldEnough(taggedVersion(spec.tag, published), published)];
    const selected = selectVersions(spec, [...published.versions, ...this.#localVersions()]);
    if (selected.length > 0) return selected;
    if (selectVersions(spec, published.tooNew).length > 0)
      throw new CompilerError(`What matches "${text}" is ${TOO_NEW}.`);
    throw new CompilerError(`No TypeScript release from ${OLDEST_COMPILER} on matches "${text}".`);
  }

  /** As npm does for a tag: where its version is too new, the nearest one before it. */
  #oldEnough(version: string, { versions, tooNew }: Published): string {
    if (!tooNew.includes(version) || this.#localVersions().includes(version)) return version;
    const channel = (name: string): unknown => prerelease(name)?.[0];
    const earlier = versions
      .filter((other) => channel(other) === channel(version) && compareVersions(other, version) < 0)
      .sort(compareVersions)
      .at(-1);
    if (!earlier) throw new CompilerError(`TypeScript ${version} is ${TOO_NEW}.`);
    this.#context.onNotice(`TypeScript ${version} is ${TOO_NEW}, so ${earlier} is used.`);
    return earlier;
  }
}

function taggedVersion(tag: string, { tags }: Published): string {
  const tagged = tags[tag] ?? (tag === "nightly" ? tags.next : undefined);
  const version = typeof tagged === "string" && validVersion(tagged);
  if (version) return version;
  const known = Object.keys(tags);
  const advice = didYouMean(tag, known) || ` The tags are ${known.join(", ")}.`;
  throw new CompilerError(`"${tag}" is neither an installed package nor a tag of typescript.${advice}`);
}
