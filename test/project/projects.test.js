import { expect, test } from "vitest";
import { cli, json, limits, plainTsc, using } from "../helpers/cli.js";
import { FLIP_PROBE, flip, NAIVE, pattern, SLOW_STATEMENTS } from "../helpers/patterns.js";
import { ENCODINGS, KINDS, project, tree } from "../helpers/project.js";
import { describeOn, SWEEP, testOn } from "../helpers/sweep.js";

const from = (module) => ({ from: module, import: "Flip" });
const everyLimit = (report) => [...new Set(Object.values(limits(report)))];

const REAL_PROJECT = {
  "package.json": { name: "app", type: "module" },
  "node_modules/shared-config/strict.json":
    '{ "compilerOptions": { "strict": true, "noUnusedLocals": true, "verbatimModuleSyntax": true } }',
  "config/base.json":
    '{ "extends": "shared-config/strict.json", "compilerOptions": { "paths": { "@app/*": ["../src/*"] }, }, }',
  "tsconfig.json": `{
    // Settings for a build, none of which may disturb a probe.
    "extends": "./config/base",
    "compilerOptions": { "module": "nodenext", "lib": ["es2020"], "composite": true, "incremental": true, "rootDir": "src", "outDir": "dist", "noCheck": true },
    "include": ["src"],
  }`,
  "src/flip.ts": `${NAIVE}export const unrelated: string = 1;\nexport type Loop = Loop;\nimport { Gone } from "./gone.js";`,
  "src/index.ts": 'export * from "./flip.js";\nexport * from "./noisy.js";',
  "src/noisy.ts": "export const wrong: number = '';",
  "src/declared.d.ts": NAIVE,
  "src/globals.d.ts": "type List = unknown[];",
  "src/global-user.ts": NAIVE.replace("unknown[]", "List"),
  "node_modules/with-exports/package.json": {
    name: "with-exports",
    type: "module",
    exports: { "./flip": { types: "./lib/flip.d.ts" } },
  },
  "node_modules/with-exports/lib/flip.d.ts": NAIVE,
  "node_modules/@types/types-only/package.json": { types: "index.d.ts" },
  "node_modules/@types/types-only/index.d.ts": NAIVE,
  "node_modules/.pnpm/outer@1/node_modules/outer/package.json": { types: "index.d.ts" },
  "node_modules/.pnpm/outer@1/node_modules/outer/index.d.ts": 'export { Flip } from "inner";',
  "node_modules/.pnpm/inner@1/node_modules/inner/index.d.ts": NAIVE,
  "node_modules/.pnpm/outer@1/node_modules/inner": { link: "node_modules/.pnpm/inner@1/node_modules/inner" },
  "node_modules/outer": { link: "node_modules/.pnpm/outer@1/node_modules/outer" },
  "packages/sibling/package.json": { name: "sibling", types: "main.ts" },
  "packages/sibling/main.ts": NAIVE,
  "node_modules/sibling": { link: "packages/sibling" },
  "bench/all.recurse.ts": `import type { Pattern } from "recurse-bench";\n${pattern({
    relative: from("../src/flip.ts"),
    barrel: from("../src/index.js"),
    declaration: from("../src/declared.d.ts"),
    alias: from("@app/flip.js"),
    globals: from("../src/global-user.ts"),
    exports: from("with-exports/flip"),
    typesOnly: from("types-only"),
    pnpm: from("outer"),
    workspace: from("sibling"),
  }).replace(/;\n$/, " satisfies Pattern;")}`,
};

