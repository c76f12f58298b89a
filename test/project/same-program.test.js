// A probe must see the program that tsc sees. Each project has a type `T`, and a file that asks tsc about it.
import path from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { json, using } from "../helpers/cli.js";
import { pattern } from "../helpers/patterns.js";
import { installed, KINDS, project } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const OPTIONS = {
  strict: true,
  noEmit: true,
  target: "es2020",
  lib: ["es2020"],
  module: "esnext",
  moduleResolution: "bundler",
  types: [],
  skipLibCheck: true,
};
const config = (options = {}, fields = {}) => ({ compilerOptions: { ...OPTIONS, ...options }, ...fields });
const STRICT = 'export type T = null extends string ? "no" : "yes";';
const GLOBAL = "export type T = G;";
const JS = { allowJs: true, checkJs: true };
const OWN_OUTPUT = {
  "package.json": { name: "app", type: "module", imports: { "#g": "./dist/g.js" }, exports: { "./g": "./dist/g.js" } },
  "tsconfig.json": config(
    { module: "nodenext", moduleResolution: "nodenext", rootDir: "src", outDir: "dist" },
    { include: ["src"] },
  ),
  "src/g.ts": 'export type G = "yes";',
  "src/types.ts": 'export type { G as T } from "#g";',
};

const PROJECTS = {
  "globals that arrive by import": {
    "node_modules/reset/index.d.ts": "interface Registry { a: 1 }",
    "src/reset.d.ts": 'import "reset";',
    "src/types.ts":
      'declare global { interface Registry {} }\nexport type T = Registry extends { a: 1 } ? "yes" : "no";',
  },
  "imports mapped through outDir": OWN_OUTPUT,
  "exports mapped through outDir": { ...OWN_OUTPUT, "src/types.ts": 'export type { G as T } from "app/g";' },
  "stale output": { ...OWN_OUTPUT, "dist/g.d.ts": 'export type G = "no";' },
  "a reference with paths of its own": {
    "tsconfig.json": config({}, { include: ["src"], references: [{ path: "lib" }] }),
    "lib/tsconfig.json": config({
      noEmit: false,
      composite: true,
      outDir: "dist",
      rootDir: "src",
      paths: { "~/*": ["./src/*"] },
    }),
    "lib/src/g.ts": 'export type G = "yes";',
    "lib/src/index.ts": 'export type { G } from "~/g";',
    "src/types.ts": 'export type { G as T } from "../lib/src/index.js";',
  },
  "a solution in a solution": {
    "tsconfig.json": { files: [], references: [{ path: "all.json" }] },
    "all.json": { files: [], references: [{ path: "app.json" }] },
    "app.json": config({}, { include: ["src"] }),
    "src/types.ts": STRICT,
  },
  "the order of include": {
    "tsconfig.json": config({}, { include: ["z", "a", "src"] }),
    "z/g.d.ts": 'interface F { f(): "no" }',
    "a/g.d.ts": 'interface F { f(): "yes" }',
    "src/types.ts": 'export type T = ReturnType<F["f"]>;',
  },
  "an include above the tsconfig": {
    "tsconfig.json": null,
    "src/tsconfig.json": config({}, { include: ["../**/*.ts"] }),
    "node_modules/x/g.d.ts": 'type G = "no";',
    "z.d.ts": 'type G = "yes";',
  },
  "an include in node_modules": {
    "tsconfig.json": config({}, { include: ["src", "node_modules/x/g.d.ts"] }),
    "node_modules/x/g.d.ts": 'type G = "yes";',
  },
  "a declaration file beside its source": { "src/g.d.ts": 'type G = "no";', "src/g.ts": 'type G = "yes";' },
  "a global in JavaScript": { "tsconfig.json": config(JS), "src/g.js": '/** @typedef {"yes"} G */\n' },
  "a global after an export": { "src/g.ts": 'export {}; declare global { type G = "yes" }' },
  "a jsconfig": {
    "tsconfig.json": null,
    "jsconfig.json": config(),
    "src/types.ts": null,
    "src/types.js": '/** @typedef {"yes"} T */\nexport {};',
  },
  "extends of a folder": { "src/tsconfig.json": { extends: "../tsconfig" }, "src/types.ts": STRICT },
  "extends of a package": {
    "tsconfig.json": { extends: "base" },
    "node_modules/base/package.json": { main: "loose.json", tsconfig: "strict.json" },
    "node_modules/base/loose.json": config({ strict: false }),
    "node_modules/base/strict.json": config(),
    "src/types.ts": STRICT,
  },
  "an error in a JSDoc type": {
    "tsconfig.json": config(JS),
    "src/types.ts": null,
    "src/b.js": '/** @template {number} X\n @typedef {X} N */\n/** @typedef {N<"yes">} B */\nexport {};',
    "src/types.js": '/** @typedef {import("./b.js").B} T */\nexport {};',
  },
};

