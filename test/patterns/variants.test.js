import { describe, expect, test } from "vitest";
import { groupBy } from "../../src/support/collections.ts";
import { cli, json, limits, plainTsc, using } from "../helpers/cli.js";
import { pattern } from "../helpers/patterns.js";
import { installed, project, read, write } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const CONFIG = { compilerOptions: { strict: true, types: [], lib: ["es2015"], noEmit: true } };
const SPLIT = `
export type Split<S> = S extends \`\${infer H}.\${infer R}\` ? [H, ...Split<R>] : [S];
export type Onto<S, Done extends unknown[] = []> = S extends \`\${infer H}.\${infer R}\` ? Onto<R, [...Done, H]> : [...Done, S];
export type Backwards<S, Done extends unknown[] = []> = S extends \`\${infer H}.\${infer R}\` ? Backwards<R, [H, ...Done]> : [S, ...Done];
export type Capped<S, Done extends unknown[] = []> = Done["length"] extends 1 ? [] : S extends \`\${infer H}.\${infer R}\` ? Capped<R, [...Done, H]> : [...Done, S];
`;
const frozen = (leaf = "T", modifier = "") => `
type Leaf<T> = [T] extends [never] ? never : Exclude<T, undefined> extends infer U ? NonNullable<U> | Extract<T, null | undefined> : never;
export type Frozen<T> = T extends string | number | boolean | null | undefined | Function ? ${leaf}
  : T extends Promise<infer V> ? Promise<Frozen<V>>
  : { readonly [K in keyof T]${modifier}: Frozen<T[K]> };
`;
const typed = (types, files) => project({ "tsconfig.json": CONFIG, "types.ts": types, ...files });
const variantsOf = (...names) => Object.fromEntries(names.map((name) => [name, { from: "./types.ts", import: name }]));
const FROM = ["--from", "types.ts"];
const PATH = '() => ({ type: "Subject<Input.Path>" })';
const FILE = "recurse-bench.baseline.json";

describe("two variants", () => {
  test("that differ only in order are told apart, on an input that plain tsc confirms", async () => {
    const folder = typed(SPLIT);
    const { stdout } = await cli(folder, [
      "try",
      "Split<Input.Path>",
      "Backwards<Input.Path>",
      ...FROM,
      "--max-depth",
      "4",
    ]);
    expect(stdout).toMatch(
      /Split and Backwards give different results\. The smallest input found is\s"a\.b":\n {2}Split +\["a", "b"\]\n {2}Backwards +\["b", "a"\]/,
    );
    write(folder, {
      "use.ts":
        'import { Split, Backwards } from "./types";\ndeclare const a: Split<"a.b">;\nexport const b: Backwards<"a.b"> = a;',
    });
    expect((await plainTsc("typescript", folder)).codes).toEqual([2322]);
  });

  testOn(["typescript-4.1", "typescript-6", "typescript-7.0", "typescript"])(
    "of a pattern file are compared, on %s",
    async (compiler) => {
      const folder = typed(SPLIT, {
        "p.recurse.mjs": pattern(variantsOf("Split", "Onto", "Backwards"), PATH, { maxDepth: 4 }),
      });
      expect((await json(folder, using(compiler))).agreements).toMatchObject([
        { pattern: "p", variants: ["Split", "Onto"], counterexample: null, inputsCompared: 300, sameAt: [1, 2, 3, 4] },
        { counterexample: { input: '"a.b"', results: ['["a", "b"]', '["b", "a"]'] } },
      ]);
    },
  );

  test("are told apart by another fixed argument, and in a branch that only the source names", async () => {
    const types = `
      export type Cut<S, At extends string> = At extends "" ? S : S extends \`\${infer L}\${At}\${infer R}\` ? \`\${L}\${Cut<R, At>}\` : S;
      export type Again<S, At extends string> = At extends "" ? S : S extends \`\${infer L}\${At}\${infer R}\` ? Again<\`\${L}\${R}\`, At> : S;
      export type Loose<T> = T extends Map<infer K, infer V> ? Map<Loose<K>, Loose<V>> : { [P in keyof T]?: Loose<T[P]> };
      export type Keys<T> = T extends Map<infer K, infer V> ? Map<K, Keys<V>> : { [P in keyof T]?: Keys<T[P]> };`;
    const differences = async (...pair) =>
      (await json(typed(types), ["try", ...pair, ...FROM, "--max-depth", "2"])).agreements[0].counterexample;
    expect(await differences('Cut<Input.Words, "_">', 'Again<Input.Words, "_">')).toMatchObject({
      hasOtherArguments: true,
    });
    expect((await differences("Loose<Input.Object>", "Keys<Input.Object>")).input).toMatch(/Map<\{ a: 0 \}, 0>/);
  });

  test("that differ only deep in a lazy result are told apart", SWEEP, async () => {
    const types = `export type A<T> = T extends object ? { [K in keyof T]: A<T[K]> } : T;
      export type B<T, Up extends 0[] = []> = T extends object ? { [K in keyof T]: B<T[K], [...Up, 0]> } : Up["length"] extends 3 ? 0 : T;`;
    const { agreements } = await json(typed(types), [
      "try",
      "A<Input.Object>",
      "B<Input.Object>",
      ...FROM,
      "--max-depth",
      "2",
    ]);
    expect(agreements[0].counterexample.input).toMatch(/^\{ a: /);
  });

  test("whose constraint no generated input meets are not called the same", SWEEP, async () => {
    const types =
      "export type A<T extends { a: unknown }[]> = T;\nexport type B<T extends { a: unknown; z: 1 }[]> = T;";
    const given = "<Input.TupleOf<{ a: 1; z: 1 }>>";
    const { stdout } = await cli(typed(types), ["try", `A${given}`, `B${given}`, ...FROM, "--max-depth", "2"]);
    expect(stdout.replace(/\s+/g, " ")).toContain("too few kinds of input to call them the same");
  });

  test("keep their own limits when one is given as --equals", SWEEP, async () => {
    const args = [
      "try",
      "Split<Input.Path>",
      "Onto<Input.Path>",
      "--equals",
      "Split<Input.Path>",
      ...FROM,
      "--max-depth",
      "70",
    ];
    const report = await json(typed(SPLIT), args);
    expect(Object.values(limits(report))).toEqual(["49 too-deep", "≥70"]);
    expect(report.stderr).not.toContain("`path`");
  });

  test("have their costs shown at a telling depth beside a third that is wrong", SWEEP, async () => {
    const probe = '(depth) => ({ type: "Subject<Input.Path>", equals: JSON.stringify(Array(depth).fill("a")) })';
    const folder = typed(SPLIT, {
      "p.recurse.mjs": pattern(variantsOf("Split", "Onto", "Capped"), probe, { maxDepth: 32 }),
    });
    const { stdout } = await cli(folder);
    expect(stdout.match(/depth \d+(?= +of cost|\))/g)).toEqual(["depth 32", "depth 1"]);
    expect(stdout).toContain("p/Split and p/Capped give different results");
  });
});

