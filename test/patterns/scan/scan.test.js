import { expect, test } from "vitest";
import { cli, json, limits, plainTsc, using } from "../../helpers/cli.js";
import { OPTIONS } from "../../helpers/near-limit.js";
import { installed, project, read, write } from "../../helpers/project.js";
import { SWEEP } from "../../helpers/sweep.js";

const keys = (guard) => `export type Keys<T, Up extends 0[] = []> = ${guard} T extends object
  ? { [K in keyof T & string]: K | \`\${K}.\${Keys<T[K], ${guard ? "[...Up, 0]" : "Up"}>}\` }[keyof T & string] : never;`;

const LIBRARY = {
  "package.json": { name: "library", exports: { ".": { types: "./dist/index.d.ts" }, "./more": "./dist/more.js" } },
  "tsconfig.json": {
    compilerOptions: { ...OPTIONS, module: "esnext", moduleResolution: "bundler", rootDir: "src", outDir: "dist" },
    include: ["src"],
  },
  "src/index.ts":
    'export type * as Text from "./text";\nexport type { Keys, Keys as Same } from "./keys";\nexport type Plain<T> = [T];',
  "src/keys.ts": keys('Up["length"] extends 4 ? never :'),
  "src/text.d.ts": `export type Undash<S extends string> = S extends \`\${infer A}-\${infer B}\` ? \`\${A}\${Undash<B>}\` : S;
    export type Split<S extends string, By extends string> = S extends \`\${infer A}\${By}\${infer B}\` ? [A, ...Split<B, By>] : [S];`,
  "src/more.ts": `type Even<T> = T extends [infer A, ...infer R] ? [A, ...Odd<R>] : [];
    type Odd<T> = T extends [unknown, ...infer R] ? [0, ...Even<R>] : [];
    export type Alternate<T extends unknown[]> = Even<T>;
    export type Get<T, P extends string> = P extends \`\${infer K}.\${infer R}\` ? Get<T[K & keyof T], R> : T[P & keyof T];
    export type Odder<T extends RegExp> = Even<[T]>;`,
};

const headlines = ({ results }) =>
  Object.fromEntries(
    results.map(({ variant, deepest, levelsOff, failure }) => [
      variant,
      levelsOff ? `${levelsOff} levels off` : failure ? `${deepest} ${failure.outcome}` : `≥${deepest}`,
    ]),
  );

test("finds a package's own recursive types and their arguments, and try gives the same numbers", SWEEP, async () => {
  const folder = project(LIBRARY);
  const report = await json(folder, ["scan", "--output", "out.txt", "--output", "out.html"]);
  expect(headlines(report)).toMatchObject({
    "Alternate<Input.Tuple>": "49 too-deep",
    "Get<Input.Object, Input.Path>": "≥256",
    "Keys<Input.Object>": "4 levels off",
    'Text.Undash<Input.Repeat<"a-">>': "48 too-deep",
  });
  expect([...new Set(report.results.map(({ pattern }) => pattern))]).toEqual([
    "Alternate",
    "Get",
    "Keys",
    "Text.Split",
    "Text.Undash",
  ]);
  expect(report).toMatchObject({
    exitCode: 0,
    unmeasured: [{ name: "Odder", reason: expect.stringContaining("no input fits") }],
  });
  expect(read(folder, "out.txt")).toMatch(
    /Keys<Input\.Object> .* capped at 4.*Alternate.*1 export reached 256, the greatest depth tried: Get\..*1 not measured.*explain 'Keys<Input\.Object>' --from \.\/src\/index\.ts/s,
  );
  expect(read(folder, "out.html").match(/<svg/g)).toHaveLength(1);

  const tried = await json(folder, [
    "try",
    ...report.results.map(({ variant }) => variant),
    "--from",
    "./src/index.ts",
    "--from",
    "./src/more.ts",
    "--max-depth",
    "256",
  ]);
  expect(headlines(tried)).toEqual(headlines(report));
});

