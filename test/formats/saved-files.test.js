// The files in test/saved were written by released versions. They must never be regenerated.
import path from "node:path";
import { expect, test } from "vitest";
import { cli, json, using } from "../helpers/cli.js";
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

test.each(["run-1.json", "check-1.json"])("%s opens whole, and prints in every format", async (name) => {
  const { exitCode, stderr, ...report } = await json(project(), ["report", saved(name)]);
  expect(report).toEqual(JSON.parse(read(saved(name))));
  for (const format of ["table", "markdown", "csv", "html", "junit"]) {
    expect((await cli(project(), ["report", saved(name), "--format", format])).stdout).toContain("replace-all");
  }
});
