import fc from "fast-check";
import { parse } from "jsonc-parser";
import { afterAll, describe, expect, test } from "vitest";
import { chainOf } from "../../../src/compare/compiler/config-chain.ts";
import { editsFor } from "../../../src/compare/compiler/config-edits.ts";
import { withConfigField } from "../../../src/project/tsconfig-text.ts";
import { project, removeFolders } from "../../helpers/project.js";

afterAll(removeFolders);

describe("the text of a tsconfig", () => {
  const set = (text, name, value) => withConfigField(text, ["compilerOptions", name], value);
  const lines = (...fields) => `{\n  "compilerOptions": {\n${fields.map((each) => `    ${each}\n`).join("")}  }\n}\n`;

  test("keeps the comments around a field that is removed", () => {
    const text = lines('"a": 1, // of a', "// above b", '"b": 2 /* of b */');
    expect(set(text, "b")).toBe(lines('"a": 1 // of a', "// above b", "/* of b */"));
    expect(set(lines('"a": 1,', '"b": 2'), "a")).toBe(lines('"b": 2'));
  });

  test("adds a field in the layout of its neighbours", () => {
    expect(set(lines('"a": 1 // of a'), "b", ["x"])).toBe(lines('"a": 1, // of a', '"b": ["x"]'));
    expect(set(lines('"a": 1,'), "b", 2)).toBe(lines('"a": 1,', '"b": 2,'));
    expect(set('{ "compilerOptions": { "a": 1 } }', "b", 2)).toBe('{ "compilerOptions": { "a": 1, "b": 2 } }');
    expect(set('{ "files": [] }', "b", 2)).toBe('{ "files": [], "compilerOptions": { "b": 2 } }');
  });

  test("gives the right value and keeps every comment, in any layout", () => {
    const gap = fc.constantFrom("", " ", "\n  ", "\r\n\t", " /* note, } */ ", " // note,\n");
    const name = fc.constantFrom("a", "b", "c", "d");
    const fields = fc.uniqueArray(fc.tuple(name, gap, gap), { selector: ([key]) => key });
    const value = fc.constantFrom(undefined, null, false, "x", ["y"]);
    const property = fc.property(fields, gap, fc.boolean(), name, value, (given, last, trails, key, wanted) => {
      const body = given.map(([each, before, after]) => `${before}"${each}": 1${after}`).join(",");
      const text = `{ "compilerOptions": {${body}${trails && body ? "," : ""}${last}} }`;
      const edited = set(text, key, wanted);
      const errors = [];
      const expected = { ...parse(text).compilerOptions, [key]: wanted };
      expect(parse(edited, errors, { allowTrailingComma: trails }).compilerOptions).toEqual(expected);
      expect(errors).toEqual([]);
      expect(edited.split("note")).toHaveLength(text.split("note").length);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("where an option is edited", () => {
  async function edits(files, changes) {
    const folder = project(files);
    const configFiles = Object.keys(files)
      .filter((name) => !name.endsWith("package.json"))
      .map((name) => `${folder}/${name}`);
    const chain = await chainOf({ file: configFiles[0], configFiles });
    return editsFor(chain, changes(folder)).map(({ file, option, value }) => [
      file.slice(folder.length + 1),
      option,
      value,
    ]);
  }
  const inPackage = (compilerOptions) => ({
    "node_modules/base/package.json": {},
    "node_modules/base/tsconfig.json": { compilerOptions },
  });

  test("in the file whose value counts, which is the last that is extended", async () => {
    const files = {
      "tsconfig.json": { extends: ["./a", "./b.json"] },
      "a.json": { compilerOptions: { target: "es5", downlevelIteration: true } },
      "b.json": { compilerOptions: { target: "es5", downlevelIteration: true } },
    };
    expect(await edits(files, () => ({ target: "es2015", downlevelIteration: undefined, strict: false }))).toEqual([
      ["b.json", "target", "es2015"],
      ["b.json", "downlevelIteration", undefined],
      ["a.json", "downlevelIteration", undefined],
      ["tsconfig.json", "strict", false],
    ]);
  });

  test("never in a package, whose options are overridden", async () => {
    const files = {
      "tsconfig.json": { extends: "base" },
      ...inPackage({ moduleResolution: "node", baseUrl: "../..", paths: { "~/*": ["src/*"] } }),
    };
    const changes = (folder) => ({
      moduleResolution: "bundler",
      baseUrl: undefined,
      paths: { "~/*": [`${folder}/src/*`] },
    });
    expect(await edits(files, changes)).toEqual([
      ["tsconfig.json", "moduleResolution", "bundler"],
      ["tsconfig.json", "baseUrl", null],
      ["tsconfig.json", "paths", { "~/*": ["./src/*"] }],
    ]);
  });

  test("paths that a shared file has, and that each project reads from its own baseUrl, go to the project", async () => {
    const files = {
      "app/tsconfig.json": { extends: "../base.json", compilerOptions: { baseUrl: "." } },
      "base.json": { compilerOptions: { paths: { "~/*": ["./src/*"] } } },
    };
    expect(await edits(files, (folder) => ({ paths: { "~/*": [`${folder}/app/src/*`] } }))).toEqual([
      ["app/tsconfig.json", "paths", { "~/*": ["./src/*"] }],
    ]);
  });

  test("paths that mean the same without baseUrl are left alone", async () => {
    const files = { "tsconfig.json": { compilerOptions: { baseUrl: ".", paths: { "~/*": ["./src/*"] } } } };
    expect(await edits(files, (folder) => ({ paths: { "~/*": [`${folder}/src/*`] } }))).toEqual([]);
  });
});
