import { expect, test } from "vitest";
import { cli, json, limits, using } from "./support/cli.js";
import { ACCUMULATOR, CLONE, LAZY, NAIVE } from "./support/patterns.js";
import { KINDS, project } from "./support/project.js";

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

test.each(KINDS)("lazy results are forced down to the leaf, at no cost in depth, on %s", async (compiler) => {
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
  [["Flip<[1]>", ...FROM], /uses no Input.*Input\.Depth, Input\.Tuple/s],
  [["Flip<Input.Tupel>", ...FROM], /Did you mean "Input.Tuple"/],
  [["Flop<Input.Tuple>", ...FROM], /Cannot find name 'Flop'.*Did you mean .Flip./],
  [["Flip<Input.Tuple>", "--from", "./absent.ts"], /cannot find the module "\.\/absent/],
])("%j is refused", async (args, message) => {
  const { exitCode, stderr } = await cli(project(files), ["try", ...args]);
  expect(stderr).toMatch(message);
  expect(exitCode).toBe(2);
});

test("a limit that 3.6 has in reading any result is not passed off as the type's", async () => {
  const args = ["try", "Input.Array", "--max-depth", "50", ...using("typescript-3.6", "typescript-3.7")];
  const report = await json(project(), args);
  expect(limits(report)).toEqual({ "try/Input.Array": "45 too-deep, ≥50" });
  expect(report.warnings).toEqual([expect.stringMatching(/stopped on 3\.6\.\d while its result was read/)]);
});

test("compilers that agree on a comparison share its sentence", async () => {
  const args = ["try", "Input.Tuple", "Input.Union", "--max-depth", "2", ...using("typescript-7.0", "typescript")];
  const { stdout } = await cli(project(), args);
  expect(stdout.match(/^On .*/gm)).toEqual([
    expect.stringMatching(/^On 7\.0\.\d+, 7\.1\.\d+: Input\.Tuple and Input\.Union give different results/),
  ]);
});
