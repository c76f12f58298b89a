// What a CI job would find in a commit. It runs git, npm and plain `tsc`, and shares no code with the product.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";

const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), "utf8"));

function workspacePackages(root) {
  const parent = path.join(root, "packages");
  const folders = existsSync(parent) ? readdirSync(parent).map((name) => path.join(parent, name)) : [];
  return folders
    .filter((folder) => existsSync(path.join(folder, "package.json")))
    .map((folder) => ({ folder, ...readJson(folder, "package.json") }));
}

function link(root, name, target) {
  const file = path.join(root, "node_modules", name);
  mkdirSync(path.dirname(file), { recursive: true });
  rmSync(file, { force: true });
  symlinkSync(path.relative(path.dirname(file), target), file);
}

/** With no lockfile there are only links to make, which takes a hundredth of npm's time. */
export async function install(root, env) {
  if (existsSync(path.join(root, "package-lock.json")))
    return execa("npm", ["ci", "--ignore-scripts", "--no-audit"], { cwd: root, env });
  rmSync(path.join(root, "node_modules"), { recursive: true, force: true });
  link(root, "typescript", readJson(root, "package.json").devDependencies.typescript.replace("file:", ""));
  for (const { name, folder } of workspacePackages(root)) link(root, name, folder);
}

function inBuildOrder(packages) {
  const ordered = new Set();
  function add(each) {
    for (const other of packages) if (Object.hasOwn(each.dependencies, other.name)) add(other);
    ordered.add(each);
  }
  for (const each of packages) add(each);
  return [...ordered];
}

function commandsIn(root) {
  if (existsSync(path.join(root, "tsconfig.json"))) return [readJson(root, "tsconfig.json").references ? ["-b"] : []];
  const tsconfigs = inBuildOrder(workspacePackages(root)).flatMap(({ folder }) =>
    ["tsconfig.json", "tsconfig.build.json"].map((name) => path.join(folder, name)),
  );
  return tsconfigs.filter(existsSync).map((tsconfig) => ["-p", tsconfig]);
}

/** An error is known by its code and the text of its line. The imports of a file that moves are written anew. */
function errorsIn(output, root) {
  return [...output.matchAll(/^(?:(.+)\((\d+),\d+\): )?error (TS\d+): (.*)$/gm)].map(
    ([, file, line, code, message]) => {
      if (!file?.endsWith(".ts")) return `${code} ${message.replaceAll(root, "")}`;
      const text = readFileSync(path.resolve(root, file), "utf8").split("\n")[line - 1];
      return `${code} ${text.replace(/ from ".*/, "")}`;
    },
  );
}

export async function build(root, compiler = path.join(root, "node_modules", "typescript")) {
  const errors = new Set();
  for (const args of commandsIn(root)) {
    const tsc = [path.join(compiler, "bin", "tsc"), ...args, "--pretty", "false"];
    const { stdout, failed } = await execa(process.execPath, tsc, { cwd: root, reject: false });
    const found = errorsIn(stdout, root);
    if (failed && found.length === 0) throw new Error(`tsc failed with no error: ${stdout}`);
    for (const error of found) errors.add(error);
  }
  return [...errors];
}

/** `folder` is empty. `compiler` and `release` are tried in place of what the commit has. */
export async function errorsOfCommit(repository, revision, folder, env, { compiler, release } = {}) {
  await execa("git", ["clone", "--quiet", "--no-checkout", repository, folder]);
  await execa("git", ["checkout", "--quiet", revision], { cwd: folder });
  await install(folder, env);
  if (release) await execa("npm", ["install", "-D", release, "--ignore-scripts", "--no-audit"], { cwd: folder, env });
  return build(folder, compiler);
}
