import { expect, test } from "vitest";
import { causeOf } from "../../../src/explain/causes/cause-of.ts";
import { withoutGauges } from "../../../src/explain/causes/gather.ts";
import { whyOf } from "../../../src/explain/causes/triggers.ts";
import { explain } from "../../../src/explain/explain.ts";
import { Inquiry } from "../../../src/explain/inquiry.ts";
import { Budget } from "../../../src/support/budget.ts";
import { COMPILER } from "../../helpers/fake-checker.js";
import { LINE } from "../../helpers/fake-line.js";

/** No gauges are read for a crash, so these need no compiler. */
const CRASHED = { error: { outcome: "crash", code: null } };

async function explained(steps, { seconds = 60, session = { isAborted: false } } = {}) {
  const options = { budget: new Budget(seconds), onProgress() {}, onNews() {} };
  const inquiry = new Inquiry(session, "a.ts:2", COMPILER, options);
  const idle = async () => undefined;
  const subject = {
    gaugeable: { compiler: COMPILER },
    stand: async () => CRASHED,
    findTrigger: idle,
    describe: idle,
    findFixes: idle,
  };
  await explain(inquiry, { ...subject, ...steps(inquiry) });
  return inquiry.explanation;
}

const untilStopped = ({ signal }) =>
  new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));

test("a search that never ends is stopped, leaves time for the fixes, and is named", async () => {
  const signals = [];
  let soughtFixes = false;
  const explanation = await explained(
    () => ({
      findTrigger(budget) {
        signals.push(budget.signal);
        return untilStopped(budget);
      },
      async findFixes() {
        soughtFixes = true;
      },
    }),
    { seconds: 0.2 },
  );
  expect(explanation).toMatchObject({ finished: false, outOfTime: ["what sets it off"] });
  expect(signals.every(({ aborted }) => aborted)).toBe(true);
  expect(soughtFixes).toBe(true);
});

test("an interrupted explanation is not said to be out of time", async () => {
  const session = { isAborted: false };
  async function findTrigger() {
    session.isAborted = true;
    throw new Error("The compiler has been shut down.");
  }
  expect(await explained(() => ({ findTrigger }), { session })).toMatchObject({ interrupted: true, outOfTime: [] });
});

test("advice that no fix has put to the compiler says so", async () => {
  const { advice, finished } = await explained((inquiry) => ({ conclude: () => inquiry.add({ advice: "Split it." }) }));
  expect([advice, finished]).toEqual([
    "Split it. This is general advice, and no change that the compiler has accepted.",
    undefined,
  ]);
});

test("where the gauges have no reason, none is given", () => {
  const status = { error: { outcome: "too-complex", code: 2590 } };
  const diagnosis = { ...withoutGauges({ compiler: COMPILER }, status), gaugedWith: "6.0.2" };
  expect(whyOf(LINE, diagnosis, causeOf(diagnosis))).toEqual([]);
});
