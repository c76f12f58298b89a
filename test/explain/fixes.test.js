// Each kind of fix on stand-in types, and what a maintainer would have written.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { aPackage, application, ROUTER, routes, times } from "../helpers/application.js";
import { cli, gitApply, plainTsc, using } from "../helpers/cli.js";
import { explain, mended } from "../helpers/explain.js";
import { project } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const added = ({ diff }) => diff.filter((line) => line.startsWith("+")).map((line) => line.slice(1).trim());

/** For a line that compiles. Plain tsc has no error with the patch either. */
async function lightened(files, place, options, compiler = "typescript-6") {
  const folder = project(application(files, options));
  const explanation = await explain(folder, place, "--patch", "fix.patch", ...using(compiler));
  await gitApply(folder, "-p1", "fix.patch");
  expect((await plainTsc(compiler, folder)).output).toBe("");
  return explanation;
}

const PAGES = aPackage(
  "pages",
  "1.0.0",
  `export interface Register {}
type Site = Register extends { site: infer S } ? S : { paths: string };
export interface Jump<P> { to: P }
export declare function jump<S extends { paths: string } = Site>(to: Jump<S["paths"]>): Jump<S["paths"]>;
export declare function page<P extends string, Data>(options: { path: P; load?: () => Data }): { path: P; data: Data };
export declare function site<Page extends { path: string }>(pages: Page[]): { paths: Page["path"] };\n`,
);

const SITE = `import { jump, page, site } from "pages";
const inbox = page({ path: "/inbox" });
const landing = page({
  path: "/",
  load: () => {
    return jump({ to: "/inbox" });
  },
});
export const all = site([landing, inbox]);
declare module "pages" {
  interface Register { site: typeof all }
}\n`;

// Newer compilers get out of this circle by themselves.
test("a circle through a package ends at a callback, and a wrong path stays an error", SWEEP, async () => {
  const folder = project(application({ ...PAGES, "app.ts": SITE }));
  const { why, fixes } = await explain(folder, "app.ts:3", "--patch", "fix.patch", ...using("typescript-4.5"));
  expect(why.join(" ")).toMatch(/load infers its return type from the `return` at app\.ts:6.*What you add to Register/);
  expect(fixes[0]).toMatchObject({ kind: "annotation", place: "code", title: "a return type on load" });
  await gitApply(folder, "-p1", "fix.patch");
  expect((await plainTsc("typescript-4.5", folder)).output).toBe("");
  const file = join(folder, "app.ts");
  writeFileSync(file, readFileSync(file, "utf8").replace('to: "/inbox"', 'to: "/nowhere"'));
  expect((await plainTsc("typescript-4.5", folder)).codes).toEqual([2322]);
});

test("a callback that builds an object is not given a type that would hide its members", SWEEP, async () => {
  const models = "export declare function model<V extends object>(views: () => V): { all: V[] };";
  const text = `import { model } from "models";
export const pupils = model(() => ({
  get others() {
    return list;
  },
}));
const list = pupils.all.map((pupil) => ({ ...pupil }));\n`;
  const folder = project(application({ ...aPackage("models", "1.0.0", models), "app.ts": text }));
  const { error, fixes } = await explain(folder, "app.ts:3");
  expect(error.outcome).toBe("circular");
  expect(fixes.flatMap(added).join()).not.toMatch(/\(\): (?:object|unknown) =>/);
});

testOn(["typescript-4.1", "typescript"])(
  "on %s, the aliases that hold a circle become interfaces",
  async (compiler) => {
    const text = `type Leaf = { form: "leaf" };
export type Many<T> = { form: "many"; inner: T };
export type Needed<T> = { form: "needed"; inner: T };
export type Shape = Leaf | Many<Shape> | Needed<Leaf | Many<Shape>>;\n`;
    const { why, fixes } = await mended({ "app.ts": text }, "app.ts:4", {}, compiler);
    expect(why).toContain("Shape names itself in the type arguments of Many and Needed");
    expect(fixes[0]).toMatchObject({ kind: "interface", place: "code", title: "Many and Needed as interfaces" });
  },
);

const KEYS = `type D = ${times(10, String, " | ")};
export type Key = \`a\${0 | 1 | 2 | 3 | 4 | 5}\${D}\${D}\${D}\` | \`b\${D}\${D}.\${string}\` | \`c\${D}\${D}.\${string}\`;\n`;
const keyed = (list) => ({
  "keys.ts": KEYS,
  "app.ts": `import type { Key } from "./keys";
export function keysOf(entry: { title: Key; tip?: Key }, fallback: Key) {
  const keys = ${list};
  return keys.length;
}\n`,
});

