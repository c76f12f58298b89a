import { expect, test } from "vitest";
import { application, times } from "../helpers/application.js";
import { cli, json, plainTsc, using } from "../helpers/cli.js";
import { project } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const letters = (from) => times(12, (at) => `"${from}${at}"`, " | ");
const use = (name, key) => `import type { Grid, ${key} } from "./grid";\nexport const ${name}: Grid<${key}> | 0 = 0;\n`;

const FILES = application({
  "grid.ts": `export type Grid<T extends string> = { [K in T]: { [P in T]: \`\${K}-\${P}\` }[T] }[T];
export type Common = \`\${${letters("a")}}\${${letters("b")}}\`;
export type Rare = \`\${${letters("c")}}\${${letters("d")}}\`;\n`,
  "a.ts": use("a", "Common"),
  "b.ts": use("b", "Common"),
  "c.ts": use("c", "Common"),
  "d.ts": `import type { Grid, Rare } from "./grid";
declare function cells<T extends string>(): Grid<T>;
export function rare() { return cells<Rare>(); }\n`,
  "e.ts": 'import { rare } from "./d";\nexport const cell = rare();\n',
});

testOn(["typescript-4.5", "typescript-6", "typescript"])(
  "on %s, a first use is told from a line's own cost",
  async (compiler) => {
    const { slowest, costs } = await json(project(FILES), ["audit", ...using(compiler)]);
    const sharers = Object.fromEntries(
      slowest
        .filter(({ instantiations }) => instantiations > 10_000)
        .map(({ file, line, sharedWith }) => [`${file}:${line}`, sharedWith]),
    );
    expect(sharers).toEqual({ "a.ts:2": 2, "d.ts:3": 0 });
    expect(
      costs
        .map(({ file }) => file)
        .slice(0, 2)
        .sort(),
    ).toEqual(["a.ts", "d.ts"]);
  },
);

testOn(["typescript-6"])(
  "on %s, a healthy project gets a short answer and a next step, and --top gives the ranking",
  async (compiler) => {
    const audit = async (...args) => (await cli(project(FILES), ["audit", ...args, ...using(compiler)])).stdout;
    const short = await audit();
    expect(short).toMatch(/No line is near a limit.*a\.ts:2 .*shared with 2 lines.*explain d\.ts:3/s);
    expect(short.split("\n").length).toBeLessThan(14);
    expect(await audit("--top", "5")).toContain("Nearest to a limit");
  },
);

test.each(["typescript-6"])(
  "on %s, an error is not lost among lines that are far from a limit",
  SWEEP,
  async (compiler) => {
    const count = "type Count<N, T extends 0[] = []> = T['length'] extends N ? [] : [0, ...Count<N, [...T, 0]>];";
    const folder = project(
      application({
        "far.ts": `${count}\nexport type Far = Count<10>;\n`,
        "over.ts": `${count}\nexport type Over = Count<60>;\n`,
      }),
    );
    for (const format of ["table", "markdown"]) {
      const audit = async (...args) =>
        (await cli(folder, ["audit", "--format", format, ...args, ...using(compiler)])).stdout.split(
          "Most expensive",
        )[0];
      const usual = await audit();
      expect(usual).toContain("over.ts:2");
      expect(usual).not.toContain("far.ts:2");
      expect(await audit("--top", "5")).toContain("far.ts:2");
    }
  },
);

testOn(["typescript-6", "typescript"])("on %s, the total is the one that tsc counts", async (compiler) => {
  const folder = project(FILES);
  const [, counted] = /^Instantiations:\s*(\d+)/m.exec((await plainTsc(compiler, folder, "--diagnostics")).output);
  expect((await json(folder, ["audit", ...using(compiler)])).instantiations).toBe(Number(counted));
});
