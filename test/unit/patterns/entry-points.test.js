import path from "node:path";
import { expect, test } from "vitest";
import { patternFileNamed } from "../../../src/patterns/save.ts";
import { ownEntryPoints } from "../../../src/patterns/scan/entry-points.ts";
import { project } from "../../helpers/project.js";

async function found(manifest, files) {
  const folder = project({ "package.json": manifest, ...Object.fromEntries(files.map((file) => [file, ""])) });
  const missing = [];
  const entries = await ownEntryPoints(folder, {}, (subpath) => missing.push(subpath));
  return { files: entries.map((file) => path.posix.normalize(file)), missing };
}

test.each([
  [{ types: "dist/index.d.ts" }, ["lib/index.ts"]],
  [{ types: "out/index.d.ts" }, ["sources/index.ts"]],
  [{ exports: "./distribution/index.js" }, ["source/index.ts"]],
  [{ exports: { ".": "./index.js", "./mini": "./mini/index.js" } }, ["src/index.ts", "src/mini/index.ts"]],
  [{ exports: { ".": "./dist/my-lib.mjs", "./fp": "./dist/esm/fp.esm.js" } }, ["src/index.ts", "src/fp.ts"]],
  [{ exports: "./dist/my-lib.js", source: "code/main.ts" }, ["code/main.ts"]],
  [{ exports: { "./*": "./dist/*.js" } }, ["src/a.ts", "src/deep/b.ts"]],
  [{ types: "index.d.ts" }, ["index.d.ts"]],
])("the sources of a library that is not built are found: %j", async (manifest, files) => {
  expect(await found(manifest, files)).toEqual({ files, missing: [] });
});

test("an entry point with no source is named, and none at all is an error", async () => {
  const manifest = { exports: { ".": "./dist/index.js", "./extra": "./dist/extra.js" } };
  expect(await found(manifest, ["src/index.ts"])).toEqual({ files: ["src/index.ts"], missing: ["./extra"] });
  await expect(found(manifest, ["src/other.ts"])).rejects.toThrow("none of its entry points");
});

test.each([
  ["library", "library.recurse.ts"],
  ["guards/library.ts", "guards/library.recurse.ts"],
  ["library.recurse", "library.recurse.ts"],
  ["library.recurse.mjs", "library.recurse.mjs"],
  ["v1.2", "v1.2.recurse.ts"],
])("--save %s writes %s", (given, file) => {
  expect(patternFileNamed(given)).toBe(file);
});

test.each(["", ".", "guards/"])("--save %j is refused", (given) => {
  expect(() => patternFileNamed(given)).toThrow("give a file's name");
});
