import { expect, test } from "vitest";
import { withoutRepeats } from "../../../src/cli/output.ts";
import { ScanProgress } from "../../../src/cli/scan-progress.ts";

test("a scan has an estimate before its first export, which then follows the pace", () => {
  const lines = [];
  let seconds = 0;
  const keep = (line) => lines.push(line);
  const progress = new ScanProgress({ status: keep, notice: keep }, 1, () => seconds);
  progress.finding(0, 100, "First");
  seconds = 200;
  progress.measuring({ done: 1, total: 2, pattern: "Last", variant: "Last<Input.Tuple>", compiler: "7.1.2" });
  expect(lines).toEqual([
    "Measuring 100 recursive exports, which takes about 50 s.",
    "0%, about 50 s left: finding arguments for First",
    "60%, about 2 min left: measuring Last<Input.Tuple>",
  ]);
});

test("a warning about many types is said once, and others are left alone", () => {
  const about = (name, depth) => `${name} compiles, but from about depth ${depth} its lazy parts are left untested.`;
  expect(withoutRepeats([about("A", 4), "Another.", about("B", 15), about("C", 6)])).toEqual([
    `${about("A", 4)} The JSON report has 2 more warnings like this.`,
    "Another.",
  ]);
  expect(withoutRepeats([about("A", 4), about("B", 4)])).toHaveLength(2);
});
