// Changes a project's package.json, workspace file and tsconfig, and keeps their layout and comments.

import path from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import { parseDocument } from "yaml";
import { readManifest } from "../engine/compilers/installed.js";
import { readTextIfAny } from "../support/files.js";
import { ancestors, findUp, isFile, toPosix } from "../support/paths.js";
import { isAtLeast } from "../support/versions.js";
import type { Dependency } from "./packages.js";
import { rangesIn } from "./packages.js";

/** New texts, by path. */
type Texts = Record<string, string>;

interface Manager {
  name: "npm" | "pnpm" | "yarn" | "bun";
  /** The folder of the lockfile, where overrides count. */
  root: string;
}

const LOCKFILES: [string, Manager["name"]][] = [
  ["pnpm-lock.yaml", "pnpm"],
  ["pnpm-workspace.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  ["package-lock.json", "npm"],
];

export function managerOf(file: string): Manager {
  for (const root of ancestors(path.dirname(file))) {
    const [, name] = LOCKFILES.find(([lockfile]) => isFile(path.join(root, lockfile))) ?? [];
    if (name) return { name, root: toPosix(root) };
  }
  return { name: "npm", root: toPosix(path.dirname(findUp(path.dirname(file), "package.json") ?? file)) };
}

/** Sets a field of a JSON or YAML file. `undefined` removes it. */
export function setField(texts: Texts, file: string, field: string[], value: unknown): void {
  const text = texts[file] ?? readTextIfAny(file) ?? "";
  const changed = withField(text, /\.ya?ml$/.test(file), field, value);
  if (changed !== text) texts[file] = changed;
}

function withField(text: string, isYaml: boolean, field: string[], value: unknown): string {
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  if (isYaml) {
    const document = parseDocument(text);
    document.setIn(field, value);
    return document.toString({ lineWidth: 0 }).replace(/\r?\n/g, eol);
  }
  const indent = /^[ \t]+/m.exec(text)?.[0];
  const formattingOptions = indent ? { eol, insertSpaces: indent[0] === " ", tabSize: indent.length } : undefined;
  return applyEdits(text, modify(text, field, value, { formattingOptions }));
}

/** The file and the field that hold a catalog's entry. */
function catalogEntry({ name, root }: Manager, key: string, catalog: string): [file: string, field: string[]] {
  const isDefault = catalog === "" || catalog === "default";
  const field = isDefault ? ["catalog", key] : ["catalogs", catalog, key];
  if (name === "bun")
    return [`${root}/package.json`, String(field[0]) in readManifest(root) ? field : ["workspaces", ...field]];
  const file = `${root}/${name === "yarn" ? ".yarnrc.yml" : "pnpm-workspace.yaml"}`;
  const isNamedDefault = isDefault && parseDocument(readTextIfAny(file) ?? "").hasIn(["catalogs", "default", key]);
  return [file, isNamedDefault ? ["catalogs", "default", key] : field];
}

const specFor = (key: string, name: string, range: string): string => (key === name ? range : `npm:${name}@${range}`);

/** Where its version comes from a catalog, the catalog changes. */
export function setDependency(
  texts: Texts,
  manager: Manager,
  { key, name, spec, manifest, group }: Dependency,
  range: string,
): void {
  const catalog = /^catalog:(.*)/.exec(spec)?.[1];
  const [file, field] = catalog === undefined ? [manifest, [group, key]] : catalogEntry(manager, key, catalog);
  setField(texts, file, field, specFor(key, name, range));
}

/** pnpm reads overrides from its workspace file since 10.5, and from nowhere else since 11. */
function pnpmOverrides(root: string): [file: string, field: string[]] {
  const installed = /packageManager"?: "?pnpm@([\d.]+)/.exec(
    readTextIfAny(`${root}/node_modules/.modules.yaml`) ?? "",
  )?.[1];
  const version = installed ?? /^pnpm@([\d.]+)/.exec(String(readManifest(root).packageManager))?.[1] ?? "11";
  const workspace = `${root}/pnpm-workspace.yaml`;
  const isInWorkspace = isAtLeast(version, "11") || parseDocument(readTextIfAny(workspace) ?? "").has("overrides");
  return isInWorkspace ? [workspace, ["overrides"]] : [`${root}/package.json`, ["pnpm", "overrides"]];
}

/** Has every package that asks for `key` get one version. */
export function setOverride(
  texts: Texts,
  { name: manager, root }: Manager,
  key: string,
  name: string,
  version: string,
): void {
  const [file, field] =
    manager === "pnpm"
      ? pnpmOverrides(root)
      : [`${root}/package.json`, [manager === "yarn" ? "resolutions" : "overrides"]];
  // npm refuses an override of a direct dependency, unless it only refers to that.
  const isDirect = manager === "npm" && rangesIn(root, "dependencies", "devDependencies").some(([own]) => own === key);
  setField(texts, file, [...field, key], isDirect ? `$${key}` : specFor(key, name, version));
}
