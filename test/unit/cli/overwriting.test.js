import path from "node:path";
import { expect, test } from "vitest";
import { isReplaceable, requireReplaceable } from "../../../src/cli/overwriting.ts";
import { AUDIT_FORMATS, FORMATS } from "../../../src/formats/formats.ts";
import { DamagedFileError } from "../../../src/formats/saved-file.ts";
import { readBaseline } from "../../../src/patterns/baselines/baseline.ts";
import { project, ROOT, read } from "../../helpers/project.js";

const saved = (name) => read(ROOT, "test/saved", name);

test.each([
  ["tsconfig.json", '{ // strict\n "compilerOptions": {} }'],
  ["package.json", '{ "name": "app", "version": "1.0.0" }'],
  ["src/data.json", "[1, 2]"],
  ["recurse-bench.baseline.json", saved("baseline-1.json")],
  ["app.ts", "export {};"],
  ["Page.nvue", "<template></template>"],
  ["guide.md", "# Guide\n\n{{ title }}"],
  ["index.html", "<!doctype html><title>Shop</title>"],
  ["pnpm-lock.yaml", "lockfileVersion: '9.0'"],
  [".npmrc", "strict-peer-dependencies=true"],
])("%s is the user's, and is kept", (name, text) => {
  expect(isReplaceable(name, text)).toBe(false);
});

test.each([
  ["run-1.json", FORMATS],
  ["check-1.json", FORMATS],
  ["scan-1.json", FORMATS],
  ["audit-1.json", AUDIT_FORMATS],
])("what any format writes of %s may be replaced by the next run", async (name, formats) => {
  for (const { extensions, load } of Object.values(formats)) {
    const text = (await load()).render(JSON.parse(saved(name)), {});
    expect(extensions.filter((extension) => !isReplaceable(`out${extension}`, text))).toEqual([]);
  }
});

test("so may an empty file, and one with no extension, such as a job's summary", () => {
  expect([isReplaceable("out.json", "\n"), isReplaceable("step_summary_1", "earlier steps")]).toEqual([true, true]);
});

test("a report that the command itself reads is kept", () => {
  const file = path.join(project({ "1.json": saved("audit-1.json") }), "1.json");
  expect(() => requireReplaceable(file, "--output")).not.toThrow();
  expect(() => requireReplaceable(file, "--output", [file])).toThrow("this command reads that file");
});

test.skipIf(process.platform === "win32")("a link does not hide what it leads to", () => {
  const folder = project({ "app.ts": "export {};", "out.txt": { link: "app.ts" } });
  expect(() => requireReplaceable(path.join(folder, "out.txt"), "--output")).toThrow("is not a report");
});

test("a tsconfig with a comment is not taken for a damaged baseline, which would be written afresh", () => {
  const folder = project({ "tsconfig.json": "{ // strict\n}", "cut.json": saved("baseline-1.json").slice(0, 80) });
  const faultOf = (name) => {
    try {
      return readBaseline(path.join(folder, name));
    } catch (error) {
      return error instanceof DamagedFileError ? "damaged" : "refused";
    }
  };
  expect([faultOf("tsconfig.json"), faultOf("cut.json")]).toEqual(["refused", "damaged"]);
});
