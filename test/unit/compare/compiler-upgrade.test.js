import { afterAll, describe, expect, test } from "vitest";
import { checkersInScripts } from "../../../src/check/checkers-in-scripts.ts";
import { replaceRefusedOptions } from "../../../src/check/refused-options.ts";
import { causesOfErrors } from "../../../src/compare/compiler/causes.ts";
import { peerConflicts } from "../../../src/compare/compiler/peer-ranges.ts";
import { releasesBetween } from "../../../src/compare/compiler/releases-between.ts";
import { smallestChange } from "../../../src/compare/compiler/smallest-change.ts";
import { OutOfTime, unlessOutOfTime } from "../../../src/support/budget.ts";
import { isAtLeast } from "../../../src/support/versions.ts";
import { errorAt, FakeChecker } from "../../helpers/fake-checker.js";
import { project, removeFolders } from "../../helpers/project.js";

afterAll(removeFolders);

const compiler = (version) => ({
  version,
  folder: `/compilers/${version}`,
  libraries: [],
  executable: isAtLeast(version, "7.0") ? "tsc" : undefined,
});
const error = (word, code) => errorAt("/app/a.ts", "one two three four", word, code);
const [ONE, TWO, THREE] = [error("one"), error("two"), error("three")];
const refusal = (code, message) => ({ ...error("one", code), file: "/app/tsconfig.json", message });

/** `answer` is given the version and the options in force. */
async function upgradeOf(answer, { given = { noEmit: true }, from = "5.9.3", missing = [], folder = "/app" } = {}) {
  const tsconfig = `${folder}/tsconfig.json`;
  const checker = new FakeChecker((state) => {
    const fields = answer(state.compiler.version, { ...given, ...state.options });
    return state.scope ? { optionErrors: fields.optionErrors ?? [] } : fields;
  });
  checker.configOf = async () => ({ file: tsconfig, compilerOptions: given, files: [] });
  const before = { tsconfig, compiler: compiler(from), method: "tsc" };
  const accepted = await replaceRefusedOptions(checker, before, { ...before, compiler: compiler("7.1.2") });
  const { diagnostics } = await checker.check(accepted.state);
  const upgrade = { before, beforeResult: await checker.check(before), accepted, newErrors: diagnostics };
  const compilerOf = async (release) => (missing.includes(release) ? undefined : compiler(`${release}.2`));
  return { context: { checker, compilerOf }, upgrade };
}

async function groupsOf(answer, settings) {
  const { context, upgrade } = await upgradeOf(answer, settings);
  const groups = [];
  try {
    for await (const group of causesOfErrors(context, upgrade)) groups.push(group);
  } catch (error) {
    unlessOutOfTime(error);
  }
  return groups;
}

const causes = async (answer, settings) =>
  (await groupsOf(answer, settings)).map(({ name, since, errors }) => [name ?? since, errors]);

const errors = (...list) => ({ diagnostics: list.filter(Boolean) });
const isStrict = (version, { strict }) => strict ?? isAtLeast(version, "6.0");

describe("the cause of a new error", () => {
  test("is the default whose earlier value removes it, or else the release that brings it", async () => {
    const answer = (version, options) =>
      errors(isStrict(version, options) && ONE, isAtLeast(version, "5.6") && TWO, isAtLeast(version, "7.1") && THREE);
    expect(await causes(answer, { from: "5.2.2" })).toEqual([
      ["strict", [ONE]],
      ["5.6", [TWO]],
      ["7.1", [THREE]],
    ]);
  });

  test("is never a default that the tsconfig sets", async () => {
    const answer = (version, options) => errors(isAtLeast(version, "6.0") && options.strict && ONE);
    expect(await causes(answer, { given: { strict: true } })).toEqual([["6.0", [ONE]]]);
  });

  test("is the order of types where that brings it to 6.0", async () => {
    const answer = (version, options) => errors((isAtLeast(version, "7.0") || options.stableTypeOrdering) && ONE);
    expect(await groupsOf(answer)).toMatchObject([{ description: "types are in a new order" }]);
  });

  test("is the number of checkers where one checker does not have it", async () => {
    const answer = (version, { checkers }) => errors(isAtLeast(version, "7.0") && checkers !== 1 && ONE);
    expect(await causes(answer)).toEqual([["checkers", [ONE]]]);
  });

  test("is a refused option where its replacement brings it to 6.0", async () => {
    const answer = (version, { moduleResolution }) =>
      isAtLeast(version, "7.0") && moduleResolution === "node10"
        ? { optionErrors: [refusal(5108, "Option 'moduleResolution=node10' has been removed.")] }
        : errors(moduleResolution === "bundler" && ONE);
    expect(await causes(answer, { given: { moduleResolution: "node10" } })).toEqual([["moduleResolution", [ONE]]]);
  });

  test.each([
    ["does not finish", { ending: { kind: "timeout", message: "" } }],
    ["stops at a syntax error", { syntaxErrors: [error("four", 1005)], unreachedFiles: ["/app/a.ts"] }],
    ["stops at the options", { optionErrors: [refusal(2688, "")], unreachedFiles: ["/app/a.ts"] }],
  ])("is not an option with which the check %s", async (_, broken) => {
    const answer = (version, options) => {
      if (version === "7.1.2" && options.strict === false) return broken;
      return errors(isAtLeast(version, "7.1") && ONE);
    };
    expect(await causes(answer)).toEqual([["7.1", [ONE]]]);
  });

  test("is not named where the release before it cannot be had", async () => {
    expect(await causes((version) => errors(isAtLeast(version, "7.0") && ONE), { missing: ["6.0"] })).toEqual([]);
  });

  test("stays known when the time is up", async () => {
    const answer = (version, options) => {
      if (version.startsWith("6")) throw new OutOfTime();
      return errors(isStrict(version, options) && ONE, isAtLeast(version, "7.0") && TWO);
    };
    expect(await causes(answer)).toEqual([["strict", [ONE]]]);
  });
});

