// The work that people bring: a slow type, a few depths, a library and a project.
import { mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { inSeconds, row } from "./table.js";
import { middleOf, peakMegabytes, recurseBench, timed } from "./timing.js";
import { writeDomProject, writeLargeProject } from "./workloads.js";

const installed = (name) => fileURLToPath(new URL(`../node_modules/${name}`, import.meta.url));
const tsc6 = (cwd, ...nodeOptions) =>
  execa(process.execPath, [...nodeOptions, path.join(installed("typescript-6"), "bin", "tsc"), "-p", "."], { cwd });

function withTypeFest(folder) {
  mkdirSync(path.join(folder, "node_modules"));
  symlinkSync(installed("type-fest"), path.join(folder, "node_modules", "type-fest"), "junction");
  return folder;
}

/** Runs each job in turn, several times over, so that a drift in the machine's speed touches all alike. */
async function interleaved(runs, jobs) {
  const timings = jobs.map(() => []);
  for (let run = 0; run < runs; run += 1)
    for (const [index, job] of jobs.entries()) timings[index].push(await timed(job));
  return timings.map((some) => middleOf(some));
}

export const ownWork = {
  async timeouts(newFolder) {
    const args = ["try", "UnionToTuple<Input.Union>", "--from", "type-fest", "--format", "json"];
    const { seconds, value } = await timed(() => recurseBench(args, withTypeFest(newFolder())));
    const [{ probes, deepest }] = JSON.parse(value.stdout).results;
    const timeouts = probes.filter(({ outcome }) => outcome === "timeout").length;
    row(`timeouts in UnionToTuple (~${deepest})`, inSeconds(seconds), "", timeouts, { atMost: 4 });
  },

  async depths(newFolder, runs) {
    const cwd = writeDomProject(newFolder());
    const twelve = (...args) =>
      recurseBench(["--filter", "naive", "--depths", "1..12", "--ts", "typescript-6", ...args], cwd);
    await twelve();
    const [usual, alone, plain] = await interleaved(2 * runs + 1, [
      twelve,
      () => twelve("--jobs", "1"),
      () => tsc6(cwd),
    ]);
    row(
      "twelve small depths on 6.0",
      inSeconds(usual.seconds),
      `tsc ${inSeconds(plain.seconds)}`,
      usual.seconds / plain.seconds,
      { atMost: 1.6 },
    );
    // The two do the same work, so the bound allows for noise alone.
    row(
      "the same, against one job",
      inSeconds(usual.seconds),
      inSeconds(alone.seconds),
      usual.seconds / alone.seconds,
      { atMost: 1.05 },
    );
  },

  async scan(newFolder) {
    const { seconds } = await timed(() => recurseBench(["scan", "type-fest"], withTypeFest(newFolder())));
    row("scan of type-fest on 7.1", inSeconds(seconds), "120 s", seconds / 120, { atMost: 1 });
  },

  async audit(newFolder, runs) {
    const audit = (cwd, ...args) => peakMegabytes(recurseBench(["audit", "--ts", "typescript-6", ...args], cwd));
    const cwd = writeLargeProject(newFolder(), 100_000);
    const [plain, usual, alone] = await interleaved(Math.min(3, runs), [
      () => peakMegabytes(tsc6(cwd)),
      () => audit(cwd),
      () => audit(cwd, "--jobs", "1"),
    ]);
    const compare = (name, measured, reference, atMost) => {
      const inMegabytes = ({ value }) => `${Math.round(value)} MB`;
      row(
        `${name}, time`,
        inSeconds(measured.seconds),
        inSeconds(reference.seconds),
        measured.seconds / reference.seconds,
        { atMost },
      );
      row(`${name}, memory`, inMegabytes(measured), inMegabytes(reference), measured.value / reference.value, {
        atMost,
      });
    };
    compare("audit of 100,000 lines against tsc 6.0", usual, plain, 1.5);
    compare("the same with --jobs 1", alone, plain, 1.5);
    const tenfold = writeLargeProject(newFolder(), 1_000_000);
    // With this much memory a job, the default number of jobs would depend on the machine.
    const auditTenfold = await timed(() => audit(tenfold, "--memory", "8192", "--jobs", "1"));
    compare("audit of ten times the lines, one job", auditTenfold, alone, 11);
    const plainTenfold = await timed(() => peakMegabytes(tsc6(tenfold, "--max-old-space-size=8192")));
    compare("tsc itself on ten times the lines", plainTenfold, plain, 11);
  },
};
