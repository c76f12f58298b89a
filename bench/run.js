// npm run bench -- [--ts SPEC]... [--only PART]... [--no-loop] [--runs N] [--build FOLDER]
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { benchCompare, benchFeature, benchReferences } from "./compare.js";
import { ownWork } from "./own-work.js";
import { loopSeconds, withFloor } from "./references.js";
import { inSeconds, row } from "./table.js";
import { median, middleOf, peakMegabytes, recurseBench, timed } from "./timing.js";
import { writeCopies, writeReverse } from "./workloads.js";

const { values: flags } = parseArgs({
  options: {
    ts: { type: "string", multiple: true, default: ["typescript", "typescript-6"] },
    only: { type: "string", multiple: true },
    "no-loop": { type: "boolean" },
    build: { type: "string" },
    runs: { type: "string", default: "5" },
  },
});
const runs = Number(flags.runs);
const scratch = mkdtempSync(path.join(os.tmpdir(), "recurse-bench-bench-"));
const newFolder = () => mkdtempSync(path.join(scratch, "work-"));

async function product(cwd, ts, ...args) {
  const { seconds, value } = await timed(() => recurseBench([...args, "--ts", ts, "--format", "json"], cwd));
  const { results, agreements = [] } = JSON.parse(value.stdout);
  return { seconds, results, agreements, version: results[0].compiler };
}

// A machine's speed drifts, so the product's runs are spread through those of its reference.
async function againstLoop(name, { cwd, ts }, { seconds: once, results, version }, atLeast) {
  if (flags["no-loop"]) return console.log(`| ${name} on ${version}, one run | ${inSeconds(once)} | | | |`);
  const timings = [];
  const loop = await loopSeconds({ cwd, ts }, results, async (done) => {
    while (timings.length < Math.round(done * runs)) timings.push(await product(cwd, ts));
  });
  const { seconds } = middleOf(timings);
  row(`${name} on ${version}`, inSeconds(seconds), `loop ${inSeconds(loop)}`, loop / seconds, { atLeast });
}

async function againstFloor({ cwd, ts }, { results, version }) {
  const rounds = [];
  await withFloor({ cwd, ts }, results, async (floorSeconds) => {
    while (rounds.length < runs) {
      const catalogue = (await product(cwd, ts)).seconds;
      const floor = await floorSeconds();
      rounds.push({ catalogue, floor, check: (await product(cwd, ts, "check")).seconds });
    }
  });
  for (const [name, atMost] of Object.entries({ catalogue: Number.parseInt(version, 10) >= 7 ? 1.5 : 2, check: 1.3 })) {
    const ratioOf = (round) => round[name] / round.floor;
    const middle = middleOf(rounds, ratioOf);
    const spread = [Math.min, Math.max].map((end) => end(...rounds.map(ratioOf)).toFixed(2)).join(" to ");
    const reference = `floor ${inSeconds(middle.floor)}`;
    row(`${name} on ${version} (${spread})`, inSeconds(middle[name]), reference, ratioOf(middle), { atMost });
  }
}

/** Runs this build and another in turns. Being quicker counts only with the same findings. */
async function againstBuild(name, cwd, ts) {
  const args = [path.resolve(flags.build, "bin", "recurse-bench.js"), "--ts", ts, "--format", "json"];
  const rounds = [];
  while (rounds.length < runs) {
    const theirs = await timed(() => execa(process.execPath, args, { cwd }));
    rounds.push({ theirs, ours: await product(cwd, ts) });
  }
  const ratioOf = ({ ours, theirs }) => ours.seconds / theirs.seconds;
  const middle = middleOf(rounds, ratioOf);
  const { ours, theirs } = middle;
  const { results, agreements = [] } = JSON.parse(theirs.value.stdout);
  const limitsIn = (some) => some.map(({ pattern, variant, deepest }) => [pattern, variant, deepest]);
  assert.deepEqual(limitsIn(ours.results), limitsIn(results));
  const counterexamplesIn = (some) => some.flatMap(({ counterexample }) => counterexample ?? []);
  if (agreements.some((each) => "counterexample" in each))
    assert.deepEqual(counterexamplesIn(ours.agreements), counterexamplesIn(agreements));
  const spread = [Math.min, Math.max].map((end) => end(...rounds.map(ratioOf)).toFixed(2)).join(" to ");
  const reference = `that build ${inSeconds(theirs.seconds)}`;
  row(`${name} on ${ours.version} (${spread})`, inSeconds(ours.seconds), reference, ratioOf(middle), { atMost: 1.15 });
}

const perCompiler = {
  compare: (ts) => benchCompare(newFolder(), ts, Math.min(3, runs)),
  "compare-feature": (ts) => benchFeature(newFolder(), ts, Math.min(3, runs)),
  "compare-references": (ts) => benchReferences(newFolder(), ts, Math.min(3, runs)),

  async catalogue(ts) {
    const cwd = newFolder();
    if (flags.build) return againstBuild("catalogue", cwd, ts);
    const run = await product(cwd, ts);
    await recurseBench(["baseline", "--ts", ts], cwd);
    await againstFloor({ cwd, ts }, run);
    await againstLoop("catalogue", { cwd, ts }, run, Number.parseInt(run.version, 10) >= 7 ? 15 : 20);
  },

  async reverse(ts) {
    const cwd = writeReverse(newFolder());
    if (flags.build) return againstBuild("one pattern", cwd, ts);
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
    const args = ["--filter", "naive", "--jobs", "1", "--depths"];
    const at = async (depths) => (await median(runs, () => product(cwd, ts, ...args, depths))).value;
    const [one, many] = [await at("50"), await at("50..90")];
    const verdict = middleOf(many.results[0].probes, ({ milliseconds }) => milliseconds).milliseconds / 1000;
    const further = { "a verdict": verdict, "a verdict and a count": (many.seconds - one.seconds) / 40 };
    for (const [work, seconds] of Object.entries(further)) {
      const name = `${work} in a 500-file project on ${one.version}`;
      row(name, inSeconds(seconds), `the first ${inSeconds(one.seconds)}`, seconds / one.seconds, { atMost: 0.1 });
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
  for (const [name, benchmark] of Object.entries(ownWork)) if (isWanted(name)) await benchmark(newFolder, runs);
  for (const [name, benchmark] of Object.entries(perCompiler)) {
    if (isWanted(name)) for (const ts of flags.ts) await benchmark(ts);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
