import { expect, test } from "vitest";
import { cli, json, limits, plainTsc, using } from "../../helpers/cli.js";
import { pattern, single } from "../../helpers/patterns.js";
import { KINDS, project, read, write } from "../../helpers/project.js";
import { SWEEP, testOn } from "../../helpers/sweep.js";

const SPELL = "type Spell<S> = S extends `${infer _}${infer R}` ? `-${Spell<R>}` : '';\n";
const rule = (name, length) => `export type ${name} = Spell<"${name[0].repeat(length)}">;\n`;
const IT = "export type It<T> = [T];\n";
const PROBE = '() => ({ type: "Subject<Input.Depth>", equals: "[Input.Depth]" })';
const places = ({ limitErrors = [] }) => limitErrors.map(({ file, line }) => `${file}:${line}`);
const withTypes = (types) => single("p", types, PROBE, { maxDepth: 2 });

testOn(KINDS)("they are found through imports, and kept by repro, on %s", async (compiler) => {
  const folder = project({
    ...withTypes(`import "./middle";\nimport "pkg";\n${IT}export type Loop = Loop;\nexport const wrong: string = 1;`),
    "middle.ts": 'export * from "./far";',
    "far.ts": `${SPELL}export const wrong: string = 1;\n${rule("Far", 60)}`,
    "unimported.ts": SPELL + rule("Out", 60),
    "node_modules/pkg/index.d.ts": SPELL + rule("Theirs", 60),
    "tsconfig.json": { compilerOptions: { lib: ["es2020"], skipLibCheck: true } },
    "all.json": { extends: "./tsconfig.json", compilerOptions: { skipLibCheck: false, skipDefaultLibCheck: true } },
  });
  const { results, exitCode } = await json(folder, using(compiler));
  expect([exitCode, results[0].deepest, ...places(results[0])]).toEqual([0, 2, "far.ts:3", "p.ts:4"]);
  const unskipped = await json(folder, ["--project", "all.json", ...using(compiler)]);
  expect(places(unskipped.results[0])).toContain("node_modules/pkg/index.d.ts:2");

  const out = project();
  expect((await cli(folder, ["repro", "--out", out, ...using(compiler)])).stderr).toBe("");
  expect((await plainTsc(compiler, out)).codes.sort()).toEqual(results[0].limitErrors.map(({ code }) => code).sort());
});

test("an upgrade that breaks a neighbour fails check, and bisect follows it", SWEEP, async () => {
  const folder = project(withTypes(IT + SPELL + rule("Rule", 35)));
  const { exitCode, check } = await json(folder, ["check", "--against", "typescript-4.5", ...using("typescript-4.4")]);
  expect([exitCode, check.changes]).toMatchObject([
    1,
    [{ kind: "limit-error", limitErrors: [{ line: 3, code: 2589 }] }],
  ]);
  const offline = { npm_config_registry: "http://127.0.0.1:1/", RECURSE_BENCH_CACHE: project() };
  const bisection = await json(folder, ["bisect", "--good", "typescript-5.9", "--bad", "typescript-4.1"], offline);
  expect(bisection).toMatchObject({ lastGood: "4.5.5", firstBad: "4.4.4" });
});

test("a recorded error may move or change its code, and another in its place is new", async () => {
  const folder = project(withTypes(IT + SPELL + rule("Old", 60)));
  const status = async () => (await cli(folder, ["check", "--tolerance", "100"])).exitCode;
  await cli(folder, ["baseline", ...using("typescript-6")]);
  write(folder, withTypes(`\n\n${IT}${SPELL}${rule("Old", 60)}`));
  expect(await status()).toBe(0);
  // The new one stands on the line where the old one was recorded.
  write(folder, withTypes(IT + SPELL + rule("New", 60) + rule("Old", 60)));
  expect((await json(folder, ["check", "--tolerance", "100"])).check.changes).toMatchObject([
    { kind: "limit-error", limitErrors: [{ line: 3 }] },
  ]);
  write(folder, withTypes(`\n\n${IT}${SPELL}${rule("New", 60)}`));
  expect(await status()).toBe(1);

  const name = "recurse-bench.baseline.json";
  write(folder, { [name]: read(folder, name).replace(/,"limitErrors".*\}/, "}") });
  expect(await cli(folder, ["check"])).toMatchObject({
    exitCode: 0,
    stderr: expect.stringMatching(/p\.ts:5.*too old/),
  });
});

testOn(["typescript-4.4", ...KINDS])(
  "a declaration that is too long to write is too complex, on %s",
  async (compiler) => {
    const kit =
      "interface Pair<Parts, Out> { parts: Parts; out: Out }\\ndeclare function pair<P extends Record<string, { out: unknown }>>(parts: P): Pair<P, { [K in keyof P]: P[K]['out'] }>;";
    const setup = `(depth) => ({ setup: "export ${kit}\\nconst s0 = { out: 'a long enough leaf' };" +
      Array.from({ length: depth }, (_, i) => \`const s\${i + 1} = pair({ left: s\${i}, right: s\${i} });\`).join("") + \`export const tree = s\${depth};\` })`;
    const files = (options) => ({
      "p.recurse.mjs": pattern({ it: {} }, setup, { maxDepth: 20 }),
      "tsconfig.json": { compilerOptions: { lib: ["es2020"], ...options } },
    });
    const folder = project(files({ declaration: true }));
    const [{ deepest, failure }] = (await json(folder, using(compiler))).results;
    expect(failure).toMatchObject({ outcome: "too-complex", code: 7056 });
    for (const depth of [deepest, deepest + 1]) {
      write(folder, { "use.ts": new Function(`return ${setup}`)()(depth).setup });
      expect((await plainTsc(compiler, folder, "--outDir", project())).codes).toEqual(depth === deepest ? [] : [7056]);
    }
    expect(limits(await json(project(files({})), using(compiler)))).toEqual({ "p/it": "≥20" });
  },
);
