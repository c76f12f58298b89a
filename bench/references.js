// The two things that the product is measured against: the loop that people write, and the compiler's own floor.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { execa } from "execa";
import { withSession } from "../dist/engine/session.js";
import { proberFor } from "../dist/patterns/measure/probers.js";
import { ceilingFor } from "../dist/patterns/measure/run.js";
import { workloadOf } from "../dist/patterns/measure/workload.js";
import { writeText } from "../dist/support/files.js";
import { timed } from "./timing.js";

/** Starts the compilers and prepares each variant, none of which is timed. */
function withProbers(options, results, work) {
  return withSession(options, async (session) => {
    const { variants, compilers } = await workloadOf(session);
    const pool = await session.probeWorkers.poolFor(compilers[0]);
    const prepared = [];
    await pool.forEach(variants, async (variant, worker) => {
      const result = results.find((entry) => entry.pattern === variant.pattern && entry.variant === variant.name);
      const prober = await proberFor(session, variant, worker);
      await prober.prepare(worker);
      prepared.push({ prober, result, ceiling: ceilingFor(variant, session) });
    });
    return work(prepared, pool, compilers[0]);
  });
}

/** Only the probes at N and N+1, or the one at the ceiling, costliest first, in warm processes. `work` can time them. */
export function withFloor(options, results, work) {
  return withProbers(options, results, async (prepared, pool) => {
    const probes = prepared
      .flatMap(({ prober, result }) =>
        result.probes
          .filter(({ depth }) => depth === result.deepest || depth === result.failure?.depth)
          .map((probe) => ({ prober, ...probe })),
      )
      .sort((a, b) => b.milliseconds - a.milliseconds);
    const probeAll = () =>
      pool.forEach(probes, async ({ prober, depth, outcome }, worker) => {
        assert.equal((await prober.probe(worker, depth)).outcome, outcome);
      });
    await probeAll();
    return work(async () => (await timed(probeAll)).seconds);
  });
}

/**
 * One `tsc` a depth, doubling then bisecting, one at a time. Only the time inside `tsc` counts. After each variant,
 * `pause` is told the share that is done.
 */
export function loopSeconds(options, results, pause) {
  return withProbers(options, results, async (prepared, pool, compiler) => {
    let total = 0;
    for (const [index, { prober, result, ceiling }] of prepared.entries()) {
      const folder = mkdtempSync(path.join(tmpdir(), "recurse-bench-loop-"));
      let [passed, failed] = [0, ceiling + 1];
      while (failed - passed > 1) {
        const depth = failed > ceiling ? Math.min(passed * 2 || 1, ceiling) : Math.floor((passed + failed) / 2);
        const files = await prober.extract(pool.firstWorker, depth);
        for (const [name, text] of Object.entries(files)) writeText(path.join(folder, name), text);
        const tsc = [path.join(compiler.folder, "bin", "tsc"), "-p", folder];
        const { seconds, value } = await timed(() => execa(process.execPath, tsc, { reject: false }));
        total += seconds;
        if (value.failed) failed = depth;
        else passed = depth;
      }
      rmSync(folder, { recursive: true });
      assert.equal(passed, result.deepest, `tsc finds another limit for ${result.pattern}/${result.variant}`);
      await pause((index + 1) / prepared.length);
    }
    return total;
  });
}
