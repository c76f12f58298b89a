import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { cli, json, offline, plainTsc, transcript, using } from "../helpers/cli.js";
import { APP, app, IMPORT, OPTIONS, slug, TYPES } from "../helpers/near-limit.js";
import { GREEDY, SLOW_STATEMENTS } from "../helpers/patterns.js";
import { editedCompiler, KINDS, project, read, tree } from "../helpers/project.js";
import { HOSTILE } from "../helpers/reports.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const audit = (files, ...args) => json(project(files), ["audit", ...args]);
const inApp = ({ lines }) => lines.filter(({ file }) => file === "app.ts");
const errorsOf = ({ lines }) =>
  lines
    .filter(({ error }) => error)
    .map(({ file, line, column, error }) => `${file}(${line},${column}) ${error.code}`)
    .sort();

async function plainLimitErrors(compiler, folder) {
  const { output } = await plainTsc(compiler, folder, "--outDir", project());
  return [...output.matchAll(/([\w.]+\(\d+,\d+\)): error TS(2589|511[45]|2456|7022|7056)/g)]
    .map(([, place, code]) => `${place} ${code}`)
    .sort();
}

testOn(["typescript-4.5", "typescript-5.9", ...KINDS])(
  "reads each line's nesting, and what the failing ones need, on %s",
  async (compiler) => {
    const report = await audit(app(), ...using(compiler));
    const summary = ({ line, error, gauges, needs, stack }) => [
      line,
      error?.outcome,
      gauges.nesting,
      needs,
      stack
        .filter(({ count }) => count > 1)
        .map(({ name }) => name)
        .join(),
    ];
    const offset = compiler === "typescript-4.5" ? inApp(report).at(-1).gauges.nesting - 12 : 0;
    expect(inApp(report).map(summary)).toEqual([
      [6, "too-deep", 100, "endless", "Fields,Under"],
      [4, "too-deep", 100, 122 + offset, "Slug"],
      [3, undefined, 92 + offset, null, "Slug"],
      [2, undefined, 12 + offset, null, "Slug"],
    ]);
    expect(report).toMatchObject({
      exitCode: 0,
      warnings: [],
      gaugedWith: report.compiler.startsWith("7") ? "6.0.3" : report.compiler,
    });
    expect(report.lines[0].cycle).toMatchObject([{ name: "Comment", through: "replies" }]);
    expect(report.lines[1].stack).toEqual([{ name: "Slug", file: "types.ts", line: 1, count: 50 }]);
  },
);

test("an older compiler gives the gauges that it has", SWEEP, async () => {
  const deep = `type Deep<T> = { 0: T; 1: Deep<T extends (infer I)[] ? I : never> }[T extends any[] ? 1 : 0];\ntype It = Deep<1${"[]".repeat(20)}>;`;
  const { limits, lines } = await audit(
    { "tsconfig.json": { compilerOptions: OPTIONS }, "app.ts": deep },
    ...using("typescript-3.6"),
  );
  expect([limits.nesting, limits.tailCalls, lines[0].line, lines[0].gauges.nesting > 20]).toEqual([
    50,
    undefined,
    2,
    true,
  ]);
});

testOn(KINDS)("the errors are plain tsc's limit errors, and nothing is written, on %s", async (compiler) => {
  const steps = Array.from({ length: 16 }, (_, i) => `const s${i + 1} = pair({ left: s${i}, right: s${i} });`).join("");
  const copies = Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`copy${n}.ts`, IMPORT + slug("Same", 60)]));
  const folder = project({
    ...app(APP, { noEmit: false, composite: true }),
    ...copies,
    "more.ts": `export type Loop = Loop;\nexport const wrong: string = 1;
      export interface Pair<P, O> { parts: P; out: O } declare function pair<P extends Record<string, { out: unknown }>>(parts: P): Pair<P, { [K in keyof P]: P[K]["out"] }>;
      const s0 = { out: "leaf" }; ${steps}\nexport const tree = s16;`,
  });
  const before = tree(folder);
  const report = await json(folder, ["audit", ...using(compiler)]);
  expect(tree(folder)).toEqual(before);
  expect(errorsOf(report)).toEqual(await plainLimitErrors(compiler, folder));
  expect([report.ordinaryErrors, errorsOf(report).filter((error) => /2456|7056/.test(error)).length]).toEqual([1, 2]);
});

