import path from "node:path";
import { expect, test } from "vitest";
import { complaintOf, peerWarningsIn } from "../../../src/project/package-managers/complaint.ts";
import { lockedReleases } from "../../../src/project/package-managers/lockfile.ts";
import { packageManagerOf } from "../../../src/project/package-managers/package-manager.ts";
import { bunCutoff } from "../../../src/project/package-managers/release-age.ts";
import { project } from "../../helpers/project.js";

const APP = { "app/package.json": { dependencies: { zod: "4" } } };

test.each([
  ["no lockfile", APP, "npm", "app"],
  ["a stray package-lock.json", { ...APP, "app/package-lock.json": "", "app/yarn.lock": "" }, "yarn1", "app"],
  ["Yarn's settings alone", { ...APP, "app/.yarnrc.yml": "" }, "yarn2", "app"],
  ["a packageManager field", { "app/package.json": { packageManager: "yarn@4.1.0" } }, "yarn2", "app"],
  ["a workspace", { ...APP, "pnpm-workspace.yaml": "", "pnpm-lock.yaml": "" }, "pnpm", "."],
  ["another project above it", { ...APP, "package.json": {}, "yarn.lock": "" }, "npm", "app"],
  ["a package.json that only sets the type", { "app/package.json": { type: "module" }, "bun.lock": "" }, "bun", "."],
])("the package manager of a project with %s", (_name, files, kind, root) => {
  const folder = project(files);
  expect(packageManagerOf(path.join(folder, "app"))).toMatchObject({ kind, root: path.join(folder, root) });
});

test.each([
  ["pnpm-lock.yaml", "packages:\n\n  '@a/b@1.0.0':\n    x: y\n\nsnapshots:\n\n  '@a/b@2.0.0(react@18.0.0)': {}\n"],
  ["pnpm-lock.yaml", "packages:\n\n  /@a/b/1.0.0_react@18.0.0:\n    x: y\n\n  /@a/b@2.0.0:\n    x: y\n"],
  ["yarn.lock", '"@a/b@^1", "@a/b@1":\n  version "1.0.0"\n\n"old@npm:@a/b@2":\n  version "2.0.0"\n'],
  ["yarn.lock", '__metadata:\nx:\n  resolution: "@a/b@npm:1.0.0"\ny:\n  resolution: "@a/b@npm:2.0.0::z=1"\n'],
  [
    "package-lock.json",
    { packages: { "node_modules/@a/b": { version: "1.0.0" }, "node_modules/old": { name: "@a/b", version: "2.0.0" } } },
  ],
])("the releases in a %s are read, aliases too", (name, text) => {
  expect([...lockedReleases(packageManagerOf(project({ [name]: text })))]).toEqual([["@a/b", ["1.0.0", "2.0.0"]]]);
});

test("a complaint is one line, and holds no login", () => {
  const output = "npm error code E500\nnpm error GET https://me:secret@registry.invalid/a\u0007 failed.\n";
  expect(complaintOf("npm", output)).toBe("GET https://registry.invalid/a\ufffd failed");
});

test("only the warnings about one package's peers are quoted", () => {
  const tree =
    "├─┬ other 1.0.0\n│ └── ✕ unmet peer zod-form@^1: found 2.0.0\n└─┬ zod 4.0.0\n  └── ✕ unmet peer react@^19";
  expect(peerWarningsIn(tree, "zod")).toEqual(["zod 4.0.0: unmet peer react@^19"]);
  const yarn = "➤ YN0060: │ zod is listed by your project with version 4.0.0 (p0a6fb8), which doesn't satisfy a.";
  expect(peerWarningsIn(yarn, "zod")).toEqual([
    "zod is listed by your project with version 4.0.0, which doesn't satisfy a",
  ]);
});

test("Bun's minimum age is in seconds, the project's own wins, and a name can be exempt", () => {
  const settings = [
    '[install]\n# minimumReleaseAge = 1\nminimumReleaseAge = 3_600\nminimumReleaseAgeExcludes = [\n  "zod",\n]',
    "[install]\nminimumReleaseAge = 60",
  ];
  expect((Date.now() - bunCutoff("viem", settings)) / 3_600_000).toBeCloseTo(1, 1);
  expect(bunCutoff("zod", settings)).toBe(Number.POSITIVE_INFINITY);
  expect(bunCutoff("viem", [])).toBe(Number.POSITIVE_INFINITY);
});
