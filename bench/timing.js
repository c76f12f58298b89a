import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

export const BIN = fileURLToPath(new URL("../bin/recurse-bench.js", import.meta.url));

export async function timed(work) {
  const started = performance.now();
  const value = await work();
  return { seconds: (performance.now() - started) / 1000, value };
}

export function middleOf(items, sizeOf = ({ seconds }) => seconds) {
  return items.toSorted((a, b) => sizeOf(a) - sizeOf(b))[Math.floor(items.length / 2)];
}

/** The middle of several runs. */
export async function median(runs, work) {
  const timings = [];
  for (let run = 0; run < runs; run += 1) timings.push(await timed(work));
  return middleOf(timings);
}

export function recurseBench(args, cwd) {
  return execa(process.execPath, [BIN, ...args], { cwd });
}

function treeMegabytes(root) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const tree = new Set([root]);
  for (const parent of tree) for (const [pid, ppid] of rows) if (ppid === parent) tree.add(pid);
  return rows.filter(([pid]) => tree.has(pid)).reduce((sum, [, , rss]) => sum + rss / 1024, 0);
}

/** The most memory that a process and its descendants held at once. */
export async function peakMegabytes(subprocess) {
  let peak = 0;
  const timer = setInterval(() => {
    peak = Math.max(peak, treeMegabytes(subprocess.pid));
  }, 200);
  await subprocess.finally(() => clearInterval(timer));
  return peak;
}