test("an edit that gets further along the line is kept, and a second one is found", SWEEP, async () => {
  const { fixes } = await mended(keyed('[entry.title, entry.tip ?? fallback, "other" as const]'), "app.ts:3");
  expect(fixes[0]).toMatchObject({ kind: "two-edits", place: "code", catches: { mistakes: 2, of: 3 } });
  expect(added(fixes[0])[0]).toBe(
    'const keys = [entry.title, orElse(entry.tip, fallback), "other" as const] as const;',
  );
});

test.each([
  ["as-const", '[entry.title, "other" as const]'],
  ["generic-fallback", "entry.tip ?? fallback"],
])("%s alone is enough for %s", SWEEP, async (kind, list) => {
  expect((await mended(keyed(list), "app.ts:3")).fixes[0].kind).toBe(kind);
});

const TAGS = aPackage(
  "tags",
  "1.0.0",
  `type Letter = ${times(12, (at) => `"${"abcdefghijkl"[at]}"`, " | ")};
export type Tag = \`\${Letter}\${Letter}\`;
export type Props<T extends string> = { [K in T]: { [P in T]: \`\${K}-\${P}\` }[T] }[T];
export declare function make<T extends string>(tag: T): { props: Props<T>; name: string };\n`,
);
const tagged = (parameter) => ({
  ...TAGS,
  "app.ts": `import { make, type Tag } from "tags";\nexport const nameOf = (${parameter}) => make(tag).props.length;\n`,
});

test(
  "a union is narrowed to the members that the project uses, without the import that is then unused",
  SWEEP,
  async () => {
    const files = { ...tagged('tag: Tag = "kl"'), "use.ts": 'import { nameOf } from "./app";\nnameOf("cd");\n' };
    const { fixes } = await lightened(files, "app.ts:2", { noUnusedLocals: true });
    expect(fixes[0].kind).toBe("fewer-members");
    expect(added(fixes[0])).toEqual([
      'import { make } from "tags";',
      'export const nameOf = (tag: "kl" | "cd" = "kl") => make(tag).props.length;',
    ]);
  },
);

test("the type of an assertion keeps the values that reach it, and no other string of the file", SWEEP, async () => {
  const app = `import { make, type Tag } from "tags";
export const nameOf = ({ tag = "kl" }: { tag?: string }) => make(tag as Tag).props.length + "ab".length;
export const isOther = (text: string) => text === "ba";\n`;
  const use = 'import { nameOf } from "./app";\nnameOf({ tag: "cd" }) + "dc".length;\n';
  const { fixes } = await lightened({ ...TAGS, "app.ts": app, "use.ts": use }, "app.ts:2");
  expect(added(fixes[0]).at(-1)).toContain('make(tag as "kl" | "cd")');
});

test("a union of which the code names no member is a diagnosis, and no patch", SWEEP, async () => {
  const { trigger, fixes, notes } = await explain(
    project(application(tagged("tag: Tag"))),
    "app.ts:2",
    ...using("typescript-6"),
  );
  expect([trigger.name, fixes, notes]).toEqual(["Tag", [], [expect.stringContaining("does not tell which members")]]);
});

const chain = (name) =>
  `${times(110, (at) => `export interface ${name}${at} { next: ${name}${at + 1} }`, " ")} export interface ${name}110 {}\n`;
const CHAINS = aPackage(
  "chains",
  "1.0.0",
  `${chain("From")}${chain("To")}export declare function take(to: To0): void;
export declare const given: From0;`,
);

test.each([
  ["the value", "export const give = (from: From0) => take(from);", "export const give = (from: To0) => take(from);"],
  ["what takes it", "export const kept: To0 = given;", "export const kept: From0 = given;"],
])("two types that are too deep to compare become one, at %s", SWEEP, async (_, statement, expected) => {
  const files = { ...CHAINS, "app.ts": `import { type From0, given, take, type To0 } from "chains";\n${statement}\n` };
  const { fixes } = await mended(files, "app.ts:2", {}, "typescript-6");
  expect([fixes[0].kind, added(fixes[0]).at(-1)]).toEqual(["same-type", expected]);
});

test("a property gets the type that its namesake in a package has", SWEEP, async () => {
  const ui = `${chain("From")}${chain("To")}export interface Theme { dark: true }
export type Style<T = {}> = { value: T extends Theme ? To0 : From0 };
export declare function box(props: { id?: string; style?: Style<Theme> }): void;\n`;
  const text = `import { box, type Style } from "ui";
interface Props { id?: string; style?: Style }
export const card = (props: Props) => box({ ...props });\n`;
  const { fixes } = await mended({ ...aPackage("ui", "1.0.0", ui), "app.ts": text }, "app.ts:3", {}, "typescript-6");
  expect(fixes[0].kind).toBe("same-type");
  expect(added(fixes[0]).at(-1)).toBe("interface Props { id?: string; style?: Style<Theme> }");
});

