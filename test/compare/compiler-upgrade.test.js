import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cli, gitApply, json, offline, plainTsc } from "../helpers/cli.js";
import { installed, project, read, tree } from "../helpers/project.js";
import { SWEEP } from "../helpers/sweep.js";

const NEW = installed("typescript");

/** A project whose own compiler is 5.9, unless `compiler` names another. */
const onOldCompiler = (files, compiler = "typescript-5.9") =>
  project({
    "package.json": { private: true, devDependencies: { typescript: "*" } },
    "node_modules/typescript": { link: installed(compiler) },
    ...files,
  });

const upgrade = (folder, ...args) => json(folder, ["compare", "--ts", NEW, ...args], offline());
const options = (more) => ({ lib: ["es5"], types: [], strict: true, target: "es2020", module: "esnext", ...more });
const causesIn = ({ causes }) =>
  Object.fromEntries(causes.map(({ name, since, errors }) => [name ?? since, errors.map(({ code }) => code)]));

const OLD_CONFIG = {
  "node_modules/@types/node/index.d.ts": "declare const process: { env: Record<string, string> };\n",
  "node_modules/@types/unused/index.d.ts": "declare const unused: 1;\n",
  "tsconfig.json": '{ "extends": "./base.json", "compilerOptions": { "outDir": "dist" }, "include": ["src"] }\n',
  "base.json": `{
  "compilerOptions": {
    "target": "es2017",
    "lib": ["es5"],
    "module": "commonjs",
    "moduleResolution": "node",
    // Imports start at the root.
    "baseUrl": ".",
    "paths": { "@lib/*": ["src/lib/*"] },
    "downlevelIteration": true,
    "incremental": true
  }
}
`,
  "src/app/main.ts": `import "./look.css";
import { half } from "@lib/sums";
import { home } from "src/lib/place";
export const old: number = home + half(1);
`,
  "src/lib/sums.ts": "export const half = (n) => n / 2;\nexport module Rates { export const one = 1; }\n",
  "src/lib/place.ts": "export const home: string = process.env.HOME;\nexport const nobody: string = null;\n",
};

test(
  "an old tsconfig: its refusals, the cause of each new error, and a patch that plain tsc agrees with",
  SWEEP,
  async () => {
    const folder = onOldCompiler(OLD_CONFIG);
    const filesBefore = tree(path.join(folder, "src"));
    const report = await upgrade(folder, "--patch", "up.patch");
    expect(report.exitCode).toBe(1);
    expect(report.refusedOptions.map(({ code }) => code)).toEqual(
      (await plainTsc("typescript", folder, "--listFilesOnly")).codes,
    );
    expect(report.refusedOptions.map(({ option }) => option).sort()).toEqual([
      "baseUrl",
      "downlevelIteration",
      "moduleResolution",
      "paths",
      "rootDir",
    ]);
    expect(causesIn(report)).toEqual({
      strict: [2322, 7006],
      types: [2591],
      noUncheckedSideEffectImports: [2882],
      "6.0": [1540],
    });
    expect(report.patch).toMatchObject({ errorsLeft: [{ code: 1540 }], sameOutputFiles: 3 });
    expect(report.patch.edits).toContainEqual({ file: "tsconfig.json", option: "types", value: ["node"] });
    expect(read(folder, "base.json")).toBe(OLD_CONFIG["base.json"]);
    expect(tree(path.join(folder, "src"))).toEqual(filesBefore);
    expect(existsSync(path.join(folder, "dist"))).toBe(false);

    await gitApply(folder, "up.patch");
    expect(read(folder, "base.json")).toContain("// Imports start at the root.");
    expect((await plainTsc("typescript", folder)).codes).toEqual([2322, 1540]);
    expect(tree(path.join(folder, "dist"))).toEqual(expect.arrayContaining(["app/main.js", "tsconfig.tsbuildinfo"]));
  },
);

test("a project that needs nothing passes, and gets no patch", SWEEP, async () => {
  const folder = onOldCompiler({
    "tsconfig.json": { compilerOptions: options({ noEmit: true }) },
    "a.ts": "export {};",
  });
  expect(await upgrade(folder, "--patch", "up.patch")).toMatchObject({ exitCode: 0, patch: { edits: [], byHand: [] } });
  expect(existsSync(path.join(folder, "up.patch"))).toBe(false);
});