describeOn(KINDS)("a real project, on %s", (compiler) => {
  test("resolves as the compiler does, ignores unrelated errors, and is left as it was", SWEEP, async () => {
    const folder = project(REAL_PROJECT);
    const before = tree(folder);
    const report = await json(folder, using(compiler));
    expect(report).toMatchObject({ stderr: "", exitCode: 0 });
    expect(report.results).toHaveLength(9);
    expect(everyLimit(report)).toEqual(["48 too-deep"]);
    expect(report.results.filter(({ probes }) => !(probes[0].instantiations > 0))).toEqual([]);
    expect(tree(folder)).toEqual(before);
  });

  testOn(["barrel", "alias", "globals", "exports", "pnpm"])("repro of %s stands alone", async (variant) => {
    const [folder, out] = [project(REAL_PROJECT), project()];
    const repro = (...args) => cli(folder, ["repro", ...using(compiler), "--filter", variant, "--out", out, ...args]);
    expect(await repro("--depth", "48")).toMatchObject({ exitCode: 0, stderr: "" });
    // The circular alias beside the subject is a limit error, so it stays. The ordinary errors there do not.
    const beside = variant === "barrel" || variant === "alias" ? [2456] : [];
    expect((await plainTsc(compiler, out)).codes).toEqual(beside);
    await repro();
    expect((await plainTsc(compiler, out)).codes).toEqual(
      expect.arrayContaining([...beside, compiler === "typescript" ? 5114 : 2589]),
    );
  });

  test("an import that does not resolve stops the variant, by name", async () => {
    const wrapper = (module) => `import { Flip as Inner } from "${module}";\nexport type Flip<T> = Inner<T>;`;
    const folder = project({
      "direct.ts": wrapper("not-installed"),
      "indirect.ts": wrapper("./middle"),
      "middle.d.ts": wrapper("./lost"),
      "node_modules/half/index.d.ts": wrapper("./inner"),
      "node_modules/half/inner.d.ts": wrapper("missing-peer"),
      "fine.ts": NAIVE,
      "p.recurse.mjs": pattern(
        { a: from("./direct.ts"), b: from("./indirect.ts"), c: from("half"), d: from("./fine.ts") },
        '() => ({ type: "Subject<Input.Tuple>" })',
      ),
    });
    const report = await json(folder, using(compiler));
    expect(report.exitCode).toBe(2);
    expect(
      report.problems.map(({ message }) => /(\S+:1): cannot find the module "(.*?)"/.exec(message)?.slice(1)),
    ).toEqual([
      ["direct.ts:1", "not-installed"],
      ["middle.d.ts:1", "./lost"],
      ["node_modules/half/inner.d.ts:1", "missing-peer"],
    ]);
    expect(limits(report)["p/d"]).toBe("48 too-deep");
  });

  test("a file that is too slow to check costs a warning if it is imported, and nothing if not", SWEEP, async () => {
    const folder = project({
      ...flip({ maxDepth: 60 }),
      "naive.ts": `import "./slow";\n${NAIVE}`,
      "slow.ts": SLOW_STATEMENTS,
      "tsconfig.json": { compilerOptions: { lib: ["es2020"] } },
    });
    const report = await json(folder, [...using(compiler), "--timeout", "5"]);
    expect(limits(report)).toEqual({ "flip/naive": "48 too-deep", "flip/accumulator": "≥60" });
    expect(report.warnings).toEqual([expect.stringMatching(/^flip\/naive: .*could not be checked for limit errors/)]);
  });

  test("a circular helper in another file makes the subject circular", async () => {
    const folder = project({
      "helper.ts": "export type Helper = Record<string, Helper>;",
      "main.ts": 'import { Helper } from "./helper";\nexport type Flip<T> = [T, Helper];',
      "p.recurse.mjs": pattern({ it: from("./main.ts") }),
    });
    expect((await json(folder, using(compiler))).results[0].failure).toMatchObject({
      depth: 1,
      outcome: "circular",
      stage: "declaration",
    });
  });

  testOn(Object.keys(ENCODINGS))(
    "files saved with %s, in an awkward folder, give the same result",
    async (encoding) => {
      const save = ENCODINGS[encoding];
      const text = `// größe 型\n${pattern({ naïve: { from: "./typé 型.ts", import: "Wänden" } })}`;
      const files = {
        "typé 型.ts": save(
          `// 😀 型\nconst unrelated: string = 1;\n${NAIVE.replaceAll("Flip", "Wänden").replace("unknown[]", "List")}`,
        ),
        "globals.d.ts": save("type List = unknown[];\n"),
        "tsconfig.json": save('{\n  // größe\n  "compilerOptions": { "strict": true, "lib": ["es2020"] }\n}\n'),
        "größe.recurse.ts": save(text),
        "型.recurse.mjs": save(text),
      };
      const report = await json(project(files, "it's [a] (b) #1 & 100% é"), using(compiler));
      expect(limits(report)).toEqual({ "größe/naïve": "48 too-deep", "型/naïve": "48 too-deep" });
      expect(report.stderr).toBe("");
    },
  );
});

