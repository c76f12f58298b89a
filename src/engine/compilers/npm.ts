// Everything that reaches a registry goes through the user's own npm, so that their settings apply.

import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { execa } from "execa";
import validVersion from "semver/functions/valid.js";
import { isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { ancestors, isFile } from "../../support/paths.js";
import { CompilerError, readManifest } from "./installed.js";

export interface NpmContext {
  cwd: string;
  signal?: AbortSignal;
}

export interface Published {
  versions: string[];
  tags: Record<string, unknown>;
  /** When each was published. */
  times: Record<string, unknown>;
  /** Left out of `versions`: npm's `min-release-age` or `before` would refuse them. */
  tooNew: string[];
}

/** npm itself waits over a minute before it gives up on a registry that is down. */
const QUICK_RETRY = ["--fetch-retries=1", "--fetch-retry-mintimeout=300", "--fetch-retry-maxtimeout=300"];
const VIEW_TIMEOUT_MS = 60_000;
const INSTALL_TIMEOUT_MS = 600_000;

export class RegistryError extends CompilerError {}

async function npm(
  args: string[],
  { cwd, signal }: NpmContext,
  timeout: number,
): Promise<{ stdout: string; stderr: string }> {
  const options = {
    cwd,
    cancelSignal: signal,
    timeout,
    reject: false,
    stdin: "ignore",
    killSignal: "SIGKILL",
  } as const;
  const result = await execa("npm", [...args, ...QUICK_RETRY, "--no-update-notifier", "--color=false"], options);
  signal?.throwIfAborted();
  if (!result.failed) return result;
  if (result.code === "ENOENT") throw new RegistryError("npm is not on the PATH");
  if (result.timedOut) throw new RegistryError(`npm did not finish within ${timeout / 1000} s`);
  const lines = result.stderr.split("\n").map((line) => /^npm (?:error|ERR!) (.*\S)/.exec(line)?.[1]);
  const cause = lines.find((line) => line && !/^(?:code|syscall|errno|A complete log)\b/.test(line));
  throw new RegistryError(`npm says: ${cause ?? `exit status ${result.exitCode}`}`);
}

/** The project's .npmrc files, the one that wins last. npm reads only a workspace's own, and pnpm a member's too. */
function projectConfigs(cwd: string): string[] {
  const isPnpmRoot = (folder: string): boolean => isFile(path.join(folder, "pnpm-workspace.yaml"));
  const folders = [...ancestors(cwd)];
  const nearest = folders.find((folder) => isFile(path.join(folder, "package.json"))) ?? cwd;
  const root = folders.find((folder) => isPnpmRoot(folder) || readManifest(folder).workspaces) ?? nearest;
  const ordered = isPnpmRoot(root) ? [root, nearest] : [nearest, root];
  return unique(ordered)
    .map((folder) => path.join(folder, ".npmrc"))
    .filter(isFile);
}

/**
 * Makes `prefix` a package of its own with the project's npm settings, and gives the flags that keep npm in it.
 * The project's package.json may forbid npm, and its settings may send an install elsewhere.
 */
async function inPrefix<Value>(prefix: string, cwd: string, work: (flags: string[]) => Promise<Value>): Promise<Value> {
  writeFileSync(path.join(prefix, "package.json"), '{ "private": true }\n');
  const [configs, link] = [projectConfigs(cwd), path.join(prefix, ".npmrc")];
  // A link leaves no copy of a login behind if the run is killed.
  if (configs.length === 1 && process.platform !== "win32") symlinkSync(configs[0] as string, link);
  else writeFileSync(link, configs.map(readTextIfAny).join("\n"), { mode: 0o600 });
  try {
    return await work(["--prefix", prefix, "--no-workspaces", "--no-global", "--location=project"]);
  } finally {
    rmSync(link, { force: true });
  }
}

/** The time after which npm refuses a release. */
function cutoffIn(settings: string): number {
  const setting = (name: string): string => new RegExp(`^${name}=(.*)`, "m").exec(settings)?.[1] ?? "";
  const days = Number(setting("min-release-age"));
  return Date.parse(setting("before")) || (days > 0 ? Date.now() - days * 86_400_000 : Number.POSITIVE_INFINITY);
}

export async function viewPackage(name: string, context: NpmContext): Promise<Published> {
  const prefix = mkdtempSync(path.join(tmpdir(), "recurse-bench-npm-"));
  const [{ stdout, stderr }, settings] = await inPrefix(prefix, context.cwd, (flags) =>
    Promise.all([
      npm(
        ["view", name, "versions", "dist-tags", "time", "--json", "--loglevel=http", ...flags],
        context,
        VIEW_TIMEOUT_MS,
      ),
      npm(["config", "get", "before", "min-release-age", ...flags], context, VIEW_TIMEOUT_MS),
    ]),
  ).finally(() => rmSync(prefix, { recursive: true, force: true }));
  // With the registry down npm answers from its own cache, and only its log says so.
  if (/^npm http fetch GET .*attempt 2 failed/m.test(stderr)) throw new RegistryError("the registry does not answer");
  let answer: unknown;
  try {
    [answer] = [JSON.parse(stdout)].flat();
  } catch {
    // Reported below.
  }
  if (!isRecord(answer)) throw new RegistryError("npm gave no list of versions");
  const versions = [answer.versions].flat().filter((version) => typeof version === "string");
  const [times, cutoff] = [isRecord(answer.time) ? answer.time : {}, cutoffIn(settings.stdout)];
  const isTooNew = (version: string): boolean => Date.parse(String(times[version])) > cutoff;
  return {
    versions: versions.filter((version) => validVersion(version) === version && !isTooNew(version)),
    times,
    tooNew: versions.filter(isTooNew),
    tags: isRecord(answer["dist-tags"]) ? answer["dist-tags"] : {},
  };
}

export async function installPackage(
  spec: string,
  extra: string[],
  prefix: string,
  context: NpmContext,
): Promise<void> {
  const own = "--ignore-scripts --no-dry-run --no-package-lock-only --no-bin-links";
  const quiet = "--no-audit --no-fund --no-package-lock --loglevel=error";
  const args = ["install", spec, ...extra, ...own.split(" "), ...quiet.split(" ")];
  await inPrefix(prefix, context.cwd, (flags) => npm([...args, ...flags], context, INSTALL_TIMEOUT_MS));
}
