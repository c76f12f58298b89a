import { expect, test } from "vitest";
import { cli, json, limits, plainTsc, using, withoutTimes } from "../../helpers/cli.js";
import { CLONE, flip, LAZY, single } from "../../helpers/patterns.js";
import { KINDS, project } from "../../helpers/project.js";
import { describeOn, SWEEP, testOn } from "../../helpers/sweep.js";

const LEAF_PROBE =
  '(depth) => ({ type: "Subject<Input.Object>", path: Array(depth).fill("a"), equals: `${depth - 1}` })';

test("finds the limits that plain tsc has, on every kind of compiler", SWEEP, async () => {
  const capped = `export type It<T, Fuel = [0, 0, 0, 0, 0]> =
    Fuel extends [0, ...infer Less] ? (T extends (infer Item)[] ? It<Item, Less> : T) : T;`;
  const folder = project({
    ...flip(),
    ...single("cap", capped, `() => ({ type: "Subject<Input.Array>", equals: '"leaf"' })`),
  });
  const report = await json(folder, using("typescript-4.4", ...KINDS));
  expect(limits(report)).toEqual({
    "cap/it": "5 wrong-result, 5 wrong-result, 5 wrong-result, 5 wrong-result",
    "flip/naive": "23 too-deep, 48 too-deep, 48 too-deep, 48 too-deep",
    "flip/accumulator": "46 too-deep, 999 too-deep, 999 too-deep, 999 too-deep",
  });
  expect(report.exitCode).toBe(0);
  for (const { deepest, probes } of report.results) {
    const at = (depth) => probes.find((probe) => probe.depth === depth).outcome;
    expect([at(deepest), at(deepest + 1) === "resolved"]).toEqual(["resolved", false]);
  }
});

testOn(KINDS)("counts are what plain tsc spends on the probe, on %s", async (compiler) => {
  const folder = project(flip());
  const { results } = await json(folder, [...using(compiler), "--filter", "naive"]);
  const counted = (depth) => results[0].probes.find((probe) => probe.depth === depth).instantiations;
  const spent = async (depth) => {
    await cli(folder, ["repro", ...using(compiler), "--filter", "naive", "--depth", `${depth}`, "--out", "out"]);
    const { output } = await plainTsc(compiler, `${folder}/out`, "--extendedDiagnostics");
    return Number(/Instantiations:\s*(\d+)/.exec(output)[1]);
  };
  const [shallow, deep] = [await spent(8), await spent(32)];
  expect(counted(32) - counted(8)).toBe(deep - shallow);
  expect(counted(8)).toBeLessThan(shallow);
});

test("as in plain tsc, what the variant's own file evaluates is cached before the probe", SWEEP, async () => {
  const probe =
    '(depth) => ({ type: `Subject<${JSON.stringify(Array(depth).fill(0))}>["length"]`, equals: "Input.Depth" })';
  const types = `${CLONE}export { Clone as It };\nexport type Forty = Clone<${JSON.stringify(Array(40).fill(0))}>;`;
  const folder = project(single("warmed", types, probe));
  const [{ deepest }] = (await json(folder, using("typescript-6"))).results;
  expect(deepest).toBeGreaterThan(80);
  for (const depth of [deepest, deepest + 1]) {
    await cli(folder, ["repro", ...using("typescript-6"), "--depth", `${depth}`, "--out", "out"]);
    expect((await plainTsc("typescript-6", `${folder}/out`)).failed).toBe(depth > deepest);
  }
});

test("a limit diagnostic with no location counts", SWEEP, async () => {
  const [folder, args] = [project(), ["--filter", "seen-list", ...using("typescript-3.6")]];
  expect(limits(await json(folder, args))).toEqual({ "deep-readonly/seen-list": "100 too-deep" });
  await cli(folder, ["repro", ...args, "--out", "out"]);
  expect((await plainTsc("typescript-3.6", `${folder}/out`)).output).toMatch(/^error TS2321/m);
});

test("a path that runs into `never` does not hold", async () => {
  const probe = '(depth) => ({ type: "{ a: { a: null } }", path: Array(depth).fill("a") })';
  const { results } = await json(project(single("short", "export type It = 0;", probe)));
  expect(results[0]).toMatchObject({ deepest: 2, failure: { outcome: "wrong-result", stage: "path" } });
});

test("a compiler that cannot count gives null", async () => {
  const { results } = await json(project(), [
    "--filter",
    "deep-readonly/mapped",
    "--max-depth",
    "4",
    ...using("typescript-3.6"),
  ]);
  expect(results[0].probes.map(({ instantiations }) => instantiations)).toEqual([null, null, null]);
});

test("two runs, with one job and with four, give the same depths, outcomes and counts", SWEEP, async () => {
  const args = ["--filter", "replace-all", "--filter", "deep-partial", "--filter", "expander", "--max-depth", "128"];
  const [one, four] = [
    await json(project(), [...args, "--jobs", "1"]),
    await json(project(), [...args, "--jobs", "4"]),
  ];
  expect(one.results).toHaveLength(7);
  expect(withoutTimes(four)).toEqual(withoutTimes(one));
});

test("--depths probes exactly those, past a failure too", async () => {
  const { results } = await json(project(flip()), ["--filter", "naive", "--depths", "60,47..49"]);
  expect(results[0].probes.map(({ depth, outcome }) => `${depth} ${outcome}`)).toEqual([
    "47 resolved",
    "48 resolved",
    "49 too-deep",
    "60 too-deep",
  ]);
  expect(results[0]).toMatchObject({ deepest: 48, failure: { depth: 49 } });
});