test.each(["module", "commonjs"])("pattern files of every extension load in a %s project", async (type) => {
  const text = pattern({ it: from("./naive.ts") });
  const typed = `import { probe } from "./helper.js";\n${pattern({ it: from("./naive.ts") }, "probe")}`;
  const folder = project({
    "package.json": { type },
    "naive.ts": NAIVE,
    "helper.ts": `export const probe: (depth: number) => object = ${FLIP_PROBE};`,
    "a.recurse.ts": typed,
    "b.recurse.mts": typed,
    "c.recurse.js": `console.log("noise");\n${text}`,
    "d.recurse.mjs": text,
    "e.recurse.js": text.replace("export default", "module.exports ="),
  });
  const report = await json(folder, ["--max-depth", "2"]);
  expect(report.results.map((result) => result.pattern).join("")).toBe("abcde");
  expect(everyLimit(report)).toEqual(["≥2"]);
});

test("a CommonJS project can measure a package that is only an ES module", async () => {
  const folder = project({
    "tsconfig.json": { compilerOptions: { module: "node16" } },
    "node_modules/esm/package.json": { type: "module", exports: { types: "./index.d.ts" } },
    "node_modules/esm/index.d.ts": NAIVE,
    "p.recurse.mjs": pattern({ it: from("esm") }),
  });
  expect(limits(await json(folder, using("typescript-5.9", "typescript")))).toEqual({
    "p/it": "48 too-deep, 48 too-deep",
  });
});

test.each([
  [
    "old",
    {
      target: "es5",
      module: "commonjs",
      moduleResolution: "node",
      baseUrl: "src",
      importsNotUsedAsValues: "error",
      esModuleInterop: false,
    },
    ["6.0.3", "7.0.2", "7.1.2"],
  ],
  [
    "new",
    {
      target: "es2024",
      lib: ["es2024"],
      module: "preserve",
      moduleResolution: "bundler",
      allowImportingTsExtensions: true,
      paths: { "*": ["./src/*"] },
    },
    ["4.0.8", "4.4.4"],
  ],
])("%s options are fitted to each compiler, with one warning", SWEEP, async (_age, compilerOptions, warned) => {
  const folder = project({
    "tsconfig.json": { compilerOptions },
    "src/lib/wrap.ts": "export type Flip<T> = [T];",
    "p.recurse.mjs": pattern(
      { a: from("lib/wrap"), b: from("lib/wrap") },
      '(depth) => ({ type: "Subject<Input.Depth>", equals: `[${depth}]` })',
    ),
  });
  const report = await json(folder, [
    "--max-depth",
    "2",
    ...using("typescript-4.0", "typescript-4.4", "typescript-5.9", ...KINDS),
  ]);
  expect(everyLimit(report)).toEqual([Array(6).fill("≥2").join(", ")]);
  expect(report.warnings.map((warning) => /for TypeScript ([\d.]+),/.exec(warning)[1])).toEqual(warned);
  expect(report.stderr).not.toContain("it says");
});

test("the nearest tsconfig applies, through references too, unless --project or --no-project says otherwise", async () => {
  const folder = project({
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": { compilerOptions: { strict: false }, include: ["src"] },
    "strict.json": { compilerOptions: { strict: true } },
    "src/main.ts": "export {};",
    "src/p.recurse.mjs": pattern({ it: {} }, '() => ({ type: "null extends string ? 1 : 0", equals: "1" })', {
      maxDepth: 1,
    }),
  });
  const limit = async (...args) => limits(await json(folder, args))["p/it"];
  expect([await limit(), await limit("--no-project"), await limit("--project", "strict.json")]).toEqual([
    "≥1",
    "0 wrong-result",
    "0 wrong-result",
  ]);
});

test.each([
  ['{\n"compilerOptions": { "strict" true }\n}', "tsconfig.json: syntax error on line 2"],
  ['{ "extends": "./absent" }', 'tsconfig.json: "extends" names "./absent"'],
  ['{ "extends": "./tsconfig.json" }', "leads back to this file"],
])("a broken tsconfig is named once: %s", async (text, message) => {
  const { problems, exitCode } = await json(project({ ...flip(), "tsconfig.json": text }));
  expect({ problems, exitCode }).toMatchObject({
    problems: [{ message: expect.stringContaining(message) }],
    exitCode: 2,
  });
});
