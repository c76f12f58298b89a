import { expect, test } from "vitest";
import { classifyNoAnswer } from "../../../src/engine/workers/process.ts";
import { judge } from "../../../src/patterns/measure/outcome.ts";
import { probeSource } from "../../../src/patterns/probe-source.ts";

const source = probeSource(
  { setup: "SETUP", type: "TYPE", path: ["KEY"], equals: "EQUALS" },
  { depth: 1, imports: [] },
);
const at = (text, code, nested = []) => ({
  file: "probe",
  start: source.text.indexOf(text),
  code,
  message: "",
  nested,
});

test.each([
  ["a limit outranks an earlier error", [at("SETUP", 2304), at("TYPE", 2589)], "too-deep type 2589"],
  [
    "a limit counts inside another code's chain",
    [at("SETUP", 2677, [{ code: 2321, message: "" }])],
    "too-deep setup 2321",
  ],
  ["a limit counts with no location", [{ start: 0, code: 2321, message: "", nested: [] }], "too-deep type 2321"],
  ["a limit counts in the variant's file", [{ ...at("TYPE", 2456), file: "types" }], "circular declaration 2456"],
  ["a path that does not hold is a wrong result", [at("KEY", 2339)], "wrong-result path null"],
  ["an error in `equals` is an error", [at("EQUALS", 2304), at("__sameHolds", 2322)], "error comparison 2304"],
])("%s", (_rule, diagnostics, expected) => {
  const { outcome, stage, code } = judge(diagnostics, "probe", source);
  expect(`${outcome} ${stage} ${code}`).toBe(expected);
});

test.each([
  ["RangeError: Maximum call stack size exceeded", "stack-overflow"],
  ["runtime: goroutine stack exceeds 1000000000-byte limit", "stack-overflow"],
  ["RangeError: Invalid string length", "crash"],
  ["FATAL ERROR: Reached heap limit Allocation failed - JavaScript heap out of memory", "out-of-memory"],
])("%s is a %s", (report, outcome) => {
  expect(classifyNoAnswer(report).outcome).toBe(outcome);
});
