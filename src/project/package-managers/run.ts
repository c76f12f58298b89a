// Runs a package manager. Whatever reaches a registry goes through here, so that the user's own settings apply.

import { stripVTControlCharacters } from "node:util";
import { execa } from "execa";
import { cleanUpIfKilled } from "../../support/cleanup.js";
import { CompilerError } from "../../support/errors.js";
import { linesOf, withoutPasswords } from "../../support/text.js";
import { WITHOUT_GIT_VARIABLES } from "../git.js";
import { complaintOf } from "./complaint.js";
import type { PackageManager } from "./package-manager.js";

/** The package manager could not be run, or refused. The message is a clause. */
export class PackageManagerError extends CompilerError {
  /** It ran to its end and failed, and not for lack of a registry. */
  readonly isRefusal: boolean;

  constructor(message: string, isRefusal = false) {
    super(message);
    this.isRefusal = isRefusal;
  }
}

export interface RunOptions {
  signal?: AbortSignal;
  env?: Record<string, string>;
  timeoutMs?: number;
}

export interface Output {
  stdout: string;
  stderr: string;
}

/** A large workspace with nothing in the package manager's cache takes minutes. */
const INSTALL_TIMEOUT_MS = 900_000;

/** npm and pnpm would wait over a minute before they give up on a registry that is down. */
const QUICK_RETRY = { fetch_retries: "1", fetch_retry_mintimeout: "300", fetch_retry_maxtimeout: "300" };

const withPrefix = (prefix: string, settings: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(settings).map(([name, value]) => [prefix + name, value]));

/** With NODE_ENV=production, development dependencies would be left out. */
const COMMON_ENVIRONMENT = { ...WITHOUT_GIT_VARIABLES, NODE_ENV: undefined, NO_COLOR: "1", FORCE_COLOR: undefined };

const PNPM_SETTINGS = { ...QUICK_RETRY, update_notifier: "false", verify_deps_before_run: "false" };

const ENVIRONMENTS: Record<PackageManager["kind"], Record<string, string>> = {
  npm: withPrefix("npm_config_", { ...QUICK_RETRY, update_notifier: "false" }),
  // The prefix changed in pnpm 11.
  pnpm: { ...withPrefix("npm_config_", PNPM_SETTINGS), ...withPrefix("pnpm_config_", PNPM_SETTINGS) },
  yarn1: {},
  yarn2: { YARN_ENABLE_SCRIPTS: "false", YARN_ENABLE_TELEMETRY: "false", YARN_ENABLE_IMMUTABLE_CACHE: "false" },
  bun: {},
};

/** `npm_config_offline` keeps every package manager off the network, though only npm and pnpm 10 read it. */
function offlineEnvironment(kind: PackageManager["kind"]): Record<string, string> {
  if (process.env.npm_config_offline !== "true") return {};
  return kind === "yarn2" ? { YARN_ENABLE_NETWORK: "false" } : { pnpm_config_offline: "true" };
}

/** The registry could not be reached, or wanted a login. That says nothing of what was asked for. */
const UNREACHED =
  /ECONN|ENOTFOUND|ETIMEDOUT|EAI_AGAIN|ENOTCACHED|offline|META_FETCH_FAIL|YN0041|YN0080|(?:\bE|FETCH_|Code: |")(?:40[13]|5\d\d)\b/i;

/** Runs in the manager's root. */
export async function runManager(manager: PackageManager, args: string[], options: RunOptions = {}): Promise<Output> {
  const { name, kind, root } = manager;
  const { signal, env, timeoutMs = INSTALL_TIMEOUT_MS } = options;
  const offline = offlineEnvironment(kind);
  const flags = kind === "yarn1" && Object.keys(offline).length > 0 ? ["--offline"] : [];
  const subprocess = execa(name, [...args, ...flags], {
    cwd: root,
    env: { ...COMMON_ENVIRONMENT, ...ENVIRONMENTS[kind], ...offline, ...env },
    cancelSignal: signal,
    timeout: timeoutMs,
    reject: false,
    stdin: "ignore",
    killSignal: "SIGKILL",
  });
  if (subprocess.pid) subprocess.once("exit", cleanUpIfKilled({ pid: subprocess.pid }));
  const result = await subprocess;
  signal?.throwIfAborted();
  if (!result.failed) return result;
  if (result.code === "ENOENT") throw new PackageManagerError(`${name} is not on the PATH`);
  if (result.timedOut) throw new PackageManagerError(`${name} did not finish within ${Math.round(timeoutMs / 1000)} s`);
  const output = withoutPasswords(stripVTControlCharacters(`${result.stderr}\n${result.stdout}`));
  const complaint = complaintOf(kind, output) ?? `exit status ${result.exitCode}`;
  throw new PackageManagerError(`${name} says: ${complaint}`, !UNREACHED.test(output));
}

/** Refuses the wrong kind of Yarn, which ignores the other's settings and would ask the public registry for a private name. */
export async function majorVersionOf(manager: PackageManager, signal?: AbortSignal): Promise<number> {
  const { name, kind } = manager;
  const version = linesOf((await runManager(manager, ["--version"], { signal })).stdout.trim()).at(-1) as string;
  const major = Number.parseInt(version, 10);
  if (name !== "yarn" || (kind === "yarn1" ? major === 1 : major > 1)) return major;
  const wanted = kind === "yarn1" ? "Yarn 1" : "Yarn 2 or later";
  throw new PackageManagerError(`the project needs ${wanted}, and the yarn on the PATH is ${version}`);
}
