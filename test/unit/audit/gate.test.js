import { expect, test } from "vitest";
import { rankLines, topFindings } from "../../../src/audit/findings.ts";
import { blindSpots, findingsAgainst } from "../../../src/audit/gate.ts";

const line = (file, share, more) => ({ file, line: 1, column: 1, error: null, share, needs: null, stack: [], ...more });
const failing = (file, more) => line(file, 1, { error: { outcome: "too-deep", code: 2589 }, ...more });

test.each([
  [[line("a", 0.899)], []],
  [[line("a", 0.9)], ["1 line at 90% of a limit or more"]],
  [[line("a", 1, { orderDependent: true })], ["1 line that fails when checked alone"]],
  [[failing("a"), failing("b")], ["2 limit errors"]],
])("--fail-at 90 on %j gives %j", (lines, reasons) => {
  expect(findingsAgainst(lines, { failAt: 90 })).toEqual(reasons);
});

test("--against alone fails only for an error that is new", () => {
  const lines = [failing("old", { isNew: false }), failing("new", { isNew: true }), line("near", 0.99)];
  expect(findingsAgainst(lines, { before: { compiler: "5.9.3" } })).toEqual(["1 limit error that 5.9.3 does not have"]);
});

test.each([
  ["errors", true, true],
  ["gauges", true, true],
  ["language", true, false],
  ["package", true, false],
])("a gap of the kind %s stops a gate: %s, and with --allow-unchecked: %s", (kind, stops, stopsIfAllowed) => {
  const isStopped = (rules) => blindSpots([{ kind, reason: "", files: ["a"] }], { failAt: 90, ...rules }).length > 0;
  expect([isStopped({}), isStopped({ allowUnchecked: true })]).toEqual([stops, stopsIfAllowed]);
});

test("errors come first, by what they need, and a line that two projects check is listed at its worst", () => {
  const lines = [
    line("b", 0.5),
    line("b", 0.7),
    line("c", 0.6),
    failing("c", { needs: 101 }),
    failing("d", { needs: "endless" }),
  ];
  expect(rankLines(lines).map(({ file, share }) => `${file} ${share}`)).toEqual(["d 1", "c 1", "b 0.7"]);
});

test("--top leaves out no error, and counts what it does leave out", () => {
  const { lines, omitted } = topFindings([failing("a"), failing("b"), line("c", 0.9)], 1);
  expect([lines.map(({ file }) => file), omitted]).toEqual([["a", "b"], 1]);
});
