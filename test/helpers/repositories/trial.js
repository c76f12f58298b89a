// Makes the repository and the change of one seed, and asks both the oracle and `compare` about it.

import { rmSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { json } from "../cli.js";
import { git } from "../git.js";
import { installed, project, write } from "../project.js";
import { startPackageRegistry } from "../registry.js";
import { CHANGES } from "./changes.js";
import { filesOf } from "./files.js";
import { COMPILERS, modulesOf, newRepository, newUse, newValue } from "./model.js";
import { build, errorsOfCommit, install } from "./oracle.js";
import { randomFor } from "./random.js";

export const startSizesRegistry = () =>
  startPackageRegistry({
    sizes: {
      "1.0.0": { types: "export type Size = number;" },
      "1.1.0": { types: "export type Size = number;\nexport type Unit = string;" },
      "2.0.0": { types: "export type Size = string;" },
    },
  });

/** The type comes from a package, and another of the repository's may rely on it. */
function useRelease(random, repository) {
  repository.release = "1.0.0";
  const { statements } = random.pick(modulesOf(repository));
  const value = { ...newValue(random), type: "number", writtenType: 'import("sizes").Size' };
  statements.unshift(value);
  const user = modulesOf(repository).at(-1);
  if (user.statements !== statements) user.statements.push(newUse(random, value));
}

function applyChanges(random, repository) {
  const names = [];
  for (const count = 1 + random.below(3); names.length < count; ) {
    const name = random.pick(Object.keys(CHANGES));
    if (CHANGES[name](random, repository) !== false) names.push(name);
  }
  return names;
}

async function commitFiles(folder, repository, { env, hasLockfile }) {
  await git(folder, "rm", "-r", "--quiet", "--ignore-unmatch", "--", ".", ":!package-lock.json");
  write(folder, filesOf(repository));
  if (hasLockfile) {
    // npm keeps a link to a folder as it is, whatever the manifest now says.
    for (const name of ["package-lock.json", "node_modules"])
      rmSync(path.join(folder, name), { recursive: true, force: true });
    await execa("npm", ["install", "--ignore-scripts", "--no-audit"], { cwd: folder, env });
  } else await install(folder, env);
  await git(folder, "add", "-A");
  await git(folder, "commit", "--allow-empty", "-m", "A step");
  return (await git(folder, "rev-parse", "HEAD")).stdout;
}

const UPGRADES = ["compiler", "release", "--ts", "--with"];

/** `isRight` is `undefined` where `compare` gave no verdict. */
export async function tryRepository(seed, { env }) {
  const random = randomFor(seed);
  const repository = newRepository(random);
  const upgrade = random.chance(25) ? random.pick(UPGRADES) : undefined;
  const state = random.pick(["built", "stale", "clean"]);
  const [oldCompiler, newCompiler] = [random.pick(COMPILERS.slice(0, 2)), "typescript"];
  const release = random.pick(["1.1.0", "2.0.0"]);
  if (upgrade === "compiler" || upgrade === "--ts") repository.compiler = oldCompiler;
  if (upgrade === "release" || upgrade === "--with") useRelease(random, repository);
  const settings = { env, hasLockfile: upgrade !== undefined && upgrade !== "--ts" };

  const folder = project();
  await git(folder, "init", "-b", "main");
  const base = await commitFiles(folder, repository, settings);
  if (state === "stale") await build(folder);
  await git(folder, "checkout", "-b", "branch");
  const hasBranch = !upgrade?.startsWith("--") || random.chance(30);
  const changes = hasBranch && (!upgrade || random.chance(50)) ? applyChanges(random, repository) : [];
  if (upgrade === "compiler") repository.compiler = newCompiler;
  if (upgrade === "release") repository.release = release;
  const head = await commitFiles(folder, repository, settings);
  if (state === "built") await build(folder);

  const tried = {
    compiler: upgrade === "--ts" ? installed(newCompiler) : undefined,
    release: upgrade === "--with" ? `sizes@${release}` : undefined,
  };
  const before = await errorsOfCommit(folder, base, project(), env);
  const after = await errorsOfCommit(folder, head, project(), env, tried);
  const newErrors = after.filter((error) => !before.includes(error));

  const isCommitted = random.chance(70);
  if (!isCommitted) await git(folder, "reset", "main");
  const args = [
    ...(hasBranch ? ["--base", "main"] : []),
    ...(tried.compiler ? ["--ts", tried.compiler] : []),
    ...(tried.release ? ["--with", tried.release] : []),
  ];
  // The search for causes cannot change a verdict.
  const report = await json(folder, ["compare", ...args, "--budget", "0.1"], env).catch((error) => ({
    exitCode: 2,
    stderr: error.message,
  }));
  const expected = newErrors.length > 0 ? 1 : 0;
  const isRight = report.exitCode === 2 ? undefined : report.exitCode === expected;
  const layout = `${repository.layout}${repository.hasReferences ? " with references" : ""}`;
  const description = [layout, repository.compiler, state, ...changes, upgrade ?? []].flat().join(", ");
  return { seed, description, folder, args, newErrors, expected, report, isRight };
}