describe("an expression with no Input", () => {
  const types = `${frozen()}export interface User { id: number; tags?: string[]; boss: User | null; greet<N extends string>(name: N): [N, 1?] }`;

  testOn(["typescript-3.9", "typescript-5.9", "typescript"])(
    "is printed in full, with its cost, on %s",
    async (compiler) => {
      const { results, exitCode } = await json(typed(types), ["try", "Frozen<User>", ...FROM, ...using(compiler)]);
      expect([exitCode, results[0].cases[0].result]).toEqual([
        0,
        "{ readonly id: number; readonly tags?: readonly string[] | undefined; readonly boss: /* circular */ | null; " +
          "readonly greet: <T1 extends string>(arg0: T1) => [T1, (1 | undefined)?] }",
      ]);
      expect(results[0].cases[0].instantiations).toBeGreaterThan(20);
    },
  );

  testOn(["typescript-5.9", "typescript"])("shows only the undefined that was written, on %s", async (compiler) => {
    const type = "{ a?: 1; b?: 1 | 2; c?: 1 | undefined; d: [1?, (1 | undefined)?] }";
    const compilerOptions = { ...CONFIG.compilerOptions, exactOptionalPropertyTypes: true };
    const { results } = await json(project({ "tsconfig.json": { compilerOptions } }), [
      "try",
      type,
      ...using(compiler),
    ]);
    expect(results[0].cases[0].result).toBe(type);
  });

  testOn(["typescript-5.9", "typescript"])("has a digest that tells only structure, on %s", async (compiler) => {
    const alike = [
      ["{ a: 1; b: 2 | 3 }", "{ b: 3 | 2 } & { a: 1 }", "{ a: 1; b: 2 | 3 } | { b: 2 | 3; a: 1 }"],
      ["Once", "Twice"],
      ["(a: 1, b: 2) => 3", "(...list: [1, 2]) => 3"],
      ["never", "{ a: 1 } & { a: 2 }"],
      ...[
        "{ a?: 1 }",
        "{ a: 1 | undefined }",
        "{ readonly a?: 1 }",
        "{}",
        "1[]",
        "readonly 1[]",
        "[1]",
        "Set<1>",
        "Map<1, 1>",
      ].map((type) => [type]),
    ];
    const folder = typed("export type Once = { a: Once };\nexport type Twice = { a: { a: Twice } };");
    const { results } = await json(folder, ["try", ...alike.flat(), ...FROM, ...using(compiler)]);
    const groups = groupBy(results, ({ cases }) => cases[0].digest);
    expect([...groups.values()].map((group) => group.map(({ variant }) => variant))).toEqual(alike);
  });
});

