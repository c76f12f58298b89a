import { chmodSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { vi } from "vitest";
import { installed, project, write } from "./project.js";

/** The newest pnpm that runs on Node 20 without a build is a dependency. The variables name other programs to test. */
const PROGRAMS = {
  npm: ["npm", process.env.RECURSE_BENCH_TEST_NPM],
  pnpm: ["pnpm", process.env.RECURSE_BENCH_TEST_PNPM ?? installed("pnpm/bin/pnpm.cjs")],
  yarn1: ["yarn", installed("yarn-1/bin/yarn.js")],
  yarn2: ["yarn", installed("yarn-4/bin/yarn.js")],
};

/** npm is last, as `testOn` keeps the last row out of the sweep. */
export const MANAGERS = ["yarn1", "yarn2", "pnpm", "npm"];

/** The environment in which one package manager is on the PATH, and knows only a registry on loopback. */
export function environmentOf(kind, registry) {
  const env = { ...registry.env, CI: undefined, YARN_ENABLE_IMMUTABLE_INSTALLS: undefined };
  if (kind === "yarn2") Object.assign(env, { YARN_ENABLE_TELEMETRY: "0", YARN_ENABLE_HARDENED_MODE: "0" });
  const [command, program] = PROGRAMS[kind];
  if (!program) return env;
  const bin = project({ [command]: `#!/bin/sh\nexec "${program}" "$@"\n` });
  chmodSync(path.join(bin, command), 0o755);
  chmodSync(program, 0o755);
  return { ...env, PATH: bin + path.delimiter + process.env.PATH };
}

/** For code that is called in this process. `vi.unstubAllEnvs` undoes it. */
export function useEnvironment(env) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
}

/** Installs as a user would. With `frozen`, as their CI would. */
export function installWith(kind, folder, env, { frozen = false } = {}) {
  const words = {
    npm: ["npm", frozen ? "ci" : "install", "--ignore-scripts", "--no-audit", "--no-update-notifier"],
    pnpm: ["pnpm", "install", "--ignore-scripts", frozen ? "--frozen-lockfile" : "--no-frozen-lockfile"],
    yarn1: ["yarn", "install", "--ignore-scripts", ...(frozen ? ["--frozen-lockfile"] : [])],
    yarn2: ["yarn", "install", "--mode=skip-build", frozen ? "--immutable" : "--no-immutable"],
  }[kind];
  return execa(words[0], words.slice(1), { cwd: folder, env });
}

/** A project that one package manager has installed. */
export async function installedProject(kind, env, files) {
  const folder = project(kind === "yarn2" ? { ".yarnrc.yml": "nodeLinker: node-modules\n" } : {});
  write(folder, files);
  await installWith(kind, folder, env);
  return folder;
}
