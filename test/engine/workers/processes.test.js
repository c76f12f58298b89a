import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { cli, json, limits, plainTsc, transcript, using } from "../../helpers/cli.js";
import { breaksAt3, ENDLESS, flip, GREEDY, pattern } from "../../helpers/patterns.js";
import { KINDS, project, tree } from "../../helpers/project.js";
import { describeOn, SWEEP } from "../../helpers/sweep.js";

const withTrouble = (deep) => ({
  ...flip({ maxDepth: 60 }),
  "trouble.recurse.mjs": pattern({ it: {} }, breaksAt3(deep), { maxDepth: 3 }),
});

function liveProcesses() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,time="], { encoding: "utf8" }).trim().split("\n");
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, ppid, , time]) => ({ pid: Number(pid), ppid: Number(ppid), seconds: Number(time.split(":").at(-1)) }));
}

function descendantsOf(root) {
  const all = liveProcesses();
  const found = all.filter(({ ppid }) => ppid === root);
  for (const { pid } of found) found.push(...all.filter(({ ppid }) => ppid === pid));
  return found;
}

describeOn(KINDS)("on %s", (compiler) => {
  test("a hang becomes that probe's outcome, and the run goes on", SWEEP, async () => {
    const report = await json(project(withTrouble(ENDLESS)), [...using(compiler), "--timeout", "5"]);
    expect(limits(report)).toEqual({
      "flip/naive": "48 too-deep",
      "flip/accumulator": "≥60",
      "trouble/it": "2 timeout",
    });
    expect(report.exitCode).toBe(0);
  });

  test("so does a memory blow-up", async () => {
    const report = await json(project(withTrouble(GREEDY)), [
      ...using(compiler),
      "--memory",
      "300",
      "--timeout",
      "200",
      "--jobs",
      "1",
    ]);
    expect(limits(report)).toMatchObject({ "flip/naive": "48 too-deep", "trouble/it": "2 out-of-memory" });
  });

  describe.skipIf(process.platform === "win32")("in the middle of a hang", () => {
    async function hanging() {
      const temporary = project();
      const args = [...using(compiler), "--timeout", "500", "--jobs", "1", "--format", "json"];
      const run = cli(project(withTrouble(`(console.log("hangs now"), ${ENDLESS})`)), args, { TMPDIR: temporary });
      const seen = transcript(run);
      await expect.poll(() => seen.stderr).toContain("hangs now");
      const spent = () => descendantsOf(run.pid).reduce((sum, { seconds }) => sum + seconds, 0);
      const before = spent();
      await expect.poll(spent, { interval: 250 }).toBeGreaterThanOrEqual(before + 2);
      const pids = descendantsOf(run.pid).map(({ pid }) => pid);
      return { run, temporary, survivors: () => liveProcesses().filter(({ pid }) => pids.includes(pid)) };
    }

    test("Ctrl-C prints what was measured, exits 130 and leaves nothing", async () => {
      const { run, temporary, survivors } = await hanging();
      process.kill(run.pid, "SIGINT");
      const { exitCode, stdout } = await run;
      expect(exitCode).toBe(130);
      expect(limits(JSON.parse(stdout))).toEqual({ "flip/naive": "48 too-deep", "flip/accumulator": "≥60" });
      expect(JSON.parse(stdout).unfinished).toMatchObject([{ pattern: "trouble", deepest: 2 }]);
      await expect.poll(survivors).toEqual([]);
      expect(tree(temporary)).toEqual([]);
    });

    test("a kill of the parent leaves no process", async () => {
      const { run, survivors } = await hanging();
      process.kill(run.pid, "SIGKILL");
      await expect.poll(survivors, { timeout: 15_000 }).toEqual([]);
    });
  });
});

test("a native compiler that dies is replaced", SWEEP, async () => {
  const folder = project(withTrouble(ENDLESS));
  const run = cli(folder, ["--timeout", "500", "--jobs", "1", "--format", "json"]);
  const busy = () => descendantsOf(run.pid).find(({ seconds, ppid }) => seconds >= 4 && ppid !== run.pid);
  await expect.poll(busy, { interval: 500 }).toBeDefined();
  process.kill(busy().pid, "SIGABRT");
  expect(limits(JSON.parse((await run).stdout))).toMatchObject({
    "trouble/it": "2 crash",
    "flip/naive": "48 too-deep",
  });
});

test("a stack overflow is found where plain tsc has it, although a warm compiler would go deeper", SWEEP, async () => {
  const probe = '(depth) => ({ setup: `const value = ${"(".repeat(depth * 100)}0${")".repeat(depth * 100)};` })';
  const folder = project({ "nested.recurse.mjs": pattern({ it: {} }, probe) });
  const [{ deepest, failure }] = (await json(folder, using("typescript-6"))).results;
  expect(failure).toMatchObject({ outcome: "stack-overflow", approximate: true });
  const overflows = async (depth) => {
    await cli(folder, ["repro", ...using("typescript-6"), "--depth", `${depth}`, "--out", "out"]);
    return (await plainTsc("typescript-6", `${folder}/out`)).output.includes("Maximum call stack");
  };
  expect([await overflows(deepest - 1), await overflows(deepest + 2)]).toEqual([false, true]);
});
