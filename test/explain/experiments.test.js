// A cause is said only once an experiment has confirmed it, and the checker writes the fix.

import { expect, test } from "vitest";
import { aPackage, application, HANGING, KEBAB, times, title, WATCHED_JSON } from "../helpers/application.js";
import { cli, gitApply, json, plainTsc, using } from "../helpers/cli.js";
import { BOTH_KINDS, explain, mended } from "../helpers/explain.js";
import { project } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const PACKAGED_JSON = {
  ...WATCHED_JSON,
  ...aPackage("values", "4.0.0", "export type Json = string | { [key: string]: Json } | Json[] | readonly Json[];\n"),
  "model.ts": 'import type { Json } from "values";\nexport interface Note { id: string; meta: Json }\n',
};

testOn(BOTH_KINDS)(
  "on %s, a package's Json fails by its arrays, and the user gets one of their own",
  async (compiler) => {
    const { trigger, fixes } = await mended(PACKAGED_JSON, "app.ts:4", {}, compiler);
    expect(trigger.text).toMatch(/^Json\[\], at values.* and readonly Json\[\]/);
    expect(fixes[0]).toMatchObject({ kind: "own-type", place: "code" });
    const { lines } = await json(project(application(PACKAGED_JSON)), ["audit", ...using(compiler)]);
    expect(lines[0].cycle).toMatchObject([{ name: "Json", through: "Json[] and readonly Json[]" }]);
  },
);

testOn(BOTH_KINDS)(
  "on %s, a package that adds to a global is named, with the file that brings it in",
  async (compiler) => {
    const files = {
      ...aPackage(
        "ui",
        "1.0.0",
        "declare global { interface Tags { div: 0; span: 0 } }\nexport type Nested<K extends string> = `${K}>${K}>${K}`;\n",
      ),
      ...aPackage(
        "scene",
        "8.0.0",
        `declare global { interface Tags { ${times(50, (at) => `mesh${at}: 0`, "; ")} } }\nexport declare const canvas: 0;\n`,
      ),
      "viewer.ts": 'export { canvas } from "scene";\n',
      "page.ts": 'import type { Nested } from "ui";\nexport type Selector = Nested<keyof Tags>;\n',
    };
    const { trigger } = await explain(
      project(application({ "a.ts": 'import "ui";', ...files })),
      "page.ts:2",
      ...using(compiler),
    );
    expect(trigger.text).toMatch(/^what scene 8\.0\.0 adds to Tags\..*brought in by viewer\.ts/);
  },
);

testOn(BOTH_KINDS)("on %s, each link of a circle is named, and an alias on it is written out", async (compiler) => {
  const files = {
    ...aPackage(
      "state",
      "2.0.0",
      `export type Hook<S> = (state: S) => void;
export declare function create<S, H extends unknown[]>(start: S, hooks: () => H): { read(): S; hooks: H };\n`,
    ),
    "log.ts":
      'import type { Hook } from "state";\nimport type { Root } from "./store";\nexport const log: Hook<Root> = (state) => void state.token;\n',
    "store.ts": `import { create } from "state";
import { log } from "./log";
export const store = create({ token: "" }, () => [log]);
export type Root = ReturnType<typeof store.read>;\n`,
  };
  const { trigger, why, fixes } = await mended(files, "store.ts:4", {}, compiler);
  expect(trigger.text).toMatch(/^a circle through Root, store, .*log/);
  expect(why).toContain("log is annotated");
  expect(fixes[0].diff).toContainEqual(expect.stringMatching(/^\+export type Root = \{ token: string;? \};/));
});

testOn(BOTH_KINDS)("on %s, a typedef in JavaScript gets the cause and the fix that an alias gets", async (compiler) => {
  const { "app.ts": _app, "model.ts": _model, ...store } = WATCHED_JSON;
  const text = `import { watch } from "store";
/** @typedef {string | number | { [key: string]: Json } | Json[]} Json */
/** @param {{ meta: Json }} note */
export const metaOf = (note) => watch(note).meta;\n`;
  const options = { allowJs: true, checkJs: true, module: "esnext", moduleResolution: "bundler" };
  expect(await mended({ ...store, "app.js": text }, "app.js:4", options, compiler)).toMatchObject({
    // A classic compiler finds such a typedef circular by itself.
    trigger: { file: "app.js", line: 2, text: expect.stringMatching(/^Json\[\]|^a circle through Json/) },
    fixes: [{ kind: "array-interface" }],
  });
});

