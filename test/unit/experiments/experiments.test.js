import { expect, test } from "vitest";
import { NoAnswerError } from "../../../src/engine/workers/process.ts";
import { checkLine } from "../../../src/experiments/check-line.ts";
import { experimentsOnError } from "../../../src/experiments/choose-compiler.ts";
import { ceilingFor } from "../../../src/experiments/cost.ts";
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

test("a change to an expensive line is stopped by its counts, and cures it only if it ends before that", async () => {
  const checker = new FakeChecker((state) => {
    const instantiations = { deep: 400, mid: 300 }[textIn(state).match(/deep|mid/)?.[0]] ?? 100;
    return instantiations > state.scope.stopAfter?.instantiations
      ? { ending: { kind: "stopped" } }
      : { instantiations };
  });
  const experiments = await experimentsOn(checker, { ceiling: { instantiations: 200 } });
  expect(await experiments.passes(replace("deep", "mid"))).toBe(false);
  expect(await experiments.passes(replace("deep", "low"))).toBe(true);
  expect(experiments.count).toBe(2);
});

test("a busy machine does not hide a fix, and a hopeless change is not waited for twice", async () => {
  const checker = new FakeChecker((state, { timeoutSeconds }) => {
    const isHopeless = textIn(state).includes("endless");
    if (state.gauges) return isHopeless ? { ending: { kind: "stopped" } } : {};
    if (textIn(state).includes("deep")) return { diagnostics: errorsIn(state) };
    return isHopeless || timeoutSeconds < 10 ? { ending: { kind: "timeout", message: "" } } : {};
  });
  const experiments = await experimentsOnError(await checkLine(checker, LINE), 30, new Budget(60));
  expect(await experiments.passes(replace("deep", "flat"))).toBe(true);
  expect(await experiments.passes(replace("deep", "endless"))).toBe(false);
  expect(checker.checked.filter((state) => !state.gauges && textIn(state).includes("endless"))).toHaveLength(1);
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

test("a line is judged by its steps where its instantiations do not account for them", () => {
  expect(ceilingFor({ instantiations: 700_000, steps: 2_000_000 })).toEqual({ instantiations: 350_000 });
  expect(ceilingFor({ instantiations: 20_000, steps: 9_000_000 })).toEqual({ steps: 4_500_000 });
  expect(ceilingFor({ instantiations: 900, steps: 40_000 })).toBeUndefined();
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
