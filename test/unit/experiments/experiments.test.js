import { expect, test } from "vitest";
import { NoAnswerError } from "../../../src/engine/workers/process.ts";
import { checkLine } from "../../../src/experiments/check-line.ts";
import { experimentsOnError } from "../../../src/experiments/choose-compiler.ts";
import { isCostInInstantiations } from "../../../src/experiments/cost.ts";
import { Budget, OutOfTime } from "../../../src/support/budget.ts";
import { FakeChecker } from "../../helpers/fake-checker.js";
import { errorsIn, experimentsOn, FILE, LINE, replace, textIn, wordChecker } from "../../helpers/fake-line.js";

const QUESTIONS = [{ file: FILE, start: 0, end: 1, asks: "value" }];

test("a deadline stops the check that is under way, and lets no other start", async () => {
  const checker = new FakeChecker((state) => (textIn(state).includes("deep") ? {} : "hangs"));
  const experiments = (await experimentsOn(checker)).with({ budget: new Budget(0.02) });
  await expect(experiments.passes(replace("deep", "endless"))).rejects.toThrow(OutOfTime);
  const { length } = checker.checked;
  await expect(experiments.passes(replace("value", "other"))).rejects.toThrow(OutOfTime);
  expect(checker.checked).toHaveLength(length);
});

test("a change cures a cost only if it comes under the ceiling", async () => {
  const checker = new FakeChecker((state) => ({
    instantiations: 100 * textIn(state).match(/deep|mid/)?.[0].length || 0,
  }));
  const experiments = await experimentsOn(checker, { ceiling: { instantiations: 200 } });
  expect(await experiments.passes(replace("deep", "mid"))).toBe(false);
  expect(await experiments.passes(replace("deep", "low"))).toBe(true);
  expect(experiments.count).toBe(2);
});

test("a slow line is searched on the native compiler only if it fails there too", async () => {
  async function searchesElsewhere(failsOnNative) {
    const checker = new FakeChecker((state) => ({
      diagnostics: failsOnNative || !state.compiler.executable ? errorsIn(state) : [],
      milliseconds: 1000,
    }));
    return (await experimentsOnError(await checkLine(checker, LINE), 30, new Budget(60))).searchesElsewhere;
  }
  expect(await searchesElsewhere(true)).toBe(true);
  expect(await searchesElsewhere(false)).toBe(false);
});

test("a line is judged by its time where its instantiations do not account for that", () => {
  expect(isCostInInstantiations(700_000, 2000)).toBe(true);
  expect(isCostInInstantiations(20_000, 5000)).toBe(false);
  expect(isCostInInstantiations(400_000, 26_000)).toBe(false);
  expect(isCostInInstantiations(null, 1000)).toBe(false);
});

const printsIn = (seconds) => ({
  askTypes(_state, _args, { timeoutSeconds = 0 }) {
    if (timeoutSeconds < seconds) throw new NoAnswerError({ outcome: "timeout", message: "" });
    return [[{ text: "Client", imports: [] }]];
  },
});

test("a type that is slow to print is out of time, and a larger budget gets it", async () => {
  const within = (seconds) => experimentsOn(wordChecker(printsIn(30)), { budget: new Budget(seconds) });
  await expect((await within(60)).askTypes([], QUESTIONS)).rejects.toThrow(OutOfTime);
  const [[answer]] = await (await within(240)).askTypes([], QUESTIONS);
  expect(answer.text).toBe("Client");
});

test("the types of a line that hangs are not waited for", async () => {
  const checker = new FakeChecker(() => ({ ending: { kind: "timeout", message: "" } }), printsIn(30));
  expect(await (await experimentsOn(checker, { budget: new Budget(240) })).askTypes([], QUESTIONS)).toEqual([]);
});