describe("check", () => {
  const changes = ({ check }) => check.changes.map((change) => `${change.kind} ${change.case ?? change.variant}`);

  test("guards the results and the cost on a wide object of a saved scan", SWEEP, async () => {
    const folder = typed(frozen());
    await cli(folder, ["scan", "types.ts", "--save", "lib.recurse.ts", "--max-depth", "32"]);
    await cli(folder, ["baseline"]);
    write(folder, { "types.ts": frozen("Leaf<T>") });
    expect(changes(await json(folder, ["check", "--filter", "Fields"]))).toEqual(["dearer Frozen<Input.Fields>"]);
    write(folder, { "types.ts": frozen("T", "-?") });
    const { stdout, exitCode } = await cli(folder, ["check", "--filter", "Object"]);
    expect(stdout).toMatch(/gives another result for.*\n {2}before\s.*\?: .*\n {2}after\s/s);
    expect(exitCode).toBe(1);
  });

  test("finds a changed order that the variant's own input hides, and says when it cannot", SWEEP, async () => {
    const folder = typed(SPLIT, { "p.recurse.mjs": pattern(variantsOf("Onto"), PATH, { maxDepth: 4 }) });
    await cli(folder, ["baseline"]);
    expect(await json(folder, ["check"])).toMatchObject({ exitCode: 0, warnings: [] });
    write(folder, { "types.ts": SPLIT.replace("[...Done, H]", "[H, ...Done]") });
    expect(changes(await json(folder, ["check"]))).toEqual(["result Onto"]);
    const saved = JSON.parse(read(folder, FILE));
    write(folder, { [FILE]: { ...saved, entries: saved.entries.map(({ examples, ...entry }) => entry) } });
    expect(await json(folder, ["check"])).toMatchObject({
      exitCode: 0,
      warnings: [expect.stringContaining("not guarded")],
    });
  });

  test("sees a change on an edge case by digests, and reads a baseline from before exact optional types", async () => {
    const copy = (optional) => `export type Copy<T, Done extends unknown[] = []> = T extends [] ? Done
      : T extends [infer H, ...infer R] ? Copy<R, [...Done, H]>
      : T extends [(infer H)?, ...infer R] ? Copy<R, [...Done, H${optional}]> : Done;`;
    const cases = { optional: { type: "Subject<[{ a?: 1 }]>" } };
    const folder = typed(copy("?"), {
      "tsconfig.json": { compilerOptions: { ...CONFIG.compilerOptions, exactOptionalPropertyTypes: true } },
      "p.recurse.mjs": pattern(variantsOf("Copy"), '() => ({ type: "Subject<Input.Tuple>" })', { maxDepth: 4, cases }),
    });
    await cli(folder, ["baseline"]);
    expect(read(folder, FILE).length).toBeLessThan(2000);
    expect(await json(folder, ["check"])).toMatchObject({ exitCode: 0, warnings: [] });
    write(folder, { "types.ts": copy("") });
    expect((await json(folder, ["check"])).check.changes).toMatchObject([
      { kind: "result", example: "Subject<[1, 2?]>", results: [expect.any(String), "[1, 2]"] },
    ]);

    const [{ generated, readsExactOptional, examples, ...entry }] = JSON.parse(read(folder, FILE)).entries;
    const earlier = { ...entry.cases[0], result: "[{ a?: 1 | undefined }]", digest: "7vTHyM0z52qDi+wz" };
    const entries = [{ ...entry, examples: examples.slice(0, 1), cases: [earlier] }];
    write(folder, { "types.ts": copy("?"), [FILE]: { formatVersion: 1, entries } });
    expect(await json(folder, ["check"])).toMatchObject({ exitCode: 0, warnings: [] });
  });

  test("passes an upgrade on which only the probe's reading and the order of a union change", SWEEP, async () => {
    const cases = { keys: { type: 'keyof Subject<{ z: 1; a: 2 }> | 3 | "m"' } };
    const probe = '() => ({ type: "Subject<Input.Array>", read: true })';
    const folder = typed(frozen(), { "p.recurse.mjs": pattern(variantsOf("Frozen"), probe, { maxDepth: 20, cases }) });
    await cli(folder, ["baseline", ...using("typescript-4.5")]);
    const report = await json(folder, ["check", ...using("typescript")]);
    expect(report).toMatchObject({ exitCode: 0, warnings: [] });
    expect(report.results[0].probes.find(({ depth }) => depth === 16).instantiations).toBeGreaterThan(
      1.1 * JSON.parse(read(folder, FILE)).entries[0].instantiations[16],
    );
  });

  test("records for a mapped type what plain tsc counts, on a classic and a native compiler", SWEEP, async () => {
    const levels = Array.from({ length: 16 }, (_, level) => `type L${level + 1} = { a: L${level} };`).join("\n");
    const variants = { it: { from: "type-fest", import: "ReadonlyDeep" } };
    const folder = project({
      "node_modules/type-fest": { link: installed("type-fest") },
      "tsconfig.json": {
        compilerOptions: { ...CONFIG.compilerOptions, lib: ["es2020"], module: "preserve", skipLibCheck: true },
      },
      "use.ts": `import type { ReadonlyDeep } from "type-fest";\ntype L0 = "leaf";\n${levels}\ndeclare const all: ReadonlyDeep<L16>;\nall${".a".repeat(16)};`,
      "p.recurse.mjs": pattern(variants, '() => ({ type: "Subject<Input.Object>", read: true })', { maxDepth: 16 }),
    });
    const { output } = await plainTsc("typescript", folder, "--extendedDiagnostics");
    const counted = Number(/Instantiations: +(\d+)/.exec(output)[1]);
    const { results } = await json(folder, ["baseline", ...using("typescript-5.9", "typescript")]);
    expect(results.map(({ ownInstantiations }) => Math.abs(ownInstantiations[16] / counted - 1) < 0.05)).toEqual([
      true,
      true,
    ]);
  });

  test("guards a pattern that has only cases, on which its variants are compared too", SWEEP, async () => {
    const cases = { two: { type: 'Subject<"x.y">' }, one: { type: 'Subject<"x">', equals: '["x"]' } };
    const folder = typed(SPLIT, {
      "p.recurse.mjs": `export default ${JSON.stringify({ variants: variantsOf("Onto", "Backwards"), cases })};`,
    });
    expect((await json(folder)).agreements).toMatchObject([{ casesCompared: 2, counterexample: { case: "two" } }]);
    await cli(folder, ["baseline"]);
    expect(await json(folder, ["check"])).toMatchObject({ exitCode: 0, warnings: [] });
    write(folder, { "types.ts": SPLIT.replace("[...Done, S];", "[...Done];") });
    const report = await json(folder, ["check"]);
    expect([report.exitCode, changes(report).sort()]).toEqual([1, ["result one", "result two"]]);
  });
});

