// What cost fails the gate, and what the report says besides.

import { expect, test } from "vitest";
import { aPackage, application, times } from "../helpers/application.js";
import { app, forks, sinceMain, use } from "../helpers/compare.js";
import { git } from "../helpers/git.js";
import { write } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const FILES = { "forks.ts": forks(7), "main.ts": use("main") };
const FEATURE = Object.fromEntries(["a", "b", "c", "d", "e", "f", "g", "h"].map((name) => [`${name}.ts`, use(name)]));

async function commitOnBranch(folder, message) {
  await git(folder, "checkout", "-B", "branch");
  await git(folder, "add", "-A");
  await git(folder, "commit", "-m", message);
}

testOn(["typescript-6", "typescript"])("on %s, more code passes, and fails only with --tolerance", async (compiler) => {
  const folder = await app(compiler, FILES);
  write(folder, FEATURE);
  const report = await sinceMain(folder);
  const growth = report.after.instantiations - report.before.instantiations;
  expect(growth).toBeGreaterThan(10_000);
  expect(report).toMatchObject({ exitCode: 0, causes: [] });
  expect(Math.abs(report.growth.untouchedCode)).toBeLessThan(100);
  expect(report.growth.untouchedCode + report.growth.newCode).toBe(growth);
  expect(await sinceMain(folder, "--tolerance", "10", "--budget", "0.1")).toMatchObject({ exitCode: 1, growth: null });
});

test("on 7.0, which counts no statements, the total is gated and the report says why", SWEEP, async () => {
  const folder = await app("typescript-7.0", FILES);
  write(folder, FEATURE);
  const report = await sinceMain(folder, "--budget", "0.1");
  expect([report.exitCode, report.notes[0]]).toEqual([1, expect.stringContaining("no count for each statement")]);
});

testOn(["typescript-6", "typescript"])("on %s, one very costly new statement is its own cause", async (compiler) => {
  const folder = await app(compiler, FILES);
  write(folder, { ...FEATURE, "wide.ts": use("wide", '"v" | "w", 12').replace(">;", '> | Forks<"x", 12>;') });
  const report = await sinceMain(folder);
  expect(report).toMatchObject({ exitCode: 1, causes: [{ file: "wide.ts", line: 2, isNewCode: true }] });
  expect(report.nextSteps[0].command).toContain("explain wide.ts:2");
});

test("a trailer accepts a cost, and never an error", async () => {
  const folder = await app("typescript", FILES);
  write(folder, { "forks.ts": forks(11) });
  await commitOnBranch(folder, "Go deeper");
  expect(await sinceMain(folder, "--budget", "0.1")).toMatchObject({ exitCode: 1, accepted: null });

  write(folder, { "notes.txt": "" });
  await commitOnBranch(folder, "Say why\n\nAccept-Type-Cost: routes nest deeper now");
  expect(await sinceMain(folder)).toMatchObject({ exitCode: 0, accepted: "routes nest deeper now" });

  write(folder, { "wrong.ts": 'export const wrong: number = "";\n' });
  expect((await sinceMain(folder, "--budget", "0.1")).gate.reasons).toEqual(["1 error is new"]);
});

test("a weaker check is noted, and passes", async () => {
  const folder = await app("typescript", { "a.ts": "export {};\n", "b.ts": "export {};\n", "c.ts": "export {};\n" });
  const { compilerOptions } = application({}, { strict: false })["tsconfig.json"];
  write(folder, { "tsconfig.json": { compilerOptions, exclude: ["b.ts"] }, "c.ts": "// @ts-nocheck\nexport {};\n" });
  expect(await sinceMain(folder)).toMatchObject({
    exitCode: 0,
    lessChecked: [
      { kind: "option", name: "strict" },
      { kind: "files", files: ["b.ts"] },
      { kind: "nocheck", file: "c.ts" },
    ],
  });
});

test("an error has tsc's whole message, and errors in a package lead to skipLibCheck", SWEEP, async () => {
  const broken = aPackage(
    "broken",
    "1.0.0",
    times(2, (at) => `export type T${at} = Absent${at};\n`),
  );
  const folder = await app("typescript", { "a.ts": "export {};\n", ...broken }, { skipLibCheck: false });
  write(folder, { "a.ts": 'export * from "broken";\ndeclare const a: { b: 1 };\nexport const c: { b: 2 } = a;\n' });
  const { newErrors, skipLibCheck, nextSteps } = await sinceMain(folder);
  expect(newErrors.find(({ file }) => file === "a.ts").details).toContain("Types of property 'b' are incompatible");
  expect(skipLibCheck).toEqual([{ project: "tsconfig.json", clearsErrors: 2 }]);
  expect(nextSteps[0].text).toContain("Set skipLibCheck");
});
