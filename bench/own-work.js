// The work that people bring: a slow type, a few depths, a library and a project.
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { APPLICATIONS, installApplication } from "./applications.js";
import { installReactAdmin, SLOWEST_LINE } from "./react-admin.js";
import { inSeconds, row } from "./table.js";
import { median, middleOf, peakMegabytes, recurseBench, timed } from "./timing.js";
import {
  addFailingLine,
  commitAll,
  installed,
  withPackage,
  writeComponents,
  writeDomProject,
  writeLargeProject,
  writeQueryProject,
  writeWorkspace,
} from "./workloads.js";

const tsc = (compiler, cwd) =>
  execa(process.execPath, [path.join(installed(compiler), "bin", "tsc"), "-p", "."], { cwd });
const tsc6 = (cwd) => tsc("typescript-6", cwd);
const audit = (cwd, ts, ...args) => peakMegabytes(recurseBench(["audit", "--ts", ts, ...args], cwd));

function compareTime(name, { seconds }, reference, atMost) {
  row(`${name}, time`, inSeconds(seconds), inSeconds(reference.seconds), seconds / reference.seconds, { atMost });
}

function compare(name, measured, reference, atMost) {
  const inMegabytes = ({ value }) => `${Math.round(value)} MB`;
  compareTime(name, measured, reference, atMost);
  row(`${name}, memory`, inMegabytes(measured), inMegabytes(reference), measured.value / reference.value, { atMost });
}

/** Runs each job in turn, several times over, so that a drift in the machine's speed touches all alike. */
async function interleaved(runs, jobs) {
  const timings = jobs.map(() => []);
  for (let run = 0; run < runs; run += 1)
    for (const [index, job] of jobs.entries()) timings[index].push(await timed(job));
  return timings.map((some) => middleOf(some));
}

/** An explanation that is quick because it found nothing would prove nothing. */
async function explainWithFix(cwd, place, ...args) {
  const { stdout } = await recurseBench(["explain", place, "--format", "json", ...args], cwd);
  if (JSON.parse(stdout).fixes.length === 0) throw new Error(`No fix was found for ${place}.`);
}