test("a base config in a package is overridden, and what no override hides is left to do by hand", SWEEP, async () => {
  const base = options({ moduleResolution: "node", downlevelIteration: true, keyofStringsOnly: false, noEmit: true });
  const folder = onOldCompiler({
    "node_modules/base/package.json": { name: "base" },
    "node_modules/base/tsconfig.json": { compilerOptions: base },
    "tsconfig.json": { extends: "base/tsconfig.json" },
    "a.ts": "export {};",
  });
  const { refusedOptions, newErrors, patch } = await upgrade(folder, "--patch", "up.patch");
  expect(refusedOptions).toContainEqual(expect.objectContaining({ option: "moduleResolution", file: "tsconfig.json" }));
  expect(newErrors).toEqual([]);
  expect(patch.edits.map(({ file, option, value }) => [file, option, value]).sort()).toEqual([
    ["tsconfig.json", "downlevelIteration", null],
    ["tsconfig.json", "moduleResolution", "bundler"],
  ]);
  expect(patch.byHand).toEqual([expect.stringMatching(/base\/tsconfig\.json sets keyofStringsOnly/)]);
  await gitApply(folder, "up.patch");
  expect((await plainTsc("typescript", folder)).codes).toEqual(patch.errorsLeft.map(({ code }) => code));
});

test("errors from the new order of types, and from an option that had to be replaced", SWEEP, async () => {
  const compilerOptions = options({
    noEmit: true,
    esModuleInterop: false,
    module: "commonjs",
    ignoreDeprecations: "6.0",
  });
  const folder = onOldCompiler(
    {
      "tsconfig.json": { compilerOptions },
      "start.d.ts": "declare function start(): void;\ndeclare namespace start {}\nexport = start;\n",
      "main.ts": 'import * as start from "./start";\nstart();\n',
      "order.ts": `type Each<U> = (U extends unknown ? (each: () => U) => void : never) extends (all: infer I) => void ? I : never;
type Last<U> = Each<U> extends () => infer R ? R : never;
export const last: Last<"zebra" | "ant"> = "ant";
`,
    },
    "typescript-6",
  );
  const { causes } = await upgrade(folder);
  expect(causes.map(({ description, errors }) => [description, errors[0].file])).toEqual([
    ["esModuleInterop had to go", "main.ts"],
    ["types are in a new order", "order.ts"],
  ]);
});

test("the patch does not claim an output file that is no longer written", SWEEP, async () => {
  const compilerOptions = options({ module: "amd", outFile: "dist/all.js" });
  const folder = onOldCompiler({ "tsconfig.json": { compilerOptions }, "a.ts": "export {};" });
  const { patch } = await upgrade(folder, "--patch", "up.patch");
  expect(patch.sameOutputFiles).toBe(0);
  expect(patch.byHand).toContain("tsconfig.json no longer writes 1 file: dist/all.js.");
});

