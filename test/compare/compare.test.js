// `compare --base` and `--with` on real compilers. The standard of truth is plain `tsc`.

import { renameSync, rmSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { aPackage, application, HANGING, times } from "../helpers/application.js";
import { cli, json, plainTsc } from "../helpers/cli.js";
import { app, forks, places, sinceMain, use, withCompiler } from "../helpers/compare.js";
import { commit, git, repository } from "../helpers/git.js";
import { environmentOf, installWith } from "../helpers/package-managers.js";
import { installed, project, read, tree, write } from "../helpers/project.js";
import { startPackageRegistry } from "../helpers/registry.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

async function countOfTsc(compiler, folder) {
  const oneChecker = compiler === "typescript" ? ["--singleThreaded"] : [];
  const { output } = await plainTsc(compiler, folder, "--noEmit", "--extendedDiagnostics", ...oneChecker);
  return Number(/^Instantiations:\s*(\d+)/m.exec(output)[1]);
}

testOn(["typescript-4.5", "typescript-6", "typescript"])(
  "on %s, one edit among several is the cause of a growth, and every count is tsc's",
  async (compiler) => {
    const files = { "forks.ts": forks(3), "main.ts": use("main"), "shared.ts": use("shared", '"s", 8') };
    const folder = await app(compiler, { ...files, "sum.ts": "export const sum = 1;\n" });
    const before = await countOfTsc(compiler, folder);
    renameSync(path.join(folder, "sum.ts"), path.join(folder, "total.ts"));
    write(folder, { "early.ts": use("early", '"s", 8'), "main.ts": `// Moved down.\n${use("main")}` });
    const without = await countOfTsc(compiler, folder);
    write(folder, { "forks.ts": forks(10) });
    const [status, index] = [(await git(folder, "status", "--short")).stdout, read(folder, ".git/index")];

    const report = await sinceMain(folder);
    expect(report).toMatchObject({
      exitCode: 1,
      before: { instantiations: before, errors: 0 },
      after: { instantiations: await countOfTsc(compiler, folder) },
      causes: [{ kind: "edit", file: "forks.ts", line: 3, instantiationsWithout: without }],
    });
    expect(report.causes[0]).not.toHaveProperty("togetherWith");
    expect(places(report.lines)[0]).toBe("main.ts:3");
    expect(places(report.lines).join()).not.toMatch(/early|shared/);
    expect(read(folder, ".git/index")).toBe(index);
    expect((await git(folder, "status", "--short")).stdout).toBe(status);

    write(folder, { "forks.ts": forks(3) });
    expect(await sinceMain(folder)).toMatchObject({ exitCode: 0, causes: [], gate: { passed: true } });
  },
);

test("an error that moved is not new, and a new one is traced to an edit in another file", async () => {
  const old = 'export const old: number = "";\nexport const kept = 1;\n';
  const folder = await app("typescript", {
    "greet.ts": "export const other = 1;\n\nexport function greet(name: string) {}\n",
    "call.ts": 'import { greet } from "./greet";\ngreet("a");\n',
    "old.ts": old,
    "mended.ts": "export const mended: string = 1;\n",
  });
  rmSync(path.join(folder, "old.ts"));
  write(folder, {
    "greet.ts": "export const other = 2;\n\nexport function greet(name: number) {}\n",
    "moved/old.ts": `\n\n${old}`,
    "mended.ts": "export const mended: number = 1;\n",
  });
  const summary = path.join(project(), "summary.md");
  const env = { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: summary };
  const report = await json(folder, ["compare", "--base", "main"], env);
  expect([report.exitCode, places(report.newErrors), places(report.goneErrors)]).toEqual([
    1,
    ["call.ts:2"],
    ["mended.ts:1"],
  ]);
  expect(report.causes).toMatchObject([{ file: "greet.ts", line: 3, errors: [{ file: "call.ts", code: 2345 }] }]);
  expect(report.stderr).toMatch(/^::error file=greet.ts,line=3,.*Cause/m);
  expect(read(summary)).toContain("Failed: 1 error is new.");
});

test("a project with no package.json has its packages on both sides", async () => {
  const main = 'import type { One } from "one";\nexport const one: One = 1;\n';
  const files = {
    ".gitignore": "node_modules\n",
    "main.ts": main,
    ...aPackage("one", "1.0.0", "export type One = 1;"),
  };
  const report = await sinceMain(await repository(application(files)));
  expect(report).toMatchObject({ exitCode: 0, before: { errors: 0 } });
});

test("where two edits are needed together, both are named", SWEEP, async () => {
  const deep = "export type Depth = 3;\n";
  const main = (args) => `import type { Depth } from "./depth";\n${use("main", args)}`;
  const folder = await app("typescript", { "forks.ts": forks(3), "depth.ts": deep, "main.ts": main('"m"') });
  write(folder, { "depth.ts": deep.replace("3", "10"), "main.ts": main('"m", Depth') });
  const [cause] = (await sinceMain(folder, "--tolerance", "10")).causes;
  expect(places([cause, ...cause.togetherWith])).toEqual(["depth.ts:1", "main.ts:3"]);
});

test("an edit to the tsconfig, and a deleted file, can be causes", SWEEP, async () => {
  const files = { "a.ts": "export const a = [1][0] + 1;\nexport const b = VERSION;\n" };
  const folder = await app("typescript", { ...files, "globals.d.ts": "declare const VERSION: string;\n" });
  write(folder, application({}, { noUncheckedIndexedAccess: true }));
  rmSync(path.join(folder, "globals.d.ts"));
  expect((await sinceMain(folder)).causes).toMatchObject([
    { file: "tsconfig.json", errors: [{ line: 1 }] },
    { file: "globals.d.ts", wholeFile: "deleted", errors: [{ line: 2 }] },
  ]);
});

test("a syntax error on both sides is no pass, even where declarations are written", SWEEP, async () => {
  const folder = await app("typescript-6", { "a.ts": "let = ;\n" }, { declaration: true, noEmit: false });
  write(folder, { "b.ts": "export const b: string = 1;\n" });
  const before = tree(folder);
  expect(await sinceMain(folder)).toMatchObject({ exitCode: 2, incomplete: true, after: { instantiations: null } });
  expect(tree(folder)).toEqual(before);
});

test("a new hang fails, with its line and its cause", SWEEP, async () => {
  const digits = (count) => `export type D = ${times(count, String, " | ")};\n`;
  const slow = HANGING.replace(/^.*/, 'import type { D } from "./digits";');
  const folder = await app("typescript", { "digits.ts": digits(1), "slow.ts": slow });
  write(folder, { "digits.ts": digits(10) });
  const report = await sinceMain(folder, "--timeout", "8", "--budget", "600");
  expect(report).toMatchObject({
    exitCode: 1,
    hangs: [{ file: "slow.ts" }],
    causes: [{ file: "digits.ts", hang: true }],
  });
});

test("a workspace's shards merge, and a package that no tsconfig covers is no pass", SWEEP, async () => {
  const member = (name) => ({
    [`packages/${name}/package.json`]: { name },
    [`packages/${name}/tsconfig.json`]: application({})["tsconfig.json"],
    [`packages/${name}/index.ts`]: "export const one: number = 1;\n",
  });
  const root = { "package.json": { workspaces: ["packages/*"] } };
  const folder = await repository(withCompiler("typescript", { ...root, ...member("a"), ...member("b") }));
  write(folder, { "packages/b/index.ts": "export const one: string = 1;\n", ...member("c") });
  const saved = ["1", "2"].map((index) => path.join(project(), `${index}.json`));
  expect((await sinceMain(folder, "--shard", "1/2", "--output", saved[0])).exitCode).toBe(0);
  expect((await sinceMain(folder, "--shard", "2/2", "--output", saved[1])).exitCode).toBe(1);
  expect((await cli(folder, ["report", saved[0]])).exitCode).toBe(2);
  const merged = await json(folder, ["report", ...saved]);
  expect(merged).toMatchObject({ exitCode: 1, causes: [{ file: "packages/b/index.ts" }] });
  expect(merged.projects).toHaveLength(3);

  write(folder, { ...member("b"), "packages/d/package.json": { name: "d" }, "packages/d/index.ts": "" });
  expect(await sinceMain(folder)).toMatchObject({
    exitCode: 2,
    gate: { reasons: [expect.stringContaining("packages/d")] },
  });
});

test(
  "a change to a referenced project shows, though what was built from it is the same on both sides",
  SWEEP,
  async () => {
    const { compilerOptions } = application({})["tsconfig.json"];
    const folder = await repository(
      withCompiler("typescript-6", {
        "lib/tsconfig.json": {
          compilerOptions: { ...compilerOptions, noEmit: false, composite: true, outDir: "generated" },
        },
        "lib/index.ts": "export const size: number = 1;\n",
        "app/tsconfig.json": { compilerOptions, references: [{ path: "../lib" }] },
        "app/main.ts": 'import { size } from "../lib/index";\nexport const twice: number = size;\n',
      }),
    );
    write(folder, { "lib/index.ts": 'export const size: string = "";\n' });
    expect((await plainTsc("typescript-6", path.join(folder, "lib"))).failed).toBe(false);
    const report = await sinceMain(folder, "app");
    expect(report).toMatchObject({
      exitCode: 1,
      newErrors: [{ file: "app/main.ts" }],
      causes: [{ file: "lib/index.ts" }],
    });
    expect(report.notes).toEqual([]);
  },
);

test.each([
  ["vue-tsc", ["vue"], "Page.vue", (type) => `<script setup lang="ts">\nconst size: ${type} = 1;\n</script>\n`],
  [
    "svelte-check",
    ["svelte", "svelte2tsx"],
    "Page.svelte",
    (type) => `<script lang="ts">\nconst size: ${type} = 1;\n</script>\n`,
  ],
])(
  "%s gives the errors of components, and where it cannot run there is no pass",
  SWEEP,
  async (tool, others, file, page) => {
    const links = [tool, ...others].map((name) => [`node_modules/${name}`, { link: installed(name) }]);
    const options = { module: "esnext", moduleResolution: "bundler", lib: ["es2022", "dom"], skipLibCheck: true };
    const folder = await app("typescript-6", { ...Object.fromEntries(links), [file]: page("number") }, options);
    const onNative = await json(folder, ["compare", "--ts", installed("typescript")]);
    expect([onNative.exitCode, onNative.gate.reasons]).toEqual([
      2,
      [expect.stringMatching(`^${tool} .* cannot run on`)],
    ]);

    write(folder, { [file]: page("string") });
    const report = await sinceMain(folder);
    expect(report).toMatchObject({
      exitCode: 1,
      newErrors: [{ file, line: 2, code: 2322 }],
      causes: [{ file, line: 2 }],
    });
    expect(report.after.instantiations).toBeGreaterThan(0);
  },
);

test.each([
  [[], "Say what to compare"],
  [["--base", "nowhere"], "git knows no such revision"],
])("compare %j is refused", async (args, message) => {
  const run = await cli(await app("typescript", { "a.ts": "" }), ["compare", ...args]);
  expect(run).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
});

let registry;
beforeAll(async () => {
  const steady = { "1.0.0": { types: "export type One = 1;" }, "2.0.0": { types: "export type One = 1 | 2;" } };
  const releases = [3, 3, 10, 10].map((depth, minor) => [`1.${minor}.0`, { types: forks(depth) }]);
  // Each release adds a little, and the third adds nearly a third.
  const wide = (keys) => ({
    types: `export type Forks<S> = { [K in ${times(keys, String, " | ")}]: [S, K] }[${times(keys, String, " | ")}];`,
  });
  const slowly = [200, 202, 260, 262].map((keys, minor) => [`1.${minor}.0`, wide(keys)]);
  registry = await startPackageRegistry({
    forks: Object.fromEntries(releases),
    slowly: Object.fromEntries(slowly),
    steady,
  });
});
afterAll(() => registry.stop());

test("the one package that matters is named among those that moved, with --base and with --with", SWEEP, async () => {
  const manifest = (forks, steady) => ({ "package.json": { private: true, dependencies: { forks, steady } } });
  const main = `${use("main", '"m"', "forks")}export type { One } from "steady";\n`;
  const folder = await repository(
    application({ ".gitignore": "node_modules\n", ...manifest("1.0.0", "1.0.0"), "main.ts": main }),
  );
  await installWith("npm", folder, registry.env);
  await commit(folder);
  const expected = { exitCode: 1, causes: [{ kind: "package", name: "forks", from: "1.0.0", to: "1.2.0" }] };
  const tried = await json(folder, ["compare", "--with", "steady@2", "--with", "forks@1.2"], registry.env);
  expect(tried).toMatchObject(expected);
  expect(tried.nextSteps.flatMap(({ command }) => command ?? [])).toEqual([
    "npx recurse-bench bisect main.ts:2 --package forks --bad 1.2.0",
    "npx recurse-bench bisect main.ts:2 --package forks --good 1.0.0 --bad 1.2.0",
  ]);
  expect(read(folder, "node_modules/forks/index.d.ts")).toBe(forks(3));

  write(folder, manifest("1.2.0", "2.0.0"));
  await installWith("npm", folder, registry.env);
  const bumped = await json(folder, ["compare", "--base", "main"], registry.env);
  expect(bumped).toMatchObject({ ...expected, after: { instantiations: await countOfTsc("typescript", folder) } });
  expect(bumped.causes[0].instantiationsWithout).toBe(bumped.before.instantiations);
  expect(read(folder, "node_modules/forks/index.d.ts")).toBe(forks(10));
});

test(
  "a dependency that only leaves one package.json brings a new error, though no release has moved",
  SWEEP,
  async () => {
    const env = environmentOf("pnpm", registry);
    const manifest = (dependencies) => ({ "package.json": { private: true, dependencies } });
    const folder = await repository(
      application({
        ".gitignore": "node_modules\n",
        "pnpm-workspace.yaml": "packages: [member]\n",
        ...manifest({ steady: "1.0.0" }),
        "member/package.json": { name: "member", dependencies: { steady: "1.0.0" } },
        "main.ts": 'export type { One } from "steady";\n',
      }),
    );
    await installWith("pnpm", folder, env);
    await commit(folder);
    write(folder, manifest({}));
    await installWith("pnpm", folder, env);
    expect(await json(folder, ["compare", "--base", "main"], env)).toMatchObject({
      exitCode: 1,
      before: { errors: 0 },
      newErrors: [{ file: "main.ts", code: 2307 }],
    });
  },
);

test("bisect finds the release in which a line's count grew by 30%", SWEEP, async () => {
  const files = { "package.json": { dependencies: { slowly: "^1.0.0" } }, "main.ts": use("main", '"m"', "slowly") };
  const folder = project(application({ ...files, ...aPackage("slowly", "0.9.0", "export type Forks<S> = S;") }));
  const between = (good, bad) => ["bisect", "main.ts:2", "--package", "slowly", "--good", good, "--bad", bad];
  expect(await json(folder, between("1.0", "1.3"), registry.env)).toMatchObject({
    lastGood: "1.1.0",
    firstBad: "1.2.0",
    measure: "count",
  });
});
