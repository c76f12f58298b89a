// The search for fixes, with made-up kinds of fix on a fake compiler.
import { expect, test } from "vitest";
import { checkLine } from "../../../src/experiments/check-line.ts";
import { Experiments } from "../../../src/experiments/experiments.ts";
import { ProjectEffects } from "../../../src/experiments/project-effects.ts";
import { FixSearch } from "../../../src/explain/fixes/fixes.ts";
import { FIX_KINDS } from "../../../src/explain/fixes/kinds.ts";
import { inOrderFor, isNeeded } from "../../../src/explain/fixes/needed.ts";
import { Inquiry } from "../../../src/explain/inquiry.ts";
import { Budget } from "../../../src/support/budget.ts";
import { COMPILER, errorAt, FakeChecker } from "../../helpers/fake-checker.js";
import { errorsIn, FILE, LINE, replace, spanOf, textIn, wordChecker } from "../../helpers/fake-line.js";

async function contextOn(checker, line = LINE) {
  const budget = new Budget(60);
  const options = { budget, wantsRewrite: false, onProgress() {}, onNews() {} };
  const own = await checkLine(checker, line);
  return {
    inquiry: new Inquiry({}, "a.ts:2", COMPILER, options),
    goal: "error",
    line,
    first: own.first,
    trigger: { kind: "piece" },
    experiments: new Experiments({ own, search: own, budget }),
    effects: new ProjectEffects(checker, line, checker.check({ ...line.state, method: "like-tsc" }), { budget }),
  };
}

/** It proposes each of some words in place of `deep`. */
function kindOf(kind, place, ...words) {
  const proposals = words.map((word) => ({ title: word, edits: replace("deep", word), notes: [] }));
  return { kind, place, name: kind, propose: () => proposals };
}

async function explained(kinds, checker = wordChecker(), line = LINE) {
  const context = await contextOn(checker, line);
  await new FixSearch(kinds).run(context);
  return context.inquiry.explanation;
}

const titlesOf = ({ fixes }) => fixes.map(({ title }) => title);

test("the search ends at the first fix that keeps the checking", async () => {
  const kinds = [
    kindOf("a", "code", "deeper"),
    kindOf("b", "code", "flat", "plain"),
    kindOf("c", "code", "other"),
    kindOf("d", "less-checking", "loose"),
  ];
  expect(titlesOf(await explained(kinds))).toEqual(["flat"]);
});

test("there is one fix with less checking, and an assertion only where there is no other", async () => {
  const assertion = kindOf("assertion", "less-checking", "never");
  const kinds = [
    kindOf("a", "less-checking", "loose"),
    kindOf("b", "less-checking", "looser"),
    kindOf("c", "package", "patched"),
  ];
  expect(titlesOf(await explained([...kinds, assertion]))).toEqual(["loose", "patched"]);
  expect(titlesOf(await explained([assertion]))).toEqual(["never"]);
});

test("an edit that is turned down is told with its error, unless there is a fix", async () => {
  const elsewhere = errorAt("/app/b.ts", "use(it)", "use", 2345);
  const checker = new FakeChecker((state) => {
    const text = textIn(state);
    const inProject = !state.scope && text.includes("narrow") ? [elsewhere] : [];
    const onLine = text.includes("unfit") ? [errorAt(FILE, text, "value")] : [];
    return { diagnostics: [...errorsIn(state), ...onLine, ...inProject] };
  });
  // The first has an error in its own text, and the third leaves the limit.
  const refused = kindOf("a", "code", "wrong", "unfit", "deeper", "narrow");
  expect(await explained([refused], checker)).toMatchObject({
    fixes: [],
    turnedDown: [
      { title: "narrow", error: expect.stringMatching(/^TS2345 at .*b\.ts:1/) },
      { title: "unfit", error: expect.stringMatching(/^TS2322 at .*a\.ts:2/) },
    ],
  });
  expect((await explained([refused, kindOf("b", "code", "flat")], checker)).turnedDown).toBeUndefined();
});

