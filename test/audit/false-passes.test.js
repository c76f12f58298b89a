import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { application, comparisons, KEBAB, longBody, times, title, titled } from "../helpers/application.js";
import { json, plainTsc, using } from "../helpers/cli.js";
import { editedCompiler, project } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const gate = (files, ...args) => json(project(application(files)), ["audit", "--fail-at", "90", ...args]);
const lineIn = ({ lines }, name) => lines.find(({ file }) => file === name);
const warm = (words) => ({ "kebab.ts": KEBAB, "a.ts": titled(25), "b.ts": titled(words) });

const agreesWithTsc = (compiler, numRuns) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.record({ words: fc.constantFrom(10, 25, 49, 50, 60, 70), isWrong: fc.boolean() }), {
        minLength: 3,
        maxLength: 7,
      }),
      async (files) => {
        const texts = files.map(({ words, isWrong }, at) => [
          `f${at}.ts`,
          titled(words) + (isWrong ? "export const first = (list?: string[]) => list[0];\n" : ""),
        ]);
        const folder = project(application({ "kebab.ts": KEBAB, ...Object.fromEntries(texts) }));
        const [{ lines }, { output }] = [
          await json(folder, ["audit", ...using(compiler)]),
          await plainTsc(compiler, folder),
        ];
        const plain = [...output.matchAll(/(\w+\.ts)\((\d+),\d+\): error TS(2589|511[45])/g)];
        expect(
          lines
            .filter(({ error }) => error)
            .map(({ file, line, error }) => `${file} ${line} ${error.code}`)
            .sort(),
        ).toEqual(plain.map((found) => found.slice(1).join(" ")).sort());
      },
    ),
    { numRuns },
  );

test("the limit errors of generated projects are those of plain tsc", () => agreesWithTsc("typescript", 2));

test.each(["typescript-6", "typescript-7.0", "typescript"])(
  "and so they are in more of them, on %s",
  SWEEP,
  (compiler) => agreesWithTsc(compiler, 8),
);

test("an ordinary error in one file hides no limit error in another", async () => {
  const report = await gate({ ...warm(60), "c.ts": "export const first = (list?: string[]) => list[0];" });
  expect(report).toMatchObject({ exitCode: 1, ordinaryErrors: 1 });
  expect(report.lines[0]).toMatchObject({ file: "b.ts", line: 2, error: { code: 5114 } });
});

testOn(["typescript-6", "typescript"])(
  "a line reads the same after another has filled the cache, on %s",
  async (compiler) => {
    const report = await gate(warm(49), ...using(compiler));
    expect([report.exitCode, lineIn(report, "b.ts").gauges.nesting]).toEqual([1, 99]);
  },
);

test("a line that passes only thanks to another fails the gate", SWEEP, async () => {
  const report = await gate(warm(50), ...using("typescript-6"));
  expect(report).toMatchObject({ exitCode: 1, gate: { reasons: ["1 line that fails when checked alone"] } });
  expect(report.lines[0]).toMatchObject({ file: "b.ts", error: null, orderDependent: true });
});

test("on 7.x the gauges follow its order of union members", async () => {
  const text = (
    words,
  ) => `${KEBAB}type AsMeet<U> = (U extends 0 | U ? (give: () => U) => 0 : 0) extends (give: infer M) => 0 ? M : 0;
export type It = Kebab<AsMeet<${title(words)} | "a b"> extends () => infer Final ? Final : 0>;`;
  expect((await gate({ "app.ts": text(49) })).lines[0].share).toBeGreaterThan(0.97);
  expect((await plainTsc("typescript", project(application({ "app.ts": text(50) })))).failed).toBe(true);
});

test("lines that end in CR alone are counted as the compiler counts them", async () => {
  const { lines } = await gate({
    "app.ts": `${KEBAB}\n\nexport type It = Kebab<${title(46)}>;\n`.replaceAll("\n", "\r"),
  });
  expect(lines[0]).toMatchObject({ line: 4, gauges: { nesting: 93 } });
});

