import { expect, test } from "vitest";
import { renderReport } from "../../../src/formats/formats.ts";
import { headline } from "../../../src/model/outcomes.ts";
import { isExponential } from "../../../src/patterns/measure/exponential.ts";
import { percentBetween } from "../../../src/support/text.ts";
import { reportOf, result } from "../../helpers/reports.js";

const scanned = (variant, deepest, fields = {}) => ({
  ...result(variant.replace(/<.*/, ""), variant, "7.1.2", deepest),
  ...fields,
});

test("a scan's rows are shallowest first, and it names what is exponential or reached the ceiling", async () => {
  const results = [
    scanned("Walk<Input.Object>", 48),
    scanned("Walk<Input.Json>", 0),
    scanned("Paths<Input.Object>", 256, { levelsOff: 8, failure: null }),
    scanned("Subsets<Input.Tuple>", 14, { isExponential: true }),
    scanned("Last<Input.Tuple>", 256, { failure: null }),
  ];
  const text = await renderReport(reportOf(results, { unmeasured: [] }), "markdown");
  const rows = text.split("\n").filter((line) => /^\| \w+&lt;/.test(line));
  expect(rows.map((row) => row.split(" | ")[1])).toEqual(["fails", "capped at 8", "14", "48"]);
  expect(text).toMatch(/Exponential[^\n]*: Subsets&lt;Input.Tuple&gt;\./);
  expect(text).toContain("1 export reached 256, the greatest depth tried: Last.");
});

test.each([
  [{ depth: 1, outcome: "too-deep" }, "always fails"],
  [{ depth: 1, outcome: "circular" }, "always circular"],
  [{ depth: 1, outcome: "timeout" }, "~0 timeout"],
  [{ depth: 1, outcome: "unsupported" }, "unsupported"],
  // With --depths, nothing is known of the smaller ones.
  [{ depth: 50, outcome: "too-deep" }, "too deep at 50"],
])("a first probe that fails with %j reads %s", (failure, text) => {
  expect(headline({ deepest: 0, failure })).toBe(text);
});

test.each([
  [1_770_303, 860, "99.95%"],
  [1000, 0, "100%"],
  [1000, 1104, "10.4%"],
  [1000, 5570, "457%"],
])("from %i to %i is a change of %s", (before, after, text) => {
  expect(percentBetween(before, after)).toBe(text);
});

test("a dearer variant is called costlier", async () => {
  const place = { pattern: "p", variant: "v", compiler: "7.1.2", file: null, before: null, after: null };
  const changes = [{ kind: "dearer", fails: true, ...place, depth: 32, counts: [100, 150] }];
  const check = { passed: false, comparisons: [], changes, advice: [] };
  expect(await renderReport(reportOf([], { check }), "table")).toMatch(
    /cost 100 +cost 150 +costlier \+50% at depth 32/,
  );
});

test.each([1, 2, 3, 4])("growth is told from five costs that start at depth %i", (first) => {
  const costsOf = (cost) => [0, 1, 2, 3, 4].map((step) => 70 + 10 * cost(first + step));
  const factorial = (n) => (n ? n * factorial(n - 1) : 1);
  for (const cost of [(n) => 2 ** n, (n) => 1.62 ** n, factorial]) expect(isExponential(costsOf(cost))).toBe(true);
  for (const power of [0, 1, 2, 3, 4, 5, 6]) expect(isExponential(costsOf((n) => n ** power))).toBe(false);
});
