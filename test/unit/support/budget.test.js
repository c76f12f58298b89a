import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Budget, OutOfTime } from "../../../src/support/budget.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("a budget that grows aborts only at its new end", () => {
  let seconds = 10;
  const { signal } = new Budget(() => seconds);
  vi.advanceTimersByTime(9000);
  seconds = 20;
  vi.advanceTimersByTime(10_000);
  expect(signal.aborted).toBe(false);
  vi.advanceTimersByTime(1000);
  expect(signal.reason).toBeInstanceOf(OutOfTime);
});

test("a part is a share of what was left, and can be ended early", () => {
  const whole = new Budget(100);
  vi.advanceTimersByTime(20_000);
  const part = whole.part(0.5);
  expect(part.secondsLeft).toBe(40);
  const { signal } = part;
  part.end();
  expect([signal.aborted, part.isSpent, whole.isSpent]).toEqual([true, true, false]);
});

test("waiting gives the answer, or nothing once the time is up", async () => {
  const budget = new Budget(5);
  expect(await budget.waitFor(Promise.resolve("answer"))).toBe("answer");
  const waiting = budget.waitFor(new Promise(() => {}));
  vi.advanceTimersByTime(5000);
  expect(await waiting).toBeUndefined();
});

test("a part's checks are paid by the whole, those beside it are not, and the last check is not aborted", () => {
  const whole = new Budget(Number.POSITIVE_INFINITY, 4);
  const [part, beside] = [whole.part(0.5), whole.beside(0.5)];
  for (const each of [part, part, beside]) each.countCheck();
  expect([part.isSpent, part.signal.aborted, beside.checksLeft, whole.checksLeft]).toEqual([true, false, 1, 2]);
});
