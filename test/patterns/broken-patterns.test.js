import { beforeAll, expect, test } from "vitest";
import { json, limits } from "../helpers/cli.js";
import { breaksAt3, flip, pattern } from "../helpers/patterns.js";
import { project } from "../helpers/project.js";

const it = { from: "./naive.ts", import: "Flip" };

const CASES = {
  "field.recurse.mjs": [
    pattern({ it }, undefined, { maxdepht: 3 }),
    'unknown field "maxdepht". Did you mean "maxDepth"?',
  ],
  "variant-field.recurse.mjs": [
    pattern({ it: { form: "./naive.ts", import: "Flip" } }),
    'variant "it" has an unknown field "form". Did you mean "from"?',
  ],
  "probe-field.recurse.mjs": [pattern({ it }, '() => ({ type: "1", equal: "1" })'), 'Did you mean "equals"?'],
  "since.recurse.mjs": [
    pattern({ it: { ...it, since: 4.1 } }),
    '"since" in variant "it" must be a version in a string',
  ],
  "export.recurse.mjs": [
    pattern({ it: { ...it, import: "Flp" } }),
    '"import": "./naive.ts" has no export "Flp". Did you mean "Flip"?',
  ],
  "module.recurse.mjs": [
    pattern({ it: { ...it, from: "./absent.ts" } }),
    '"from": cannot find the module "./absent.ts"',
  ],
  "input.recurse.mjs": [pattern({ it }, '() => ({ type: "Subject<Input.Tupel>" })'), "The inputs are"],
  "no-default.recurse.ts": ["export const pattern = {};", "no default export"],
  "syntax.recurse.ts": ["export default {\n  variants: {{,\n};", "syntax error on line 2"],
  "syntax-js.recurse.mjs": ["export default {\n\n  variants: {{,\n};", "syntax error on line 3"],
  "type-syntax.recurse.mjs": [pattern({ it: { from: "./bad.ts", import: "Bad" } }), "bad.ts:2: "],
  "probe-syntax.recurse.mjs": [pattern({ it }, '() => ({ type: "Subject<" })'), '"type": '],
  "load.recurse.ts": ['type A = 1;\n\nthrow new Error("at load");', "loading it threw on line 3: at load"],
  "throws.recurse.mjs": [pattern({ it }, breaksAt3('JSON.parse("{")')), "probe(4) threw on line 3: "],
  "endless.recurse.mjs": [pattern({ it, other: it }, "() => { for (;;); }"), "probe(1) timed out: it did not return"],
  "exits.recurse.mjs": [pattern({ it }, "() => process.exit(0)"), "probe(1) called process.exit"],
  "shape.recurse.mjs": [pattern({ it }, '() => "Subject<1>"'), "must be an object"],
  "promise.recurse.mjs": [pattern({ it }, 'async () => { throw new Error("late"); }'), "but is a promise"],
  "empty.recurse.mjs": [pattern({ it }, "() => ({})"), "nothing to check"],
  "huge.recurse.mjs": [pattern({ it }, '() => ({ setup: " ".repeat(6e7), type: "1" })'), "the limit is 50 MB"],
  "deep.recurse.mjs": [pattern({ it }, undefined, { maxDepth: 1e9 }), "from 1 to 100,000"],
  "a/twin.recurse.mjs": [pattern({ it }), "is also that of b/twin.recurse.mjs"],
};

let folder;
let report;

beforeAll(async () => {
  const files = Object.fromEntries(Object.entries(CASES).map(([file, [text]]) => [file, text]));
  folder = project({
    ...flip(),
    ...files,
    "b/twin.recurse.mjs": pattern({ it }),
    "bad.ts": "\nexport type Bad<T> = [T;",
  });
  report = await json(folder, ["--max-depth", "60"]);
});

test.each(Object.keys(CASES))("%s gets one message with the file and the cause", (file) => {
  const lines = report.stderr.split("\n").filter((line) => line.startsWith(`error: ${file}: `));
  expect(lines).toEqual([expect.stringContaining(CASES[file][1])]);
});

test("the other patterns still run, the exit status is 2, and there is no stack trace", () => {
  expect(limits(report)).toMatchObject({ "flip/naive": "48 too-deep", "flip/accumulator": "≥60" });
  expect(report.exitCode).toBe(2);
  expect(report.stderr.split("\n")).toHaveLength(Object.keys(CASES).length);
});

test("a filter that names another pattern leaves the broken ones out", async () => {
  expect(await json(folder, ["--filter", "flip/naive"])).toMatchObject({ exitCode: 0, stderr: "" });
});

test("a probe that throws only when it is counted takes no other variant with it", async () => {
  const once = `((seen) => (depth) => {
    if (depth > 1 && seen.has(depth)) throw new Error("again");
    seen.add(depth);
    return { type: "Input.Depth", equals: String(depth) };
  })(new Set())`;
  const mixed = project({ ...flip(), "once.recurse.mjs": pattern({ it: {} }, once) });
  const run = await json(mixed, ["--max-depth", "60", "--jobs", "1"]);
  expect(limits(run)).toEqual({ "flip/naive": "48 too-deep", "flip/accumulator": "≥60" });
  expect(run.results[0].probes[0].instantiations).toBeGreaterThan(0);
  expect(run.problems).toEqual([{ pattern: "once", message: expect.stringMatching(/probe\(8\) threw.*again/) }]);
});
