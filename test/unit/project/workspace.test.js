import path from "node:path";
import { expect, test } from "vitest";
import { findProjects, packagesLeftOut } from "../../../src/project/workspace.ts";
import { portablePath } from "../../../src/support/paths.ts";
import { project } from "../../helpers/project.js";

const ROOT = { "package.json": { workspaces: ["packages/*"] } };

async function tsconfigsOf(files) {
  const folder = project({ ...ROOT, ...files });
  return (await findProjects([], folder)).tsconfigs.map((file) => portablePath(file, folder));
}

test("a package with no tsconfig.json goes by its other tsconfigs, without one that they extend", async () => {
  const found = await tsconfigsOf({
    "packages/a/package.json": { name: "a" },
    "packages/a/tsconfig.base.json": {},
    "packages/a/tsconfig.build.json": { extends: "./tsconfig.base" },
    "packages/a/tsconfig.test.json": { extends: ["./tsconfig.base.json"] },
    "packages/b/package.json": { name: "b" },
    "packages/b/tsconfig.json": {},
    "packages/b/tsconfig.build.json": {},
  });
  expect(found).toEqual([
    "packages/a/tsconfig.build.json",
    "packages/a/tsconfig.test.json",
    "packages/b/tsconfig.json",
  ]);
});

test("the packages of a workspace inside a workspace are found", async () => {
  const found = await tsconfigsOf({
    "packages/group/package.json": { name: "group", workspaces: ["inner/*"] },
    "packages/group/inner/deep/package.json": { name: "deep" },
    "packages/group/inner/deep/tsconfig.json": {},
  });
  expect(found).toEqual(["packages/group/inner/deep/tsconfig.json"]);
});

test("a package is left out if it has sources and no tsconfig includes any", async () => {
  const folder = project({
    "covered/src/a.ts": "",
    "forgotten/src/a.tsx": "",
    "plain/index.js": "",
    "plain/index.d.ts": "",
    "plain/node_modules/other/a.ts": "",
    "outer/a.ts": "",
    "outer/inner/a.ts": "",
    "group/inner/a.ts": "",
  });
  const inFolder = (...names) => names.map((name) => path.join(folder, name));
  const packages = inFolder("covered", "forgotten", "plain", "outer", "outer/inner", "group", "group/inner");
  const included = inFolder("covered/src/a.ts", "outer/inner/a.ts", "group/inner/a.ts");
  expect(await packagesLeftOut(packages, included)).toEqual(inFolder("forgotten", "outer"));
});