test("a kind that runs out of time leaves time for the next, and a second round gives what a quick machine does", async () => {
  let isSlow = true;
  const checker = new FakeChecker((state) =>
    isSlow && textIn(state).includes("slow") ? "hangs" : { diagnostics: errorsIn(state) },
  );
  const kinds = [kindOf("option", "set-up", "slow"), kindOf("newer-package", "set-up", "quick")];
  const context = await contextOn(checker);
  const { inquiry } = context;
  // The first step's time ends when its check starts to hang, and no other step's does.
  const step = inquiry.step.bind(inquiry);
  inquiry.step = (name, work) =>
    step(name, (budget) => {
      if (isSlow && name === "option") setImmediate(() => budget.end());
      return work(budget);
    });
  const search = new FixSearch(kinds);
  await search.run(context);
  expect([titlesOf(inquiry.explanation), inquiry.explanation.outOfTime]).toEqual([["quick"], ["option"]]);

  isSlow = false;
  inquiry.beginRound(1);
  await search.run(context);
  expect(inquiry.explanation.outOfTime).toEqual([]);
  expect(titlesOf(inquiry.explanation)).toEqual(["slow"]);
  expect(inquiry.explanation.fixes).toEqual((await explained(kinds)).fixes);
});

test("with the budget spent, nothing is checked", async () => {
  const checker = wordChecker();
  const context = await contextOn(checker);
  const checks = checker.checked.length;
  context.inquiry.options.budget = new Budget(0);
  await new FixSearch([kindOf("a", "code", "flat")]).run(context);
  expect(context.inquiry.explanation).toMatchObject({ fixes: [], outOfTime: ["the rest of the search"] });
  expect(checker.checked).toHaveLength(checks);
});

test("a budget of checks ends at the same change on any machine, and a change asked for twice counts once", async () => {
  async function within(checks) {
    const context = await contextOn(wordChecker());
    context.inquiry.options.budget = new Budget(Number.POSITIVE_INFINITY, checks);
    await new FixSearch([kindOf("a", "code", "deeper", "deeper", "deepest", "flat")]).run(context);
    return [titlesOf(context.inquiry.explanation), context.inquiry.explanation.outOfTime];
  }
  expect(await within(2)).toEqual([[], ["a"]]);
  expect(await within(4)).toEqual([["flat"], []]);
});

test("a quick fix stands when no time is left, and is not named as what there was no time for", async () => {
  const context = await contextOn(wordChecker());
  const kinds = [kindOf("a", "code", "other"), kindOf("option", "set-up", "flat")];
  const search = new FixSearch(kinds);
  await search.runQuick({ ...context, trigger: undefined });
  expect(titlesOf(context.inquiry.explanation)).toEqual(["flat"]);
  context.inquiry.options.budget.part = () => new Budget(0);
  await search.run(context);
  expect(titlesOf(context.inquiry.explanation)).toEqual(["flat"]);
  expect(context.inquiry.explanation.outOfTime).toEqual(["a", "the rest of the search"]);
});

test("a fix stands, and says so, if the time ends while the project is checked", async () => {
  const checker = new FakeChecker((state) => {
    if (state.scope || !state.files) return { diagnostics: errorsIn(state) };
    setImmediate(() => context.inquiry.options.budget.end());
    return "hangs";
  });
  const context = await contextOn(checker);
  context.inquiry.options.budget.part = () => context.inquiry.options.budget;
  await new FixSearch([kindOf("a", "code", "flat"), kindOf("b", "code", "plain")]).run(context);
  const [fix] = context.inquiry.explanation.fixes;
  expect([fix.clears, fix.notes[0]]).toEqual([undefined, expect.stringContaining("has not been checked")]);
});

