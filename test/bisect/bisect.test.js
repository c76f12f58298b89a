import { afterEach, beforeEach, expect, test } from "vitest";
import { cli, json } from "../helpers/cli.js";
import { flip } from "../helpers/patterns.js";
import { project } from "../helpers/project.js";
import { startRegistry } from "../helpers/registry.js";
import { SWEEP } from "../helpers/sweep.js";

const [BEFORE, AFTER] = ["typescript-4.4", "typescript-4.5"];
const nightly = (day) => `5.3.0-dev.202307${day}`;

const BUILDS = {
  ...Object.fromEntries(
    ["5.0.1", "5.0.2", "5.0.3", "5.1.1", "5.1.2", "5.2.1", "5.2.2"].map((version) => [version, BEFORE]),
  ),
  ...Object.fromEntries(Array.from({ length: 16 }, (_, index) => [nightly(10 + index), index < 3 ? BEFORE : AFTER])),
  ...Object.fromEntries(
    ["5.3.1", "5.3.2", "5.4.1", "5.4.2", "5.5.1", "5.5.2", "5.5.3"].map((version) => [version, AFTER]),
  ),
  [nightly(18)]: "absent",
  [nightly(17)]: "unrunnable",
};

let registry;
beforeEach(async () => {
  registry = await startRegistry(BUILDS, { latest: "5.5.3" });
});
afterEach(() => registry.stop());

const args = (good, bad) => ["bisect", "--filter", "naive", "--good", good, "--bad", bad];

test("finds the first release in a logarithmic number of installs, ends first", SWEEP, async () => {
  const found = await json(project(flip()), args("5.0.1", "5.5"), registry.env);
  expect(found).toMatchObject({ lastGood: "5.2.2", firstBad: "5.3.1", exitCode: 0 });
  expect(registry.downloads.slice(0, 2)).toEqual(["5.0.1", "5.5.3"]);
  expect(registry.downloads.length).toBeLessThanOrEqual(2 + 4);
});

test("goes back in time, on to the nightly, and skips what cannot be installed or run", SWEEP, async () => {
  const found = await json(project(flip()), [...args("5.3", "5.2"), "--nightly"], registry.env);
  expect(found).toMatchObject({ lastGood: nightly(13), firstBad: nightly(12), untested: [] });
  expect(found.skipped.map(({ compiler }) => compiler).sort()).toEqual([nightly(17), nightly(18)]);
  expect(found.stderr).toContain(`Skipped ${nightly(17)}`);
});

test("ends with one limit are refused", async () => {
  const { exitCode, stderr } = await cli(project(flip()), args("5.0.1", "5.1.1"), registry.env);
  expect(stderr).toContain("the same limit on 5.0.1 and 5.1.1 (23 too deep)");
  expect(exitCode).toBe(2);
});
