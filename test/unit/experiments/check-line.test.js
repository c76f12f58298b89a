import { expect, test } from "vitest";
import { checkLine, tryChange } from "../../../src/experiments/check-line.ts";
import { compiles, isHang } from "../../../src/experiments/line-result.ts";
import { errorAt, FakeChecker } from "../../helpers/fake-checker.js";
import { FILE, LINE, replace, textIn, wordChecker } from "../../helpers/fake-line.js";

const tried = async (edits, checker = wordChecker(), setUp = undefined) =>
  tryChange(await checkLine(checker, LINE), { edits, setUp });

test("a change compiles only if it ends the limit error and brings no other to the line", async () => {
  expect((await tried([])).limit).toMatchObject({ outcome: "too-deep", code: 2589, line: 2 });
  expect(compiles(await tried(replace("deep", "flat")))).toBe(true);
  expect(compiles(await tried(replace("deep", "unused")))).toBe(true);
  expect((await tried(replace("deep", "wrong"))).fault).toMatchObject({ code: 2322 });
});

test("an error that the line had is no fault of a change, and does not cover for a new one", async () => {
  const withErrorAt = (wordIn) =>
    new FakeChecker((state) => ({ diagnostics: [errorAt(FILE, textIn(state), wordIn(textIn(state)))] }));
  const edits = replace("deep", "shallower");
  expect(
    (
      await tried(
        edits,
        withErrorAt(() => "value"),
      )
    ).fault,
  ).toBeUndefined();
  const moving = withErrorAt((text) => (text.includes("deep") ? "value" : "second"));
  expect((await tried(edits, moving)).fault).toMatchObject({ column: 7 });
});

test("a line does not pass because an earlier statement has taken its error", async () => {
  const checker = wordChecker();
  const masked = LINE.with({ texts: LINE.textsWith(replace("other", "deep_")) });
  const checked = await checkLine(checker, masked);
  expect(checked.first.limit).toBeUndefined();
  expect((await tryChange(checked, { edits: [] })).limit).toMatchObject({ line: 2 });
});

test("a compiler that gives no answer has met a limit, and the result says which", async () => {
  const result = await tried([], new FakeChecker(() => ({ ending: { kind: "out-of-memory", message: "" } })));
  expect(isHang(result)).toBe(true);
  expect(result.limit.outcome).toBe("out-of-memory");
});

test("a set-up under which the line's types become any is no cure", async () => {
  const under = (looseness) =>
    new FakeChecker(() => ({}), { looseness: ({ options }) => [options ? looseness : "typed"] });
  const setUp = { options: { types: [] } };
  expect(compiles(await tried([], under("typed"), setUp))).toBe(true);
  expect((await tried([], under("lost"), setUp)).fault.message).toContain("any");
});