test("--save guards the library, so that removing a cycle guard fails check", SWEEP, async () => {
  const folder = project(LIBRARY);
  const args = ["scan", "src/index.ts", "--filter", "Keys", "--max-depth", "16", "--save", "guards/library.recurse.ts"];
  const scanned = await json(folder, args);
  const saved = await json(folder, ["baseline"]);
  expect([headlines(saved), saved.exitCode]).toEqual([headlines(scanned), 0]);
  expect((await cli(folder, args)).stderr).toContain("the file exists");

  write(folder, { "src/keys.ts": keys("") });
  const { exitCode, check } = await json(folder, ["check"]);
  expect([exitCode, check.changes]).toMatchObject([
    1,
    expect.arrayContaining([expect.objectContaining({ kind: "shallower", variant: "Keys<Input.Cycle>" })]),
  ]);
});

test("try --save writes its expressions", async () => {
  const folder = project(LIBRARY);
  const tried = await json(folder, [
    "try",
    "Alternate<Text.Split<Input.Path, '.'>>",
    "--from",
    "./src/index.ts",
    "--from",
    "./src/more.ts",
    "--max-depth",
    "60",
    "--save",
    "my.recurse.mjs",
  ]);
  expect(headlines(await json(folder))).toEqual(headlines(tried));
});

test("shards merge into the whole, on several compilers", SWEEP, async () => {
  const folder = project(LIBRARY);
  const args = ["scan", "./src/more.ts", "--max-depth", "30", ...using("typescript-4.4", "typescript")];
  for (const index of [1, 2]) await cli(folder, [...args, "--shard", `${index}/2`, "--output", `${index}.json`]);
  const merged = await json(folder, ["report", "1.json", "2.json"]);
  expect(limits(merged)).toMatchObject({
    "Alternate/Alternate<Input.Tuple>": "23 too-deep, ≥30",
    "Get/Get<Input.Object, Input.Path>": "≥30, ≥30",
  });
  expect(merged.unmeasured).toMatchObject([{ name: "Odder" }]);
});

test("a type that hangs costs its own row", SWEEP, async () => {
  const folder = project({
    "types.ts": `type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
      type Slow<N> = \`\${Digit}\${Digit}\${Digit}\${Digit}\` | \`x\${Digit}\${Digit}\${Digit}\${string}\` | N;
      type Spin<T, N extends unknown[]> = N["length"] extends 900 ? T : Slow<N["length"]> extends unknown ? Spin<T, [...N, 0]> : never;
      export type Stuck<T extends unknown[]> = Spin<T, T>;
      export type Fine<T extends unknown[]> = T extends [infer A, ...infer R] ? [...Fine<R>, A] : [];`,
  });
  const report = await json(folder, ["scan", "types.ts", "--timeout", "1"]);
  expect([limits(report)["Fine/Fine<Input.Tuple>"], report.unmeasured]).toMatchObject([
    "48 too-deep",
    [{ name: "Stuck", reason: expect.stringContaining("no answer") }],
  ]);
});

test("plain tsc agrees on a sample of type-fest, in a file as a user would write it", SWEEP, async () => {
  const folder = project({ "node_modules/type-fest": { link: installed("type-fest") } });
  const report = await json(folder, [
    "scan",
    "type-fest",
    ...["Join<", "SimplifyDeep<", "Words<", "Paths<"].flatMap((name) => ["--filter", name]),
  ]);
  const byHand = {
    'Join<Input.Tuple, "-">': (depth) => `Join<${JSON.stringify([...Array(depth).keys()])}, "-">`,
    "SimplifyDeep<Input.Array>": (depth) => `SimplifyDeep<"leaf"${"[]".repeat(depth)}>`,
    "Words<Input.Path>": (depth) => `Words<"${Array(depth).fill("a").join(".")}">`,
  };
  expect(headlines(report)["Paths<Input.Object>"]).toBe("6 levels off");
  for (const [expression, writeAt] of Object.entries(byHand)) {
    const { deepest, failure } = report.results.find(({ variant }) => variant === expression);
    for (const depth of [deepest, deepest + 1]) {
      write(folder, {
        "use/tsconfig.json": { compilerOptions: OPTIONS },
        "use/use.ts": `import type { Join, SimplifyDeep, Words } from "type-fest";\nexport declare const it: ${writeAt(depth)};`,
      });
      expect([expression, (await plainTsc("typescript", `${folder}/use`)).codes]).toEqual([
        expression,
        depth === deepest ? [] : [failure.code],
      ]);
    }
  }
});

