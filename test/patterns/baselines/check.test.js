import { existsSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { BIN, cli, json, plainTsc, using, withoutTimes } from "../../helpers/cli.js";
import { ACCUMULATOR, breaksAt3, ENDLESS, FLIP_PROBE, flip, NAIVE, pattern, single } from "../../helpers/patterns.js";
import { ENCODINGS, project, read, tree, write } from "../../helpers/project.js";
import { SWEEP, testOn } from "../../helpers/sweep.js";

const FILE = "recurse-bench.baseline.json";
const FILES = flip({ maxDepth: 100 });
const changes = ({ check }) => check.changes.map(({ kind, pattern, variant }) => `${kind} ${pattern}/${variant}`);

let baseline;
const recorded = (edits = {}) => project({ ...FILES, [FILE]: baseline, ...edits });

beforeAll(async () => {
  const folder = project(FILES);
  await cli(folder, ["baseline"]);
  baseline = read(folder, FILE);
});

describe("baseline", () => {
  test("is sorted, a line a variant, and the same bytes again from another folder", async () => {
    expect(
      baseline
        .split("\n")
        .filter((line) => line.includes('"pattern"'))
        .map((line) => JSON.parse(line.replace(/,$/, ""))),
    ).toMatchObject([
      { variant: "accumulator", deepest: 100, outcome: null },
      { variant: "naive", deepest: 48, outcome: "too-deep", code: 5114 },
    ]);
    const folder = recorded();
    await cli(folder, ["baseline", "--jobs", "1"]);
    expect(read(folder, FILE)).toBe(baseline);
    expect(tree(folder)).toEqual([...Object.keys(FILES), FILE].sort());
  });

  test("with --filter updates those entries and keeps the others", async () => {
    const folder = recorded({ "naive.ts": ACCUMULATOR, "accumulator.ts": NAIVE });
    await cli(folder, ["baseline", "--filter", "naive"]);
    expect(JSON.parse(read(folder, FILE)).entries.map(({ deepest }) => deepest)).toEqual([100, 100]);
  });

  test("is left as it was by a broken pattern", async () => {
    const folder = recorded({ "naive.ts": ACCUMULATOR, "other.recurse.mjs": "{{" });
    expect((await cli(folder, ["baseline"])).exitCode).toBe(2);
    expect(read(folder, FILE)).toBe(baseline);
  });

  test("is left as it was by an interrupted run", async () => {
    const interrupt = '(process.kill(process.pid, "SIGINT"), { type: "1" })';
    const folder = recorded({
      "naive.ts": ACCUMULATOR,
      "other.recurse.mjs": pattern({ it: {} }, breaksAt3(interrupt)),
    });
    expect((await cli(folder, ["baseline"])).exitCode).toBe(130);
    expect(read(folder, FILE)).toBe(baseline);
  });

  test("replaces a merge conflict, but not a newer format or another file", async () => {
    const folder = recorded({
      [FILE]: `<<<<<<< ours\n${baseline}`,
      "newer.json": { formatVersion: 2 },
      "other.json": { name: "x" },
    });
    const statuses = [];
    for (const name of [FILE, "newer.json", "other.json"])
      statuses.push((await cli(folder, ["baseline", "--baseline", name])).exitCode);
    expect([statuses, read(folder, FILE), read(folder, "other.json")]).toEqual([[0, 2, 2], baseline, '{"name":"x"}']);
  });
});

describe("check passes", () => {
  test("with nothing changed, and prints no table", async () => {
    const { exitCode, stdout } = await cli(recorded(), ["check"]);
    expect(stdout).toMatch(/compared with the earlier results of 7\.1.*Passed/s);
    expect([exitCode, stdout.includes("flip")]).toEqual([0, false]);
  });

  testOn(Object.keys(ENCODINGS))("with a baseline saved with %s", async (encoding) => {
    expect((await cli(recorded({ [FILE]: ENCODINGS[encoding](baseline) }), ["check"])).exitCode).toBe(0);
  });

  test.each([
    [["--max-depth", "10"]],
    [["--filter", "naive"]],
    [using("typescript-7.0")],
    [["--against", "typescript-7.0"]],
  ])("with %j", async (args) => {
    const report = await json(recorded(), ["check", ...args]);
    expect([report.exitCode, changes(report)]).toEqual([0, []]);
  });

  test("and shows improvements and new variants", async () => {
    const report = await json(
      recorded({ "naive.ts": ACCUMULATOR, ...single("fresh", "export type It = 1;", '() => ({ type: "Subject" })') }),
      ["check"],
    );
    expect([report.exitCode, changes(report)]).toEqual([0, ["deeper flip/naive", "new fresh/it"]]);
  });

  test("when a timeout does not come again on the second try", async () => {
    const probe = `(depth) => depth === 48 && !globalThis.tried ? (globalThis.tried = true, ${ENDLESS}) : (${FLIP_PROBE})(depth)`;
    const folder = recorded({ "flip.recurse.mjs": pattern({ naive: { from: "./naive.ts", import: "Flip" } }, probe) });
    const report = await json(folder, ["check", "--filter", "naive", "--timeout", "1"]);
    expect(report.stderr).toContain("Trying again alone");
    expect([report.exitCode, changes(report)]).toEqual([0, []]);
  });
});

describe("check fails", () => {
  test("when an accumulator has become naive, with commands that reproduce and accept it", async () => {
    const folder = recorded({ "accumulator.ts": NAIVE });
    const { exitCode, stdout } = await cli(folder, ["check"]);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/flip\/accumulator .* ≥100 .* 48 too deep .* shallower/);
    expect(stdout).not.toContain("flip/naive");
    const commands = [...stdout.matchAll(/^ {2}npx recurse-bench (.*)/gm)].map(([, command]) => command);
    for (const command of commands) await execa(process.execPath, [BIN, ...command.split(" ")], { cwd: folder });
    expect((await plainTsc("typescript", path.join(folder, "repro"))).codes).toContain(5114);
    expect((await cli(folder, ["check"])).exitCode).toBe(0);
  });

  test.each([
    ["circular", "export type Flip<T> = Record<string, Flip<T>>;"],
    ["wrong-result", "export type Flip<T> = [];"],
    ["error", "export type Flop = 1;"],
  ])("when a variant has become %s", async (outcome, source) => {
    const { exitCode, check } = await json(recorded({ "naive.ts": source }), ["check"]);
    expect({ exitCode, changes: check.changes }).toMatchObject({
      exitCode: 1,
      changes: [{ kind: "shallower", after: { deepest: 0, outcome } }],
    });
  });

  test("when a variant hangs", SWEEP, async () => {
    const probe = `(depth) => depth >= 47 ? ${ENDLESS} : (${FLIP_PROBE})(depth)`;
    const folder = recorded({ "flip.recurse.mjs": pattern({ naive: { from: "./naive.ts", import: "Flip" } }, probe) });
    const { exitCode, check } = await json(folder, ["check", "--filter", "naive", "--timeout", "1"]);
    expect([exitCode, check.changes[0].after]).toMatchObject([1, { deepest: 46, outcome: "timeout" }]);
  });

  test("when instantiations grow by more than the tolerance", async () => {
    const wasteful = ACCUMULATOR.replace(
      "[A, ...Out]",
      "[{ [K in keyof T]: [T[K]] } extends unknown[] ? A : never, ...Out]",
    );
    const folder = recorded({ "accumulator.ts": wasteful });
    const report = await json(folder, ["check"]);
    expect([report.exitCode, changes(report)]).toEqual([1, ["dearer flip/accumulator"]]);
    expect((await cli(folder, ["check", "--tolerance", "2000%"])).exitCode).toBe(0);
  });

  test("when a variant is gone, unless a filter left it out", async () => {
    const folder = recorded({ "flip.recurse.mjs": pattern({ naive: { from: "./naive.ts", import: "Flip" } }) });
    const report = await json(folder, ["check"]);
    expect([report.exitCode, changes(report)]).toEqual([1, ["gone flip/accumulator"]]);
    expect((await cli(folder, ["check", "--filter", "naive"])).exitCode).toBe(0);
  });

  test("when a variant is under its minDepth, with no baseline, even above the ceiling", async () => {
    const folder = project(flip({ maxDepth: 10 }, { minDepth: 60 }));
    expect((await cli(folder, ["check"])).exitCode).toBe(0);
    const report = await json(folder, ["check", ...using("typescript-4.4")]);
    expect([report.exitCode, changes(report)]).toEqual([1, ["under-min-depth flip/accumulator"]]);
    expect(existsSync(path.join(folder, FILE))).toBe(false);
  });

  test("on 4.4 with a baseline of the catalogue from 6.0, worst first", SWEEP, async () => {
    const [folder, filter] = [project(), ["--filter", "replace-all", "--filter", "unwrap-promise/built-in"]];
    await cli(folder, ["baseline", ...filter, ...using("typescript-6")]);
    const { exitCode, stdout } = await cli(folder, [
      "check",
      ...filter,
      ...using("typescript-4.4"),
      "--tolerance",
      "1000",
    ]);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(
      /4\.4\.4 is compared with the earlier results of 6\.0\.3.*replace-all\/accumulator .*? 999 too deep .*? 47 too deep.*replace-all\/naive.*built-in .*? skipped/s,
    );
  });
});

