import { expect, test } from "vitest";
import {
  application,
  HANGING,
  JSX_OPTIONS,
  KEBAB,
  longBody,
  ROUTER,
  routes,
  STAFF_TABLE,
  titled,
  WATCHED_JSON,
} from "../helpers/application.js";
import { cli, plainTsc, transcript, using } from "../helpers/cli.js";
import { BOTH_KINDS } from "../helpers/explain.js";
import { project, read, tree } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

async function repro(files, place, ...args) {
  const out = project();
  return { out, ...(await cli(project(application(files)), ["repro", place, "--out", out, ...args])) };
}

const sourcesIn = (out) => tree(out).filter((name) => name.endsWith(".ts"));

test("a body that is too long keeps its error", async () => {
  const { out, exitCode } = await repro({ "app.ts": longBody(1100) }, "app.ts:1103");
  expect([exitCode, (await plainTsc("typescript", out)).codes]).toEqual([0, [2563]]);
});

test("a hang stays a hang", SWEEP, async () => {
  const { out, exitCode, stdout } = await repro({ "app.ts": HANGING }, "app.ts:4", "--timeout", "2");
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/timeout|finish|answer/)]);
  expect(
    sourcesIn(out)
      .map((name) => read(out, name))
      .join(),
  ).not.toContain("@ts-nocheck");
});

test("--minimize leaves one short file with no dependency, and a text for the report", async () => {
  const { out, exitCode } = await repro(WATCHED_JSON, "app.ts:4", "--minimize");
  const [file, ...others] = sourcesIn(out);
  expect([exitCode, others, (await plainTsc("typescript", out)).codes]).toEqual([0, [], [5114]]);
  expect(read(out, file)).not.toMatch(/import|Unused|forget|persist/);
  expect(read(out, "report.md")).toMatch(/7\.1\.\d+.*tsc.*Expected.*Actual.*TS5114/is);
});

test(
  "with --good, that compiler passes the smallest example, and one that fails already is refused",
  SWEEP,
  async () => {
    const files = { "kebab.ts": KEBAB, "app.ts": titled(35) };
    const minimize = (good) =>
      repro(files, "app.ts:2", "--minimize", "--budget", "8", "--good", good, ...using("typescript-4.4"));
    const { out, exitCode } = await minimize("typescript-4.5");
    const codes = async (compiler) => (await plainTsc(compiler, out)).codes;
    expect([exitCode, await codes("typescript-4.4"), await codes("typescript-4.5")]).toEqual([0, [2589], []]);
    expect(await minimize("typescript-4.1")).toMatchObject({ failed: true, stderr: expect.stringContaining("4.1.6") });
  },
);

test.skipIf(process.platform === "win32")("Ctrl-C leaves the smallest so far", SWEEP, async () => {
  const out = project();
  const args = ["repro", "api.ts:58", "--minimize", "--out", out, ...using("typescript-6")];
  const running = cli(project(application({ ...ROUTER, "api.ts": routes(55) })), args);
  const seen = transcript(running);
  await expect.poll(() => seen.stderr).toMatch(/lines/);
  running.kill("SIGINT");
  expect([(await running).exitCode, (await plainTsc("typescript", out)).failed, sourcesIn(out).length > 0]).toEqual([
    130,
    true,
    true,
  ]);
});

testOn(BOTH_KINDS)("on %s, a file with JSX comes with its runtime and its globals", async (compiler) => {
  const folder = project(application(STAFF_TABLE, JSX_OPTIONS));
  const out = project();
  const { exitCode } = await cli(folder, ["repro", "staff.tsx:3", "--out", out, ...using(compiler)]);
  expect([exitCode, (await plainTsc(compiler, out)).codes]).toEqual([0, (await plainTsc(compiler, folder)).codes]);
});

test("--minimize takes a file with JSX", SWEEP, async () => {
  const out = project();
  const { exitCode } = await cli(project(application(STAFF_TABLE, JSX_OPTIONS)), [
    "repro",
    "staff.tsx:3",
    "--minimize",
    "--out",
    out,
  ]);
  expect([exitCode, tree(out).filter((name) => /\.tsx?$/.test(name))]).toEqual([0, ["repro.tsx"]]);
  expect(read(out, "repro.tsx")).not.toMatch(/salary|UNIT/);
});

test("where the folder loses the verdict, the status is 1 and the error that differs is quoted", async () => {
  // A package with no types is in no program, so it is not copied.
  const files = {
    "kebab.ts": KEBAB,
    "app.ts": `import { more } from "extra";\n${titled(60)}export const all = more;\n`,
    "node_modules/extra/package.json": { name: "extra" },
    "node_modules/extra/index.js": "",
  };
  const folder = project(application(files, { noImplicitAny: false }));
  const { exitCode, stderr } = await cli(folder, ["repro", "app.ts:3", "--out", project()]);
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/no reproduction: TS(2307|2882) .*'extra'/)]);
});
