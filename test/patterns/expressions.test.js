import { expect, test } from "vitest";
import { cli, json, limits, using } from "../helpers/cli.js";
import { ACCUMULATOR, CLONE, LAZY, NAIVE, pattern } from "../helpers/patterns.js";
import { installed, KINDS, project } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const files = {
  // This gives every module an import that is not in its text.
  "tsconfig.json": { compilerOptions: { strict: true, lib: ["es2020"], jsx: "react-jsx", moduleDetection: "force" } },
  "src/flip.ts": NAIVE + ACCUMULATOR.replaceAll("Flip", "Onto"),
  "src/lazy.ts": LAZY,
  "src/wrapped.ts": `${CLONE}export type Wrapped<T, Up extends unknown[] = []> = null | { meta: unknown } | {
    [K in keyof T]: T[K] extends object ? { value: Wrapped<T[K], [...Up, K]> } : Clone<Up>["length"];
  };
  export type Sloppy<T extends unknown[]> = T["length"] extends 1 | 2 | 3 | 4 ? import("./flip").Flip<T> : T;`,
};
const FROM = ["--from", "./src/flip.ts", "--from", "src/lazy.ts", "--from", "./src/wrapped"];

test("each expression is a variant, and results are compared", async () => {
  const expressions = ["Flip<Input.Tuple>", "Onto<Input.Tuple>", "Sloppy<Input.Tuple>"];
  const report = await json(project(files), ["try", ...expressions, ...FROM, "--max-depth", "70"]);
  expect(Object.entries(limits(report))).toEqual([
    ["try/Flip<Input.Tuple>", "48 too-deep"],
    ["try/Onto<Input.Tuple>", "≥70"],
    ["try/Sloppy<Input.Tuple>", "≥70"],
  ]);
  expect(report.agreements.map(({ sameAt, differsAt }) => [sameAt.at(-1), differsAt])).toEqual([
    [48, null],
    [4, 5],
  ]);
});

testOn(KINDS)("lazy results are forced down to the leaf, at no cost in depth, on %s", async (compiler) => {
  const report = await json(project(files), [
    "try",
    "It<Input.Object>",
    "Wrapped<Input.Object>",
    ...FROM,
    ...using(compiler),
  ]);
  expect(Object.values(limits(report))).toEqual(["48 too-deep", "48 too-deep"]);
});

test("global types need no --from, and --equals verifies", async () => {
  const args = ["try", "Awaited<Input.Promise>", "--max-depth", "10", "--equals"];
  expect((await json(project(), [...args, '"leaf"'])).results).toMatchObject([{ deepest: 10, verified: true }]);
  expect((await json(project(), [...args, "string"])).results).toMatchObject([
    { failure: { outcome: "wrong-result" } },
  ]);
});