test("--patch replaces no file of the user's, and goes only with --ts", async () => {
  const folder = onOldCompiler({ "tsconfig.json": "{}" });
  expect(await cli(folder, ["compare", "--ts", NEW, "--patch", "tsconfig.json"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("--patch tsconfig.json: the file exists"),
  });
  expect(read(folder, "tsconfig.json")).toBe("{}");
  expect((await cli(folder, ["compare", "--base", "main", "--patch", "a.patch"])).stderr).toContain(
    "Give it with --ts",
  );
});

test("audit --against keeps its rule, and names what it is not about beside its verdict", SWEEP, async () => {
  const folder = onOldCompiler(OLD_CONFIG);
  const audit = (compiler) => cli(folder, ["audit", "--against", "typescript", "--ts", compiler], offline());
  const { exitCode, stdout } = await audit(NEW);
  expect(exitCode).toBe(0);
  expect(stdout.replace(/\s+/g, " ")).toMatch(
    /refuses baseUrl, downlevelIteration, .* 5 ordinary errors are new: TS2882 at src\/app\/main\.ts:1.* compare --ts .* Passed/,
  );
  expect((await audit("typescript")).stdout).not.toContain("compare");
});

test("the patch keeps a tsconfig that extends the edited one compiling", SWEEP, async () => {
  const folder = onOldCompiler({
    "tsconfig.json": { compilerOptions: options({ outDir: "dist", baseUrl: "." }) },
    "tsconfig.build.json": { extends: "./tsconfig.json", exclude: ["test"] },
    "tsconfig.lint.json": { extends: "./tsconfig.json" },
    "src/a.ts": "export {};",
    "test/a.ts": "export {};",
  });
  const { patch } = await upgrade(folder, "--patch", "up.patch");
  expect(patch.edits).toContainEqual({ file: "tsconfig.build.json", option: "rootDir", value: "./src" });
  await gitApply(folder, "up.patch");
  for (const name of ["tsconfig.build.json", "tsconfig.lint.json"])
    expect((await plainTsc("typescript", path.join(folder, name))).output).toBe("");
  expect(existsSync(path.join(folder, "dist/a.js"))).toBe(true);
});

test("a flag that the new compiler refuses in a script fails, and is placed at that script", SWEEP, async () => {
  const folder = onOldCompiler({
    "package.json": { scripts: { build: "tsc --downlevelIteration" }, devDependencies: { typescript: "*" } },
    "tsconfig.json": { compilerOptions: options({ noEmit: true }) },
    "a.ts": "export {};",
  });
  expect(await upgrade(folder)).toMatchObject({
    exitCode: 1,
    refusedOptions: [{ file: "package.json", option: "downlevelIteration" }],
  });
});

test("a tool that loads the classic API is named, though it has no peer range", SWEEP, async () => {
  const tool = (name, text) => ({
    [`node_modules/${name}/package.json`]: { name, version: "1.0.0" },
    [`node_modules/${name}/index.js`]: text,
  });
  const folder = onOldCompiler({
    "package.json": { devDependencies: { typescript: "*", framework: "1", formatter: "1" } },
    "tsconfig.json": { compilerOptions: options({ noEmit: true }) },
    "a.ts": "export {};",
    ...tool("framework", 'const ts = require("typescript");'),
    ...tool("formatter", 'const languages = ["typescript"];'),
  });
  expect((await upgrade(folder)).classicApiUsers).toEqual([{ name: "framework", version: "1.0.0", file: "index.js" }]);
});

test("a project needs no package.json", SWEEP, async () => {
  const folder = project({
    "node_modules/typescript": { link: installed("typescript-5.9") },
    "node_modules/@types/env/index.d.ts": "declare const stage: string;",
    "tsconfig.json": { compilerOptions: options({ noEmit: true, baseUrl: ".", types: ["env"] }) },
    "a.ts": "export const name = stage;",
  });
  expect(await upgrade(folder)).toMatchObject({ refusedOptions: [{ option: "baseUrl" }], newErrors: [] });
});

test("a line that costs far more on the new compiler is named, with its explain command", SWEEP, async () => {
  const digits = "0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9";
  const folder = onOldCompiler({
    "node_modules/lib/package.json": {
      name: "lib",
      types: "old.d.ts",
      typesVersions: { ">=7": { "*": ["new.d.ts"] } },
    },
    "node_modules/lib/old.d.ts": "export type Codes<T> = T;",
    "node_modules/lib/new.d.ts": `type Digit = ${digits};
type Each<Code> = Code extends \`\${infer First}\${string}\` ? First : never;
export type Codes<T extends string> = Each<\`\${Digit}\${Digit}\${Digit}\${Digit}\${T}\`>;`,
    "tsconfig.json": { compilerOptions: options({ noEmit: true, skipLibCheck: true, moduleResolution: "node" }) },
    "a.ts":
      'import type { Codes } from "lib";\nexport const cheap = 1;\nexport declare const codes: Codes<"a" | "b">;\n',
  });
  const { lines, newErrors } = await upgrade(folder);
  expect(newErrors).toEqual([]);
  expect(lines).toMatchObject([{ file: "a.ts", line: 3, explain: expect.stringMatching(/explain a\.ts:3 --ts /) }]);
});
