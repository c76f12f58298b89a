import { expect, test } from "vitest";
import { compareLimits } from "../../../src/patterns/baselines/compare.ts";
import { compareCases } from "../../../src/patterns/baselines/compare-results.ts";

const limit = (fields) => ({
  compiler: "5.9.3",
  deepest: 48,
  outcome: null,
  code: null,
  instantiations: {},
  ...fields,
});
const summary = (changes) => changes.map(({ kind, fails }) => `${kind} ${fails ? "fails" : "passes"}`).join();
const costs = (compiler, whole, own) =>
  limit({ compiler, instantiations: { 32: whole }, ownInstantiations: own && { 32: own } });

test.each([
  ["only the reading costs more on another compiler", costs("5.9.3", 1000, 500), costs("7.1.2", 1800, 500), true, ""],
  [
    "the type costs more, and the reading hides it",
    costs("5.9.3", 5000, 100),
    costs("7.1.2", 5100, 200),
    true,
    "dearer fails",
  ],
  [
    "a constraint costs more on one compiler",
    costs("5.9.3", 1000, 500),
    costs("5.9.3", 1800, 500),
    true,
    "dearer fails",
  ],
  ["there is no own count, on one compiler", costs("5.9.3", 1000), costs("5.9.3", 1800), true, "dearer fails"],
  ["there is no own count, and nothing is read", costs("5.9.3", 1000), costs("7.1.2", 1800), false, "dearer fails"],
  ["there is no own count, and the reading may be at fault", costs("5.9.3", 1000), costs("7.1.2", 1800), true, ""],
])("the cost, where %s", (_, before, after, isRead, expected) => {
  expect(summary(compareLimits(before, after, 10, isRead))).toBe(expected);
});

const ONE = { name: "one", outcome: "resolved", result: "1", digest: "1", instantiations: 100 };
const TOO_DEEP = { ...ONE, outcome: "too-deep", result: "too deep (TS2589)", digest: null, instantiations: null };
const UNMET = { ...ONE, outcome: "wrong-result" };

test.each([
  ["is unchanged", ONE, ONE, ""],
  ["is printed in another order", ONE, { ...ONE, result: "other" }, ""],
  ["gives another result", ONE, { ...ONE, digest: "2" }, "result fails"],
  ["costs more", ONE, { ...ONE, instantiations: 150 }, "dearer fails"],
  ["costs less", ONE, { ...ONE, instantiations: 50 }, "cheaper passes"],
  ["now hits a limit", ONE, TOO_DEEP, "result fails"],
  ["hits its limit with another code", TOO_DEEP, { ...TOO_DEEP, result: "too deep (TS5114)" }, ""],
  ["now resolves", TOO_DEEP, ONE, "result passes"],
  ["missed its equals in the baseline too", UNMET, UNMET, "unmet fails"],
  ["is new and misses its equals", undefined, UNMET, "unmet fails"],
  ["is gone", ONE, undefined, "gone fails"],
])("a case that %s", (_, before, after, expected) => {
  const [was, now] = [before, after].map((each) => limit({ cases: each && [each] }));
  expect(summary(compareCases(was, now, 10))).toBe(expected);
});
