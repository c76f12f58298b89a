import path from "node:path";
import { execa } from "execa";
import { installed, project, ROOT } from "./project.js";

export const BIN = path.join(ROOT, "bin", "recurse-bench.js");

const NEUTRAL = {
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
  GITHUB_ACTIONS: undefined,
  GITHUB_STEP_SUMMARY: undefined,
  // Only a test that starts a registry may fetch anything.
  npm_config_offline: "true",
  // Node would parse the certificates at every start, and no test makes a secure connection.
  NODE_EXTRA_CA_CERTS: undefined,
};

export function cli(cwd, args = [], env = {}) {
  return execa(process.execPath, [BIN, ...args], { cwd, reject: false, env: { ...NEUTRAL, ...env } });
}

/** Runs with `--format json`, and gives the parsed output beside the rest. */
export async function json(cwd, args = [], env = {}) {
  const run = await cli(cwd, [...args, "--format", "json"], env);
  if (run.stdout === "") throw new Error(`No output, and exit status ${run.exitCode}: ${run.stderr}`);
  return { ...JSON.parse(run.stdout), exitCode: run.exitCode, stderr: run.stderr };
}

export const using = (...compilers) => compilers.flatMap((compiler) => ["--ts", compiler]);

/** `{ "pattern/variant": "48 too-deep" }`, with the limits of several compilers joined by commas. */
export function limits({ results }) {
  const table = {};
  for (const { pattern, variant, deepest, failure } of results) {
    const id = `${pattern}/${variant}`;
    table[id] = [table[id], failure ? `${deepest} ${failure.outcome}` : `≥${deepest}`].filter(Boolean).join(", ");
  }
  return table;
}

export const withoutTimes = (value) =>
  JSON.parse(JSON.stringify(value, (key, field) => (key === "milliseconds" ? undefined : field)));

export async function plainTsc(compiler, folder, ...args) {
  const script = path.join(installed(compiler), "bin", "tsc");
  const { failed, all } = await execa(process.execPath, [script, "-p", folder, "--pretty", "false", ...args], {
    reject: false,
    all: true,
  });
  return { failed, output: all, codes: [...all.matchAll(/error TS(\d+)/g)].map(([, code]) => Number(code)) };
}

/** Collects what a running command prints. */
export function transcript(subprocess) {
  const seen = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    subprocess[stream].on("data", (chunk) => {
      seen[stream] += chunk;
    });
  }
  return seen;
}

export const gitApply = (cwd, ...args) => execa("git", ["-c", "core.autocrlf=false", "apply", ...args], { cwd });

/** An environment in which only the installed compilers can be had. */
export const offline = () => ({
  npm_config_offline: "true",
  npm_config_cache: project(),
  RECURSE_BENCH_CACHE: project(),
});
