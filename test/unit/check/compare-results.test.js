import fc from "fast-check";
import { expect, test } from "vitest";
import { compareErrors } from "../../../src/check/compare-errors.ts";
import { compareResults } from "../../../src/check/compare-results.ts";
import { editBetween } from "../../../src/source/edits.ts";
import { applyEdits } from "../../../src/support/text.ts";
import { errorAt, resultOf, STATE } from "../../helpers/fake-checker.js";

const FILE = "/app/a.ts";
const TEXT = "const a = one; const b = two;\nconst c = three;\n";
const NONE = { newErrors: [], goneErrors: [] };
const at = (word, code) => errorAt(FILE, TEXT, word, code);
const editTo = (text) => ({ edits: [{ file: FILE, ...editBetween(TEXT, text) }] });

test("an error does not hide another with the same code, even on its own line", () => {
  for (const other of ["two", "three"])
    expect(compareErrors([at("one")], [at(other)])).toEqual({ newErrors: [at(other)], goneErrors: [at("one")] });
  expect(compareErrors([at("one")], [at("one"), at("one")]).newErrors).toHaveLength(1);
});

test("another code at the same spot is another error, but for the codes that 7.x split TS2589 into", () => {
  expect(compareErrors([at("one", 2589)], [at("one", 2590)]).newErrors).toHaveLength(1);
  expect(compareErrors([at("one", 2589)], [at("one", 5114)])).toEqual(NONE);
  const withLimit = { ...at("one"), nested: [{ code: 2321, message: "Excessive stack depth" }] };
  expect(compareErrors([at("one")], [withLimit]).newErrors).toEqual([withLimit]);
});

test("an error is followed through any edits around it, and a neighbour is still new", () => {
  const filler = fc.stringMatching(/^[ ;\n]{0,5}$/);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(0, 15, 30), filler), { maxLength: 4 }), (insertions) => {
      const edits = insertions.map(([start, text]) => ({ file: FILE, start, end: start, text }));
      const after = (word) => errorAt(FILE, applyEdits(TEXT, edits), word);
      expect(compareErrors([at("two")], [after("two")], { edits })).toEqual(NONE);
      expect(compareErrors([at("two")], [after("three")], { edits }).newErrors).toEqual([after("three")]);
    }),
  );
});

test("an error in text that was replaced is the one in what replaced it", () => {
  const text = TEXT.replace("two", "(four)");
  expect(compareErrors([at("two")], [errorAt(FILE, text, "four")], editTo(text))).toEqual(NONE);
});

test("an error follows its file's new name", () => {
  const moved = errorAt("/app/b.ts", TEXT, "one");
  expect(compareErrors([at("one")], [moved], { renames: { [FILE]: "/app/b.ts" } })).toEqual(NONE);
  expect(compareErrors([at("one")], [moved]).newErrors).toEqual([moved]);
});

test("a line that was cut out and put elsewhere keeps its error, and a copy of a line that stays does not", () => {
  const elsewhere = errorAt("/app/b.ts", "\n\n  const c = three;\n", "three");
  expect(compareErrors([at("three")], [elsewhere], editTo(TEXT.replace("const c = three;\n", "")))).toEqual(NONE);
  expect(compareErrors([at("three")], [elsewhere], { removed: ["/app"] })).toEqual(NONE);
  expect(compareErrors([at("three")], [elsewhere]).newErrors).toEqual([elsewhere]);
});

test("errors with no place are told apart by their words", () => {
  const about = (option) => ({ start: 0, code: 5102, message: `${option} has been removed`, nested: [] });
  expect(compareErrors([about("baseUrl")], [about("baseUrl"), about("outFile")]).newErrors).toEqual([about("outFile")]);
  expect(compareErrors([about("baseUrl")], [about("outFile")]).newErrors).toEqual([about("outFile")]);
});

test("results that were made in different ways are refused", () => {
  const byApi = resultOf(STATE);
  expect(() => compareResults(byApi, resultOf({ ...STATE, method: "like-tsc" }))).toThrow("cannot be compared");
  const ofOneFile = resultOf({ ...STATE, scope: { kind: "files", files: [FILE] } });
  expect(() => compareResults(byApi, ofOneFile)).toThrow("cannot be compared");
});

test("counts are compared only where both checks got to their end", () => {
  const counted = (instantiations, fields) => resultOf(STATE, { instantiations, ...fields });
  expect(compareResults(counted(10), counted(4))).toMatchObject({
    isComplete: true,
    instantiations: { before: 10, after: 4 },
  });
  for (const cutShort of [{ ending: { kind: "timeout", message: "" } }, { syntaxErrors: [at("one", 1005)] }])
    expect(compareResults(counted(10), counted(4, cutShort))).toMatchObject({
      isComplete: false,
      instantiations: undefined,
    });
});

test("an error in lines that were replaced is the same only if its words are", () => {
  const text = TEXT.replace("const c = three", "const d = four");
  const changes = { ...editTo(text), edits: [{ file: FILE, start: 30, end: TEXT.length, text: text.slice(30) }] };
  const other = errorAt(FILE, text, "four", 2322, "Other words");
  expect(compareErrors([at("three")], [other], { ...changes, replacesLines: true }).newErrors).toEqual([other]);
  expect(compareErrors([at("three")], [errorAt(FILE, text, "four")], { ...changes, replacesLines: true })).toEqual(
    NONE,
  );
});

test("an error on a rewritten import is the same if only the path of its module has changed", () => {
  const text = TEXT.replace("const c = three", "const d = four");
  const changes = { edits: [{ file: FILE, start: 30, end: TEXT.length, text: text.slice(30) }], replacesLines: true };
  const newErrorsOf = (was, is) =>
    compareErrors([errorAt(FILE, TEXT, "three", 2305, was)], [errorAt(FILE, text, "four", 2305, is)], changes)
      .newErrors;
  const lacks = (module, name) => `Module '"${module}"' has no exported member '${name}'.`;
  expect(newErrorsOf(lacks("../old/a", "one"), lacks("../new/a", "one"))).toEqual([]);
  expect(newErrorsOf(lacks("../old/a", "one"), lacks("../new/a", "two"))).toHaveLength(1);
  expect(newErrorsOf(`Type '"/users"' is wrong.`, `Type '"/posts"' is wrong.`)).toHaveLength(1);
});
