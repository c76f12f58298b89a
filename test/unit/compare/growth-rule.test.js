import fc from "fast-check";
import { expect, test } from "vitest";
import { splitGrowth } from "../../../src/compare/growth/rule.ts";

/** Each row is a kind, the counts before and after, and how many such statements there are. */
function split(rows, unaccounted = 0) {
  const statements = rows
    .flatMap(([kind, before, after, count = 1]) => Array(count).fill({ kind, before, after }))
    .map((statement, index) => ({ ...statement, file: "/a.ts", line: index + 1 }));
  const total = (side) => statements.reduce((sum, each) => sum + each[side], 0);
  return splitGrowth(statements, { before: total("before"), after: total("after") + unaccounted });
}

const PROJECT = ["untouched", 1000, 1000, 200];

test.each([
  ["a feature doubles the total", [PROJECT, ["new", 0, 10_000, 20]], []],
  ["untouched code grows by a tenth", [["untouched", 1000, 1100, 200]], []],
  ["untouched code grows by more", [["untouched", 1000, 1101, 200]], ["untouched"]],
  ["a small project's untouched code doubles", [["untouched", 1000, 2000, 10]], []],
  ["one new statement adds 100,000", [PROJECT, ["new", 0, 100_000]], []],
  ["one new statement adds more", [PROJECT, ["new", 0, 100_001]], ["statement"]],
  ["an edit makes a statement that much costlier", [PROJECT, ["edited", 500, 200_000]], ["statement"]],
  [
    "it is under a tenth of a large project",
    [
      ["untouched", 10_000, 10_000, 200],
      ["new", 0, 150_000],
    ],
    [],
  ],
  ["a new statement takes over a first use", [PROJECT, ["untouched", 300_000, 5], ["new", 0, 330_000]], []],
  ["a first use is deleted, and the next pays", [PROJECT, ["gone", 90_000, 0], ["untouched", 5, 90_000]], []],
  ["new code adds millions, at the usual cost", [PROJECT, ["new", 0, 2000, 1000]], []],
  ["new code adds millions, at a far higher cost", [PROJECT, ["new", 0, 50_000, 40]], ["newCode"]],
])("what fails where %s", (_, rows, faults) => {
  expect(split(rows).faults.map(({ kind }) => kind)).toEqual(faults);
});

test("the two parts add up to the compiler's own growth, whatever the statements leave out", () => {
  const count = fc.nat(500_000);
  const row = fc.tuple(fc.constantFrom("untouched", "edited"), count, count);
  const property = fc.property(fc.array(row, { maxLength: 8 }), fc.integer({ min: -9000, max: 9000 }), (rows, rest) => {
    const { untouchedCode, newCode } = split(rows, rest);
    expect(untouchedCode + newCode).toBe(rows.reduce((sum, [, before, after]) => sum + after - before, rest));
  });
  fc.assert(property);
});