test("each further Input has the documented shape", async () => {
  const shapes = {
    'Input.Repeat<"a-">': '"a-a-a-"',
    "Input.Words": '"ab_ab_ab"',
    "Input.Strings": '["k0", "k1", "k2"]',
    "Input.Steps": '["a", "a", "a"]',
    "Input.TupleOf<true>": "[true, true, true]",
    "Input.Keys": '"k0" | "k1" | "k2"',
    "Input.Wide": '{ k0: "leaf"; k1: "leaf"; k2: "leaf" }',
    "Input.Tree": [1, 2, 3].reduce((inner) => `{ a: ${inner}; b: ${inner} }`, '"leaf"'),
    "Input.Tagged": '{ kind: "k0"; value: 0 } | { kind: "k1"; value: 1 } | { kind: "k2"; value: 2 }',
    'Input.Cycle["a"]["a"]["a"]': "Input.Cycle",
    "[{ a: [1, null] }] extends [Input.Json] ? 1 : 0": "1",
  };
  const args = [
    "try",
    `[${Object.keys(shapes)}]`,
    "--equals",
    `[${Object.values(shapes)}]`,
    "--depths",
    "3,4",
    ...using("typescript-3.7", "typescript"),
  ];
  const { results } = await json(project(), args);
  expect(results.flatMap(({ probes }) => probes.map(({ outcome }) => outcome))).toEqual([
    "resolved",
    "wrong-result",
    "resolved",
    "wrong-result",
  ]);
});

test("unrelated expressions get no gain, no comparison and no broken name", async () => {
  const folder = project(LIBRARY);
  const expressions = [
    "Keys<Input.Object>",
    "Alternate<Input.Tuple>",
    'Text.Split<Text.Undash<Input.Repeat<"a-b">>, "a">',
    "Get<Input.Object, Input.Path>",
  ];
  const { stdout } = await cli(folder, [
    "try",
    ...expressions,
    "--from",
    "./src/index.ts",
    "--from",
    "./src/more.ts",
    "--max-depth",
    "60",
  ]);
  expect(stdout).not.toMatch(/Gain|different results|depth 1\b/);
  expect(stdout.match(/Input\.\w*/g).sort()).toEqual(
    expressions
      .join()
      .match(/Input\.\w*/g)
      .sort(),
  );
  expect(Math.max(...stdout.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(80);
});

test("only a type whose cost doubles with each level is called exponential", async () => {
  const folder = project({
    "types.ts": `export type Subsets<T, Done extends unknown[] = []> = T extends [infer A, ...infer R]
      ? Subsets<R, Done> | Subsets<R, [...Done, A]> : Done;
    export type Flip<T> = T extends [infer A, ...infer R] ? [...Flip<R>, A] : [];
    type Some<T> = T extends [infer A, ...infer R] ? Some<R> | [A, ...Some<R>] : [];
    export declare function some<T extends unknown[], N extends number>(all: T, count: N): number extends N ? Some<T> : Flip<Flip<T>>;`,
  });
  const { results } = await json(folder, ["scan", "types.ts", "--max-depth", "8"]);
  const named = (some) => [...new Set(some.map(({ pattern }) => pattern))];
  expect(named(results)).toEqual(["Flip", "Subsets", "some"]);
  expect(named(results.filter(({ isExponential }) => isExponential))).toEqual(["Subsets", "some"]);
});