test.each([
  ["corrupt", () => baseline.slice(0, 80), "not valid JSON"],
  ["in conflict", () => baseline.replace("    {", "<<<<<<< HEAD\n    {"), "merge-conflict markers, from line 4"],
  ["newer", () => baseline.replace('"formatVersion": 1', '"formatVersion": 2'), "Upgrade recurse-bench"],
  ["mistyped", () => baseline.replace('"deepest":48', '"deepest":"48"'), "entries[1].deepest"],
  ["emptied", () => '{ "formatVersion": 1, "entries": [] }', '"entries"'],
  ["missing", () => undefined, "no such baseline"],
])("a baseline that is %s is exit 2", async (_state, text, message) => {
  const { exitCode, stderr } = await cli(project({ ...FILES, ...(text() && { [FILE]: text() }) }), ["check"]);
  expect(stderr).toContain(`error: ${FILE}: `);
  expect(stderr).toContain(message);
  expect(exitCode).toBe(2);
});

test("a pattern file that does not load is exit 2, and its variants are not called gone", async () => {
  const report = await json(recorded({ "flip.recurse.mjs": "{{" }), ["check"]);
  expect([report.exitCode, report.check.passed, changes(report)]).toEqual([2, false, []]);
});

test("under GitHub Actions it writes annotations and a job summary", async () => {
  const folder = recorded({ "accumulator.ts": NAIVE, "summary.md": "earlier\n" });
  const env = {
    GITHUB_ACTIONS: "true",
    GITHUB_STEP_SUMMARY: path.join(folder, "summary.md"),
    GITHUB_WORKSPACE: path.dirname(folder),
  };
  const { stdout } = await cli(folder, ["check", "--output", "junit.xml"], env);
  expect(stdout).toMatch(/^::error file=project\/flip\.recurse\.mjs,title=recurse-bench::flip\/accumulator on 7/m);
  expect(read(folder, "summary.md")).toMatch(
    /^earlier\n.*Failed.*\| flip\/accumulator \| ≥100 \| 48 too deep \| shallower \|/s,
  );
  expect(read(folder, "junit.xml")).toContain('tests="2" failures="1"');
  expect((await json(folder, ["check"], env)).stderr).toContain("::error ");
});

testOn(["run", "check"])("the shards of %s merge into the results of one run", async (command) => {
  const folder = recorded({ "accumulator.ts": NAIVE });
  const args = [command, ...using("typescript", "typescript-5.9")];
  const shards = ["1", "2", "3"].map((index) => `${index}.json`);
  for (const [index, file] of shards.entries())
    await cli(folder, [...args, "--shard", `${index + 1}/3`, "--output", file]);
  const [whole, merged] = [await json(folder, args), await json(folder, ["report", ...shards.toReversed()])];
  expect(whole.results).toHaveLength(4);
  expect(withoutTimes(merged.results)).toEqual(withoutTimes(whole.results));
  expect(merged.check?.changes).toEqual(whole.check?.changes);
  expect((await cli(folder, ["report", "1.json", "3.json"])).stderr).toContain("Shard 2/3 is missing");
  write(folder, { "2.json": "[]" });
  expect(await cli(folder, ["report", ...shards])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("2.json: not a valid report"),
  });
});
