import path from "node:path";
import { describe, expect, test } from "vitest";
import { AUDIT_FORMATS, EXPLANATION_FORMATS, FORMATS, renderReport } from "../../../src/formats/formats.ts";
import { readReport } from "../../../src/formats/read.ts";
import { readAudit } from "../../../src/formats/read-audit.ts";
import { ROOT } from "../../helpers/project.js";
import { reportOf, result } from "../../helpers/reports.js";

const saved = (name) => path.join(ROOT, "test/saved", `${name}-1.json`);

function variant(id, order, deepest, outcome, fields = {}) {
  const made = result(...id.split("/"), fields.compiler ?? "7.1.2", deepest, order);
  return { ...made, failure: outcome ? { ...made.failure, outcome } : null, ...fields };
}

function agreement(pattern, variants, fields) {
  return { pattern, compiler: "7.1.2", variants, sameAt: [], differsAt: null, inputsCompared: 300, ...fields };
}

const difference = { input: "[1]", results: ["[1]", "[]"] };
const PATTERNS = reportOf(
  [
    variant("alias/plain", 0, 128),
    variant("alias/record", 1, 0, "circular", { probes: [] }),
    variant("deep/mapped", 0, 128),
    variant("deep/counted", 1, 10, "wrong-result"),
    variant("deep/nested", 2, 48, "too-deep"),
    variant("flip/naive", 0, 48, "too-deep"),
    variant("flip/accumulator", 1, 999, "too-deep"),
    variant("join/naive", 0, 48, "too-deep"),
    variant("join/accumulator", 1, 999, "too-deep"),
  ],
  {
    agreements: [
      agreement("deep", ["mapped", "counted"], { differsAt: 11 }),
      agreement("deep", ["mapped", "nested"], { edgeDifferences: [difference] }),
      agreement("flip", ["naive", "accumulator"]),
      agreement("join", ["naive", "accumulator"], { counterexample: difference }),
    ],
  },
);
const on = (compiler, limits) =>
  PATTERNS.results.map((each) => ({
    ...each,
    compiler,
    deepest: limits[`${each.pattern}/${each.variant}`] ?? each.deepest,
  }));
const COMPILERS = {
  ...PATTERNS,
  results: [...on("4.4.4", { "flip/naive": 23, "deep/nested": 50 }), ...PATTERNS.results],
};
const LINE = reportOf([{ ...result("app.ts:9", "calls of use()", "7.1.2", 46), current: 5 }], {
  place: "app.ts:9",
  unmeasured: [],
});
const EXPLANATION = {
  subject: "app.ts:1",
  compiler: "7.1.2",
  headline: "too deep (TS2589)",
  error: { code: 2589, message: "Too deep." },
  trigger: { text: "the 60 elements of `list`." },
  why: ["Flip is applied 60 times within itself."],
  marks: [{ file: "app.ts", line: 1, label: "in Flip", source: { text: "type A = Flip<B>;", column: 10, length: 7 } }],
  fixes: [
    {
      kind: "rewrite",
      place: "code",
      title: "an accumulator",
      diff: ["app.ts:1", "-a", "+b"],
      notes: ["It compiles."],
    },
  ],
  notes: [],
  next: "npx recurse-bench repro app.ts:1",
};

const next = { purpose: "To go on", command: "npx recurse-bench try" };
const sources = new Map([["flip/naive", { source: "type Flip<T> = T;", description: "Reverse a tuple" }]]);

describe.each([
  ["patterns", PATTERNS, FORMATS, { sources }],
  ["catalogue", PATTERNS, { table: FORMATS.table }, { isWholeCatalogue: true, next }],
  ["compilers", COMPILERS, { table: FORMATS.table, markdown: FORMATS.markdown }],
  ["depths", reportOf(PATTERNS.results.slice(5, 7), { depths: [2, 49] }), FORMATS],
  ["line", LINE, FORMATS],
  ["scan", readReport(saved("scan")), FORMATS],
  ["check", readReport(saved("check")), FORMATS],
  ["audit", readAudit(saved("audit")), AUDIT_FORMATS],
  ["explanation", EXPLANATION, EXPLANATION_FORMATS],
])("%s", (name, report, formats, view = {}) => {
  test.each(["table", "markdown", "html"].filter((format) => format in formats))("as %s", async (format) => {
    const text = (await formats[format].load()).render(report, view);
    // These are looked at in a browser.
    const shown = text.replace(/<(style|script|svg)\b.*?<\/\1>/gs, "<$1></$1>");
    await expect(shown).toMatchFileSnapshot(`outputs/${name}${formats[format].extensions[0]}.snap`);
  });
});

test("a baseline shows the cost that check compares", async () => {
  const recorded = variant("flip/naive", 0, 48, "too-deep", { ownInstantiations: { 32: 777 } });
  const text = await renderReport(reportOf([recorded]), "table");
  expect(text).toMatch(/Own cost at.*depth 32.* 777 /s);
  expect(text).not.toContain("1,094");
});
