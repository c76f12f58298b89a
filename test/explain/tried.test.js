// No sentence claims more than was tried, and a cause holds for the whole project.

import { expect, test } from "vitest";
import { aPackage, application, comparisons, HANGING, KEBAB, times, title, titled } from "../helpers/application.js";
import { cli, plainTsc, transcript, using } from "../helpers/cli.js";
import { explain } from "../helpers/explain.js";
import { project, write } from "../helpers/project.js";
import { SWEEP } from "../helpers/sweep.js";

const words = (prefix, count) => times(count, (at) => `"${prefix}${at}"`, " | ");

test("one heavy member is named, though it is not the one that tips the list over", async () => {
  const light = (from) => times(6, (at) => `  group${from + at}: "w${from + at}";\n`);
  const app = `interface Groups {\n${light(0)}  heavy: Many;\n${light(6)}}
type Many = \`\${Digit}\${Digit}\${Digit}\`;
type Digit = ${times(10, String, " | ")};
export type Pair = \`\${Groups[keyof Groups]}.\${Groups[keyof Groups]}\`;\n`;
  const { trigger } = await explain(project(application({ "app.ts": app })), "app.ts:18");
  expect(trigger.text).toMatch(/\bheavy\b/);
  expect(trigger.text).not.toContain("No one of them");
});

test("a removal that only moves the error to another file is no cause", SWEEP, async () => {
  // With words that differ, a shorter title leaves nothing in the cache that would help the long one.
  const long = titled(60).replace(title(60), `"${times(60, (at) => `w${at}`, " ")}"`);
  const folder = project(application({ "kebab.ts": KEBAB, "a.ts": long, "b.ts": long }));
  const moved = await explain(folder, "a.ts:2", ...using("typescript-6"));
  expect(moved.trigger.file).toBe("kebab.ts");
  write(folder, { "b.ts": titled(3) });
  expect((await explain(folder, "a.ts:2", ...using("typescript-6"))).trigger.text).toMatch(/^too many segments/);
});

test("of two augmentations, the one that the failing one builds on is the cause", SWEEP, async () => {
  const types = `export interface Sizes { small: "s" }\nexport type Size = Sizes[keyof Sizes];\nexport interface Grid {}\n`;
  const app = `import "ui";
declare module "ui" {
  interface Sizes { custom: ${words("c", 400)} }
}
declare module "ui" {
  interface Grid { cell: \`\${Size}x\${Size}\` }
}\n`;
  const folder = project(application({ ...aPackage("ui", "1.0.0", types), "app.ts": app }));
  expect((await plainTsc("typescript", folder)).codes).toEqual([2590]);
  expect((await explain(folder, "app.ts:6")).trigger).toMatchObject({ file: "app.ts", line: 2 });
});

test("a cost that lies in comparisons is traced to the property that they were for", SWEEP, async () => {
  const events = comparisons(9).replace(/export const handle.*\n/, "export type { Fired, Handled };\n");
  const app = `import type { Fired, Handled } from "events-kit";
interface Given { id: string; label: string; event: Fired }
interface Taken { id: string; label: string; event?: Handled }
export const pass = (given: Given): Taken => given;\n`;
  const line = app.trimEnd().split("\n").length;
  const { error, trigger } = await explain(
    project(application({ ...aPackage("events-kit", "1.0.0", events), "app.ts": app })),
    `app.ts:${line}`,
    ...using("typescript-6"),
  );
  expect(error).toBeNull();
  expect(trigger.text).toMatch(/^event, at app\.ts.*half or more/);
});

test("in a large project, a line's experiments still see the types that it does not import", SWEEP, async () => {
  const others = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`other${at}.ts`, "export {};\n"]));
  const files = {
    ...others,
    "globals.ts": `export {};\ndeclare global {\n  ${KEBAB.replace("export ", "")}}\n`,
    "app.ts": `export type It = Kebab<${title(60)}>;\n`,
  };
  const { error, trigger } = await explain(project(application(files)), "app.ts:1", ...using("typescript-6"));
  expect(error.code).toBe(2589);
  expect(trigger.text).toMatch(/^too many segments/);
});

test.skipIf(process.platform === "win32")(
  "an interrupted run says so, and does not blame the budget",
  SWEEP,
  async () => {
    const line = HANGING.trimEnd().split("\n").length;
    const running = cli(project(application({ "app.ts": HANGING })), [
      "explain",
      `app.ts:${line}`,
      ...using("typescript-6"),
    ]);
    const seen = transcript(running);
    await expect.poll(() => seen.stderr).not.toBe("");
    running.kill("SIGINT");
    const { exitCode, stdout } = await running;
    expect(exitCode).toBe(130);
    expect(stdout).toContain("Interrupted");
    expect(stdout).not.toContain("--budget");
  },
);
