import { cpSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { application } from "./helpers/application.js";
import { cli, plainTsc } from "./helpers/cli.js";
import { installed, project, ROOT, read } from "./helpers/project.js";

const GUIDE = read(ROOT, "docs/guide.md");
const blocksOf = (language) =>
  [...GUIDE.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);

/** An ellipsis stands for any text. */
const likeShown = (output) =>
  new RegExp(
    `^${output
      .trim()
      .replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
      .replace(/\s*…\s*/g, ".*")}$`,
    "s",
  );

test("each command in the guide prints what the guide shows", async () => {
  const folder = project(application({ "src/app.ts": blocksOf("ts")[0], "src/reports.ts": blocksOf("ts")[1] }));
  for (const name of ["type-fest", "tagged-tag", "kysely"])
    cpSync(installed(name), path.join(folder, "node_modules", name), { recursive: true });
  const steps = blocksOf("console").join("").split(/^\$ /m).slice(1);
  expect(steps.length).toBeGreaterThan(4);
  for (const step of steps) {
    const [command, ...output] = step.split("\n");
    const [program, name, ...args] = command.split(" ");
    const printed =
      program === "git"
        ? (await execa("git", ["-c", "core.autocrlf=false", name, ...args], { cwd: folder })).stdout
        : name === "tsc"
          ? (await plainTsc("typescript", folder)).output
          : (await cli(folder, args)).stdout;
    expect(printed, command).toMatch(likeShown(output.join("\n")));
  }
});