describe("the smallest change", () => {
  const change = async (answer, settings) => {
    const { context, upgrade } = await upgradeOf(answer, settings);
    return smallestChange(context, upgrade);
  };

  test("names only the packages of types that are needed", async () => {
    const names = ["jest", "lodash", "node", "react"];
    const folder = project(Object.fromEntries(names.map((name) => [`node_modules/@types/${name}/index.d.ts`, ""])));
    const answer = (version, { types = isAtLeast(version, "6.0") ? [] : ["*"] }) =>
      errors(!types.includes("*") && !(types.includes("jest") && types.includes("node")) && ONE);
    expect(await change(answer, { folder })).toEqual({ types: ["jest", "node"] });
  });

  test("has both of two defaults that an error comes from, and none that is idle", async () => {
    const answer = (version, options) =>
      errors(isAtLeast(version, "6.0") && !(options.strict === false && options.libReplacement) && ONE);
    expect(await change(answer)).toEqual({ strict: false, libReplacement: true });
  });

  test("keeps the dialect of the output, which no error shows", async () => {
    expect(await change(() => errors(), { given: {} })).toEqual({ target: "es2015", module: "commonjs" });
    expect(await change(() => errors(), { given: { noEmit: true } })).toEqual({});
  });
});

test("the releases between two compilers", () => {
  expect(releasesBetween("5.7.3", "7.1.2")).toEqual(["5.8", "5.9", "6.0", "7.0"]);
  expect(releasesBetween("5.9.2", "5.9.3")).toEqual([]);
});

test("peer ranges that leave out the compiler, with the dependency that brings each in", () => {
  const installed = (name, manifest) => ({
    [`node_modules/${name}/package.json`]: { name, version: "1.0.0", ...manifest },
  });
  const folder = project({
    "package.json": { devDependencies: { kit: "1", lint: "1", open: "1" } },
    ...installed("kit", { peerDependencies: { typescript: "^5.3.3 || ^6.0.0" } }),
    ...installed("open", { peerDependencies: { typescript: ">=5" } }),
    ...installed("lint", { dependencies: { parser: "1" } }),
    ...installed("parser", { peerDependencies: { typescript: "<6.1.0" } }),
  });
  const state = (version) => ({ tsconfig: `${folder}/tsconfig.json`, compiler: compiler(version) });
  const conflictsWith = (version) => peerConflicts([{ before: state("5.9.3"), after: state(version) }]);
  expect(conflictsWith("7.1.2")).toEqual([
    { name: "kit", version: "1.0.0", range: "^5.3.3 || ^6.0.0" },
    { name: "parser", version: "1.0.0", range: "<6.1.0", through: "lint" },
  ]);
  expect(conflictsWith("6.0.3")).toEqual([]);
});

test.each([
  ["lint && tsc --noEmit --checkers 8", "7.1.2", { checkers: 8 }],
  ["tsgo -b --singleThreaded", "7.1.2", { checkers: 1 }],
  ["tsc -p . && other --checkers 2", "7.1.2", {}],
  ["tsgo --checkers 2", "6.0.3", {}],
])("the number of checkers in the script `%s`, for %s", (script, version, options) => {
  const tsconfig = `${project({ "package.json": { scripts: { check: script } } })}/tsconfig.json`;
  expect(checkersInScripts({ tsconfig, compiler: compiler(version) })).toEqual(options);
});
