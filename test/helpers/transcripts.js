// Runs the commands that a page of the manual shows, and compares what they print with the page.

import { cpSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { application } from "./application.js";
import { cli, gitApply, plainTsc } from "./cli.js";
import { installed, project, ROOT, read } from "./project.js";

/** The usual limits of time would make the output depend on the machine's speed. */
const PATIENCE = { compare: ["--budget", "3600"], scan: ["--timeout", "600"] };

export function blocksIn(markdown, language) {
  return [...markdown.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);
}

/** Each command of the `console` blocks, with the output that is shown for it. */
export function stepsIn(markdown) {
  const steps = blocksIn(markdown, "console").join("").split(/^\$ /m).slice(1);
  return steps.map((step) => {
    const [command, ...output] = step.split("\n");
    return { command, shown: output.join("\n") };
  });
}

/** Takes out times, what depends on them, commit hashes, and the spaces that align columns around those. */
function steadyText(text) {
  return text
    .replace(/\b\d+\.\d+ s\b/g, "TIME")
    .replace(/no end|>100\/100/g, "NEED")
    .replace(/\([0-9a-f]{7}\)/g, "(COMMIT)")
    .replace(/ +/g, " ")
    .trim();
}

/** An ellipsis stands for any text. */
export function isLikeShown(printed, shown) {
  const escaped = steadyText(shown).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/\s*…\s*/g, ".*")}$`, "s").test(steadyText(printed));
}

export async function runCommand(folder, command) {
  const [program, name, ...args] = command.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"(.*)"$/, "$1"));
  if (program === "git") return (await gitApply(folder, ...args)).stdout;
  if (name === "tsc") return (await plainTsc("typescript", folder)).output;
  return (await cli(folder, [...args, ...(PATIENCE[args[0]] ?? [])])).stdout;
}

export async function expectAsShown(folder, { command, shown }) {
  const printed = await runCommand(folder, command);
  // For the difference between the two in the failure's message.
  if (!isLikeShown(printed, shown)) expect.soft(printed, command).toBe(shown);
}

/** The application of docs/guide.md, with its packages. */
export function guideApplication() {
  const [app, reports] = blocksIn(read(ROOT, "docs/guide.md"), "ts");
  const folder = project(application({ "src/app.ts": app, "src/reports.ts": reports }));
  for (const name of ["type-fest", "tagged-tag", "kysely"])
    cpSync(installed(name), path.join(folder, "node_modules", name), { recursive: true });
  return folder;
}