const LEVELS = `export interface Level0 { name: string }\n${times(5, (at) => `export interface Level${at + 1} { ${times(10, (key) => `part${key}: Level${at}`, "; ")} }\n`)}`;
const CLIENT = `export {}; type Calls<T> = { [K in keyof T]: T[K] extends string ? (input: T[K]) => void : Calls<T[K]> };
export type Client<T> = T extends object ? Calls<T> & { close(): void } : never;\n`;
const DECLARING = { noEmit: false, declaration: true, outDir: "out" };

test("a call's type is written as its callee declares it, with typeof its argument", SWEEP, async () => {
  const files = {
    ...aPackage("client", "1.0.0", `${CLIENT}export declare function open<T>(shape: T): Client<T>;`),
    "levels.ts": `${LEVELS}export declare const shape: { first: Level5; version: number };\n`,
    "app.ts": 'import { open } from "client";\nimport { shape } from "./levels";\nexport const api = open(shape);\n',
  };
  const { fixes } = await mended(files, "app.ts:3", DECLARING);
  expect(added(fixes[0]).at(-1)).toBe("export const api: Client<typeof shape> = open(shape);");
});

test("a type is imported only from a package that the project depends on", SWEEP, async () => {
  const importsFor = async (dependencies) => {
    const files = {
      "package.json": { dependencies },
      ...aPackage("core", "1.0.0", CLIENT),
      ...aPackage(
        "client",
        "1.0.0",
        'import type { Client } from "core";\nexport declare function open<T>(): Client<T>;',
      ),
      "app.ts": `import { open } from "client";\n${LEVELS}export const api = open<Level5>();\n`,
    };
    const { fixes } = await explain(project(application(files, DECLARING)), "app.ts:8");
    return fixes.flatMap(added).filter((line) => line.includes('"core"'));
  };
  expect(await importsFor({ client: "file:client", core: "file:core" })).toEqual([
    'import type { Client } from "core";',
  ]);
  expect(await importsFor({ client: "file:client" })).toEqual([]);
});

test("a chain is joined by whichever method takes another of its class", SWEEP, async () => {
  const types = ROUTER["node_modules/router/index.d.ts"].replace('route<More>(base: "/", ', "absorb<More>(");
  const { fixes } = await mended({ ...aPackage("router", "2.1.0", types), "api.ts": routes(55) }, "api.ts:58");
  expect(fixes[0]).toMatchObject({ kind: "chain-in-parts", title: expect.stringContaining("joined by .absorb()") });
});

test("an assertion shows the mistake that it lets through", SWEEP, async () => {
  const sdk = `type Round<T> = T extends { again: infer Next } ? [Round<Next>, ...Round<Next>] : [];
export declare function take<T extends { size: number }>(value: T): Round<T>;
export interface Row { again: Row }
export declare const row: Row;\n`;
  const files = {
    ...aPackage("sdk", "1.0.0", sdk),
    "app.ts": 'import { row, take } from "sdk";\ntake({ ...row, size: 1 });\n',
  };
  const folder = project(application(files));
  expect((await explain(folder, "app.ts:2")).fixes).toMatchObject([
    { kind: "assertion", letsThrough: { mistake: "sizex" } },
  ]);
  const { stdout } = await cli(folder, ["explain", "app.ts:2"]);
  expect(stdout.replace(/\s+/g, " ")).toContain(
    "It lets a mistake through: sizex in place of size, at app.ts:2, compiles. Today that is an error.",
  );
});

test("a member that leads nowhere else gets a plainer type", SWEEP, async () => {
  const text = `type Trails<T> = T extends object ? { [K in keyof T]: [K, ...Trails<T[K]>] }[keyof T] : [];
interface Stop { id: string; next: Stop }
export type All = Trails<Stop>;\n`;
  const { fixes } = await mended({ "app.ts": text }, "app.ts:3");
  expect(fixes).toContainEqual(expect.objectContaining({ kind: "looser-type", place: "less-checking" }));
});

test("the variances that a package leaves to the compiler are named as the cause", SWEEP, async () => {
  const steps = `import type { Tag } from "tags";
type Names = \`\${Tag}\${${times(16, String, " | ")}}\`;
export interface Step<T> { next: { [K in Names]: [T, K] }[Names]["length"]; value: T }
export declare const step: Step<"a">;\n`;
  const text = 'import { type Step, step } from "steps";\nexport default step satisfies Step<string>;\n';
  const files = { ...TAGS, ...aPackage("steps", "1.0.0", steps), "app.ts": text };
  const { trigger } = await explain(project(application(files)), "app.ts:2", ...using("typescript-6"));
  expect(trigger.text).toMatch(/^the variances of Step/);
});
