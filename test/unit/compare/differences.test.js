import fc from "fast-check";
import { expect, test } from "vitest";
import { hunksBetween } from "../../../src/compare/changed-files.ts";
import { AFTER, BEFORE, Differences, versionOf } from "../../../src/compare/differences.ts";
import { changedLines } from "../../../src/compare/growth/lines.ts";
import { matchStatements } from "../../../src/compare/growth/statements.ts";
import { applyEdits } from "../../../src/support/text.ts";

const edited = (before, after, file = "/a.ts", newName = file) => ({
  before: { file, text: before },
  after: { file: newName, text: after },
  hunks: hunksBetween(before, after),
});

const text = fc.array(fc.constantFrom("a\n", "b\n", "c\r\n", "\n", "d"), { maxLength: 12 }).map((all) => all.join(""));

test("the edits between any two sets of undone hunks lead from the one text to the other", () => {
  const choices = fc.array(fc.boolean(), { minLength: 12, maxLength: 12 });
  const property = fc.property(text, text, choices, choices, (before, after, ...chosen) => {
    const file = edited(before, after);
    expect([BEFORE, AFTER].map((side) => versionOf(file, side).text)).toEqual([before, after]);
    const [from, to] = chosen.map((each) => new Set(file.hunks.filter((_, index) => each[index])));
    const { edits } = new Differences([file]).between(from, to);
    expect(applyEdits(versionOf(file, from).text, edits)).toBe(versionOf(file, to).text);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

const at = (file, line, instantiations, lineCount) => ({ file, line, instantiations, lineCount });
const linesBetween = (before, after, files) => changedLines(matchStatements(before, after, files));

test("a statement keeps its count when lines are put before it and its file is renamed", () => {
  const file = edited("one\ntwo\n", "new\nnewer\none\ntwo\n", "/a.ts", "/b.ts");
  const before = [at("/a.ts", 1, 5000), at("/a.ts", 2, 700)];
  const after = [at("/b.ts", 3, 5000), at("/b.ts", 4, 400), at("/b.ts", 4, 1600)];
  expect(linesBetween(before, after, [file])).toEqual([{ file: "/b.ts", line: 4, before: 700, after: 2000 }]);
});

test("a statement is followed to another file, and through an edit", () => {
  const files = [edited("moved\nstays\nold\n", "stays\nnew\n"), edited("first\n", "first\n  moved\n", "/b.ts")];
  const before = [at("/a.ts", 1, 1000), at("/a.ts", 3, 300)];
  const after = [at("/b.ts", 2, 9000), at("/a.ts", 2, 800)];
  expect(linesBetween(before, after, files)).toEqual([
    { file: "/b.ts", line: 2, before: 1000, after: 9000 },
    { file: "/a.ts", line: 2, before: 300, after: 800 },
  ]);
});

test("a first use that only changed hands is no change, and one that also grew is", () => {
  const files = [{ after: { file: "/early.ts", text: "use\n" }, hunks: [] }];
  const before = [at("/late.ts", 1, 50_000)];
  expect(linesBetween(before, [at("/early.ts", 1, 50_020), at("/late.ts", 1, 4)], files)).toEqual([]);
  expect(linesBetween(before, [at("/early.ts", 1, 150_000)], files)[0]).toMatchObject({ file: "/early.ts" });
});

test("a statement is edited if any of its lines is, and untouched if it was only moved", () => {
  const files = [
    edited("long(\n  1);\nmoved\ncut\n", "long(\n  2);\n"),
    edited("first\n", "first\nmoved\nadded\n", "/b.ts"),
  ];
  const before = [at("/a.ts", 1, 10, 2), at("/a.ts", 3, 20), at("/b.ts", 1, 30)];
  const after = [at("/a.ts", 1, 11, 2), at("/b.ts", 1, 31), at("/b.ts", 2, 21), at("/b.ts", 3, 40)];
  expect(matchStatements(before, after, files).map(({ kind, before, after }) => [kind, before, after])).toEqual([
    ["edited", 10, 11],
    ["untouched", 30, 31],
    ["untouched", 20, 21],
    ["new", 0, 40],
  ]);
});
