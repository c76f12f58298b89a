// With real git, and no compiler.

import { rmSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Doubts } from "../../../src/audit/doubts.ts";
import { changesSince } from "../../../src/audit/git-changes.ts";
import { toPosix } from "../../../src/support/paths.ts";
import { commit, git, repository } from "../../helpers/git.js";
import { project, write } from "../../helpers/project.js";

async function doubtsIn(folder, ref = "HEAD") {
  const doubts = new Doubts(await changesSince(ref, folder));
  const short = (reason) => reason?.replaceAll(folder + path.sep, "").replaceAll(`${toPosix(folder)}/`, "");
  return {
    everyProject: short(doubts.forEveryProject),
    about: (name) => short(doubts.among([toPosix(path.join(folder, name))])[0]?.reason),
  };
}

test("git vouches only for a file that it tracks, watches, and finds unchanged", async () => {
  const names = ["same.ts", "edited.ts", "assumed.ts", "größe [1].ts"];
  const folder = await repository({
    ".gitignore": "made.ts",
    ...Object.fromEntries(names.map((name) => [name, "// 1"])),
  });
  await git(folder, "update-index", "--assume-unchanged", "assumed.ts");
  write(folder, { "edited.ts": "// 2", "assumed.ts": "// 2", "new.ts": "", "made.ts": "", "../outside.ts": "" });
  const { about, everyProject } = await doubtsIn(folder);
  expect([...names, "new.ts", "made.ts", "../outside.ts"].map(about)).toEqual([
    undefined,
    "edited.ts has changed",
    "git does not track assumed.ts",
    undefined,
    "new.ts is new",
    "git does not track made.ts",
    expect.stringMatching(/^git does not track .*outside\.ts$/),
  ]);
  expect(everyProject).toBeUndefined();
  const { edited } = await changesSince("HEAD", folder);
  expect(await edited.get(toPosix(path.join(folder, "edited.ts")))()).toBe("// 1");
});

test.each([
  ["a.d.ts was deleted", (folder) => rmSync(path.join(folder, "a.d.ts"))],
  ["a.d.ts was deleted", (folder) => git(folder, "mv", "a.d.ts", "b.d.ts")],
  ["yarn.lock has changed", (folder) => write(folder, { "yarn.lock": "2" })],
  ["lib/package.json is new", (folder) => write(folder, { "lib/package.json": {} })],
  ["tsconfig.app.json is new", (folder) => write(folder, { "tsconfig.app.json": {} })],
  ["the link types has changed", (folder) => write(folder, { types: { link: "lib" } })],
])("every project is in doubt where %s", async (reason, change) => {
  const folder = await repository({ "a.d.ts": "", "yarn.lock": "1", "lib/a.ts": "" });
  await change(folder);
  expect((await doubtsIn(folder)).everyProject).toBe(reason);
});

test("in a submodule, what counts is its commit at the revision", async () => {
  const library = await repository({ "a.ts": "// 1", "b.ts": "// 1", "c.ts": "// 1" });
  const folder = await repository({ "main.ts": "" });
  await git(folder, "submodule", "add", library, "library");
  expect((await doubtsIn(folder)).about("library/c.ts")).toBeDefined();
  await commit(folder);
  write(folder, { "library/a.ts": "// 2" });
  await commit(path.join(folder, "library"));
  write(folder, { "library/b.ts": "// 2" });
  const { about } = await doubtsIn(folder);
  expect(["library/a.ts", "library/b.ts", "library/c.ts"].map(about)).toEqual([
    "library/a.ts has changed",
    "library/b.ts has changed",
    undefined,
  ]);
});

describe("an installed package", () => {
  const installed = (folder, name) => ({
    [`${folder}/package.json`]: { name, version: "1.2.3" },
    [`${folder}/index.d.ts`]: "",
  });
  const PNPM_COPY = "node_modules/.pnpm/far@file+..+far/node_modules/far";
  const FILES = {
    ".gitignore": "node_modules",
    "package.json": { dependencies: { zod: "^1.0.0", tarball: "file:vendor/a.tgz" } },
    "packages/own/package.json": { name: "own" },
    "packages/linked/index.d.ts": "",
    "node_modules/linked": { link: "packages/linked" },
    ...installed("node_modules/zod", "zod"),
    ...installed("node_modules/own", "own"),
    ...installed("node_modules/tarball", "tarball"),
    ...installed("node_modules/.prisma", "prisma-client-1a2b"),
    ...installed(PNPM_COPY, "far"),
  };

  test("is vouched for by an unchanged lockfile, unless it is local or generated", async () => {
    const { about } = await doubtsIn(await repository({ ...FILES, "yarn.lock": "zod own tarball far 1.2.3" }));
    const folders = ["zod", "linked", "own", "tarball", ".prisma"].map((name) => `node_modules/${name}`);
    expect([...folders, PNPM_COPY].map((folder) => about(`${folder}/index.d.ts`))).toEqual([
      undefined,
      undefined,
      "own is an installed copy of a local package",
      "tarball is an installed copy of a local package",
      "no lockfile lists node_modules/.prisma",
      "far is an installed copy of a local package",
    ]);
  });

  test("is in doubt with no lockfile in git", async () => {
    const { about } = await doubtsIn(await repository(FILES));
    expect(about("node_modules/zod/index.d.ts")).toBe("git tracks no lockfile for the package zod");
  });
});

test("a revision or a repository that is not there is named", async () => {
  const folder = await repository({ "a.ts": "" });
  await expect(changesSince("absent", folder)).rejects.toThrow('--changed absent: git knows no commit "absent"');
  await expect(changesSince("--output=x", folder)).rejects.toThrow("that is no git revision");
  await expect(changesSince("HEAD", project())).rejects.toThrow(/^--changed HEAD: git says: /);
});