testOn(BOTH_KINDS)("on %s, a schema that holds itself gets a recursive type", async (compiler) => {
  const schemas = `export interface Schema<T> { parse(input: unknown): T }
type Output<Shape> = { [K in keyof Shape]: Shape[K] extends Schema<infer T> ? T : never };
export interface Fields<Shape extends Record<string, Schema<unknown>>> extends Schema<Output<Shape>> { shape: Shape }
export declare function fields<Shape extends Record<string, Schema<unknown>>>(shape: Shape): Fields<Shape>;
export declare function list<T>(item: () => Schema<T>): Schema<T[]>;
export declare const text: Schema<string>;\n`;
  const menu = `import { fields, list, text } from "schemas";
export const menuSchema = fields({ label: text, entries: list(() => menuSchema) });
export const label: string = menuSchema.parse({}).entries[0].entries[0].label;
// @ts-expect-error
export const count: number = menuSchema.parse({}).entries[0].label;\n`;
  const files = { ...aPackage("schemas", "1.0.0", schemas), "menu.ts": menu };
  const { fixes } = await mended(files, "menu.ts:2", {}, compiler);
  expect(fixes[0]).toMatchObject({ place: "code", title: "a recursive type, and an annotation on menuSchema" });
});

testOn(BOTH_KINDS)("on %s, a declaration that is too long gets the name that its package exports", async (compiler) => {
  const client = `export {}; type Calls<T> = { [K in keyof T]: T[K] extends string ? (input: T[K]) => void : Calls<T[K]> };
export type Client<T> = T extends object ? Calls<T> & { close(): void } : never;
export declare function open<T>(): Client<T>;\n`;
  const levels = times(
    5,
    (at) => `export interface Level${at + 1} { ${times(10, (key) => `part${key}: Level${at}`, "; ")} }\n`,
  );
  const text = `import { open } from "client";\nexport interface Level0 { name: string }\n${levels}export const api = open<Level5>();\n`;
  const options = { noEmit: false, declaration: true, outDir: "out" };
  const { error, fixes } = await mended(
    { ...aPackage("client", "1.0.0", client), "api.ts": text },
    "api.ts:8",
    options,
    compiler,
  );
  expect([error.code, fixes[0].kind]).toEqual([7056, "annotation"]);
  expect(fixes[0].diff).toEqual(
    expect.arrayContaining([
      '+import { open, type Client } from "client";',
      "+export const api: Client<Level5> = open<Level5>();",
    ]),
  );
});

test("a newer compiler that refuses the tsconfig says what else must change", SWEEP, async () => {
  const chain = (name) =>
    `${times(110, (at) => `interface ${name}${at} { next: ${name}${at + 1} }`, " ")} interface ${name}110 {}`;
  const text = `${chain("From")}\n${chain("To")}\nexport const convert = (from: From0): To0 => from;\n`;
  const folder = project(application({ "app.ts": text }, { moduleResolution: "node", ignoreDeprecations: "6.0" }));
  const { stdout } = await cli(folder, ["explain", "app.ts:3", ...using("typescript-6")], {
    RECURSE_BENCH_CACHE: project(),
  });
  expect(stdout).toContain("What sets it off: the depth of To0");
  expect(stdout.replace(/\s+/g, " ")).toMatch(
    /TypeScript 7\.1\.\d+\. It clears 2 of 2 limit errors, but more must change.*TS5108/,
  );
});

test("an option that sets the error off is the cause, and a weaker one is only a fix with less checking", async () => {
  const sdk = `${KEBAB}export declare function label<T>(value: T): Kebab<undefined extends T ? ${title(60)} : "short">;\n`;
  const text =
    'import { label } from "sdk";\ndeclare const names: string[];\nexport type It = ReturnType<typeof label<typeof first>>;\nconst first = names[0];\n';
  const folder = project(
    application({ ...aPackage("sdk", "1.0.0", sdk), "app.ts": text }, { noUncheckedIndexedAccess: true }),
  );
  const { fixes, trigger } = await explain(folder, "app.ts:3", "--patch", "fix.patch");
  expect(trigger.name).toBe("noUncheckedIndexedAccess");
  expect(fixes.find(({ kind }) => kind === "option").place).toBe("less-checking");
});

test("an assertion comes last, after the words that no fix was found", SWEEP, async () => {
  const sdk = `type Round<T> = T extends { again: infer Next } ? [Round<Next>, ...Round<Next>] : [];
export declare function take<T>(value: T): Round<T>;
export interface Row { again: Row }
export declare const row: Row;\n`;
  const files = { ...aPackage("sdk", "1.0.0", sdk), "app.ts": 'import { row, take } from "sdk";\ntake(row);\n' };
  const { stdout } = await cli(project(application(files)), ["explain", "app.ts:2"]);
  expect(stdout).toMatch(/No fix was found\.\n.*To silence the error, which mends nothing/s);
  expect(stdout).not.toContain("The fix");
});

