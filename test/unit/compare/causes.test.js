import { expect, test } from "vitest";
import {
  errorSymptom,
  findAlternative,
  findCause,
  growthSymptom,
  hangSymptom,
  splitCause,
} from "../../../src/compare/causes.ts";

const HUNKS = Array.from({ length: 20 }, (_, index) => index);

/** `world(has, files)` gives the fields of an outcome, where `has` tells whether a hunk is still there. */
function experimentsIn(world, quickToUndo = HUNKS, suspects = []) {
  const wholeChecks = [];
  const outcome = (undone, files) => ({
    checkedTypes: true,
    instantiations: 0,
    goneErrors: [],
    ownErrors: [],
    ...world((hunk) => !undone.includes(hunk), files),
  });
  return {
    wholeChecks,
    differences: HUNKS,
    quickToUndo,
    suspectsAt: async () => suspects,
    checkFiles: async (files, undone) => outcome(undone, files),
    checkProject: async (undone) => {
      wholeChecks.push(undone);
      return outcome(undone);
    },
  };
}

const GROWTH = { before: 100_000, after: 200_000 };
const growth = growthSymptom(["/use.ts"], GROWTH, 10_000);
const costing = (added) => ({ instantiations: GROWTH.before + added });

test.each([0, 7, 19])("hunk %i is found among twenty with one check of the whole project", async (cause) => {
  const experiments = experimentsIn((has) => costing(has(cause) * 99_000 + has(3) * 1000));
  expect(await findCause(experiments, growth)).toMatchObject({ undone: [cause], outcome: costing(1000) });
  expect(experiments.wholeChecks).toEqual([[cause]]);
});

test.each([
  [[7], [[7]]],
  [[3], [[3], [7]]],
])(
  "what the costliest line leads to, %j, is tried first and named only if it is the cause",
  async (suspects, checks) => {
    const experiments = experimentsIn((has) => costing(has(7) * 100_000), HUNKS, suspects);
    const cause = await findCause(experiments, { ...growth, place: { file: "/use.ts", line: 1 } });
    expect([cause.undone, experiments.wholeChecks]).toEqual([[7], checks]);
  },
);

test("of two changes that are needed together, both are found", async () => {
  const experiments = experimentsIn((has) => costing(has(4) && has(15) ? 100_000 : 0));
  const cause = await findCause(experiments, growth);
  expect([cause.undone, await findAlternative(experiments, growth, cause)]).toEqual([[4], [15]]);
});

test("two causes that add up are each given their own part", async () => {
  const experiments = experimentsIn((has) => costing(has(2) * 30_000 + has(11) * 70_000));
  const parts = await splitCause(experiments, await findCause(experiments, growth), GROWTH);
  expect(parts).toMatchObject([
    { undone: [2], outcome: costing(70_000) },
    { undone: [11], outcome: costing(30_000) },
  ]);
});

test("a hunk is no cause if the cost goes only because the code then does not compile", async () => {
  const experiments = experimentsIn((has, files) => {
    const isBroken = !has(1) && has(12);
    const isSeen = !files || files.includes("/helper.ts");
    const ownErrors = isBroken && isSeen ? [{ file: "/helper.ts", code: 2304 }] : [];
    return { ...costing(has(1) && has(12) ? 100_000 : 0), ownErrors };
  });
  const cause = await findCause(experiments, growth);
  expect([cause.undone, await findAlternative(experiments, growth, cause)]).toEqual([[12], undefined]);
});

test("a suggestion that the whole project does not bear out is not named", async () => {
  const experiments = experimentsIn((has, files) => costing(has(files ? 5 : 9) * 100_000));
  expect((await findCause(experiments, growth)).undone).toEqual([9]);
});

test("a difference that cannot be undone in memory is found too", async () => {
  const experiments = experimentsIn((has) => costing(has(0) * 100_000), HUNKS.slice(1));
  expect((await findCause(experiments, growth)).undone).toEqual([0]);
});

test("nothing is named where undoing everything changes nothing", async () => {
  expect(
    await findCause(
      experimentsIn(() => costing(100_000)),
      growth,
    ),
  ).toBeUndefined();
});

test("a new signature is the cause of a missed caller's error, though the other callers break without it", async () => {
  const error = { file: "/missed.ts", line: 3, code: 2554 };
  const experiments = experimentsIn((has) => ({
    goneErrors: has(6) ? [] : [error],
    ownErrors: !has(6) && has(7) ? [{ file: "/changed.ts", line: 3, code: 2554 }] : [],
  }));
  expect((await findCause(experiments, errorSymptom(error))).undone).toEqual([6]);
});

test.each([
  ["count", { instantiations: 9_000_000, milliseconds: 20_000 }],
  ["time", { instantiations: 300_000, milliseconds: 90_000 }],
])("a slow check that happens to finish, with its %s still high, proves no cause of a hang", async (_, slow) => {
  const base = { instantiations: 300_000, milliseconds: 20_000 };
  const experiments = experimentsIn((has) => (has(12) ? { ...slow, checkedTypes: !has(3) } : base));
  expect((await findCause(experiments, hangSymptom(base))).undone).toEqual([12]);
});