test("a pattern's maxDepth replaces the ceiling, and --max-depth replaces both", async () => {
  const folder = project(flip({ maxDepth: 30 }));
  expect(limits(await json(folder))).toEqual({ "flip/naive": "≥30", "flip/accumulator": "≥30" });
  expect(limits(await json(folder, ["--max-depth", "60"]))).toEqual({
    "flip/naive": "48 too-deep",
    "flip/accumulator": "≥60",
  });
});

test("each Input has the documented shape", async () => {
  const expected = `[3, [0, 1, 2], 0 | 1 | 2, "aaa", "a.a.a", { a: { a: { a: "leaf" } } }, "leaf"[][][], Promise<Promise<Promise<"leaf">>>]`;
  const type =
    "[Input.Depth, Input.Tuple, Input.Union, Input.String, Input.Path, Input.Object, Input.Array, Input.Promise]";
  const { results } = await json(project(), [
    "try",
    type,
    "--equals",
    expected,
    "--depths",
    "2..4",
    ...using("typescript-3.6", "typescript"),
  ]);
  for (const { probes } of results)
    expect(probes.map(({ outcome }) => outcome)).toEqual(["wrong-result", "resolved", "wrong-result"]);
  expect(results).toHaveLength(2);
});

describeOn(KINDS)("the ways to get a wrong number, on %s", (compiler) => {
  const measured = (files, ...args) => json(project(files), [...using(compiler), ...args]);

  test("no probe profits from an earlier one", async () => {
    const probe =
      '(depth) => ({ type: `Subject<${JSON.stringify(Array(depth).fill(0))}>["length"]`, equals: "Input.Depth" })';
    const { results } = await measured(
      single("warm", `${CLONE}export { Clone as It };`, probe),
      "--depths",
      "40,80,120",
      "--jobs",
      "1",
    );
    expect(results[0].probes.map(({ outcome }) => outcome)).toEqual(["resolved", "too-deep", "too-deep"]);
  });

  test("a lazy type is forced by its path", async () => {
    const { results } = await measured(single("lazy", LAZY, LEAF_PROBE));
    expect(results[0]).toMatchObject({ deepest: 48, verified: true, failure: { outcome: "too-deep", stage: "path" } });
  });

  test("the inputs and the path have no limit of their own", async () => {
    const probe = `(depth) => ({ type: "Subject<Input.Object>", path: Array(depth).fill("a"), equals: '"leaf"' })`;
    const files = single("deep", "export type It<T> = { readonly [K in keyof T]: It<T[K]> };", probe);
    expect(limits(await measured(files, "--max-depth", "3000"))).toEqual({ "deep/it": "≥3000" });
  });

  test("deep types that differ only in their leaves are not taken as equal", async () => {
    const types =
      "export type It<N, Leaf, At extends 0[] = []> = { next: At['length'] extends N ? Leaf : It<N, Leaf, [...At, 0]> };";
    const probe =
      '(depth) => ({ type: "Subject<Input.Depth, 1>", equals: `Subject<Input.Depth, ${depth < 12 ? 1 : 2}>` })';
    expect(limits(await measured(single("boxes", types, probe)))).toEqual({ "boxes/it": "11 wrong-result" });
  });

  test("whichever code the overflow has, it is too deep", async () => {
    const { results } = await measured(flip(), "--filter", "naive");
    expect(results[0].failure).toMatchObject({
      depth: 49,
      outcome: "too-deep",
      stage: "type",
      code: compiler === "typescript" ? 5114 : 2589,
    });
  });

  test("`any` passes for nothing but `any`", async () => {
    const types = "export type It<N> = N extends 1 | 2 ? string : any;";
    const files = {
      ...single("bare", types, '() => ({ type: "Subject<Input.Depth>" })'),
      ...single("compared", types, '() => ({ type: "Subject<Input.Depth>", equals: "string" })'),
      ...single(
        "expected",
        types,
        '(depth) => ({ type: "Subject<Input.Depth>", equals: depth < 3 ? "string" : "any" })',
      ),
      // The error is hidden, and its `any` is all that shows.
      ...single(
        "hidden",
        `${CLONE}export { Clone as It };`,
        '() => ({ setup: "// @ts-ignore\\ntype Out = Subject<Input.Tuple>;", type: "Out", equals: "Input.Tuple" })',
      ),
    };
    expect(limits(await measured(files, "--max-depth", "60"))).toEqual({
      "bare/it": "2 wrong-result",
      "compared/it": "2 wrong-result",
      "expected/it": "≥60",
      "hidden/it": "49 wrong-result",
    });
  });
});

test("a RangeError from a string that is too long is a crash, not a stack overflow", SWEEP, async () => {
  const types =
    'export type It<S, Text extends string = "x"> = S extends `a${infer Rest}` ? It<Rest, `${Text}${Text}`> : Text;';
  const report = await json(
    project(single("swell", types, '() => ({ type: "Subject<Input.String>" })', { maxDepth: 30 })),
    using("typescript-6", "typescript"),
  );
  expect(limits(report)).toEqual({ "swell/it": "28 crash, 25 too-deep" });
  expect(report.results.map(({ failure, verified }) => [failure.approximate, verified])).toEqual([
    [true, false],
    [false, false],
  ]);
});

test("a limit of the comparison with `equals` is called that", async () => {
  const files = single(
    "whole",
    "export type It<T> = { [K in keyof T]: It<T[K]> };",
    '() => ({ type: "Subject<Input.Object>", equals: "Input.Object" })',
  );
  const { results, stderr } = await json(project(files), using("typescript-6"));
  expect(results[0].failure).toMatchObject({ outcome: "too-deep", stage: "comparison" });
  expect(stderr).toContain("through `path`");
});
