import { expect, test } from "vitest";
import { statusOfComparison } from "../../../src/cli/exit-status.ts";
import { mergeComparisons } from "../../../src/compare/merge.ts";
import { reportOf } from "../../../src/compare/report.ts";
import { verdictOf } from "../../../src/compare/verdict.ts";
import { renderComparisonAnnotations } from "../../../src/formats/compare-annotations.ts";
import { render as markdown } from "../../../src/formats/compare-markdown.ts";
import { render as table } from "../../../src/formats/compare-table.ts";
import { errorAt, resultOf, STATE } from "../../helpers/fake-checker.js";

const NOTHING = { causes: [], lines: [], hangs: [], notes: [], warnings: [] };

function result({ countedBy = "tsc", instantiations = 200_000, ...fields }) {
  const made = resultOf({ ...STATE, method: "tsc" }, { instantiations, ...fields });
  return { ...made, cost: { ...made.cost, countedBy } };
}

function reportFor(was, is, { tsconfig = "tsconfig.json", request = {}, findings = {}, accepted = null } = {}) {
  const [before, after] = [was, is].map(result);
  const verdict = verdictOf(before, after, {}, 10);
  const hangs = verdict.hang ? [{ project: tsconfig, message: verdict.hang.message }] : [];
  const compared = { tsconfig, before: { result: before }, after: { result: after }, verdict };
  return reportOf(request, [compared], { ...NOTHING, hangs, ...findings }, { tolerance: 10, accepted }, []);
}

const error = (word, code) => errorAt("a.ts", "one two", word, code);
const stopped = (fields) => ({ ...fields, unreachedFiles: ["a.ts"] });
const timeout = stopped({ ending: { kind: "timeout", message: "It did not finish." }, milliseconds: 120_000 });
const refused = stopped({ optionErrors: [{ ...error("one", 5102), file: undefined }] });
const syntax = stopped({ syntaxErrors: [error("one", 1005)] });

test.each([
  ["nothing changes", {}, {}, 0],
  ["the count grows by the tolerance", {}, { instantiations: 220_000 }, 0],
  ["the count grows by one more", {}, { instantiations: 220_001 }, 1],
  ["a small count doubles", { instantiations: 10_000 }, { instantiations: 20_000 }, 0],
  ["a small count grows by over 10,000", { instantiations: 0 }, { instantiations: 10_001 }, 1],
  ["the count grows on another compiler", {}, { instantiations: 900_000, compiler: "7.1.2" }, 0],
  ["only the time grows", {}, { milliseconds: 90_000 }, 0],
  ["an error stays", { diagnostics: [error("one")] }, { diagnostics: [error("one")] }, 0],
  ["one error takes the place of another", { diagnostics: [error("one")] }, { diagnostics: [error("two")] }, 1],
  ["an option is refused", {}, refused, 1],
  ["it was refused before too", refused, refused, 2],
  ["a syntax error is new", {}, syntax, 1],
  ["a syntax error hides the types on both sides", syntax, syntax, 2],
  ["a syntax error hid them before", syntax, { diagnostics: [error("two")] }, 2],
  ["the check hangs", {}, timeout, 1],
  ["it was near its timeout before", { milliseconds: 100_000 }, timeout, 2],
  ["it hung before too", timeout, timeout, 2],
  ["a hang is mended", timeout, {}, 0],
  ["the sides are counted in different ways", {}, { countedBy: "api" }, 2],
  ["several checkers did the counting", { countedBy: "several checkers" }, { countedBy: "several checkers" }, 2],
  ["the project's own checker cannot run", {}, { toolFailure: "vue-tsc cannot run" }, 2],
])("the exit status where %s", (_, before, after, status) => {
  expect(statusOfComparison(reportFor(before, after))).toBe(status);
});

test.each([
  ["a growth", { instantiations: 900_000 }, 0],
  ["an error", { diagnostics: [error("one")] }, 1],
  ["a hang", timeout, 1],
])("the exit status where a commit accepts the cost, and there is %s", (_, after, status) => {
  expect(statusOfComparison(reportFor({}, after, { accepted: "It is worth it." }))).toBe(status);
});

test("a check that did not finish has no count of errors", () => {
  expect(reportFor({}, timeout)).toMatchObject({ before: { errors: 0 }, after: { errors: null } });
});

test("counts that were made in different ways are not shown side by side", () => {
  const { before, after } = reportFor({}, { countedBy: "api", compiler: "7.1.2" });
  expect([before.instantiations, after.instantiations]).toEqual([null, null]);
});

test("an error that the check did not get to has not gone", () => {
  expect(reportFor({ diagnostics: [error("two")] }, syntax).goneErrors).toEqual([]);
});

const shard = (index, after, request) => ({
  name: `${index}.json`,
  report: reportFor({}, after, {
    tsconfig: `${index}/tsconfig.json`,
    request: { shard: { index, total: 2 }, ...request },
  }),
});

test("shards add up, and one project's growth is not hidden by another's saving", () => {
  const merged = mergeComparisons([shard(1, { instantiations: 300_000 }), shard(2, { instantiations: 100_000 })]);
  expect([merged.before.instantiations, merged.after.instantiations]).toEqual([400_000, 400_000]);
  expect(merged.gate.reasons).toEqual(["instantiations grew by 50% in 1/tsconfig.json, and the tolerance is 10%"]);
});

test("shards that are not the parts of one whole do not pass", () => {
  expect(statusOfComparison(mergeComparisons([shard(1, {}), shard(2, {})]))).toBe(0);
  expect(statusOfComparison(mergeComparisons([shard(1, {}), shard(1, {})]))).toBe(2);
  expect(() => mergeComparisons([shard(1, {}), shard(2, {}, { ts: "7.1" })])).toThrow("the same --base");
  expect(() => mergeComparisons([shard(1, {}), shard(1, { instantiations: 1 })])).toThrow("both compare");
});

test("thousands of errors still fit a comment and GitHub's ten annotations, and the user's text stays text", () => {
  const message = "<img src=x> @someone\n::error::\u001b[2J";
  const diagnostics = Array.from({ length: 3000 }, (_, line) => ({ ...error("one"), line, message }));
  const cause = { kind: "edit", file: "b,c.ts", line: 2, removed: ["```"], added: [], errors: [], hang: true };
  const report = reportFor({}, { diagnostics }, { findings: { causes: [cause] } });

  const comment = markdown(report);
  expect(comment.length).toBeLessThan(4000);
  expect(comment).not.toMatch(/<img|@someone|^::/m);
  expect(comment).toContain("````diff\n-```\n````");
  expect(table(report, {})).not.toContain("\u001b");
  const annotations = renderComparisonAnnotations(report, (file) => file)
    .trim()
    .split("\n");
  expect(annotations).toHaveLength(10);
  expect(annotations[1]).toMatch(/^::error file=b%2Cc.ts,line=2,.*Cause: the edit/);
});