function write(files) {
  const all = {
    "tsconfig.json": config(),
    "src/types.ts": GLOBAL,
    "src/check.ts":
      'import type { T } from "./types.js";\nexport const same: [T, "yes", 0] extends ["yes", T, T & 1] ? 0 : [T] extends ["yes"] ? 1 : 0 = 1;',
    "src/p.recurse.mjs": pattern(
      { it: { from: "./types.js", import: "T" } },
      `() => ({ type: "Subject", equals: '"yes"' })`,
      { maxDepth: 1 },
    ),
    ...files,
  };
  return project(Object.fromEntries(Object.entries(all).filter(([, text]) => text !== null)));
}

/** The product goes first: a build leaves output that it must not need. */
async function verdicts(files, compiler) {
  const folder = write(files);
  const { results, problems } = await json(folder, using(compiler));
  const target = ["src/tsconfig.json", "jsconfig.json"].find((name) => name in files) ?? "tsconfig.json";
  const mode = files["tsconfig.json"]?.references ? "-b" : "-p";
  const tsc = await execa(process.execPath, [path.join(installed(compiler), "bin", "tsc"), mode, target], {
    cwd: folder,
    reject: false,
  });
  return {
    product: results[0]?.deepest === 1,
    tsc: !tsc.failed,
    detail: JSON.stringify([results[0]?.failure, problems, tsc.stdout]),
  };
}

testOn(
  ["typescript-6", "typescript"].flatMap((compiler) => Object.keys(PROJECTS).map((name) => [name, compiler])),
  Object.keys(PROJECTS).length,
)("%s, on %s", async (name, compiler) => {
  const { product, tsc, detail } = await verdicts(PROJECTS[name], compiler);
  const compiles = name !== "an error in a JSDoc type";
  expect({ product, tsc }, detail).toEqual({ product: compiles, tsc: compiles });
});

testOn(KINDS)("a missing import in a JSDoc type is named, on %s", async (compiler) => {
  const types =
    '/** @typedef {import("./gone.js").B} B */\n/** @typedef {B extends string ? "yes" : "yes"} T */\nexport {};';
  const { problems } = await json(
    write({ "tsconfig.json": config(JS), "src/types.ts": null, "src/types.js": types }),
    using(compiler),
  );
  expect(problems[0].message).toContain('src/types.js:1: cannot find the module "./gone.js"');
});

test("a pattern at the root of a solution takes the options of its subject's project", async () => {
  const folder = project({
    "tsconfig.json": { files: [], references: [{ path: "tools" }, { path: "app" }] },
    "tools/tsconfig.json": config({ strict: false }),
    "tools/main.ts": "export {};",
    "app/tsconfig.json": config(),
    "app/types.ts": STRICT,
    "p.recurse.mjs": pattern(
      { it: { from: "./app/types.ts", import: "T" } },
      `() => ({ type: "Subject", equals: '"yes"' })`,
      { maxDepth: 1 },
    ),
  });
  expect((await json(folder)).results).toMatchObject([{ deepest: 1 }]);
});

