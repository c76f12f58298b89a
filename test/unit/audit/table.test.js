import { expect, test } from "vitest";
import { render } from "../../../src/formats/audit-table.ts";

const line = (file, peak, more) => ({
  file,
  line: 1,
  column: 1,
  error: null,
  gauges: { nesting: peak },
  gauge: "nesting",
  share: peak / 100,
  needs: null,
  stack: [{ name: "Slug", file: "types.ts", line: 2, count: 40 }],
  ...more,
});
const TOO_DEEP = { outcome: "too-deep", code: 2589, message: "Too deep." };
const cost = (file, milliseconds, instantiations, sharedWith) => ({
  file,
  line: 1,
  milliseconds,
  instantiations,
  sharedWith,
  stack: [],
});

const REPORT = {
  formatVersion: 1,
  compiler: "7.1.2",
  gaugedWith: "6.0.3",
  limits: { nesting: 100 },
  projects: ["tsconfig.json"],
  checkedFiles: 4,
  ordinaryErrors: 0,
  instantiations: 25_000,
  checkMilliseconds: 1200,
  gaugedMilliseconds: 2000,
  lines: [
    line("over.ts", 100, { error: TOO_DEEP, needs: 123 }),
    line("near.ts", 89, { share: 0.899 }),
    line("far.ts", 10),
  ],
  slowest: [cost("slow.ts", 1000, 3000, 0), cost("wide.ts", 500, 20_000, 2)],
  omitted: 0,
  warnings: [],
};

test("an audit shows its totals, and each table is in the order of its first figure", () => {
  expect(render(REPORT, {})).toMatchInlineSnapshot(`
    "Checked 4 files of tsconfig.json, with TypeScript 7.1.2.
    In total: 25,000 instantiations, and 1.2 s of checking.
    The errors are those of 7.1.2. The figures for single lines were measured on 6.0.3.

    Nearest to a limit               Used  Needs/allowed  Which limit  Types
    over.ts:1           ██████████  fails        123/100  nesting      Slug ×40
        TS2589 in Slug (types.ts:2)
    near.ts:1           █████████░    89%         89/100  nesting      Slug ×40
        In Slug (types.ts:2)

    Most expensive  Share of time  Instantiations  Whose cost
    slow.ts:1                 50%           3,000  this line's alone
    wide.ts:1                 25%          20,000  first use, shared with 2 lines

    1 limit error, and 0 ordinary errors.
    Not listed: 1 more, further from a limit. --top N lists them.
    "
  `);
});

test("with --changed it says why each project was checked", () => {
  const checked = [
    { project: "a", reason: "a/x.ts has changed" },
    { project: "b", reason: "a/x.ts has changed" },
    { project: "c", reason: "a/x.ts has changed", wholeReason: "git does not track c/made.ts" },
  ];
  const changes = { commit: "abc", checked, skipped: ["d"] };
  expect(render({ ...REPORT, changedSince: "main", changes }, {})).toContain(
    [
      "a and b were checked, as a/x.ts has changed.",
      "c was checked in full, as git does not track c/made.ts.",
      "1 project was skipped, as every file that it reads is unchanged.",
    ].join("\n"),
  );
});

test("a file's name or a reason cannot drive the terminal", () => {
  const name = "a\u001b[2J\n::error::b.ts";
  const hostile = { ...REPORT, projects: [name], lines: [line(name, 90)], gate: { passed: false, reasons: [name] } };
  expect(render(hostile, {})).not.toContain("\u001b");
  expect(render(hostile, {})).not.toMatch(/^::/m);
});
