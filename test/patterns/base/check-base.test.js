import { describe, expect, test } from "vitest";
import { cli, json, plainTsc, using } from "../../helpers/cli.js";
import { git, repository } from "../../helpers/git.js";
import { pattern } from "../../helpers/patterns.js";
import { read, tree, write } from "../../helpers/project.js";
import { SWEEP } from "../../helpers/sweep.js";

const CONFIG = {
  compilerOptions: { strict: true, exactOptionalPropertyTypes: true, types: [], lib: ["es2015"], noEmit: true },
};
const COPY = `export type Copy<T extends unknown[], Done extends unknown[] = []> = T extends [] ? Done
  : T extends [infer H, ...infer R] ? Copy<R, [...Done, H]>
  : number extends T["length"] ? Done
  : T extends [(infer H)?, ...infer R] ? Copy<R, [...Done, H?]> : Done;
`;
const SPLIT = `export type Split<S, Done extends unknown[] = []> = S extends \`\${infer H}.\${infer R}\` ? Split<R, [...Done, H]> : [...Done, S];\n`;
const NAIVE_SPLIT = "export type Split<S> = S extends `${infer H}.${infer R}` ? [H, ...Split<R>] : [S];\n";
const TRIM = `export type Trim<S extends string, Options extends { tabs?: boolean } = {}> =
  S extends \`\${" " | (Options extends { tabs: true } ? "\\t" : never)}\${infer R}\` ? Trim<R, Options> : S;
`;
const library = (types, files) =>
  repository({
    "package.json": { name: "library", types: "index.ts" },
    "tsconfig.json": CONFIG,
    "index.ts": types,
    ...files,
  });
const BASE = ["check", "--base", "main", "--max-depth", "64"];
const changesIn = ({ check }) =>
  check.changes.map(({ kind, pattern, fails }) => `${kind} ${pattern}${fails ? "!" : ""}`);

describe("with nothing set up", () => {
  test("a changed result and a lower limit fail until a trailer accepts them, and only what is reached is measured", async () => {
    const folder = await library(COPY + SPLIT + TRIM);
    await git(folder, "switch", "-c", "branch");
    write(folder, { "index.ts": `// A comment.\n${COPY.replace("H?]", "H]")}${NAIVE_SPLIT}/** Trims. */\n${TRIM}` });
    const files = tree(folder);
    const { exitCode, stdout } = await cli(folder, [...BASE, "--output", "report.json", "--output", "report.xml"], {
      GITHUB_ACTIONS: "true",
      GITHUB_WORKSPACE: folder,
    });
    expect(stdout).toContain("The change reaches 2 of 3 recursive types and functions.");
    expect(stdout).toMatch(
      /Copy gives another result\. The smallest input found is \[1, 2\?\]:\n +before +\[1, 2\?\]\n +after +\[1, 2\]/,
    );
    expect(stdout).toMatch(/Split<Input\.Path> +≥64 +49 too deep/);
    expect(stdout).toMatch(
      /Failed: 1 export is shallower and 1 export gives another result\..*Accept-Type-Change: REASON/s,
    );
    expect(stdout).toMatch(/^::error file=index\.ts,line=2,.*Copy on 7.1.2 gives another result/m);
    expect(read(folder, "report.xml")).toMatch(/name="Copy"[^>]*><failure/);
    expect(read(folder, "report.json")).not.toContain("Trim");
    expect([exitCode, tree(folder).filter((file) => !files.includes(file))]).toEqual([
      1,
      ["report.json", "report.xml"],
    ]);

    write(folder, { "use.ts": 'import { Copy } from "./index";\nexport const one: Copy<[1, 2?]> = [1];' });
    expect((await plainTsc("typescript", folder)).codes).toEqual([2322]);

    await git(folder, "commit", "-a", "-m", "Simplify\n\nAccept-Type-Change: nobody passes those");
    const accepted = await cli(folder, BASE);
    expect(accepted.stdout).toMatch(/Copy gives another result.*nobody passes those.*Passed/s);
    expect(accepted.exitCode).toBe(0);
  });

  test("a rewrite with the same results passes, and a changed option does not", async () => {
    const folder = await library(NAIVE_SPLIT + TRIM);
    write(folder, { "index.ts": SPLIT + TRIM.replace('"\\t"', '"\\n"') });
    const report = await json(folder, [...BASE, "--tolerance", "50"]);
    expect(changesIn(report).filter((change) => change.endsWith("!"))).toEqual(["result Trim!"]);
    expect(report.check.changes[0].input).toMatch(/^"\\[nt].?", \{ tabs: true \}$/);
    expect(changesIn(report)).toContain("deeper Split");
  });

  test("a change that shows only with an option and an edge case together is found", async () => {
    const leaves = (
      guard,
    ) => `export type Leaves<T, Options extends { all?: boolean; flat?: boolean } = {}> = T extends object
      ? { [K in keyof T]: ${guard} Options extends { flat: true } ? K : Leaves<T[K], Options> } : T;`;
    const folder = await library(leaves(""));
    write(folder, { "index.ts": leaves("[T[K], Options] extends [never, { flat: true }] ? never :") });
    const { check } = await json(folder, ["check", "--base", "main", "--max-depth", "4"]);
    expect(check.changes.flatMap(({ input }) => input ?? [])).toEqual(["{ a: never }, { flat: true }"]);
  });

  test("an edit to a function's body, an added export and a trailing comma reach nothing", async () => {
    const types = (body) => `import type { Text } from "./text";\n${NAIVE_SPLIT}
      export function split<S extends Text>(text: S): Split<S> { return ${body} as Text as never; }`;
    const folder = await library(types("text"), {
      "text.ts": "type Inner = string;\nexport type Text = Inner;",
    });
    write(folder, {
      "index.ts": types("text.trim()").replace("[S]", "[S,]"),
      "text.ts": "export type Inner = string\nexport type Text = Inner;",
    });
    expect(await json(folder, BASE)).toMatchObject({ exitCode: 0, check: { base: { total: 2, reached: 0 } } });
  });

  test("a renamed and a removed export are said to be so", async () => {
    const folder = await library(COPY + SPLIT);
    write(folder, { "index.ts": SPLIT.replaceAll("Split", "Parts") + TRIM });
    const { exitCode, stdout } = await cli(folder, BASE);
    expect(stdout).toMatch(/Copy is no longer exported\.\nSplit has been renamed to Parts\..*New.*: Trim\./s);
    expect(exitCode).toBe(1);
  });

  test("a function's result is compared, on a classic compiler", SWEEP, async () => {
    const types = `${NAIVE_SPLIT.replace("export ", "")}export declare function split<S extends string>(text: S): Split<S>;`;
    const folder = await library(types);
    write(folder, { "index.ts": types.replace("[H, ...Split<R>]", "[...Split<R>, H]") });
    const { check } = await json(folder, [...BASE, ...using("typescript-5.9")]);
    expect(check.changes).toMatchObject([
      { kind: "result", example: 'split("a.b")', results: ['["a", "b"]', '["b", "a"]'] },
    ]);
  });

  test("a cost fails under its own trailer, and shards merge", SWEEP, async () => {
    const folder = await library(NAIVE_SPLIT + TRIM);
    await git(folder, "switch", "-c", "branch");
    const wasteful = NAIVE_SPLIT.replace("[H, ", "[Extract<Exclude<H | 1 | 2, 1>, string>, ");
    write(folder, { "index.ts": wasteful + TRIM.replaceAll("Options", "Settings") });
    await git(folder, "commit", "-a", "-m", "Slower\n\nAccept-Type-Change: not the cost");
    for (const shard of [1, 2]) await cli(folder, [...BASE, "--shard", `${shard}/2`, "--output", `${shard}.json`]);
    const merged = await json(folder, ["report", "1.json", "2.json"]);
    expect([merged.check.passed, merged.check.base.reached, [...new Set(changesIn(merged))]]).toEqual([
      false,
      2,
      ["dearer Split!"],
    ]);
    await git(folder, "commit", "--allow-empty", "-m", "Accept-Type-Cost: it is clearer");
    expect((await cli(folder, BASE)).exitCode).toBe(0);
  });
});