testOn(KINDS)("a pattern outside rootDir is no error, on %s", async (compiler) => {
  const folder = project({
    "tsconfig.json": config({ noEmit: false, composite: true, rootDir: "src", outDir: "dist" }, { include: ["src"] }),
    "src/types.ts": STRICT,
    "p.recurse.mjs": pattern(
      { it: { from: "./src/types.ts", import: "T" } },
      `() => ({ type: "Subject", equals: '"yes"' })`,
      { maxDepth: 1 },
    ),
  });
  expect(await json(folder, using(compiler))).toMatchObject({ results: [{ deepest: 1 }], stderr: "" });
});

test("options are translated for an older compiler without being lost", async () => {
  const folder = write({
    "tsconfig.json": config({ types: ["*"], lib: ["es2020", "esnext.temporal"] }),
    "node_modules/@types/g/index.d.ts": 'type G = "yes";',
    "src/types.ts":
      'export type T = "document" extends keyof typeof globalThis ? "no" : Map<1, G> extends Map<1, infer V> ? V : "no";',
  });
  const { results } = await json(folder, using("typescript-4.4", "typescript-5.9"));
  expect(results.map(({ deepest }) => deepest)).toEqual([1, 1]);
});

test("an error in a file that nothing imports names the tsconfig that brought it in", async () => {
  const settings = (value) =>
    `import "../../lib";\ndeclare module "../../lib" { interface Settings { mode: "${value}" } }`;
  const folder = project({
    "tsconfig.json": config({ skipLibCheck: false }),
    "lib.ts": "export interface Settings {}\nexport type It<T> = [T, Settings];",
    "test/a/settings.d.ts": settings("a"),
    "test/b/settings.d.ts": settings("b"),
  });
  const { stderr } = await json(folder, ["try", "It<Input.Depth>", "--from", "./lib.ts"]);
  expect(stderr).toMatch(/test\/b\/settings\.d\.ts.*project of tsconfig\.json; --project/);
});

/** Ways for a global to get into a program, or to stay out of it. */
const GLOBALS = {
  script: (text) => ({ "extra/g.d.ts": text }),
  augmentation: (text) => ({ "extra/g.ts": `export {}; declare global { ${text} }` }),
  import: (text) => ({ "extra/g.ts": 'import "pkg";', "node_modules/pkg/index.d.ts": text }),
  reference: (text) => ({
    "extra/g.ts": '/// <reference path="../.hidden/g.d.ts" />\nexport {};',
    ".hidden/g.d.ts": text,
  }),
  types: (text) => ({ "node_modules/@types/g/index.d.ts": text }),
  comment: (text) => ({ "extra/g.ts": `export const text = \`\ndeclare global { ${text} }\`;` }),
};

test("the product and tsc agree on projects made of random features", SWEEP, async () => {
  const features = fc.record({
    compiler: fc.constantFrom("typescript-5.9", ...KINDS),
    global: fc.constantFrom(...Object.keys(GLOBALS)),
    listing: fc.constantFrom(
      {},
      { include: ["src"] },
      { include: ["${configDir}/**/*"] },
      { exclude: ["extra"] },
      { include: ["extra/*", "src"] },
    ),
    options: fc.constantFrom({}, { types: ["g"] }, { strict: false }, { moduleDetection: "force" }, { allowJs: true }),
    inherits: fc.constantFrom("nothing", "options", "all"),
  });
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(features, async ({ compiler, global, listing, options, inherits }) => {
      const configs = {
        nothing: { "tsconfig.json": config(options, listing) },
        options: {
          "tsconfig.json": { extends: ["./configs/base", "./more"], ...listing },
          "configs/base.json": config(),
          "more.json": { compilerOptions: options },
        },
        all: { "tsconfig.json": { extends: "./base.json" }, "base.json": config(options, listing) },
      };
      const files = {
        "node_modules/@types/g/index.d.ts": "",
        ...configs[inherits],
        ...GLOBALS[global]("interface Registry { a: 1 }"),
        "src/types.ts":
          'declare global { interface Registry {} }\nexport type T = [Registry, null] extends [{ a: 1 }, {}] ? "no" : Registry extends { a: 1 } ? "yes" : "no";',
      };
      const { product, tsc, detail } = await verdicts(files, compiler);
      seen.add(tsc);
      expect(product, detail).toBe(tsc);
    }),
    { numRuns: 24 },
  );
  expect(seen.size).toBe(2);
});
