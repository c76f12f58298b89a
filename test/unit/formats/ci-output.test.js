import { expect, test } from "vitest";
import { renderAnnotations } from "../../../src/formats/annotations.ts";
import { renderReport } from "../../../src/formats/formats.ts";
import { mergeReports } from "../../../src/formats/merge.ts";
import { reportOf, result } from "../../helpers/reports.js";

test("JUnit cases are unique, and a broken variant is one error", async () => {
  const broken = { ...result("p", "broken", "6.0.3", 0), failure: { depth: 1, outcome: "error", message: "No." } };
  const results = [result("p", "a", "6.0.3", 48), result("p", "a", "7.1.2", 48), broken];
  const problems = [
    { pattern: "p", variant: "broken", message: "No." },
    { pattern: "q", message: "One." },
    { pattern: "q", message: "Two." },
  ];
  const xml = await renderReport(reportOf(results, { problems }), "junit");
  expect(
    [...xml.matchAll(/classname="(.*?)" name="(.*?)".*?><([\w-]+)/g)].map((match) => match.slice(1).join("/")).sort(),
  ).toEqual([
    "p/a on 6.0.3/system-out",
    "p/a on 7.1.2/system-out",
    "p/broken on 6.0.3/error",
    "q/q (2)/error",
    "q/q/error",
  ]);
});

test("a broken pattern's annotation has its file", () => {
  const report = reportOf([], { problems: [{ pattern: "p", message: "No." }] });
  expect(renderAnnotations(report, (file) => `app/${file}`, new Map([["p", "p.recurse.ts"]]))).toContain(
    "file=app/p.recurse.ts,",
  );
});

test("one shard of three does not pass for the whole", async () => {
  const check = { passed: true, comparisons: [], changes: [], advice: [] };
  const report = mergeReports([{ name: "one.json", report: reportOf([], { check, shard: { index: 1, total: 3 } }) }]);
  expect(report.warnings).toEqual([
    expect.stringContaining("2/3 is missing"),
    expect.stringContaining("3/3 is missing"),
  ]);
  expect(await renderReport(report, "table")).toContain("Incomplete");
});
