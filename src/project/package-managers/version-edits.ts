// The edits that ask for another version of a package. Only resolving them shows that they work.

import { isRecord } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { readManifest } from "../../support/manifests.js";
import { isAtLeast } from "../../support/versions.js";
import { getField, setField, type Texts } from "../manifest-edits.js";
import { DEPENDENCY_GROUPS, type Dependency, rangesIn } from "../packages.js";
import { declaredManager, type PackageManager } from "./package-manager.js";

type Place = [file: string, field: string[]];

/** A dependency as a package.json names it. */
export type Declared = Pick<Dependency, "key" | "name" | "manifest">;

/** Gives the new range or version, from the one that is there. */
export type NewRange = (old: string) => string;

export const keepingOperator =
  (version: string): NewRange =>
  (old) =>
    (/^(?:[~^]|>=(?=\S+$))/.exec(old)?.[0] ?? "") + version;

const specFor = (key: string, name: string, range: string): string => (key === name ? range : `npm:${name}@${range}`);

function catalogEntry({ name, root }: PackageManager, key: string, catalog: string): Place | undefined {
  const file = `${root}/${{ yarn: ".yarnrc.yml", pnpm: "pnpm-workspace.yaml", bun: "package.json", npm: "" }[name]}`;
  const named = ["catalogs", catalog || "default", key];
  const fields = catalog === "" || catalog === "default" ? [["catalog", key], named] : [named];
  const everywhere = [...fields, ...fields.map((field) => ["workspaces", ...field])];
  const field = everywhere.find((each) => getField({}, file, each) !== undefined);
  return field && [file, field];
}

/** Where the range comes from a catalog, the catalog changes. */
function setRange(texts: Texts, manager: PackageManager, place: Place, wanted: Declared, newRange: NewRange): void {
  const spec = getField({}, ...place);
  // `$name` stands for the range of the direct dependency.
  if (typeof spec !== "string" || spec.startsWith("$")) return;
  if (spec.startsWith("catalog:")) {
    const entry = catalogEntry(manager, wanted.key, spec.slice("catalog:".length));
    if (entry) setRange(texts, manager, entry, wanted, newRange);
    return;
  }
  const range = newRange(spec.replace(/^npm:(?:.+@)?/, ""));
  setField(texts, ...place, specFor(wanted.key, wanted.name, range));
}

/** pnpm reads overrides from its workspace file since 10.5, and from nowhere else since 11. */
function pnpmOverrides(root: string): Place {
  const state = readTextIfAny(`${root}/node_modules/.modules.yaml`) ?? "";
  const version = /packageManager"?: "?pnpm@([\d.]+)/.exec(state)?.[1] ?? declaredManager(root)?.version ?? "11";
  const inWorkspace: Place = [`${root}/pnpm-workspace.yaml`, ["overrides"]];
  if (isAtLeast(version, "11") || getField({}, ...inWorkspace)) return inWorkspace;
  return [`${root}/package.json`, readManifest(root).resolutions ? ["resolutions"] : ["pnpm", "overrides"]];
}

/** Where the override of a package is, or would be. */
function overrideOf({ name, root }: PackageManager, key: string): Place {
  const inManifest: Place = [`${root}/package.json`, [name === "yarn" ? "resolutions" : "overrides"]];
  const [file, field] = name === "pnpm" ? pnpmOverrides(root) : inManifest;
  if (getField({}, file, [...field, `**/${key}`])) return [file, [...field, `**/${key}`]];
  // In npm an object overrides what the package depends on, and its "." the package itself.
  return [file, isRecord(getField({}, file, [...field, key])) ? [...field, key, "."] : [...field, key]];
}

export const hasOverride = (manager: PackageManager, key: string): boolean =>
  getField({}, ...overrideOf(manager, key)) !== undefined;

/** An override that the project has for it changes too, as it would hold the old release in place. */
export function setDependency(texts: Texts, manager: PackageManager, dependency: Declared, newRange: NewRange): void {
  const { key, manifest } = dependency;
  const places = [...DEPENDENCY_GROUPS.map((group): Place => [manifest, [group, key]]), overrideOf(manager, key)];
  for (const place of places) setRange(texts, manager, place, dependency, newRange);
}

/** Has every package that asks for `key` get one version. */
export function setOverride(texts: Texts, manager: PackageManager, key: string, name: string, version: string): void {
  // npm refuses an override of a direct dependency, unless it only refers to that.
  const isDirect = manager.name === "npm" && rangesIn(manager.root, ...DEPENDENCY_GROUPS).some(([own]) => own === key);
  setField(texts, ...overrideOf(manager, key), isDirect ? `$${key}` : specFor(key, name, version));
}
