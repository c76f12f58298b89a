// node bench/replay.js REPOSITORY [--last N] [--from REVISION] [--plain COMMAND] [-- OPTIONS OF compare]
// Puts the last commits of any repository through the gate, each against its parent, in a clone.
// With --plain, a command such as "npx tsc -b --force" runs on each commit afterwards, as a second opinion.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { BIN, timed } from "./timing.js";

const INSTALLS = {
  "pnpm-lock.yaml": ["pnpm", "install", "--frozen-lockfile", "--ignore-scripts"],
  "yarn.lock": ["yarn", "install", "--frozen-lockfile", "--ignore-scripts"],
  "package-lock.json": ["npm", "ci", "--ignore-scripts", "--no-audit"],
};
const OUTCOMES = ["passed", "stopped", "no verdict"];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    last: { type: "string", default: "20" },
    from: { type: "string", default: "HEAD" },
    plain: { type: "string" },
  },
});
const [repository, ...compareOptions] = positionals;
const clone = mkdtempSync(path.join(os.tmpdir(), "recurse-bench-replay-"));
const git = async (...args) => (await execa("git", args, { cwd: clone })).stdout;

let installedLockfile;
/** Gives whether the commit's packages are there. */
async function install() {
  const lockfile = Object.keys(INSTALLS).find((name) => existsSync(path.join(clone, name)));
  const content = lockfile && (await git("rev-parse", `HEAD:${lockfile}`));
  if (content === installedLockfile) return true;
  const [command, ...args] = INSTALLS[lockfile];
  const { failed } = await execa(command, args, { cwd: clone, reject: false, env: { CI: "true" } });
  installedLockfile = failed ? undefined : content;
  return !failed;
}

async function secondOpinion() {
  if (!flags.plain) return "";
  const { exitCode, all } = await execa(flags.plain, { cwd: clone, shell: true, reject: false, all: true });
  return `; plain: exit status ${exitCode}, ${all.match(/error TS\d+/g)?.length ?? 0} errors`;
}

function describe({ before, after, growth, gate, causes }) {
  const parts = [
    `errors ${before.errors} → ${after.errors}`,
    `count ${before.instantiations} → ${after.instantiations}`,
  ];
  if (growth) parts.push(`untouched ${growth.untouchedCode}, new ${growth.newCode}`);
  const named = causes.map(({ name, file, line }) => `cause: ${name ?? `${file}:${line}`}`);
  return [...parts, ...gate.reasons, ...named].join("; ");
}

async function replay(commit) {
  await git("checkout", "--quiet", "--force", commit);
  const title = await git("log", "-1", "--format=%h %<(50,trunc)%s");
  if (!(await install())) return { outcome: "not installable", line: title };
  const args = [BIN, "compare", "--base", "HEAD^", "--format", "json", ...compareOptions];
  const { seconds, value: run } = await timed(() => execa(process.execPath, args, { cwd: clone, reject: false }));
  const said = run.stdout ? describe(JSON.parse(run.stdout)) : run.stderr;
  const line = `${title} ${seconds.toFixed(0)} s; ${said}${await secondOpinion()}`;
  return { outcome: OUTCOMES[run.exitCode], line };
}

const counts = {};
try {
  await execa("git", ["clone", "--quiet", repository, clone]);
  const commits = await git("rev-list", "--first-parent", "--reverse", `--max-count=${flags.last}`, flags.from);
  for (const commit of commits.split("\n")) {
    const { outcome, line } = await replay(commit);
    counts[outcome] = (counts[outcome] ?? 0) + 1;
    console.log(`${outcome.padEnd(10)} ${line}`);
  }
} finally {
  rmSync(clone, { recursive: true, force: true });
}
console.log(
  Object.entries(counts)
    .map(([outcome, count]) => `${outcome}: ${count}`)
    .join(", "),
);