test("a saved scan has a wide input even for a type whose work does not grow with it", SWEEP, async () => {
  const folder = typed(
    "export type At<T, P> = P extends `${infer K}.${infer R}` ? At<T[K & keyof T], R> : T[P & keyof T];",
  );
  const { stdout } = await cli(folder, ["scan", "types.ts", "--save", "lib.recurse.ts", "--max-depth", "8"]);
  expect(read(folder, "lib.recurse.ts")).toContain('Subject<Input.Fields, "k0">');
  expect(stdout).not.toContain("Fields");
});

test("a saved scan shows no gain between its unrelated types", SWEEP, async () => {
  const folder = typed(SPLIT);
  await cli(folder, [
    "scan",
    "types.ts",
    "--save",
    "lib.recurse.ts",
    "--max-depth",
    "60",
    "--filter",
    "Split",
    "--filter",
    "Onto",
  ]);
  const { stdout } = await cli(folder);
  expect(stdout).toMatch(/Onto<.*Split</s);
  expect(stdout).not.toMatch(/×|same result|different results/);
});

test.each([
  [{ one: {} }, 'case "one" has no "type"'],
  [{ one: { type: "Subject<Nope>" } }, /case "one": .*Cannot find name 'Nope'/],
])("the cases %j are refused", async (cases, message) => {
  const folder = typed(SPLIT, { "p.recurse.mjs": pattern(variantsOf("Split"), PATH, { maxDepth: 1, cases }) });
  expect(await cli(folder)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
});