testOn(["typescript-6", "typescript"])(
  "a solution's references are checked without being built, on %s",
  async (compiler) => {
    const config = (references) => ({
      compilerOptions: { ...OPTIONS, noEmit: false, composite: true, outDir: "dist" },
      references,
    });
    const report = await audit(
      {
        "tsconfig.json": { files: [], references: [{ path: "web" }] },
        "lib/tsconfig.json": config([]),
        "lib/types.ts": TYPES + slug("Own", 70),
        "web/tsconfig.json": config([{ path: "../lib" }]),
        "web/app.ts": IMPORT.replace("./", "../lib/") + slug("Over", 60),
      },
      ...using(compiler),
    );
    expect(report.lines.slice(0, 2).map(({ file, needs }) => [file, needs])).toEqual([
      ["lib/types.ts", 142],
      ["web/app.ts", 122],
    ]);
    expect(report).toMatchObject({ ordinaryErrors: 0, projects: ["lib/tsconfig.json", "web/tsconfig.json"] });
  },
);

test("a thousand uses of one type are one finding", SWEEP, async () => {
  const uses = Array.from({ length: 1000 }, (_, at) => slug(`Use${at}x`, 20 + (at % 9))).join("");
  const report = await audit(
    app(
      `${IMPORT}${uses}export type Wide = \`\${Digit}\${Digit}\${Digit}\${Digit}\`;\ntype Digit = 0|1|2|3|4|5|6|7|8|9;`,
    ),
    "--top",
    "2",
  );
  expect(report.lines.map(({ gauge, others }) => [gauge, others?.length])).toEqual([
    ["nesting", expect.toSatisfy((more) => more >= 999)],
    ["unionSize", undefined],
  ]);
});

test("the limits that give no error are shown", async () => {
  const side = (name, leaf) =>
    `type ${name}3 = { items: ${name}2[] }; type ${name}2 = { items: ${name}1[] }; type ${name}1 = { items: ${name}0[] }; type ${name}0 = { v: ${leaf} };\n`;
  const text = `${IMPORT}// @ts-expect-error\n${slug("Over", 60)}${side("Want", "number")}${side("Have", "string")}declare const given: Have3;\nexport const wanted: Want3 = given;`;
  expect(inApp(await audit(app(text), ...using("typescript-6")))).toMatchObject([
    { line: 3, error: null, suppressed: { code: 2589 }, needs: 122 },
    { line: 7, error: null, gaveUp: { source: "Have3", target: "Want3" } },
  ]);
});

test("on 7.1 a comparison past 100 levels gives up, where 6.0 fails", async () => {
  const text = `type List = { next: List | null };\nexport const list: List = ${"{ next: ".repeat(120)}null${" }".repeat(120)};`;
  expect(inApp(await audit(app(text)))[0]).toMatchObject({ error: null, gauge: "comparison", gaveUp: { depth: 100 } });
});

describe("as a gate", () => {
  test("--fail-at fails for an error or a share, whatever --top shows", SWEEP, async () => {
    const status = async (text, percent) =>
      (await audit(app(IMPORT + text), "--fail-at", percent, "--top", "1")).exitCode;
    expect([
      await status(slug("Close", 45), "92"),
      await status(slug("Close", 45), "93"),
      await status(slug("Over", 60), "100"),
    ]).toEqual([1, 0, 1]);
  });

  test("--against fails only for an error that is new, and bisect finds its release", SWEEP, async () => {
    const folder = project(app(IMPORT + slug("Over", 60) + slug("Mid", 35)));
    const against = (old, now) => json(folder, ["audit", "--against", old, "--ts", now]);
    const report = await against("typescript-4.5", "typescript-4.4");
    expect([report.exitCode, ...report.lines.slice(0, 2).map(({ line, isNew }) => `${line} ${isNew}`)]).toEqual([
      1,
      "3 true",
      "2 false",
    ]);
    expect((await against("typescript-6", "typescript")).exitCode).toBe(0);
    const bisection = await json(
      folder,
      ["bisect", "app.ts:3", "--good", "typescript-5.9", "--bad", "typescript-4.1"],
      offline(),
    );
    expect(bisection).toMatchObject({ lastGood: "4.5.5", firstBad: "4.4.4" });
  });

  test("a project that tsc does not check cannot pass", async () => {
    const { exitCode, stderr } = await audit(app("export type = ;"), "--fail-at", "90");
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/syntax error, as at app\.ts:1/)]);
  });
});

