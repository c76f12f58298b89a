import { expect, test } from "vitest";
import { aPackage, application, JSX_OPTIONS, ROUTER, routes, STAFF_TABLE } from "../helpers/application.js";
import { cli, json, plainTsc, using } from "../helpers/cli.js";
import { BOTH_KINDS } from "../helpers/explain.js";
import { project, utf16 } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const FILES = {
  ...ROUTER,
  "api.ts": routes(8),
  "data.ts":
    '// größe 😀\nexport const fields = ["id", "name", "mail"] as const;\nexport const texts = { home: { hero: { title: "Hi" } } };\n',
  "app.ts": `import { fields, texts } from "./data";
type Row<L> = L extends readonly [infer A extends string, ...infer B] ? \`\${A};\${Row<B>}\` : "";
type Keys<T> = T extends string ? "" : { [K in keyof T & string]: \`\${K}/\${Keys<T[K]>}\` }[keyof T & string];
export type Head = Row<typeof fields>;
export type Key = Keys<typeof texts>;

export const one = 1;
`,
};
const QUICK = ["--max-depth", "60"];
const summary = ({ results }) => results.map(({ variant, current, deepest }) => `${variant}: ${current} of ${deepest}`);

testOn(["typescript-5.9", "typescript-6", "typescript-7.0", "typescript"])(
  "finds each part's limit, and plain tsc agrees at N and N+1, on %s",
  async (compiler) => {
    const folder = project(application(FILES));
    for (const [place, part, expected] of [
      ["app.ts:4", "elements", "elements of fields, data.ts:2: 3 of 48"],
      ["app.ts:5", "levels", "levels of texts, data.ts:3: 3 of 32"],
      ["api.ts:11", ".get()", ".get() calls of api, api.ts:2: 8 of 48"],
    ]) {
      const target = [place, "--filter", part, ...using(compiler)];
      const report = await json(folder, ["try", ...target, ...QUICK]);
      expect(summary(report)).toEqual([expected]);
      const [{ deepest, failure }] = report.results;
      for (const size of [deepest, deepest + 1]) {
        const out = project();
        await cli(folder, ["repro", ...target, "--depth", `${size}`, "--out", out]);
        expect((await plainTsc(compiler, out)).codes).toEqual(size === deepest ? [] : [failure.code]);
      }
    }
  },
);

test("it needs no gauges, and shows the oldest compilers side by side", SWEEP, async () => {
  const { results } = await json(project(application(FILES)), [
    "try",
    "api.ts:11",
    // On 4.4 the chain's cost is exponential, and a probe past the limit takes long.
    ...["--timeout", "300"],
    ...using("typescript-3.6", "typescript-4.4"),
  ]);
  expect(results.map(({ compiler, failure }) => [compiler, failure.code])).toEqual([
    ["3.6.5", 2589],
    ["4.4.4", 2589],
  ]);
});

test("a failing line is shrunk, and the table says by how much", async () => {
  const { stdout } = await cli(project(application({ ...ROUTER, "api.ts": routes(55) })), ["try", "api.ts:58"]);
  expect(stdout).toMatch(/\.get\(\) calls.*55.*48/);
});

test("a place inside a long statement means that statement, and its last call stays last", async () => {
  const text = routes(4).replace(/;\nexport const reply = api/, "\n  ");
  const { results } = await json(project(application({ ...ROUTER, "api.ts": text })), ["try", "api.ts:4", ...QUICK]);
  expect(results).toMatchObject([{ variant: ".get() calls", current: 4, deepest: 48 }]);
});

test("CRLF, a byte-order mark and UTF-16 give the same result", async () => {
  const files = {
    ...FILES,
    "data.ts": utf16(FILES["data.ts"].replaceAll("\n", "\r\n")),
    "app.ts": `\ufeff${FILES["app.ts"]}`,
  };
  const report = await json(project(application(files)), [
    "try",
    "app.ts:4",
    ...QUICK,
    ...using("typescript-6", "typescript"),
  ]);
  expect(report.results.map(({ deepest }) => deepest)).toEqual([48, 48]);
});

test("a part that cannot grow without an ordinary error is not measured, and one with no limit shows its cost", async () => {
  const text = `type Boxed<T> = { [K in keyof T]: [T[K]] }[keyof T];
declare function plot<T>(at: [number, number], style: T): Boxed<T>;
export const dot = plot([1, 2], { fill: 1, line: 2 });\n`;
  const report = await json(project(application({ "app.ts": text })), ["try", "app.ts:3", "--max-depth", "32"]);
  expect(report.unmeasured.slice(0, 1)).toMatchObject([
    { name: expect.stringContaining("elements"), reason: expect.stringContaining("TS2345") },
  ]);
  const [{ deepest, failure, probes }] = report.results;
  const counts = probes.flatMap(({ instantiations }) => instantiations ?? []);
  expect([deepest, failure, counts.at(-1) > counts[0]]).toEqual([32, null, true]);
});

test("audit gives the room of a line that is near a limit", async () => {
  const { lines } = await json(project(application({ ...ROUTER, "api.ts": routes(40) })), ["audit"]);
  expect(lines[0].room).toMatchObject({ current: 40, deepest: 48 });
});

test.each([
  ["app.ts:6", /app\.ts:6: there is no statement/],
  ["app.ts:7", /app\.ts:7 has no part to grow/],
  ["wrong.ts:1", /wrong\.ts:1 has an ordinary error already.*TS2322/],
  ["lost.ts:2", /the import of pick has no types/],
  ["apart/other.ts:1", /other\.ts: it is not in the project/],
])("%s is refused", async (place, message) => {
  const files = application({
    ...FILES,
    "lost.ts": 'import { pick } from "absent";\nexport const picked = pick([1, 2]);\n',
    "wrong.ts": "export const wrong: string[] = [1, 2];\n",
    "apart/other.ts": "export const list = [1, 2];\n",
  });
  files["tsconfig.json"].include = ["*.ts"];
  expect(await cli(project(files), ["try", place])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(message),
  });
});

testOn(BOTH_KINDS)("on %s, a cycle has no room, and only its step is named", async (compiler) => {
  const { results, unmeasured } = await json(project(application(STAFF_TABLE, JSX_OPTIONS)), [
    "try",
    "staff.tsx:3",
    ...using(compiler),
  ]);
  expect([results, unmeasured]).toEqual([[], [{ name: "manager", reason: expect.stringContaining("no room") }]]);
});

test("a part that the line's types do not depend on is only counted", async () => {
  const sdk = `export declare function show<L extends string>(label: L, folder: string): Parts<L>;
type Parts<S> = S extends \`\${infer A} \${infer B}\` ? [A, ...Parts<B>] : [S];\n`;
  const text = 'import { show } from "sdk";\nexport const shown = show("one two three", "home/user/files");\n';
  const { results, otherParts } = await json(
    project(application({ ...aPackage("sdk", "1.0.0", sdk), "app.ts": text })),
    ["try", "app.ts:2"],
  );
  expect([results.map(({ variant }) => variant), otherParts.idle]).toEqual([['segments of "one two three"'], 1]);
});
