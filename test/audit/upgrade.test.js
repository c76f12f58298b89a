import { execa } from "execa";
import { expect, test } from "vitest";
import { application, KEBAB, NARROWING, titled } from "../helpers/application.js";
import { cli, json, offline, using } from "../helpers/cli.js";
import { project, write } from "../helpers/project.js";
import { SWEEP } from "../helpers/sweep.js";

test("where nothing is near a limit, it says so first and goes on to the cost", SWEEP, async () => {
  const { stdout } = await cli(project(application({ "app.ts": NARROWING })), ["audit", ...using("typescript-5.9")]);
  expect(stdout).toMatch(/No line is near a limit.*\n\nMost expensive.*\napp\.ts:5 /);
});

test(
  "--against warns of a slower compiler, names the line and passes, and bisect follows the slowdown",
  SWEEP,
  async () => {
    const folder = project(application({ "app.ts": NARROWING }));
    const report = await json(folder, ["audit", "--against", "typescript-4.5", ...using("typescript-5.9")]);
    expect(report).toMatchObject({
      exitCode: 0,
      gate: { passed: true, againstMilliseconds: expect.any(Number) },
      warnings: [expect.stringMatching(/5\.9\.3 takes \d+ times as long to check as 4\.5\.5.*app\.ts:5/)],
    });
    const found = await json(
      folder,
      ["bisect", "app.ts:5", "--good", "typescript-4.4", "--bad", "typescript-5.9"],
      offline(),
    );
    expect(found).toMatchObject({ lastGood: "4.5.5", firstBad: "5.9.3" });
  },
);

test("--changed gauges what a change can affect", SWEEP, async () => {
  const folder = project(
    application({
      "kebab.ts": KEBAB,
      "a.ts": titled(30),
      "b.ts": `${titled(40)}import "./leaf";\n`,
      "leaf.ts": "export {};\n",
    }),
  );
  const git = (...args) =>
    execa("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], { cwd: folder });
  for (const args of [["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Start"]]) await git(...args);
  const gaugedAfter = async (files) => {
    write(folder, files);
    const { lines } = await json(folder, ["audit", "--changed"]);
    return lines.flatMap(({ file, others = [] }) => [file, ...others.map((other) => other.file)]).sort();
  };
  expect(await gaugedAfter({ "leaf.ts": "export const one = 1;\n" })).toEqual(["b.ts"]);
  expect(await gaugedAfter({ "leaf.ts": "export {};\ndeclare global { interface Flags {} }\n" })).toEqual([
    "a.ts",
    "b.ts",
  ]);
  expect(await gaugedAfter({ "leaf.ts": "export {};\n", "package-lock.json": {} })).toEqual(["a.ts", "b.ts"]);
  expect(await cli(folder, ["audit", "--changed", "absent"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("--changed absent"),
  });
});
