// npm run bench -- [--ts SPEC]... [--only catalogue|reverse|startup|scale|project]... [--no-loop] [--runs N]
import { mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { floorSeconds, loopSeconds } from "./references.js";
import { median, peakMegabytes, recurseBench, timed } from "./timing.js";
import { writeCopies, writeReverse } from "./workloads.js";

const { values: flags } = parseArgs({
  options: {
    ts: { type: "string", multiple: true, default: ["typescript", "typescript-6"] },
    only: { type: "string", multiple: true },
    "no-loop": { type: "boolean" },
    runs: { type: "string", default: "3" },
  },
});
const runs = Number(flags.runs);
const scratch = mkdtempSync(path.join(os.tmpdir(), "recurse-bench-bench-"));
const newFolder = () => mkdtempSync(path.join(scratch, "work-"));
const inSeconds = (seconds) => `${seconds.toPrecision(3)} s`;

function row(work, measured, reference, ratio, { atLeast, atMost } = {}) {
  const isMet = atLeast ? ratio >= atLeast : ratio <= atMost;
  const target = `${atLeast ? `≥ ${atLeast}` : `≤ ${atMost}`}${isMet ? "" : ", missed"}`;
  console.log(`| ${[work, measured, reference, ratio.toFixed(2), atLeast || atMost ? target : ""].join(" | ")} |`);
}

async function product(cwd, ts, ...args) {
  const { seconds, value } = await median(runs, () => recurseBench([...args, "--ts", ts, "--format", "json"], cwd));
  const { results } = JSON.parse(value.stdout);
  return { seconds, results, version: results[0].compiler };
}

async function againstLoop(name, options, { seconds, results, version }, atLeast) {
  if (flags["no-loop"]) return console.log(`| ${name} on ${version} | ${inSeconds(seconds)} | | | |`);
  const loop = await loopSeconds(options, results);
  row(`${name} on ${version}`, inSeconds(seconds), `loop ${inSeconds(loop)}`, loop / seconds, { atLeast });
}

const perCompiler = {
  async catalogue(ts) {
    const cwd = newFolder();
    const run = await product(cwd, ts);
    const floor = await floorSeconds({ cwd, ts }, run.results, runs);
    await recurseBench(["baseline", "--ts", ts], cwd);
    const check = await product(cwd, ts, "check");
    const reference = `floor ${inSeconds(floor)}`;
    row(`catalogue on ${run.version}`, inSeconds(run.seconds), reference, run.seconds / floor, { atMost: 2 });
    row(`check on ${run.version}`, inSeconds(check.seconds), reference, check.seconds / floor, { atMost: 1.3 });
    await againstLoop("catalogue", { cwd, ts }, run, Number.parseInt(run.version, 10) >= 7 ? 8 : 15);
  },

  async reverse(ts) {
    const cwd = writeReverse(newFolder());
    await againstLoop("one pattern", { cwd, ts }, await product(cwd, ts), 4);
  },

  async scale(ts) {
    const sizes = [];
    for (const times of [1, 10]) {
      const cwd = writeCopies(newFolder(), times);
      sizes.push(await timed(() => peakMegabytes(recurseBench(["--ts", ts], cwd))));
    }
    const [once, tenfold] = sizes;
    const [before, after] = sizes.map(({ value }) => `${Math.round(value)} MB`);
    const name = `ten times the patterns on ${ts}`;
    const slower = tenfold.seconds / once.seconds;
    row(`${name}, time`, inSeconds(tenfold.seconds), inSeconds(once.seconds), slower, { atMost: 11 });
    row(`${name}, memory`, after, before, tenfold.value / once.value, { atMost: 1.3 });
  },

  // A probe that parsed the project again would cost about as much as the first, which has to.
  async project(ts) {
    const cwd = writeReverse(newFolder(), 500);
    const at = (depths) => product(cwd, ts, "--filter", "naive", "--jobs", "1", "--depths", depths);
    const [one, many] = [await at("50"), await at("50..90")];
    const verdicts = many.results[0].probes.map(({ milliseconds }) => milliseconds / 1000).sort((a, b) => a - b);
    const further = { "a verdict": verdicts[20], "a verdict and a count": (many.seconds - one.seconds) / 40 };
    for (const [work, seconds] of Object.entries(further)) {
      const name = `${work} in a 500-file project on ${one.version}`;
      row(name, inSeconds(seconds), `the first ${inSeconds(one.seconds)}`, seconds / one.seconds);
    }
  },
};

async function startup() {
  const bare = await median(21, () => execa(process.execPath, ["-e", "0"]));
  for (const flag of ["--help", "--version"]) {
    const { seconds } = await median(21, () => recurseBench([flag]));
    row(flag, inSeconds(seconds), `node -e 0 ${inSeconds(bare.seconds)}`, seconds / bare.seconds, { atMost: 2.5 });
  }
}

const isWanted = (name) => !flags.only || flags.only.includes(name);
const memory = `${Math.round(os.totalmem() / 2 ** 30)} GB`;
console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, ${memory}, ${os.type()}, Node ${process.version}\n`);
console.log("| Work | recurse-bench | Reference | Ratio | Target |\n| --- | ---: | ---: | ---: | --- |");
try {
  if (isWanted("startup")) await startup();
  for (const [name, benchmark] of Object.entries(perCompiler)) {
    if (isWanted(name)) for (const ts of flags.ts) await benchmark(ts);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
