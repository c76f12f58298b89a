import { expect, test } from "vitest";
import { checkProject } from "../../../src/audit/check-project.ts";
import { COMPILER, FakeChecker, STATE } from "../../helpers/fake-checker.js";

const NATIVE = { ...STATE, compiler: { ...COMPILER, version: "7.1.2", executable: "/tsc" } };
const costAt = (file, instantiations) => ({ file, line: 1, instantiations, milliseconds: 0, stack: [] });

test("a native compiler's own counts are told before the gauges arrive, the largest first", async () => {
  const byStatement = [costAt("/app/a.ts", 5), costAt("/app/node_modules/p/index.d.ts", 900), costAt("/app/b.ts", 70)];
  let onCosts;
  const told = new Promise((resolve) => {
    onCosts = (_, costs) => resolve(costs);
  });
  const checker = new FakeChecker(async ({ method, gauges }) => {
    if (gauges) await told;
    return method === "statements" ? { cost: { byStatement } } : {};
  });
  await checkProject(checker, NATIVE, { hasGate: false, jobs: 2, onCosts });
  expect((await told).map(({ file }) => file)).toEqual(["/app/b.ts", "/app/a.ts"]);
});
