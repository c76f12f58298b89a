import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FIX_KINDS } from "../../../src/explain/fixes/kinds.ts";

test("the kinds are tried from the code outwards, and the assertion last", () => {
  const places = FIX_KINDS.map(({ place }) => place).filter((place, at, all) => place !== all[at - 1]);
  expect(places).toEqual(["code", "set-up", "less-checking", "package", "less-checking"]);
  expect(FIX_KINDS.at(-1).kind).toBe("assertion");
});

test("every kind of fix is named by a test on a real compiler, and by the manual", () => {
  const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
  const tests = readdirSync(new URL("../../explain/", import.meta.url)).map((name) => read(`test/explain/${name}`));
  const kinds = FIX_KINDS.map(({ kind }) => kind);
  expect(kinds.filter((kind) => !tests.some((text) => text.includes(`"${kind}"`)))).toEqual([]);
  expect(kinds.filter((kind) => !read("docs/fixes.md").includes(`\`${kind}\``))).toEqual([]);
});
