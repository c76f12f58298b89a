import { limitText } from "../model/outcomes.js";
import type { Change, Report } from "../model/report.js";
import { resultKey } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { describeChange } from "./changes.js";
import { escapeMarkup } from "./escape.js";

interface TestCase {
  suite: string;
  pattern: string;
  name: string;
  seconds?: number;
  status?: "failure" | "error" | "skipped";
  message: string;
}

/** A limit is a finding: only a regression fails, and only a broken pattern is an error. */
function testCases({ results, problems, check, unfinished }: Report): TestCase[] {
  const failures = groupBy(check?.changes.filter(({ fails }) => fails) ?? [], resultKey);
  const failed = (changes: Change[]): Pick<TestCase, "status" | "message"> => ({
    status: "failure",
    message: changes.map(describeChange).join("\n"),
  });
  const measured = results.map((result): TestCase => {
    const { pattern, variant, compiler, deepest, failure, probes } = result;
    const regressions = failures.get(resultKey(result));
    return {
      suite: `TypeScript ${compiler}`,
      pattern,
      name: variant,
      seconds: probes.reduce((sum, { milliseconds }) => sum + milliseconds / 1000, 0),
      status: failure?.outcome === "unsupported" ? "skipped" : undefined,
      message: limitText(deepest, failure?.outcome) + (failure ? `: ${failure.message}` : ""),
      ...(regressions && failed(regressions)),
    };
  });
  const gone = (check?.changes ?? [])
    .filter(({ kind }) => kind === "gone")
    .map((change) => ({
      suite: `TypeScript ${change.compiler}`,
      pattern: change.pattern,
      name: change.variant,
      ...failed([change]),
    }));
  const errors = [...problems, ...(unfinished ? [{ pattern: "run", message: "The run was interrupted." }] : [])].map(
    ({ pattern, message }): TestCase => ({ suite: "Problems", pattern, name: pattern, status: "error", message }),
  );
  return [...measured, ...gone, ...errors];
}

function totals(cases: TestCase[]): string {
  const count = (wanted: TestCase["status"]): number => cases.filter(({ status }) => status === wanted).length;
  return `tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" skipped="${count("skipped")}"`;
}

function element({ pattern, name, seconds = 0, status, message }: TestCase): string {
  const text = escapeMarkup(message);
  const body = status ? `<${status} message="${text}">${text}</${status}>` : `<system-out>${text}</system-out>`;
  const names = `classname="${escapeMarkup(pattern)}" name="${escapeMarkup(name)}"`;
  return `    <testcase ${names} time="${seconds.toFixed(3)}">${body}</testcase>`;
}

export function render(report: Report): string {
  const cases = testCases(report);
  const suites = [...groupBy(cases, ({ suite }) => suite)].flatMap(([name, members]) => [
    `  <testsuite name="${escapeMarkup(name)}" ${totals(members)}>`,
    ...members.map(element),
    "  </testsuite>",
  ]);
  const root = `<testsuites name="recurse-bench" ${totals(cases)}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...suites, "</testsuites>", ""].join("\n");
}
