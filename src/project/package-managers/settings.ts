// Takes a project's settings for registries along to a folder outside it, where the package manager would not see them.

import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { type Document, parseDocument } from "yaml";
import { isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { ancestors, displayPath, findUp, isFile } from "../../support/paths.js";
import { digestOf } from "../../support/signature.js";
import { linesOf } from "../../support/text.js";
import type { PackageManager } from "./package-manager.js";
import { PackageManagerError } from "./run.js";

/** Which registry has a package, how to reach it, how to log in, and how old a release must be. */
const REGISTRY_LINE =
  /^\s*"?(?:(?:@[^:\s]+:)?registry\b|\/\/|_auth|_password|username|always-auth|cafile|strict-ssl|(?:https-)?proxy)/;
const REGISTRY_KEY =
  /^(?:npm[A-Z]|https?[A-Z]|network|enable(?:Network|StrictSsl)$|unsafeHttp|minimumReleaseAge|trustPolicy|offline$|strictSsl$|ca(?:file|FilePath)?$)|registr|proxy/i;

/** Yarn's settings that are paths from the file that holds them. */
const YARN_PATHS = ["yarnPath", "caFilePath", "httpsCaFilePath", "httpsCertFilePath", "httpsKeyFilePath"];

/** The files of one name that the package manager reads from `folder`, the one that wins last. */
function filesNamed(name: string, { kind, root }: PackageManager, folder: string): string[] {
  const nearest = path.dirname(findUp(folder, "package.json") ?? path.join(root, "package.json"));
  // Yarn reads the home folder's files wherever it runs.
  const above = [...ancestors(folder)].filter((each) => each !== homedir()).reverse();
  const folders = { npm: [nearest, root], pnpm: [root, nearest], bun: [root], yarn1: above, yarn2: above }[kind];
  return unique(folders.map((each) => path.join(each, name))).filter(isFile);
}

function yamlIn(file: string): Document {
  const document = parseDocument(readTextIfAny(file) ?? "");
  const [error] = document.errors;
  if (error) throw new PackageManagerError(`${displayPath(file)} is not valid YAML: ${linesOf(error.message)[0]}`);
  return document;
}

function settingsIn(file: string): Record<string, unknown> {
  const parsed: unknown = yamlIn(file).toJS();
  const settings = isRecord(parsed) ? parsed : {};
  const absolute = (value: unknown): unknown =>
    typeof value === "string" && !value.startsWith("$") ? path.resolve(path.dirname(file), value) : value;
  for (const key of [...YARN_PATHS, "cafile"]) if (key in settings) settings[key] = absolute(settings[key]);
  const { plugins, injectEnvironmentFiles } = settings;
  if (Array.isArray(plugins)) settings.plugins = plugins.map((each) => absolute(isRecord(each) ? each.path : each));
  if (Array.isArray(injectEnvironmentFiles)) settings.injectEnvironmentFiles = injectEnvironmentFiles.map(absolute);
  return settings;
}

/** The file may be a link that leads to the user's own. */
function replaceFile(file: string, text: string): void {
  rmSync(file, { force: true });
  writeFileSync(file, text, { mode: 0o600 });
}

function mergeYaml(sources: string[], target: string, isWanted: (key: string) => boolean): void {
  if (sources.length === 0) return;
  const document = yamlIn(target);
  for (const [key, value] of sources.flatMap((source) => Object.entries(settingsIn(source)))) {
    if (!isWanted(key)) continue;
    // One file may map one scope, and another file another.
    const earlier: unknown = document.toJS()?.[key];
    document.set(key, document.createNode(isRecord(earlier) && isRecord(value) ? { ...earlier, ...value } : value));
  }
  if (document.contents) replaceFile(target, document.toString());
}

/** In these files the last line for a setting wins. */
function appendLines(sources: string[], target: string): void {
  const lines = sources
    .flatMap((file) => linesOf(readTextIfAny(file) ?? ""))
    .filter((line) => REGISTRY_LINE.test(line));
  if (lines.length > 0) replaceFile(target, [readTextIfAny(target) ?? "", ...lines, ""].join("\n"));
}

/** For a copy of the project. Logins are often not committed, and a commit that is past may name an old registry. */
export function carryRegistrySettings(manager: PackageManager, folder: string, copy: string): void {
  for (const name of [".npmrc", ".yarnrc"]) appendLines(filesNamed(name, manager, folder), path.join(copy, name));
  const yaml = { pnpm: "pnpm-workspace.yaml", yarn2: ".yarnrc.yml" }[manager.kind as string];
  if (yaml) mergeYaml(filesNamed(yaml, manager, folder), path.join(copy, yaml), (key) => REGISTRY_KEY.test(key));
}

/** For a folder that lacks the project's files: Yarn itself, its plugins and its secrets may be among them. */
export function carryYarn(manager: PackageManager, folder: string, copy: string): void {
  if (manager.kind !== "yarn2") return;
  const isWanted = (key: string): boolean => ["yarnPath", "plugins", "injectEnvironmentFiles"].includes(key);
  mergeYaml(filesNamed(".yarnrc.yml", manager, folder), path.join(copy, ".yarnrc.yml"), isWanted);
  const secrets = path.join(manager.root, ".env.yarn");
  if (isFile(secrets)) replaceFile(path.join(copy, ".env.yarn"), readTextIfAny(secrets) ?? "");
}

/** Gives an empty folder what the package manager needs to reach the project's registries. */
export function writeSettings(manager: PackageManager, folder: string, target: string): void {
  carryRegistrySettings(manager, folder, target);
  carryYarn(manager, folder, target);
  for (const name of manager.kind === "bun" ? [".npmrc", "bunfig.toml"] : [".npmrc"]) {
    const [configs, file] = [filesNamed(name, manager, folder), path.join(target, name)];
    rmSync(file, { force: true });
    // A link leaves no copy of a login behind if the run is killed.
    if (configs.length === 1 && process.platform !== "win32") symlinkSync(configs[0] as string, file);
    else replaceFile(file, configs.map(readTextIfAny).join("\n"));
  }
}

/** The texts of the files that Bun reads in a folder, the one that wins first. */
export function bunSettings(folder: string): string[] {
  const files = [path.join(folder, "bunfig.toml"), path.join(process.env.XDG_CONFIG_HOME ?? homedir(), ".bunfig.toml")];
  return files.flatMap((file) => readTextIfAny(file) ?? []);
}

const OWN_SETTINGS: Record<PackageManager["kind"], string[]> = {
  npm: [],
  pnpm: ["pnpm-workspace.yaml"],
  yarn1: [".yarnrc"],
  yarn2: [".yarnrc.yml"],
  bun: ["bunfig.toml", ".bunfig.toml"],
};

/** A file that npm does not read, and that names a registry or an age for releases. */
export function settingsHiddenFromNpm(manager: PackageManager, folder: string): string | undefined {
  const files = OWN_SETTINGS[manager.kind].flatMap((name) => [
    ...filesNamed(name, manager, folder),
    path.join(homedir(), name),
  ]);
  return files.find((file) => /^[^#;\n]*(?:registr|scopes|ReleaseAge|AgeGate)/im.test(readTextIfAny(file) ?? ""));
}

/** Tells apart projects that name different registries, where one name may be two packages. Empty if it names none. */
export function registriesKey(manager: PackageManager, folder: string): string {
  const files = [".npmrc", ...OWN_SETTINGS[manager.kind]].flatMap((name) => filesNamed(name, manager, folder));
  const lines = files.flatMap((file) => linesOf(readTextIfAny(file) ?? ""));
  const addresses = lines.filter((line) => /^[^#;]*(?:https?:\/\/|registry(?:Server)?"?\s*[=:])/i.test(line));
  return addresses.length > 0 ? digestOf(addresses.join("\n")) : "";
}
