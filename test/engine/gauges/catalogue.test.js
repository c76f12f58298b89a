import { expect, onTestFinished, test } from "vitest";
import { withSession } from "../../../dist/engine/session.js";
import { LIFTED_STACK_KB, Worker } from "../../../dist/engine/workers/worker.js";
import { proberFor } from "../../../dist/patterns/measure/probers.js";
import { workloadOf } from "../../../dist/patterns/measure/workload.js";
import { ROOT, read } from "../../helpers/project.js";
import { SWEEP } from "../../helpers/sweep.js";

/** From the manual's table, where a bare number is a limit that ends in `too-deep`. The last before 7 is that of 6.0. */
const LIMITS = [...read(ROOT, "docs/catalogue.md").matchAll(/^\| ([\w-]+\/[\w-]+) \| (.*) \|$/gm)].flatMap(
  ([, id, history]) => {
    const limit = history
      .split(" → ")
      .findLast((step) => !step.startsWith("**7"))
      .split("** ")[1];
    return /^\d+$/.test(limit) ? [[id, Number(limit)]] : [];
  },
);

test(
  "for each catalogue variant that ends too deep, a gauge is within its limit at N and hits it at N+1",
  SWEEP,
  async () => {
    expect(LIMITS.length).toBeGreaterThan(35);
    await withSession({ builtin: true, ts: "typescript-6" }, async (session) => {
      const { variants, compilers } = await workloadOf(session);
      const limits = { ...session.limits, timeoutSeconds: 300 };
      const worker = new Worker({ ...compilers[0], gauged: true }, limits, LIFTED_STACK_KB);
      onTestFinished(() => worker.close());
      for (const [id, deepest] of LIMITS) {
        const prober = await proberFor(
          session,
          variants.find(({ pattern, name }) => `${pattern}/${name}` === id),
          worker,
        );
        await prober.prepare(worker);
        const at = async (depth) =>
          worker.ask("readGauges", await prober.programAt(depth), [...prober.checkedFiles, prober.probeFile]);
        const [within, past] = [await at(deepest), await at(deepest + 1)];
        const { gauge, gauges } = past.readings.find(({ isHit }) => isHit) ?? {};
        const share = Math.max(...within.readings.map((reading) => reading.gauges[gauge])) / within.limits[gauge];
        expect([id, within.readings.some(({ isHit }) => isHit), share > 0.9 && share <= 1, gauges?.[gauge]]).toEqual([
          id,
          false,
          true,
          past.limits[gauge],
        ]);
      }
    });
  },
);
