import { expect, test } from "vitest";
import { ProjectEffects } from "../../../src/experiments/project-effects.ts";
import { Budget } from "../../../src/support/budget.ts";
import { COMPILER, errorAt, FakeChecker } from "../../helpers/fake-checker.js";
import { errorsIn, LINE, replace, textIn, wordChecker } from "../../helpers/fake-line.js";

function effectOf(edits, checker, line = LINE) {
  const asItStands = checker.check({ ...line.state, method: "like-tsc" });
  return new ProjectEffects(checker, line, asItStands, { budget: new Budget(60) }).of({ edits }, true);
}

test("a fix clears its error, and a change that leaves it is worse", async () => {
  const fixed = await effectOf(replace("deep", "flat"), wordChecker());
  expect(fixed).toMatchObject({ clears: { errors: 1, of: 1 }, newErrors: [], isWorse: false });
  expect((await effectOf(replace("value", "longer"), wordChecker())).isWorse).toBe(true);
});

test("a limit error that only moves to another file is a new error", async () => {
  const moved = errorAt("/app/b.ts", "use(it)", "use", 2589);
  const checker = new FakeChecker((state) => ({ diagnostics: state.files ? [moved] : errorsIn(state) }));
  expect((await effectOf(replace("deep", "flat"), checker)).newErrors).toEqual([moved]);
});

test("on a native compiler, before and after both come from its API", async () => {
  const twice = errorAt("/app/b.ts", "use(it)", "use", 2589);
  const checker = new FakeChecker((state) => ({
    diagnostics: [...errorsIn(state), ...(state.method === "like-tsc" ? [twice] : [])],
    instantiations: textIn(state).includes("deep") ? 900 : 100,
  }));
  const effect = await effectOf(replace("deep", "flat"), checker, LINE.on({ ...COMPILER, executable: "/tsc" }));
  expect(effect).toMatchObject({ clears: { errors: 1, of: 1 }, saves: { before: 900, after: 100 } });
});
