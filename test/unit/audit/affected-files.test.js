import { expect, test } from "vitest";
import { affectedBy, affectedFiles } from "../../../src/audit/affected-files.ts";
import { FakeChecker, STATE } from "../../helpers/fake-checker.js";

const GRAPH = {
  imports: { app: ["page"], page: ["leaf", "app"], leaf: [], apart: [], globals: ["flags"], flags: [] },
  ambient: ["globals"],
};

test("a change affects the files that import it, directly or not", () => {
  expect(affectedBy(["leaf"], GRAPH, ["globals"])).toEqual({ files: ["leaf", "page", "app"] });
});

test.each([
  [["globals"], ["globals"], "globals has changed, and its declarations are global"],
  [["flags"], ["globals"], "globals imports a changed file, and its declarations are global"],
  [["leaf"], ["globals", "leaf"], "leaf no longer gives the project global declarations"],
  [["leaf"], [], "the project now reads globals, whose declarations are global"],
])("a change to %j, where %j were global, affects every file", (changed, globalBefore, wholeReason) => {
  expect(affectedBy(changed, GRAPH, globalBefore)).toEqual({ wholeReason });
});

/** `leaf` was global for as long as it had its earlier text. */
const checker = new FakeChecker(undefined, {
  fileGraph: ({ files = {} }) => (files.leaf === "global" ? { ...GRAPH, ambient: ["globals", "leaf"] } : GRAPH),
});
const doubtsOfLeaf = (isKnownChange, textBefore) => ({
  among: () => [{ file: "leaf", reason: "git does not track leaf", isKnownChange }],
  changes: { edited: new Map([["leaf", async () => textBefore]]) },
});

test("the compiler is asked about a changed file's earlier text too", async () => {
  expect((await affectedFiles(checker, STATE, doubtsOfLeaf(true, "module"))).files).toEqual(["leaf", "page", "app"]);
  expect((await affectedFiles(checker, STATE, doubtsOfLeaf(true, "global"))).wholeReason).toContain("no longer");
});

test("a file whose earlier text nobody knows affects every file", async () => {
  expect(await affectedFiles(checker, STATE, doubtsOfLeaf(false))).toEqual({ wholeReason: "git does not track leaf" });
});
