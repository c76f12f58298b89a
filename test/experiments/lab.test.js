import { expect, test } from "vitest";
import { NoAnswerError } from "../../dist/engine/workers/process.js";
import { Lab } from "../../dist/experiments/lab.js";
import { Budget, OutOfTime } from "../../dist/support/budget.js";

const QUESTIONS = [{ file: "app.ts", start: 0, end: 1, asks: "value" }];
const TOO_LONG = { outcome: "too-complex", code: 7056 };
const HANG = { outcome: "timeout", code: null };

/** The worker is a stand-in, since no real compiler takes a set time to print a type. */
function labWhereAnswerTakes(seconds, limit, budget) {
  const askPatiently = async (allowed) => {
    if (allowed < seconds) throw new NoAnswerError({ outcome: "timeout", message: "" });
    return [[{ text: "Client", imports: [] }]];
  };
  const bench = { line: { worker: { askPatiently }, programWith: () => ({}) }, first: { limit } };
  return new Lab({ own: bench, search: bench, budget: new Budget(budget) });
}

test("a type that is slow to print is out of time, and a larger budget gets it", async () => {
  await expect(labWhereAnswerTakes(30, TOO_LONG, 60).askTypes([], QUESTIONS)).rejects.toThrow(OutOfTime);
  const [[answer]] = await labWhereAnswerTakes(30, TOO_LONG, 240).askTypes([], QUESTIONS);
  expect(answer.text).toBe("Client");
});

test("the types of a line that hangs are not waited for", async () => {
  expect(await labWhereAnswerTakes(30, HANG, 240).askTypes([], QUESTIONS)).toEqual([]);
});
