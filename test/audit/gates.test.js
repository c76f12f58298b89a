// What a gate has to see: every package of a workspace, every change, and every shard.

import path from "node:path";
import { expect, test } from "vitest";
import { application, KEBAB, titled } from "../helpers/application.js";
import { cli, json, using } from "../helpers/cli.js";
import { BOTH_KINDS } from "../helpers/explain.js";
import { commit, git, repository } from "../helpers/git.js";
import { project, read, write } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [`${folder}/${file}`, text]));
const member = (name, words, more = {}) =>
  under(
    `packages/${name}`,
    application({ "package.json": { name }, "kebab.ts": KEBAB, "page.ts": titled(words), ...more }),
  );
const WORKSPACE = { "package.json": { workspaces: ["packages/*"] } };
const gate = (folder, ...args) => json(folder, ["audit", "--fail-at", "90", ...args]);
const failing = ({ lines }) => lines.filter(({ error }) => error).map(({ file, line }) => `${file}:${line}`);

testOn(BOTH_KINDS)(
  "on %s, packages are audited though the root has a tsconfig, also one that is included again",
  async (compiler) => {
    const folder = project({
      "package.json": { workspaces: ["packages/*", "!packages/shop", "packages/shop"] },
      "tsconfig.json": { ...application({})["tsconfig.json"], include: ["tools"] },
      "tools/build.ts": "export {};",
      ...member("shop", 60),
    });
    const report = await gate(folder, ...using(compiler));
    expect([report.exitCode, failing(report)]).toEqual([1, ["packages/shop/page.ts:2"]]);
  },
);

test("a package that cannot be read is unchecked, and the others go on", async () => {
  const folder = project({
    ...WORKSPACE,
    ...member("a", 5, { "package.json": "{" }),
    "packages/a/tsconfig.json": { extends: "./absent.json" },
    ...member("b", 60),
  });
  const report = await gate(folder);
  expect([failing(report), report.unchecked]).toEqual([
    ["packages/b/page.ts:2"],
    [{ file: "packages/a/tsconfig.json", reason: expect.stringContaining("absent.json") }],
  ]);
  expect(report.gate.reasons).toContain("not all of the project was checked");
});

testOn(BOTH_KINDS)("on %s, --changed sees an edit inside a submodule", async (compiler) => {
  const library = await repository({ "kebab.ts": KEBAB, "page.ts": titled(5) });
  const folder = await repository(application({ "main.ts": "export {};" }));
  await git(folder, "submodule", "add", library, "library");
  await commit(folder);
  write(folder, { "library/page.ts": titled(47) });
  expect(await gate(folder, "--changed", ...using(compiler))).toMatchObject({
    exitCode: 1,
    lines: [{ file: "library/page.ts" }],
  });
});

testOn(["main", "main...HEAD"])("--changed %s goes by the merge base", async (ref) => {
  const folder = await repository(application({ "kebab.ts": KEBAB, "a.ts": titled(5), "b.ts": titled(6) }));
  await git(folder, "branch", "work");
  write(folder, { "b.ts": titled(7) });
  await commit(folder);
  await git(folder, "switch", "work");
  write(folder, { "a.ts": titled(8) });
  await commit(folder);
  expect((await json(folder, ["audit", "--changed", ref])).lines.map(({ file }) => file)).toEqual(["a.ts"]);
});

test("--changed reads only the packages that the change can reach, by name, by path or by alias", async () => {
  const aliased = application({}, { paths: { "@base/*": ["../base/*"] } })["tsconfig.json"];
  const folder = await repository({
    ...WORKSPACE,
    ".gitignore": "node_modules",
    ...member("base", 5),
    ...member("by-name", 5, { "use.ts": 'export type { It } from "base/page";' }),
    ...member("by-path", 5, { "use.ts": 'export type { It } from "../by-name/use";' }),
    ...member("by-alias", 5, { "use.ts": 'export type { It } from "@base/page";' }),
    "packages/by-alias/tsconfig.json": aliased,
    ...member("apart", 5),
    "packages/apart/tsconfig.json": aliased,
    "node_modules/base": { link: "packages/base" },
  });
  write(folder, { "packages/base/page.ts": titled(6) });
  const { projects } = await json(folder, ["audit", "--changed"]);
  expect(projects.map((file) => path.basename(path.dirname(file)))).toEqual(["base", "by-alias", "by-name", "by-path"]);
});