test("a comparison that is too complex has a gauge", SWEEP, async () => {
  const [near] = (await gate({ "app.ts": comparisons(14) })).lines;
  expect(near).toMatchObject({
    line: 5,
    error: null,
    gauge: "relations",
    share: expect.toSatisfy((share) => share > 0.9 && share < 1),
  });
});

test("that gauge follows a compiler's own limit, and explain names both unions", SWEEP, async () => {
  const folder = project(application({ "half.ts": comparisons(1), "over.ts": comparisons(2) }));
  editedCompiler(folder, (text) => text.replace("16e6 - relation.size", "24e4 - relation.size"), "typescript-5.9");
  const report = await json(folder, ["audit", "--ts", "./other"]);
  expect(lineIn(report, "over.ts")).toMatchObject({ error: { code: 2859 }, gauge: "relations" });
  expect(lineIn(report, "half.ts")).toMatchObject({ error: null, gauge: "relations", share: expect.closeTo(0.34, 1) });
  const { why } = await json(folder, ["explain", "over.ts:5", "--ts", "./other"]);
  expect(why.join(" ")).toMatch(/members? of Fired.*Handled/);
});

test("so has a body that is too long for flow analysis", SWEEP, async () => {
  const report = await gate({ "near.ts": longBody(950), "over.ts": longBody(1100) });
  expect(lineIn(report, "over.ts")).toMatchObject({
    error: { code: 2563, outcome: "too-complex" },
    gauge: "flowDepth",
  });
  expect(lineIn(report, "near.ts")).toMatchObject({ error: null, gauge: "flowDepth", share: expect.closeTo(0.95, 1) });
});

test("so has a string that is too long for 7.1", async () => {
  const doubled = `type S0 = "x";\n${times(26, (at) => `export type S${at + 1} = \`\${S${at}}\${S${at}}\`;\n`)}`;
  const { lines } = await gate({ "app.ts": doubled });
  expect(lines[0]).toMatchObject({ line: 27, error: { code: expect.any(Number) }, gauge: "templateLength" });
});

test("files of another language are named, and keep a gate from passing unless that is allowed", async () => {
  const folder = project({
    "tsconfig.json": { ...application({})["tsconfig.json"], include: ["*.ts", "*.vue"] },
    "Card.vue": '<script setup lang="ts">\nconst open = true;\n</script>\n',
    "main.ts": 'import Card from "./Card.vue";\nexport default Card;\n',
  });
  const audit = (...args) => json(folder, ["audit", "--fail-at", "90", ...args]);
  expect(await audit()).toMatchObject({
    exitCode: 2,
    ordinaryErrors: 0,
    unchecked: [{ file: "Card.vue" }],
    gate: { passed: false },
  });
  expect(await audit("--allow-unchecked")).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("Card.vue") });
});

test("a gate does not pass with no gauges", async () => {
  const folder = project(application(warm(30)));
  editedCompiler(folder, (text) => text.replaceAll("instantiationDepth", "nestingLevel"));
  expect(await json(folder, ["audit", "--fail-at", "90", "--ts", "./other"])).toMatchObject({
    exitCode: 2,
    gate: { passed: false, reasons: ["not all of the project was gauged"] },
  });
});

test("a damaged bytecode cache is rebuilt", SWEEP, async () => {
  const [folder, cache] = [project(application(warm(49))), project()];
  const audit = () => json(folder, ["audit", "--fail-at", "90"], { RECURSE_BENCH_CACHE: cache });
  await audit();
  const saved = readdirSync(cache, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath ?? entry.path, entry.name));
  expect(saved).not.toEqual([]);
  const damaged = saved.map((file) => {
    const bytes = readFileSync(file);
    writeFileSync(file, bytes.fill(7, bytes.length >> 1, (bytes.length >> 1) + 4096));
    return bytes;
  });
  expect(await audit()).toMatchObject({ exitCode: 1, gaugedWith: "6.0.3" });
  expect(saved.some((file, at) => !readFileSync(file).equals(damaged[at]))).toBe(true);
});