/** The same line, with `value` as the name of a property. */
function lineWithProperty() {
  const [declaration] = LINE.code.declarations;
  const name = { kind: "Identifier", role: "name", ...spanOf("value"), children: [] };
  const access = { kind: "PropertyAccessExpression", ...spanOf("value"), children: [name] };
  const declarations = [{ ...declaration, node: { ...declaration.node, children: [access] } }];
  return LINE.with({ code: { ...LINE.code, declarations } });
}

/** A misspelt `value` is an error wherever `isCaught` says so. */
const spellingChecker = (isCaught) =>
  new FakeChecker((state) => {
    const text = textIn(state);
    const mistakes = text.includes("(valuex)") && isCaught(text) ? [errorAt(FILE, text, "(valuex)", 2339)] : [];
    return { diagnostics: [...errorsIn(state), ...mistakes] };
  });

test("of two proposals, the one that catches most is the fix", async () => {
  const checker = spellingChecker((text) => text.includes("strict"));
  const { fixes } = await explained([kindOf("a", "code", "lax", "strict")], checker, lineWithProperty());
  expect(fixes).toMatchObject([{ title: "strict", place: "code", catches: { mistakes: 1, of: 1 } }]);
});

test("a fix that misses what the code catches today has less checking, and the search goes on", async () => {
  const checker = spellingChecker((text) => !text.includes("lax"));
  const { fixes } = await explained(
    [kindOf("a", "code", "lax"), kindOf("b", "code", "strict")],
    checker,
    lineWithProperty(),
  );
  expect(fixes).toMatchObject([
    { title: "strict", place: "code", letsThrough: undefined },
    { title: "lax", place: "less-checking", letsThrough: { line: 2, written: "value", mistake: "valuex" } },
  ]);
});

test("a fix that misses what another fix catches has less checking, and names the other", async () => {
  const checker = spellingChecker((text) => text.includes("newer"));
  const kinds = [kindOf("a", "code", "lax"), kindOf("newer-compiler", "set-up", "newer")];
  const { fixes } = await explained(kinds, checker, lineWithProperty());
  expect(fixes).toMatchObject([{ title: "newer" }, { place: "less-checking", letsThrough: { caughtWith: "newer" } }]);
});

test("a type that only repeats the code does not count as catching a change to it", async () => {
  const checker = spellingChecker((text) => text.includes("<value>"));
  const { fixes } = await explained([kindOf("a", "code", "plain", "copy<value>")], checker, lineWithProperty());
  expect(fixes).toMatchObject([{ title: "plain", place: "code" }]);
});

test("beside another fix, a newer compiler is tried by the project's size, and not by its time", async () => {
  const context = await contextOn(wordChecker());
  const kind = FIX_KINDS.find((each) => each.kind === "newer-compiler");
  const large = LINE.with({ project: { compilerOptions: {}, rootFiles: Array(500).fill(FILE) } });
  const earlier = [{ place: "code", patch: {} }];
  expect(isNeeded(kind, { ...context, first: { ...context.first, milliseconds: 1e6 } }, earlier)).toBe(true);
  expect(isNeeded(kind, { ...context, line: large }, earlier)).toBe(false);
  expect(isNeeded(kind, { ...context, line: large }, [])).toBe(true);
});

test("the search for a slow line starts with whoever's types make the cost", () => {
  const madeIn = (file) => ({ goal: "cost", inquiry: { options: {} }, reading: { busiest: [{ file, count: 78 }] } });
  const inPackage = madeIn("/app/node_modules/forms/index.d.ts");
  const [first] = inOrderFor(FIX_KINDS, inPackage);
  expect([first.kind, isNeeded(first, inPackage, [])]).toEqual(["newer-package", true]);
  expect(inOrderFor(FIX_KINDS, { ...inPackage, trigger: { kind: "size" } })).toEqual(FIX_KINDS);
  expect(isNeeded(first, madeIn(FILE), [])).toBe(false);
});
