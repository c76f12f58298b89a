// `--ignore-scripts` does not keep every package manager from every script. This closes the gaps, or refuses.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { readManifest } from "../../support/manifests.js";
import { isInside } from "../../support/paths.js";
import { DEPENDENCY_GROUPS, rangesIn } from "../packages.js";
import type { PackageManager } from "./package-manager.js";
import { majorVersionOf, PackageManagerError } from "./run.js";

/** With any of these, a package that comes as source is built before it is installed. */
const BUILD_SCRIPTS = ["prepare", "prepack", "build", "preinstall", "install", "postinstall"];
/** Earlier ones run `prepare` whatever they are told. */
const FIRST_NPM_THAT_OBEYS = 11;

const GIT_SPEC =
  /^(?:git(?:\+\w+)?:|git@|github:|gitlab:|bitbucket:|[\w-][\w.-]*\/[\w.-]+(?:#|$)|https?:.*\.git(?:#|$))/;
/** A commit of a repository, as npm's lockfile and those of Yarn write it. */
const LOCKED_COMMIT = /^\s*"?resol(?:ved|ution)"?:? "((?:git[+:]|[^"]*#commit=)[^"]*)"/gm;

function scriptsOf(folder: string): Record<string, unknown> {
  const { scripts } = readManifest(folder);
  return isRecord(scripts) ? scripts : {};
}

function packageFoldersIn(root: string): string[] {
  const ignore = ["**/node_modules/**"];
  const manifests = globSync("**/package.json", { cwd: root, absolute: true, ignore, followSymbolicLinks: false });
  return manifests.map((manifest) => path.dirname(manifest));
}

const lockfileText = (root: string, { lockfile }: PackageManager): string =>
  (lockfile && readTextIfAny(path.join(root, lockfile))) || "";

/** The repositories that an install would clone, as the lockfile has them, or else as the manifests do. */
function gitDependencies(manager: PackageManager, specs: string[]): string[] {
  const locked = lockfileText(manager.root, manager);
  const isUnlocked = (spec: string): boolean => GIT_SPEC.test(spec) && !locked.includes(spec);
  return unique([...[...locked.matchAll(LOCKED_COMMIT)].map(([, commit = ""]) => commit), ...specs.filter(isUnlocked)]);
}

/** Whether npm has installed that very commit for the user, and it has no script that would run. */
function isKnownHarmless(commit: string, original: string): boolean {
  const { packages } = JSON.parse(readTextIfAny(path.join(original, "node_modules", ".package-lock.json")) ?? "{}");
  const [folder] =
    Object.entries(isRecord(packages) ? packages : {}).find(
      ([, entry]) => isRecord(entry) && entry.resolved === commit,
    ) ?? [];
  if (!folder) return false;
  const installed = path.join(original, folder);
  const { name, workspaces } = readManifest(installed);
  return name !== undefined && !workspaces && BUILD_SCRIPTS.every((script) => !(script in scriptsOf(installed)));
}

/** `original` is the user's own install. Rejects where this one would build a dependency from its source. */
export async function requireNoBuilds(manager: PackageManager, original?: string, signal?: AbortSignal): Promise<void> {
  const { kind, name, root } = manager;
  if (kind === "pnpm" || kind === "bun") return;
  const folders = packageFoldersIn(root);
  const specsIn = (folder: string): string[] => rangesIn(folder, ...DEPENDENCY_GROUPS).map(([, spec]) => spec);
  const built = gitDependencies(manager, folders.flatMap(specsIn)).filter(
    (commit) => !(kind === "npm" && original && isKnownHarmless(commit, original)),
  );
  for (const folder of kind === "npm" ? folders : []) {
    const linked = specsIn(folder).map((spec) => path.resolve(folder, /^file:(.*)/.exec(spec)?.[1] ?? "."));
    built.push(...linked.filter((target) => !isInside(target, root) && "prepare" in scriptsOf(target)));
  }
  if (built.length === 0) return;
  if (kind === "npm" && (await majorVersionOf(manager, signal)) >= FIRST_NPM_THAT_OBEYS) return;
  const which = kind === "npm" ? `npm before ${FIRST_NPM_THAT_OBEYS}` : name;
  throw new ScriptRefusal(`${which} cannot be kept from running the scripts of ${built[0]}`);
}

export class ScriptRefusal extends PackageManagerError {}

/** Takes `prepare` out of the copy's own packages for as long as npm is at work. */
export async function withoutPrepareScripts<Value>(
  { kind, root }: PackageManager,
  work: () => Promise<Value>,
): Promise<Value> {
  const folders = kind === "npm" ? packageFoldersIn(root).filter((folder) => "prepare" in scriptsOf(folder)) : [];
  const originals = new Map<string, Buffer>();
  const replace = (file: string, content: string | Buffer): void => {
    // The file may be a link that leads out of the copy.
    rmSync(file);
    writeFileSync(file, content);
  };
  try {
    for (const folder of folders) {
      const file = path.join(folder, "package.json");
      originals.set(file, readFileSync(file));
      replace(file, JSON.stringify({ ...readManifest(folder), scripts: { ...scriptsOf(folder), prepare: undefined } }));
    }
    return await work();
  } finally {
    for (const [file, content] of originals) replace(file, content);
  }
}
