import { expect, test } from "vitest";
import { reasonToCheck } from "../../../src/audit/changed.ts";
import { NoAnswerError } from "../../../src/engine/workers/process.ts";
import { FakeChecker, STATE } from "../../helpers/fake-checker.js";

const PROJECT = { state: STATE, configFiles: ["base.json"], isOnlyProject: false };
const reading = (...files) => new FakeChecker(undefined, { fileNames: () => files });
const doubting = (name, forEveryProject) => ({
  forEveryProject,
  among: (files) => files.filter((file) => file === name).map((file) => ({ file, reason: `${file} has changed` })),
});

test("a project is skipped only if its compiler reads nothing that is in doubt", async () => {
  expect(await reasonToCheck(reading("a.ts"), PROJECT, doubting("other.ts"))).toBeUndefined();
  expect(await reasonToCheck(reading("a.ts", "other.ts"), PROJECT, doubting("other.ts"))).toEqual({
    reason: "other.ts has changed",
    isForAllFiles: false,
  });
});

test.each([
  [doubting("base.json"), "base.json has changed"],
  [doubting("other.ts", "a.d.ts was deleted"), "a.d.ts was deleted"],
])("a doubt about its set-up holds for all of its files", async (doubts, reason) => {
  expect(await reasonToCheck(reading("a.ts"), PROJECT, doubts)).toEqual({ reason, isForAllFiles: true });
});

test("it is not skipped if its compiler gives no list, or if it is the only one", async () => {
  const silent = new FakeChecker(undefined, {
    fileNames() {
      throw new NoAnswerError({ outcome: "timeout", message: "No answer." });
    },
  });
  expect((await reasonToCheck(silent, PROJECT, doubting())).reason).toContain("did not say");
  expect(await reasonToCheck(reading(), { ...PROJECT, isOnlyProject: true }, doubting())).toBeDefined();
});