export const ownWork = {
  async explain(newFolder, runs) {
    for (const application of APPLICATIONS) {
      const { name, line, seconds: most = 20 } = application;
      const cwd = await installApplication(newFolder(), application);
      // The first run fills the cache of packages.
      await explainWithFix(cwd, `app.tsx:${line}`);
      const { seconds } = await median(Math.min(3, runs), () => explainWithFix(cwd, `app.tsx:${line}`));
      row(`explain: ${name}`, inSeconds(seconds), `${most} s`, seconds / most, { atMost: 1 });
    }
  },

  async "explain-large"(newFolder, runs) {
    const cwd = addFailingLine(writeLargeProject(newFolder(), 100_000));
    const [plain, explained] = await interleaved(Math.min(3, runs), [
      () => tsc6(cwd).catch(() => {}),
      () => explainWithFix(cwd, "failing.ts:6", "--ts", "typescript-6"),
    ]);
    compareTime("explain in 100,000 lines against tsc 6.0", explained, plain, 3);
  },

  async "explain-real"(newFolder, runs) {
    const cwd = await installReactAdmin(newFolder());
    // Its sources give a few ordinary errors outside their own repository.
    const ownTsc = () => execa(process.execPath, ["node_modules/typescript/bin/tsc"], { cwd, reject: false });
    // The usual count of checks would take many minutes on this line.
    const explain = () => explainWithFix(cwd, SLOWEST_LINE, "--budget", "120");
    const [plain, explained] = await interleaved(Math.min(3, runs), [ownTsc, explain]);
    compareTime("explain of react-admin's slowest line against its tsc 5.6", explained, plain, 3);
  },

  async workspace(newFolder, runs) {
    const cwd = writeWorkspace(newFolder());
    await commitAll(cwd);
    appendFileSync(path.join(cwd, "packages/member9/part49.ts"), "export const edited = true;\n");
    const [whole, changed] = await interleaved(Math.min(3, runs), [
      () => audit(cwd, "typescript-6"),
      () => audit(cwd, "typescript-6", "--changed"),
    ]);
    compareTime("--changed in one package of ten, against a whole audit on 6.0", changed, whole, 0.25);
  },

  async components(newFolder, runs) {
    const cwd = writeComponents(newFolder(), 300);
    withPackage(withPackage(withPackage(cwd, "vue"), "vue-tsc"), "typescript-6", "typescript");
    const script = `require("vue-tsc").run(require.resolve("typescript/lib/tsc.js"))`;
    const [plain, audited] = await interleaved(Math.min(3, runs), [
      () => execa(process.execPath, ["-e", script], { cwd }),
      () => recurseBench(["audit"], cwd),
    ]);
    compareTime("audit of 300 components against vue-tsc on 6.0", audited, plain, 2);
  },

  async timeouts(newFolder) {
    const args = ["try", "UnionToTuple<Input.Union>", "--from", "type-fest", "--format", "json"];
    const { seconds, value } = await timed(() => recurseBench(args, withPackage(newFolder(), "type-fest")));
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
    const { seconds } = await timed(() => recurseBench(["scan", "type-fest"], withPackage(newFolder(), "type-fest")));
    row("scan of type-fest on 7.1", inSeconds(seconds), "60 s", seconds / 60, { atMost: 1 });
  },

  // Each edit renames a type parameter, so that every input has to be compared. No other type uses Join, and five use Paths.
  async base(newFolder, runs) {
    const cwd = withPackage(newFolder(), "tagged-tag");
    cpSync(installed("type-fest"), cwd, { recursive: true });
    writeFileSync(path.join(cwd, ".gitignore"), "node_modules\n");
    await commitAll(cwd);
    for (const [name, parameter] of Object.entries({ join: "Items", paths: "TransformedKey" })) {
      const file = path.join(cwd, "source", `${name}.d.ts`);
      const source = readFileSync(file, "utf8");
      writeFileSync(file, source.replace(new RegExp(`\\b${parameter}\\b`, "g"), "Renamed"));
      const { seconds, value } = await median(Math.min(3, runs), () =>
        recurseBench(["check", "--base", "HEAD", "--format", "json"], cwd),
      );
      writeFileSync(file, source);
      const { reached } = JSON.parse(value.stdout).check.base;
      const work = `check --base on type-fest's ${name}.d.ts, which reaches ${reached}, on 7.1`;
      row(work, inSeconds(seconds), "20 s", seconds / 20, { atMost: 1 });
    }
  },

  async room(newFolder, runs) {
    const cwd = writeQueryProject(withPackage(newFolder(), "kysely"));
    const { seconds, value } = await median(Math.min(3, runs), () =>
      recurseBench(["try", "app.ts:4", "--format", "json"], cwd),
    );
    const parts = JSON.parse(value.stdout).results.length;
    row(`try on a kysely query with ${parts} parts on 7.1`, inSeconds(seconds), "20 s", seconds / 20, { atMost: 1 });
  },

  async audit(newFolder, runs) {
    const cwd = writeLargeProject(newFolder(), 100_000);
    await commitAll(cwd);
    appendFileSync(path.join(cwd, "part49.ts"), "export const edited = true;\n");
    const [plain, usual, gate, changed, plain7, native, changed7] = await interleaved(Math.min(3, runs), [
      () => peakMegabytes(tsc6(cwd)),
      () => audit(cwd, "typescript-6"),
      () => audit(cwd, "typescript-6", "--fail-at", "90"),
      () => audit(cwd, "typescript-6", "--changed"),
      () => peakMegabytes(tsc("typescript", cwd)),
      () => audit(cwd, "typescript"),
      () => audit(cwd, "typescript", "--changed"),
    ]);
    compare("audit of 100,000 lines against tsc 6.0", usual, plain, 1.3);
    compare("the same with a gate", gate, plain);
    compare("the same against tsc 7.1", native, plain7);
    compareTime("--changed against a whole audit on 6.0", changed, usual, 0.25);
    compareTime("--changed against a whole audit on 7.1", changed7, native, 0.25);
  },

  async "audit-scale"(newFolder) {
    const sizes = [];
    for (const lines of [100_000, 1_000_000]) {
      const cwd = writeLargeProject(newFolder(), lines);
      sizes.push(await timed(() => audit(cwd, "typescript-6", "--memory", "8192")));
    }
    compare("audit of ten times the lines", sizes[1], sizes[0], 11);
  },
};
