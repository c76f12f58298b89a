// Each side is built from its own sources, and what could not be built is not passed.

import { renameSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { aPackage, application } from "../helpers/application.js";
import { cli } from "../helpers/cli.js";
import { app, places, sinceMain, withCompiler } from "../helpers/compare.js";
import { git, repository } from "../helpers/git.js";
import { installed, project, read, tree, write } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const OPTIONS = { strict: true, types: [], lib: ["es5"], module: "nodenext", outDir: "generated", rootDir: "src" };

function member(name, source, { options, references } = {}) {
  return {
    [`packages/${name}/package.json`]: { name, types: "generated/index.d.ts", scripts: { build: "tsc" } },
    [`packages/${name}/tsconfig.json`]: {
      compilerOptions: { ...OPTIONS, composite: true, ...options },
      include: ["src"],
      references,
    },
    [`packages/${name}/src/index.ts`]: source,
    [`node_modules/${name}`]: { link: `packages/${name}` },
  };
}

const SIZE = "export const size: number = 1;\n";
const USE = 'import { size } from "lib";\nexport const twice: number = size;\n';

function workspace({ hasReferences = true, libOptions } = {}) {
  const solution = { files: [], references: [{ path: "packages/lib" }, { path: "packages/app" }] };
  return repository(
    withCompiler("typescript", {
      ".gitignore": "node_modules\ngenerated\n*.tsbuildinfo\n",
      "package.json": { workspaces: ["packages/*"] },
      ...(hasReferences && { "tsconfig.json": solution }),
      ...member("lib", SIZE, { options: libOptions }),
      ...member("app", USE, { references: hasReferences ? [{ path: "../lib" }] : undefined }),
    }),
  );
}

const tsc = (cwd, ...args) =>
  execa(process.execPath, [path.join(installed("typescript"), "bin/tsc"), ...args], { cwd, reject: false });
const codesOf = (text) => [...new Set([...text.matchAll(/error TS(\d+)/g)].map(([, code]) => Number(code)))];

describe("a workspace", () => {
  testOn([
    ["clean", true],
    ["built", true],
    ["stale", true],
    ["built", false],
    ["stale", false],
    ["clean", false],
  ])("that is %s, with references: %s, fails for an error in another package", async (state, hasReferences) => {
    const folder = await workspace({ hasReferences });
    if (state === "stale") await tsc(folder, "-p", "packages/lib");
    write(folder, { "packages/lib/src/index.ts": 'export const size: string = "";\n' });
    if (state === "built") await tsc(folder, "-p", "packages/lib");
    const files = tree(folder);
    expect(await sinceMain(folder)).toMatchObject({
      exitCode: 1,
      newErrors: [{ file: "packages/app/src/index.ts", code: 2322 }],
      causes: [{ file: "packages/lib/src/index.ts" }],
    });
    expect(tree(folder)).toEqual(files);
  });

  test("passes a new package, and a package that has moved with its old error", SWEEP, async () => {
    const folder = await workspace({ hasReferences: false });
    write(folder, { "packages/app/src/old.ts": 'export const old: number = "";\n' });
    await git(folder, "add", "-A");
    await git(folder, "commit", "-m", "An old error");
    renameSync(path.join(folder, "packages/app"), path.join(folder, "packages/site"));
    write(folder, member("extra", USE));
    expect(await sinceMain(folder)).toMatchObject({ exitCode: 0, after: { errors: 1 }, newErrors: [] });
  });

  const editConfig = (folder, name, edit) => {
    const file = `packages/${name}/tsconfig.json`;
    write(folder, { [file]: edit(JSON.parse(read(folder, file))) });
  };
  const withOptions = (options) => (config) => ({
    ...config,
    compilerOptions: { ...config.compilerOptions, ...options },
  });
  test.each([
    ["types that are not installed", (folder) => editConfig(folder, "app", withOptions({ types: ["absent"] }))],
    ["a reference that is not composite", (folder) => editConfig(folder, "lib", withOptions({ composite: false }))],
    [
      "references in a circle",
      (folder) => editConfig(folder, "lib", (config) => ({ ...config, references: [{ path: "../app" }] })),
    ],
    [
      "an export that is stripped",
      (folder) => write(folder, { "packages/lib/src/index.ts": `/** @internal */\n${SIZE}` }),
    ],
    [
      "a declaration that cannot be written",
      (folder) => write(folder, { "packages/lib/src/more.ts": "export const More = class { private a = 1; };\n" }),
    ],
  ])("has the errors of tsc -b for %s", SWEEP, async (_, change) => {
    const folder = await workspace({ libOptions: { stripInternal: true } });
    change(folder);
    const report = await sinceMain(folder, "--budget", "0.1");
    const codes = [...report.newErrors, ...report.refusedOptions].map(({ code }) => code);
    expect(report.exitCode).toBe(1);
    expect(codes).toEqual(codesOf((await tsc(folder, "-b", "--pretty", "false")).stdout));
    expect(report.incomplete).toBeUndefined();
  });
});

describe("a generated file", () => {
  const GENERATE = "node generate.cjs";
  async function withSchema() {
    const folder = await app("typescript", {
      "schema.txt": "number",
      "generate.cjs": `const fs = require("fs");
fs.mkdirSync("generated", { recursive: true });
fs.writeFileSync("generated/id.ts", "export type Id = " + fs.readFileSync("schema.txt") + ";");`,
      "main.ts": 'import type { Id } from "./generated/id";\nexport const id: Id = 1;\n',
    });
    write(folder, { "schema.txt": "string" });
    return folder;
  }

  test("is made for each side by --prepare, and not in the working tree", async () => {
    const folder = await withSchema();
    const files = tree(folder);
    const report = await sinceMain(folder, "--prepare", GENERATE);
    expect([report.exitCode, places(report.newErrors), report.prepare]).toEqual([1, ["main.ts:2"], GENERATE]);
    expect(tree(folder)).toEqual(files);
  });

  test("that both sides borrow leaves the age of an error unknown", SWEEP, async () => {
    const folder = await withSchema();
    await execa(GENERATE, { shell: true, cwd: folder });
    const report = await sinceMain(folder);
    expect([report.exitCode, report.nextSteps[0].text]).toEqual([2, expect.stringContaining("--prepare")]);
    expect((await sinceMain(folder, "--allow-unchecked")).exitCode).toBe(0);
  });

  test("that cannot be made ends with the command's output", SWEEP, async () => {
    const run = await cli(await withSchema(), ["compare", "--base", "main", "--prepare", "echo No database && exit 3"]);
    expect(run).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(/exit status 3[\s\S]*No database/) });
  });

  test("in node_modules is written in the copy alone", SWEEP, async () => {
    const folder = await app("typescript", { "a.ts": "export {};", ...aPackage("client", "1.0.0", "export {};") });
    expect((await sinceMain(folder, "--prepare", "echo other> node_modules/client/index.d.ts")).exitCode).toBe(0);
    expect(read(folder, "node_modules/client/index.d.ts")).toBe("export {};");
  });
});

