import { execa } from "execa";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";
import { limits, plainTsc } from "./helpers/cli.js";
import { breaksAt3, ENDLESS, flip, NAIVE, pattern } from "./helpers/patterns.js";
import { KINDS, project, ROOT, write } from "./helpers/project.js";
import { testOn } from "./helpers/sweep.js";

const linked = { "node_modules/recurse-bench": { link: ROOT } };

test("it exports measure and nothing else", () => {
  expect(Object.keys(library)).toEqual(["measure"]);
});

test("measure reports progress, prints nothing and lets the process exit", async () => {
  const script = `import { measure } from "recurse-bench";
    const progress = [];
    const report = await measure({ filter: "naive", onProgress: (step) => progress.push(step) });
    process.stdout.write(JSON.stringify({ report, progress }));`;
  const { stdout, stderr } = await execa(process.execPath, ["--input-type=module", "-e", script], {
    cwd: project({ ...flip(), ...linked }),
  });
  const { report, progress } = JSON.parse(stdout);
  expect([limits(report), stderr]).toEqual([{ "flip/naive": "48 too-deep" }, ""]);
  expect(progress[0]).toMatchObject({ done: 0, total: 1, pattern: "flip", variant: "naive", depth: 1 });
});

test("an abort stops a hanging probe and rejects with the reason", async () => {
  const cwd = project({ "p.recurse.mjs": pattern({ it: {} }, breaksAt3(ENDLESS)) });
  const controller = new AbortController();
  const reason = new Error("enough");
  const onProgress = ({ depth }) => depth > 2 && setTimeout(() => controller.abort(reason), 500);
  await expect(library.measure({ cwd, timeout: 5000, signal: controller.signal, onProgress })).rejects.toBe(reason);
  await expect(library.measure({ cwd, signal: controller.signal })).rejects.toBe(reason);
});

test("bad options reject", async () => {
  await expect(library.measure({ maxDepth: 0 })).rejects.toThrow('"maxDepth" takes a whole number');
});

testOn(KINDS)("a worker reads a project once, not once a probe, on %s", async (ts) => {
  const cwd = project({ ...flip(), "naive.ts": 'export * from "./inner";', "inner.ts": NAIVE });
  const onProgress = ({ depth }) => depth === 2 && write(cwd, { "inner.ts": "export type Flip<T> = never;" });
  expect(limits(await library.measure({ cwd, ts, jobs: 1, filter: "naive", onProgress }))).toEqual({
    "flip/naive": "48 too-deep",
  });
});

test("the types accept the catalogue's patterns and refuse a misspelt field", async () => {
  const folder = project({
    ...linked,
    "tsconfig.json": {
      compilerOptions: { strict: true, module: "nodenext", noEmit: true, types: [] },
      include: ["*.mts", `${ROOT}/fixtures/*/*.recurse.ts`],
    },
    "use.mts": `import { measure, type Pattern, type Report } from "recurse-bench";
      export const report: Report = await measure({ paths: ["."] });
      export default { variants: { a: { form: "x" } } } satisfies Pattern;`,
  });
  const { output, codes } = await plainTsc("typescript", folder);
  expect(output).toContain("'form'");
  expect(codes).toHaveLength(1);
});
