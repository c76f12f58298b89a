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