describe.each([
  ["an import that leads nowhere", { "a.ts": 'export { one } from "absent";\n' }, /"absent" could not be found/],
  ["Plug'n'Play", { "yarn.lock": "__metadata:\n  version: 8\n", ".pnp.cjs": "" }, /Plug'n'Play/],
  [
    "a stale install",
    {
      "package.json": { dependencies: { one: "^2.0.0" } },
      "a.ts": 'export type { One } from "one";\n',
      ...aPackage("one", "1.0.0", "export type One = 1;"),
    },
    /one 1\.0\.0 is installed/,
  ],
  [
    "a missing reference",
    { "tsconfig.json": { ...application({})["tsconfig.json"], references: [{ path: "./absent" }] } },
    /absent/,
  ],
])("%s", (_, files, reason) => {
  test.each([
    ["compare", "--base", "main"],
    ["audit", "--fail-at", "90"],
  ])("is no pass for %s, unless that is allowed", SWEEP, async (...args) => {
    const folder = await app("typescript", { "a.ts": "export {};\n", ...files });
    write(folder, { "b.ts": "export {};\n" });
    const run = await cli(folder, args);
    expect([run.exitCode, (run.stdout + run.stderr).replaceAll("\n", " ")]).toEqual([2, expect.stringMatching(reason)]);
    expect((await cli(folder, [...args, "--allow-unchecked"])).exitCode).toBe(0);
  });
});

test("with core.autocrlf, an edit is placed at its own line", SWEEP, async () => {
  const lines = (type) => `// One.\n// Two.\n// Three.\nexport type Size = ${type};\n`;
  const main = 'import type { Size } from "./size";\nexport const size: Size = 1;\n';
  const folder = await app("typescript", { "size.ts": lines("number"), "main.ts": main });
  await git(folder, "config", "core.autocrlf", "true");
  write(folder, { "size.ts": lines("string") });
  expect(places((await sinceMain(folder)).causes)).toEqual(["size.ts:4"]);
});

test("shards of two commits do not merge", SWEEP, async () => {
  const folder = await workspace();
  const saved = ["1", "2"].map((index) => path.join(project(), `${index}.json`));
  await sinceMain(folder, "--shard", "1/2", "--output", saved[0]);
  await git(folder, "checkout", "-b", "branch");
  await git(folder, "commit", "--allow-empty", "-m", "Later");
  await sinceMain(folder, "--shard", "2/2", "--output", saved[1]);
  expect((await cli(folder, ["report", ...saved])).exitCode).toBe(2);
});
