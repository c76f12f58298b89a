import { renameSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cli, transcript, using } from "../../helpers/cli.js";
import { ACCUMULATOR, FLIP_PROBE, flip, NAIVE, pattern } from "../../helpers/patterns.js";
import { KINDS, project, write } from "../../helpers/project.js";
import { testOn } from "../../helpers/sweep.js";

function watching(folder, args) {
  const run = cli(folder, [...args, "--watch", "--max-depth", "60"]);
  onTestFinished(() => run.kill("SIGKILL"));
  const seen = transcript(run);
  run.once("exit", (status, signal) => {
    seen.stderr += `It ended with ${signal ?? status}.`;
  });
  /** Makes an edit, and waits until what is printed after it matches. */
  async function after(edit, stdout, stderr) {
    Object.assign(seen, { stdout: "", stderr: "" });
    if (typeof edit === "function") edit();
    else write(folder, edit);
    await expect
      .poll(() => seen)
      .toMatchObject({ stdout: expect.stringMatching(stdout), stderr: expect.stringMatching(stderr) });
  }
  return { run, after };
}

testOn(KINDS)("a change to an imported file measures only what it affects, on %s", async (compiler) => {
  const folder = project({ ...flip(), "naive.ts": 'export * from "./inner";', "inner.ts": NAIVE });
  const { run, after } = watching(folder, using(compiler));
  await after({}, /naive +48/, /Measured 2 of 2/);
  await after({ "inner.ts": ACCUMULATOR }, /naive +48 → ≥60/, /Measured 1 of 2/);
  await after({ "inner.ts": "export type Flip<T> = [" }, /accumulator +≥60/, /inner\.ts:1.*Watching/s);
  const saveByRename = () => {
    write(folder, { "inner.tmp": NAIVE });
    renameSync(path.join(folder, "inner.tmp"), path.join(folder, "inner.ts"));
  };
  await after(saveByRename, /naive +≥60 → 48/, /Watching/);
  await after({ "naive.ts": 'export * from "./later";' }, /naive/, /error/);
  await after({ "later.ts": ACCUMULATOR }, /naive +48 → ≥60/, /Watching/);
  run.kill("SIGINT");
  expect((await run).exitCode).toBe(130);
});

test("pattern files and their helpers are read afresh, and a syntax error does not end the watch", async () => {
  const text = `import { probe } from "./helper.mjs";\n${pattern({ it: { from: "./naive.ts", import: "Flip" } }, "probe")}`;
  const folder = project({
    "naive.ts": NAIVE,
    "helper.mjs": `export const probe = ${FLIP_PROBE};`,
    "p.recurse.mjs": text,
  });
  const { after } = watching(folder, []);
  await after({}, /it +48/, /Watching/);
  await after({ "p.recurse.mjs": "export default {{" }, /^$/, /syntax error on line 1.*Watching/s);
  await after({ "p.recurse.mjs": text }, /it +48/, /Watching/);
  await after(
    { "helper.mjs": `export const probe = (depth) => (${FLIP_PROBE})(Math.min(depth, 5));` },
    /48 → 5 +wrong result/,
    /Watching/,
  );
  await after({ "q.recurse.mjs": text }, /q +it/, /Measured 1 of 2/);
});

test("try watches too", async () => {
  const { after } = watching(project({ "types.ts": NAIVE }), ["try", "Flip<Input.Tuple>", "--from", "./types.ts"]);
  await after({}, / 48 +too deep/, /Watching/);
  await after({ "types.ts": "export type Fl" }, /./, /error/);
  await after({ "types.ts": ACCUMULATOR }, /48 → ≥60/, /Watching/);
});