describe("what cannot be seen does not pass:", () => {
  test("an import that is not found", async () => {
    const folder = await library('import type { Inner } from "unbuilt";\nexport type Outer<T> = Inner<T>;');
    expect(await cli(folder, BASE)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("index.ts imports Inner, which is not found"),
    });
  });

  test("a generated file, until --prepare builds it on both sides", SWEEP, async () => {
    const folder = await library('export * from "./generated";', {
      ".gitignore": "generated.ts",
      "split.txt": NAIVE_SPLIT,
      "generate.cjs": 'require("fs").copyFileSync("split.txt", "generated.ts");',
    });
    const wrong = NAIVE_SPLIT.replace("[H, ...Split<R>]", "[...Split<R>, H]");
    write(folder, { "split.txt": wrong, "generated.ts": wrong });
    expect(await cli(folder, BASE)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("--prepare") });
    const report = await json(folder, [...BASE, "--prepare", "node generate.cjs"]);
    expect(report).toMatchObject({ exitCode: 1, check: { changes: [{ kind: "result", file: "generated.ts" }] } });
  });
});

test("with pattern files, it measures the variants that the change reaches, and their cases", async () => {
  const variants = { copy: { from: "./index.ts", import: "Copy" }, split: { from: "./index.ts", import: "Split" } };
  const probe = '() => ({ type: "Subject<Input.Path>" })';
  const folder = await library(COPY + NAIVE_SPLIT, {
    "p.recurse.mjs": pattern({ split: variants.split }, probe, { cases: { two: { type: 'Subject<"x.y">' } } }),
    "q.recurse.mjs": pattern({ copy: variants.copy }, probe.replace("Path", "Tuple")),
  });
  write(folder, { "index.ts": COPY + NAIVE_SPLIT.replace("[H, ...Split<R>]", "[...Split<R>, H]") });
  const { exitCode, check } = await json(folder, BASE);
  expect(check.base).toMatchObject({ kind: "variants", reached: 1, total: 2 });
  expect([exitCode, check.changes.map((change) => change.case ?? change.input).sort()]).toEqual([1, ['"a.b"', "two"]]);
});

test.each([
  [["--base", "nowhere"], "--base nowhere"],
  [["--prepare", "true"], "--prepare goes with --base"],
  [["--base", "main", "--filter", "Splot"], "Split"],
])("check %j is refused", async (args, message) => {
  expect(await cli(await library(SPLIT), ["check", ...args])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(message),
  });
});
