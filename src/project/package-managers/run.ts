// Runs a package manager. Whatever reaches a registry goes through here, so that the user's own settings apply.

import { stripVTControlCharacters } from "node:util";
import { execa } from "execa";
import { CompilerError } from "../../engine/compilers/installed.js";
import { complaintOf } from "./complaint.js";
import { declaredManager, type PackageManager } from "./package-manager.js";

/** The package manager could not be run, or refused. The message is a clause. */
export class PackageManagerError extends CompilerError {
  /** All that it printed. */
  readonly output: string;

  constructor(message: string, output = "") {
    super(message);
    this.output = output;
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

const PNPM_SETTINGS = { ...QUICK_RETRY, update_notifier: "false", verify_deps_before_run: "false" };

const ENVIRONMENTS: Record<PackageManager["kind"], Record<string, string>> = {
  npm: withPrefix("npm_config_", { ...QUICK_RETRY, update_notifier: "false" }),
  // The prefix changed in pnpm 11.
  pnpm: { ...withPrefix("npm_config_", PNPM_SETTINGS), ...withPrefix("pnpm_config_", PNPM_SETTINGS) },
  yarn1: {},
  yarn2: { YARN_ENABLE_SCRIPTS: "false", YARN_ENABLE_TELEMETRY: "false", YARN_ENABLE_IMMUTABLE_CACHE: "false" },
  bun: {},
};

async function run(manager: PackageManager, args: string[], options: RunOptions): Promise<Output> {
  const { name, kind, root } = manager;
  const { signal, env, timeoutMs = INSTALL_TIMEOUT_MS } = options;
  const start = (command: string, words: string[]) =>
    execa(command, words, {
      cwd: root,
      // With NODE_ENV=production, development dependencies would be left out.
      env: { NODE_ENV: undefined, NO_COLOR: "1", FORCE_COLOR: undefined, ...ENVIRONMENTS[kind], ...env },
      cancelSignal: signal,
      timeout: timeoutMs,
      reject: false,
      stdin: "ignore",
      killSignal: "SIGKILL",
    });
  let result = await start(name, args);
  if (result.code === "ENOENT" && declaredManager(root)) result = await start("corepack", [name, ...args]);
  signal?.throwIfAborted();
  if (!result.failed) return result;
  if (result.code === "ENOENT") throw new PackageManagerError(`${name} is not on the PATH`);
  if (result.timedOut) throw new PackageManagerError(`${name} did not finish within ${timeoutMs / 1000} s`);
  const output = stripVTControlCharacters(`${result.stderr}\n${result.stdout}`);
  const complaint = complaintOf(kind, output) ?? `exit status ${result.exitCode}`;
  throw new PackageManagerError(`${name} says: ${complaint}`, output);
}

/** Each kind of Yarn ignores the other's settings, and so would ask the public registry for a private name. */
async function yarnMajor(manager: PackageManager, options: RunOptions): Promise<number> {
  const version = (await run(manager, ["--version"], options)).stdout.trim();
  const major = Number.parseInt(version, 10);
  if (manager.kind === "yarn1" ? major === 1 : major > 1) return major;
  const wanted = manager.kind === "yarn1" ? "Yarn 1" : "Yarn 2 or later";
  throw new PackageManagerError(`the project needs ${wanted}, and the yarn on the PATH is ${version}`);
}

/** Runs in the manager's root. `args` may depend on Yarn's major version. */
export async function runManager(
  manager: PackageManager,
  args: string[] | ((yarnMajor: number) => string[]),
  options: RunOptions = {},
): Promise<Output> {
  const major = manager.name === "yarn" ? await yarnMajor(manager, options) : 0;
  return run(manager, Array.isArray(args) ? args : args(major), options);
}
