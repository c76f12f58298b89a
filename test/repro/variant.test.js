import { renameSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cli, plainTsc, using } from "../helpers/cli.js";
import { flip } from "../helpers/patterns.js";
import { project, read, tree, write } from "../helpers/project.js";
import { testOn } from "../helpers/sweep.js";

const repro = (folder, ...args) => cli(folder, ["repro", "--out", "out", ...args]);

testOn([
  ["typescript-3.6", "json-value/alias", 2456],
  ["typescript-4.4", "split-string/accumulator", 2589],
  ["typescript", "deep-partial/depth-limited", 2322],
])("on %s, %s fails in plain tsc wherever the folder is moved", async (compiler, id, code) => {
  const [folder, moved] = [project(), path.join(project(), "moved")];
  expect(await repro(folder, "--filter", id, ...using(compiler))).toMatchObject({ exitCode: 0, stderr: "" });
  renameSync(path.join(folder, "out"), moved);
  expect((await plainTsc(compiler, moved)).codes).toContain(code);
});

test("it replaces its own files, and no others", async () => {
  const folder = project({ ...flip(), "out/notes.txt": "mine" });
  await repro(folder, "--filter", "naive");
  expect((await repro(folder, "--filter", "accumulator", "--depth", "3")).exitCode).toBe(0);
  expect(tree(path.join(folder, "out"))).toEqual([
    ".recurse-bench",
    "notes.txt",
    "probe.ts",
    "sources",
    path.join("sources", "accumulator.ts"),
    "tsconfig.json",
  ]);

  write(folder, { "out/probe.ts": "edited" });
  const { exitCode, stderr } = await repro(folder, "--filter", "naive");
  expect([exitCode, read(folder, "out/probe.ts")]).toEqual([2, "edited"]);
  expect(stderr).toContain("out/probe.ts exists");
});

test("it writes nothing beside a tsconfig of the user's", async () => {
  const folder = project({ ...flip(), "out/tsconfig.json": "{}" });
  expect((await repro(folder, "--filter", "naive")).exitCode).toBe(2);
  expect(tree(path.join(folder, "out"))).toEqual(["tsconfig.json"]);
});