test.each([
  [["Flip<1>", ...FROM], /does not satisfy the constraint/],
  [["Flip<Input.Tupel>", ...FROM], /Did you mean "Input.Tuple".*Input\.Depth, Input\.Tuple/s],
  [["Flop<Input.Tuple>", ...FROM], /Cannot find name 'Flop'.*Did you mean .Flip./],
  [["Flip<Input.Tuple>", "--from", "./absent.ts"], /cannot find the module "\.\/absent/],
])("%j is refused", async (args, message) => {
  const { exitCode, stderr } = await cli(project(files), ["try", ...args]);
  expect(stderr).toMatch(message);
  expect(exitCode).toBe(2);
});

test("a limit that 3.6 has in reading any result is not passed off as the type's", SWEEP, async () => {
  const folder = project({
    "p.recurse.mjs": pattern(
      { it: {} },
      `(depth) => ({ type: "Input.Array", path: Array(depth).fill(0), equals: '"leaf"' })`,
    ),
  });
  const args = ["--max-depth", "60", ...using("typescript-3.6", "typescript-3.7")];
  expect(limits(await json(folder, ["try", "Input.Array", ...args]))).toEqual({ "try/Input.Array": "≥60, ≥60" });
  expect(limits(await json(folder, args))).toEqual({ "p/it": "≥60, ≥60" });
});

test.each(["typescript-6", "typescript"])(
  "a union too large for the probe's own test resolves, on %s",
  SWEEP,
  async (compiler) => {
    const letters = [..."bcdfghjklmnpqrstvwxz"].map((letter) => `"${letter}"`).join(" | ");
    const folder = project({
      "codes.ts": `export type Codes<S> = S extends \`a\${infer R}\` ? \`\${${letters}}\${Codes<R>}\` : "";`,
    });
    const { results } = await json(folder, ["try", "Codes<Input.String>", "--from", "./codes.ts", ...using(compiler)]);
    expect(results[0]).toMatchObject({ deepest: 4, failure: { outcome: "too-complex", stage: "type" } });
  },
);

testOn(["typescript-4.5", "typescript-6", "typescript"])(
  "a property whose type names `this` neither trips the reading nor moves the limit, on %s",
  async (compiler) => {
    const chain = (name, same) => `export interface ${name}<T, Up extends unknown[] = []> {
      kind: "x";
      same: ${same};
      next: T extends { a: infer A } ? ${name}<A, [...Up, 0]> : Clone<Up>["length"];
    }\n`;
    const folder = project({ "t.ts": CLONE + chain("Own", 'this["kind"]') + chain("Plain", '"x"') });
    const expressions = ["Own<Input.Object>", "Plain<Input.Object>"];
    const report = await json(folder, ["try", ...expressions, "--from", "./t.ts", ...using(compiler)]);
    expect(Object.values(limits(report))).toEqual(["47 too-deep", "47 too-deep"]);
  },
);

testOn(KINDS)("a result whose keys are no property names still resolves, on %s", async (compiler) => {
  const folder = project({
    "t.ts": "type Keys<T> = { [K in keyof T]: K }[keyof T];\nexport type Odd<T> = { [K in Keys<T>]: T };",
  });
  const args = ["try", "Odd<Input.Array>", "--from", "./t.ts", "--max-depth", "4", ...using(compiler)];
  expect((await json(folder, args)).results).toMatchObject([{ deepest: 4, failure: null }]);
});

testOn(["typescript-4.5", "typescript-6", "typescript"])(
  "signatures are read, and a generic one is not compared with itself, on %s",
  async (compiler) => {
    const folder = project({
      "t.ts": `${LAZY}type Tag<T, S> = T extends object ? { [K in keyof T]: Tag<T[K], S> } : [T, S];
        export interface Generic<T> { get<S extends string>(key: S): Tag<T, S> | undefined }
        export interface Gives<T> { get(): It<T> }
        export interface Takes<T> { put(value: It<T>): void }`,
    });
    const expressions = ["Generic", "Gives", "Takes"].map((name) => `${name}<Input.Object>`);
    const args = ["try", ...expressions, "--from", "./t.ts", "--max-depth", "110", ...using(compiler)];
    expect(Object.values(limits(await json(folder, args)))).toEqual(["≥110", "48 too-deep", "48 too-deep"]);
  },
);

testOn(["typescript-6", "typescript"])("an object input goes as deep as a user's own, on %s", async (compiler) => {
  const folder = project({ "node_modules/type-fest": { link: installed("type-fest") } });
  const args = ["try", "SetRequiredDeep<Input.Wide, Input.Keys>", "--from", "type-fest", "--depths", "48,49"];
  const { results } = await json(folder, [...args, ...using(compiler)]);
  expect(results[0].probes.map(({ outcome }) => outcome)).toEqual(["resolved", "too-deep"]);
});

test("a control still evaluates the type", async () => {
  const folder = project({ "t.ts": "export type Nested = { a: Nested | string };" });
  const { results } = await json(folder, [
    "try",
    "Input.Object extends Nested ? 1 : 0",
    "--from",
    "./t.ts",
    ...using("typescript-6"),
  ]);
  expect(results[0]).toMatchObject({ deepest: 50, failure: { code: 2321, stage: "type" } });
});

test("only what came from the input is read", async () => {
  const folder = project({
    "tsconfig.json": { compilerOptions: { strict: true, lib: ["es2020", "dom"] } },
    "notes.ts":
      "type Note = { element?: HTMLInputElement };\nexport type Notes<T> = { [K in keyof T]?: T[K] extends object ? Note & Notes<T[K]> : Note };",
  });
  const { results } = await json(folder, ["try", "Notes<Input.Object>", "--from", "./notes.ts", "--depths", "1,8"]);
  const [shallow, deep] = results[0].probes.map(({ instantiations }) => instantiations);
  expect(shallow).toBeLessThan(300);
  expect(deep).toBeGreaterThan(3 * shallow);
});

test("names in strings and comments are not code", async () => {
  const args = ["try", '[Input.Depth, "Input.Nope", `Input.Nor` /* Input.This */]', "--max-depth", "1"];
  expect(await json(project(), args)).toMatchObject({ exitCode: 0, results: [{ deepest: 1 }] });
});

test("compilers that agree on a comparison share its sentence", SWEEP, async () => {
  const args = ["try", "Input.Tuple", "Input.Union", "--max-depth", "2", ...using("typescript-7.0", "typescript")];
  const { stdout } = await cli(project(), args);
  expect(stdout.match(/^On .*/gm)).toEqual([
    expect.stringMatching(/^On 7\.0\.\d+, 7\.1\.\d+: Input\.Tuple and Input\.Union give different results/),
  ]);
});
