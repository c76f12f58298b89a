import { expect, test } from "vitest";
import { mergeAudits } from "../../../src/audit/merge.ts";

const audit = (name, projects, more = {}) => ({
  name,
  report: {
    formatVersion: 1,
    compiler: "6.0.3",
    gaugedWith: "6.0.3",
    limits: {},
    projects,
    checkedFiles: 2,
    ordinaryErrors: 0,
    checkMilliseconds: name.length,
    lines: [],
    omitted: 0,
    warnings: [],
    gate: { passed: true, failAt: 90, reasons: [] },
    ...more,
  },
});
const shard = (index, more) => audit(`${index}.json`, [`p${index}`], { shard: { index, total: 2 }, ...more });
const since = (changedSince, commit) => ({ changedSince, changes: { commit, checked: [], skipped: [commit] } });

test("shards that were made alike pass together", () => {
  expect(mergeAudits([shard(1), shard(2)])).toMatchObject({ checkedFiles: 4, gate: { passed: true } });
  expect(mergeAudits([shard(1, since("main", "abc")), shard(2, since("main", "abc"))]).gate.passed).toBe(true);
});

test.each([
  [{}, since("main", "abc"), "1.json was made without --changed, and 2.json with --changed main"],
  [since("main", "abc"), {}, "1.json was made with --changed main, and 2.json without --changed"],
  [since("main", "abc"), since("main", "def"), "1.json and 2.json looked for changes since different commits"],
  [{}, { gate: { passed: true, failAt: 99, reasons: [] } }, "2.json was not made with the same gate"],
  [{}, { gate: undefined }, "2.json was not made with the same gate"],
  [{}, { gate: { passed: false, failAt: 90, reasons: ["1 limit error"] } }, "1 limit error, in 2.json"],
])("shards %j and %j do not", (first, second, reason) => {
  expect(mergeAudits([shard(1, first), shard(2, second)]).gate).toMatchObject({ passed: false, reasons: [reason] });
});

test("a mix of whole and partial audits does not pose as a whole one, even with no gate", () => {
  const merged = mergeAudits([shard(1, { gate: undefined }), shard(2, { gate: undefined, changedSince: "main" })]);
  expect(merged).toMatchObject({ changedSince: "main", incomplete: true });
});

test("two audits of one project are not added up", () => {
  expect(() => mergeAudits([audit("monday.json", ["a"]), audit("tuesday.json", ["a", "b"])])).toThrow(
    "monday.json and tuesday.json are both audits of a",
  );
});

test("two that only share a library are, with a warning", () => {
  expect(mergeAudits([audit("a.json", ["lib", "a"]), audit("b.json", ["lib", "b"])])).toMatchObject({
    projects: ["lib", "a", "b"],
    warnings: [expect.stringContaining("count twice")],
  });
});

test("audits that were each made in their own package's folder are told apart by their files", () => {
  const inFolder = (name, ...files) =>
    audit(name, ["tsconfig.json"], { costs: files.map((file) => ({ file, milliseconds: 1, instantiations: 1 })) });
  const web = inFolder("web.json", "src/index.ts", "src/page.ts");
  expect(mergeAudits([web, inFolder("server.json", "src/index.ts", "src/route.ts")])).toMatchObject({
    checkedFiles: 4,
    warnings: [],
  });
  expect(() => mergeAudits([web, inFolder("later.json", "src/index.ts", "src/page.ts", "src/new.ts")])).toThrow(
    "both audits of tsconfig.json",
  );
});
