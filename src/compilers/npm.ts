// Everything that reaches a registry goes through the user's own npm, so that their settings apply.
import { copyFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import validVersion from "semver/functions/valid.js";
import { isRecord } from "../support/collections.js";
import { ancestors, isFile } from "../support/paths.js";
import { CompilerError, readManifest } from "./installed.js";

export interface NpmContext {
  cwd: string;
  signal?: AbortSignal;
}

export interface Published {
  versions: string[];
  tags: Record<string, unknown>;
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

export async function viewTypeScript(context: NpmContext): Promise<Published> {
  const args = ["view", "typescript", "versions", "dist-tags", "--json", "--loglevel=http", "--no-workspaces"];
  const { stdout, stderr } = await npm(args, context, VIEW_TIMEOUT_MS);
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
  return {
    versions: versions.filter((version) => validVersion(version) === version),
    tags: isRecord(answer["dist-tags"]) ? answer["dist-tags"] : {},
  };
}

/** The .npmrc that npm would read here: that of the workspace root, else of the nearest package. */
function projectConfig(cwd: string): string | undefined {
  const packages = [...ancestors(cwd)].filter((folder) => isFile(path.join(folder, "package.json")));
  const workspace = packages.find((folder) => readManifest(folder).workspaces);
  return [workspace, packages[0] ?? cwd].flatMap((folder) => (folder ? path.join(folder, ".npmrc") : [])).find(isFile);
}

export async function installTypeScript(version: string, prefix: string, context: NpmContext): Promise<void> {
  writeFileSync(path.join(prefix, "package.json"), '{ "private": true }\n');
  // With --prefix, npm reads the project's settings from there.
  const [config, link] = [projectConfig(context.cwd), path.join(prefix, ".npmrc")];
  if (config) (process.platform === "win32" ? copyFileSync : symlinkSync)(config, link);
  const flags = "--ignore-scripts --include=optional --no-global --no-dry-run --no-workspaces --no-bin-links";
  const quiet = "--no-audit --no-fund --no-package-lock --loglevel=error";
  const args = ["install", `typescript@${version}`, "--prefix", prefix, ...flags.split(" "), ...quiet.split(" ")];
  try {
    await npm(args, context, INSTALL_TIMEOUT_MS);
  } finally {
    rmSync(link, { force: true });
  }
}
