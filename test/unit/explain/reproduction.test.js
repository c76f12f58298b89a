import { expect, test } from "vitest";
import { reproduceWider } from "../../../src/explain/subjects/reproduction.ts";
import { Budget } from "../../../src/support/budget.ts";
import { FakeChecker, resultOf, STATE } from "../../helpers/fake-checker.js";
import { FILE, LINE, TEXT } from "../../helpers/fake-line.js";

const inquiry = { session: { limits: { timeoutSeconds: 120 } }, options: { budget: new Budget(60) } };

test.each([
  [100, "its files"],
  [15_000, "nothing else"],
])("a line that takes %i ms alone, and whose files time out, needs %s to fail", async (milliseconds, needs) => {
  const checker = new FakeChecker(() => ({ ending: { kind: "timeout", message: "" } }));
  const written = LINE.with({ texts: { [FILE]: `${TEXT}// @ts_ignore\n` } });
  const alone = { checker, written, line: written.alone(), first: { milliseconds }, needs: "nothing else" };
  expect((await reproduceWider(inquiry, alone, Promise.resolve(resultOf(STATE)))).needs).toBe(needs);
  expect(checker.checked).toHaveLength(1);
});