test("out of time, it says first that it is unfinished, and refuses nothing", SWEEP, async () => {
  const folder = project(application({ "app.ts": HANGING }));
  const { stdout } = await cli(folder, ["explain", "app.ts:4", "--budget", "5"]);
  expect(stdout).toMatch(/^app\.ts:4 .*\n\nUnfinished: .*--budget \d+/s);
  expect(stdout).not.toMatch(/No fix|bug report/);
});

const WIDE = `type Letter = ${times(12, (at) => `"${"abcdefghijkl"[at]}"`, " | ")};
type Tag = \`\${Letter}\${Letter}\`;
type Props<T extends string> = { [K in T]: { [P in T]: \`\${K}-\${P}\` }[T] }[T];
export const first: Props<Tag> = "aa-aa";\n`;

async function instantiationsOf(compiler, folder) {
  const flags = compiler === "typescript" ? ["--singleThreaded"] : [];
  return Number(
    /Instantiations:\s*(\d+)/.exec((await plainTsc(compiler, folder, "--extendedDiagnostics", ...flags)).output)[1],
  );
}

testOn(BOTH_KINDS)(
  "on %s, a slow line is given its cause, and a saving that plain tsc counts too",
  async (compiler) => {
    const folder = project(application({ "app.ts": WIDE }));
    const before = await instantiationsOf(compiler, folder);
    const { trigger, fixes } = await explain(folder, "app.ts:4", "--patch", "fix.patch", ...using(compiler));
    expect(trigger).toMatchObject({ name: "Tag", line: 2, text: expect.stringContaining("144 members") });
    await gitApply(folder, "-p1", "fix.patch");
    expect(fixes[0].saves).toEqual({ before, after: await instantiationsOf(compiler, folder) });
    expect(fixes[0].saves.after).toBeLessThan(before / 10);
  },
);

test("a cost that only moves to the next line is no saving", async () => {
  const types = WIDE.replace(/export const first.*/, "export type { Props, Tag };");
  const use = (name) =>
    `import type { Props, Tag } from "types";\ndeclare function pick<T extends string>(tags: T[]): Props<T>;\ndeclare const tags: Tag[];\nexport const ${name} = pick(tags).length;\n`;
  const files = { ...aPackage("types", "1.0.0", types), "a.ts": use("a"), "b.ts": use("b") };
  const { fixes, why } = await explain(project(application(files)), "a.ts:4", ...using("typescript-6"));
  expect([fixes, why.join(" ")]).toEqual([[], expect.stringContaining("only moves the cost")]);
});

test("an object that is too long to declare is blamed on both lists, and typed by their names", async () => {
  const value = `{ ${times(150, (at) => `${"column".repeat(20)}${at}: ${at}`, ", ")} }`;
  const files = {
    "values.ts": `const shape = ${value};\n${times(80, (at) => `export const value${at} = { ...shape, at${at}: 0 };`, "\n")}\n`,
    "all.ts": `import * as values from "./values";
export const all = { ${times(80, (at) => `key${at}: values.value${at}`, ", ")} };\n`,
  };
  const { trigger, fixes } = await mended(files, "all.ts:2", { noEmit: false, declaration: true, outDir: "out" });
  expect(trigger.text).toMatch(/^too many properties of shape.*also takes the 80 properties of all, at all\.ts:2/);
  expect(fixes[0].diff).toContain("+  key0: typeof values.value0;");
});

test("a depth that fails only at the end of a long chain is named together with the chain", async () => {
  const links = times(40, (at) => `interface Link${at} { next: Link${at + 1} }`, "\n");
  const text = `import type { Walk } from "walker";
${links}
interface Link40 { id: string; next: ${"{ next: ".repeat(12)}string${" }".repeat(12)} }
export type Steps = Walk<Link0>;\n`;
  const walker = "export type Walk<T> = T extends { next: infer Next } ? [0, ...Walk<Next>] : [];\n";
  const folder = project(application({ ...aPackage("walker", "1.0.0", walker), "app.ts": text }));
  const { trigger } = await explain(folder, "app.ts:43");
  expect(trigger.text).toMatch(/^too many levels of Link40.*also takes the chain of 41 declarations from Link0/);
});