test("shards merge into one gate, which fails without one of them", SWEEP, async () => {
  const folder = project({ ...WORKSPACE, ...member("a", 5), ...member("b", 60), ...member("c", 6) });
  for (const index of [1, 2]) await gate(folder, "--shard", `${index}/2`, "--output", `${index}.json`);
  const whole = await json(folder, ["report", "1.json", "2.json", "2.json"]);
  expect(whole).toMatchObject({ exitCode: 1, checkedFiles: 6, gate: { reasons: ["1 limit error, in 2.json"] } });
  expect([whole.projects.length, failing(whole)]).toEqual([3, ["packages/b/page.ts:2"]]);

  expect(JSON.parse(read(folder, "1.json")).gate.passed).toBe(true);
  expect(await json(folder, ["report", "1.json"])).toMatchObject({
    exitCode: 1,
    incomplete: true,
    gate: { passed: false, reasons: ["shard 2/2 is missing"] },
  });
});

test("an alert keeps its fingerprint when its line moves", SWEEP, async () => {
  const fingerprintOf = async (text) => {
    const { stdout } = await cli(project(application({ "kebab.ts": KEBAB, "a.ts": text })), [
      "audit",
      "--format",
      "sarif",
    ]);
    return JSON.parse(stdout).runs[0].results[0].partialFingerprints.primaryLocationLineHash;
  };
  const first = await fingerprintOf(titled(60));
  expect([await fingerprintOf(`\n\n${titled(60)}`), await fingerprintOf(titled(61))]).toEqual([
    first,
    expect.not.stringContaining(first),
  ]);
});

test("no package is left out: one with another name for its tsconfig, one in an inner workspace, one with none", async () => {
  const { "packages/built/tsconfig.json": tsconfig, ...built } = member("built", 60);
  const folder = project({
    ...WORKSPACE,
    ...built,
    "packages/built/tsconfig.build.json": tsconfig,
    "packages/group/package.json": { name: "group", workspaces: ["packages/*"] },
    ...under("packages/group", member("inner", 60)),
    "packages/loose/package.json": { name: "loose" },
    "packages/loose/index.ts": "export {};",
  });
  const report = await gate(folder);
  expect(failing(report)).toEqual(["packages/built/page.ts:2", "packages/group/packages/inner/page.ts:2"]);
  expect(report.unchecked).toEqual([{ file: "packages/loose", reason: expect.stringContaining("no tsconfig") }]);
});

test("a package that no tsconfig covers keeps a gate from passing, unless that is allowed", SWEEP, async () => {
  const loose = { "packages/loose/package.json": { name: "loose" }, "packages/loose/index.ts": "export {};" };
  const folder = project({ ...WORKSPACE, ...member("a", 5), ...loose });
  expect([(await gate(folder)).exitCode, (await gate(folder, "--allow-unchecked")).exitCode]).toEqual([2, 0]);
});

test("a user's file with the name of a compiler's library is the user's", SWEEP, async () => {
  const files = { "src/lib/lib.api.d.ts": titled(47), "src/lib/kebab.ts": KEBAB };
  expect(await gate(project(application(files, { skipLibCheck: false })))).toMatchObject({
    exitCode: 1,
    lines: [{ file: "src/lib/lib.api.d.ts", share: 0.95 }],
  });
});

test("--output leaves the tsconfig as it is", async () => {
  const folder = project(application({ "a.ts": "export {};" }));
  const before = read(folder, "tsconfig.json");
  const { exitCode } = await cli(folder, ["audit", "--output", "tsconfig.json"]);
  expect([exitCode, read(folder, "tsconfig.json")]).toEqual([2, before]);
});
