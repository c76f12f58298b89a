import { headline } from "../model/outcomes.js";
import type { Change, Report, Result } from "../model/report.js";
import { resultId, resultKey } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { describeChange } from "./changes.js";
import { escapeMarkup } from "./escape.js";
import { remarksOnResults } from "./remarks.js";

interface TestCase {
  suite: string;
  pattern: string;
  name: string;
  seconds?: number;
  status?: "failure" | "error" | "skipped";
  message: string;
}

/** A limit is a finding: only a regression fails, and only a broken pattern is an error. */
function testCases(report: Report): TestCase[] {
  const { results, problems, check, unfinished } = report;
  // With one compiler the name leaves it out, so that a case keeps its history through an upgrade.
  const isSeveral = unique([...results, ...(check?.changes ?? [])].map(({ compiler }) => compiler)).length > 1;
  const nameOf = (variant: string, compiler: string): string => (isSeveral ? `${variant} on ${compiler}` : variant);
  const isBroken = ({ failure }: Result): boolean => failure?.outcome === "error" && failure.depth === 1;
  const brokenIds = results.filter(isBroken).map(resultId);
  const failures = groupBy(check?.changes.filter(({ fails }) => fails) ?? [], resultKey);
  const failed = (changes: Change[]): Pick<TestCase, "status" | "message"> => ({
    status: "failure",
    message: changes.map(describeChange).join("\n"),
  });
  const measured = results.map((result): TestCase => {
    const { pattern, variant, compiler, failure, probes } = result;
    const regressions = failures.get(resultKey(result));
    return {
      suite: `TypeScript ${compiler}`,
      pattern,
      name: nameOf(variant, compiler),
      seconds: probes.reduce((sum, { milliseconds }) => sum + milliseconds / 1000, 0),
      status: failure?.outcome === "unsupported" ? "skipped" : isBroken(result) ? "error" : undefined,
      message: [
        headline(result) + (failure && !result.levelsOff ? `: ${failure.message}` : ""),
        ...remarksOnResults([result]),
      ].join("\n"),
      ...(regressions && failed(regressions)),
    };
  });
  // These have no result of their own: what is gone, and an export whose result has changed.
  const keys = new Set(results.map(resultKey));
  const unmeasured = (check?.changes ?? [])
    .filter((change) => change.fails && !keys.has(resultKey(change)))
    .map((change) => ({
      suite: `TypeScript ${change.compiler}`,
      pattern: change.pattern,
      name: nameOf(change.variant, change.compiler),
      ...failed([change]),
    }));
  const withoutCase = problems.filter(
    ({ pattern, variant }) => !variant || !brokenIds.includes(resultId({ pattern, variant })),
  );
  const errors = [...withoutCase, ...(unfinished ? [{ pattern: "run", message: "The run was interrupted." }] : [])].map(
    ({ pattern, message }): TestCase => ({ suite: "Problems", pattern, name: pattern, status: "error", message }),
  );
  return withUniqueNames([...measured, ...unmeasured, ...errors]);
}

/** Servers key on the class and the name together, and would merge cases that share them. */
function withUniqueNames(cases: TestCase[]): TestCase[] {
  const taken = new Set<string>();
  return cases.map((testCase) => {
    let { name } = testCase;
    const key = (): string => escapeMarkup(`${testCase.pattern}/${name}`);
    for (let copy = 2; taken.has(key()); copy += 1) name = `${testCase.name} (${copy})`;
    taken.add(key());
    return { ...testCase, name };
  });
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
