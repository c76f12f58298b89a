// The files in test/saved were written by released versions. They must never be regenerated.
import { readdirSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cli, json, using } from "../helpers/cli.js";
import { app } from "../helpers/near-limit.js";
import { project, ROOT, read } from "../helpers/project.js";

const saved = (name) => path.join(ROOT, "test", "saved", name);

test("a version 1 baseline passes with no tolerance, so probes still cost what they did", async () => {
  const filters = ["replace-all", "deep-partial", "json-value"].flatMap((text) => ["--filter", text]);
  const args = [
    "check",
    "--baseline",
    saved("baseline-1.json"),
    "--tolerance",
    "0",
    ...filters,
    ...using("typescript-6", "typescript-7.0"),
  ];
  expect(await json(project(), args)).toMatchObject({ exitCode: 0, check: { changes: [] } });
});

test.each([
  ["run-1.json", "replace-all"],
  ["check-1.json", "replace-all"],
  ["scan-1.json", "InMap"],
])("%s opens whole, and prints in every format", async (name, text) => {
  const { exitCode, stderr, ...report } = await json(project(), ["report", saved(name)]);
  expect(report).toEqual(JSON.parse(read(saved(name))));
  for (const format of ["table", "markdown", "csv", "html", "junit"]) {
    expect((await cli(project(), ["report", saved(name), "--format", format])).stdout).toContain(text);
  }
});

test("the baseline of a scan passes with no tolerance, though results inside a Map are now read", async () => {
  // Under its own name, the pattern would be found in place of the catalogue by a run in the checkout.
  const files = readdirSync(saved("scanned")).map((name) => [name.replace(/\.txt$/, ""), read(saved("scanned"), name)]);
  const report = await json(project(Object.fromEntries(files)), ["check", "--tolerance", "0"]);
  expect(report).toMatchObject({ exitCode: 0, check: { passed: true } });
  expect(report.results).toHaveLength(4);
});

test("an audit still has every field of version 1, with the same meaning", async () => {
  const report = await json(project(app()), ["audit", "--fail-at", "90", ...using("typescript-6")]);
  const { lines, ...rest } = JSON.parse(read(saved("audit-1.json")));
  expect(report).toMatchObject(rest);
  // Counts are now those of a line alone, and low readings inside a generic's own declaration are left out.
  const steady = ({ gauges: { instantiations, ...gauges }, ...line }) => ({ ...line, gauges });
  expect(report.lines).toMatchObject(lines.filter(({ file }) => file === "app.ts").map(steady));
});

test("in the checkout, the default command finds exactly the catalogue", async () => {
  const [found, catalogue] = await Promise.all([json(ROOT, ["list"]), json(ROOT, ["list", "--builtin"])]);
  expect(found.patterns.length).toBeGreaterThan(20);
  expect(found).toEqual(catalogue);
});

test("an audit of version 1 opens whole, in each of its formats", async () => {
  const folder = project();
  const { exitCode, stderr, ...opened } = await json(folder, ["report", saved("audit-1.json")]);
  expect(opened).toMatchObject({ ...JSON.parse(read(saved("audit-1.json"))), gate: { passed: false } });
  for (const format of ["table", "markdown", "html", "sarif"])
    expect((await cli(folder, ["report", saved("audit-1.json"), "--format", format])).stdout).toContain("app.ts");
});

test("the saved shards of an audit merge, and one alone does not pass", async () => {
  const shards = [1, 2].map((index) => saved(`audit-shard-${index}-of-2.json`));
  expect(await json(project(), ["report", ...shards])).toMatchObject({
    exitCode: 0,
    projects: ["packages/a/tsconfig.json", "packages/b/tsconfig.json"],
    gate: { passed: true },
  });
  expect((await json(project(), ["report", shards[0]])).gate.passed).toBe(false);
});

test("a comparison of version 1 opens whole", async () => {
  const opened = await json(project(), ["report", saved("comparison-1.json")]);
  expect(opened).toMatchObject({ ...JSON.parse(read(saved("comparison-1.json"))), exitCode: 1 });
});

test("an audit is not merged with a report, and a damaged one is named", async () => {
  const folder = project({ "bad.json": { ...JSON.parse(read(saved("audit-1.json"))), lines: [{}] } });
  expect((await cli(folder, ["report", saved("audit-1.json"), saved("run-1.json")])).stderr).toContain(
    "cannot be merged",
  );
  expect((await cli(folder, ["report", "bad.json"])).stderr).toMatch(
    /^error: bad\.json: not a valid audit: "lines\[0\]/,
  );
});

test("SARIF has no more results than GitHub shows, and says so", async () => {
  const audit = JSON.parse(read(saved("audit-1.json")));
  const lines = Array.from({ length: 5100 }, (_, at) => ({ ...audit.lines[0], line: at + 1 }));
  const { stdout } = await cli(project({ "large.json": { ...audit, lines } }), [
    "report",
    "large.json",
    "--format",
    "sarif",
  ]);
  const [{ results, invocations }] = JSON.parse(stdout).runs;
  expect(new Set(results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash)).size).toBe(
    5000,
  );
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("5,000 of 5,100");
});