test("every format has the findings, and users' text stays text", async () => {
  const name = process.platform === "win32" ? "a, b.ts" : `${HOSTILE.replace(/[/\p{Cc}]/gu, "").slice(0, 60)}.ts`;
  const { "app.ts": text, ...rest } = app();
  const folder = project({ ...rest, [name]: text });
  const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: folder, GITHUB_STEP_SUMMARY: `${folder}/summary.md` };
  const { stdout } = await cli(folder, ["audit", "--output", "out.sarif"], env);
  expect(stdout).toMatch(
    /:6\s+█{10} +fails +no end +nesting +Fields → Under → Fields …\n.*\n +Comment refers to itself through replies/,
  );
  expect(stdout).toMatch(/^::error file=[^,]*,line=4,.*122\/100/m);
  expect(stdout).toMatch(/^::warning file=[^,]*,line=3,.*92\/100/m);
  // The command that explains a line stands in a block of code, where nothing is markup.
  expect(read(folder, "summary.md").replace(/^(`{3,})sh\n.*\n\1$/gm, "")).not.toContain("<img");
  const [{ results }] = JSON.parse(read(folder, "out.sarif")).runs;
  expect(
    results.map(({ level, locations: [{ physicalLocation: at }] }) => [
      level,
      decodeURIComponent(at.artifactLocation.uri),
      at.region.startLine,
    ]),
  ).toEqual([
    ["error", name, 6],
    ["error", name, 4],
    ["warning", name, 3],
  ]);
});

testOn([
  ["has other counters", (text) => text.replaceAll("instantiationDepth", "nestingLevel"), /cannot be gauged/],
  [
    "notices that it is a copy",
    (text) =>
      text.replace(
        "function checkTypeAliasDeclaration(node) {",
        '$& if (typeof __gauges === "object") error(node, ts.Diagnostics.Cannot_find_name_0, "x");',
      ),
    /reports other diagnostics/,
  ],
])("a compiler that %s gives its errors and no gauge", async (_how, edit, warning) => {
  const folder = project(app());
  editedCompiler(folder, edit);
  expect(await json(folder, ["audit", "--ts", "./other"])).toMatchObject({
    gaugedWith: null,
    lines: [
      { line: 4, gauges: null },
      { line: 6, gauges: null },
    ],
    warnings: [expect.stringMatching(warning)],
  });
});

testOn([
  ["timeout", "typescript-6", SLOW_STATEMENTS, ["--timeout", "4"]],
  ["timeout", "typescript", SLOW_STATEMENTS, ["--timeout", "4"]],
  ["out-of-memory", "typescript-6", `\n${new Function(`return ${GREEDY}`)().setup}`, ["--memory", "300"]],
  [
    "stack-overflow",
    "typescript-6",
    `\nconst v0 = 0;${Array.from({ length: 9000 }, (_, at) => `function f${at}() { return f${at + 1}(); }`).join("")}`,
    [],
  ],
])("a %s on %s names the file and the line", async (outcome, compiler, text, args) => {
  const { lines, incomplete } = await audit({ ...app(IMPORT), "heavy.ts": text }, ...using(compiler), ...args);
  expect([lines[0], incomplete]).toMatchObject([
    { file: "heavy.ts", line: expect.toSatisfy((line) => line > 1), error: { outcome } },
    true,
  ]);
});

test.skipIf(process.platform === "win32")("Ctrl-C prints what was seen", async () => {
  const running = cli(project({ ...app(), "slow.ts": SLOW_STATEMENTS }), ["audit", ...using("typescript-6")]);
  const seen = transcript(running);
  await expect.poll(() => seen.stderr).toContain("slow.ts");
  running.kill("SIGINT");
  const { exitCode, stdout, stderr } = await running;
  expect([exitCode, stdout, stderr]).toEqual([
    130,
    expect.stringContaining("92/100"),
    expect.stringContaining("interrupted"),
  ]);
});

test("a line can be explained, patched and reproduced", SWEEP, async () => {
  const folder = project(app(IMPORT + slug("Over", 60)));
  const { stdout } = await cli(folder, ["explain", "app.ts:2", "--patch", "fix.patch"]);
  expect(stdout.replace(/\s+/g, " ")).toMatch(
    /too many segments.*Slug is applied.*needs 122.*With an accumulator.*whole project has no new error/,
  );
  const out = project();
  expect(await cli(folder, ["repro", "app.ts:2", "--out", out])).toMatchObject({
    stderr: "",
    stdout: expect.stringContaining("TS5114"),
  });
  expect((await plainTsc("typescript", out)).codes).toEqual([5114]);
  await execa("git", ["apply", "fix.patch"], { cwd: folder });
  expect((await plainTsc("typescript", folder)).output).toBe("");
});

test.each([
  [["audit"], /no tsconfig\.json in \./],
  [["audit", "absent.json"], /absent\.json: no such tsconfig/],
  [["explain", "absent.ts:3"], /absent\.ts: cannot read it/],
  [["explain", "one.ts:3"], /the file has 1 line/],
])("%j is refused", async (args, message) => {
  expect(await cli(project({ "one.ts": "export {};\n" }), args)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(message),
  });
});
